import csv
import io
import os
import random
import re
import unicodedata
from decimal import Decimal

import pytest
import reference
from helpers import optional

from traffic import Network, NotATreeError, TrafficError, analyse, arenas, outline, read_tables
from traffic.judge import SHAPES, generate

pa, pd, pl = optional("pyarrow"), optional("pandas"), optional("polars")


def rows_of(table):
    return list(zip(*(column.tolist() for column in table.values()), strict=True))


def expected_rows(network, roots):
    """By plain recursion."""
    fans, near = network.fans.tolist(), [[] for _ in network.labels]
    for a, b in zip(network.sources.tolist(), network.destinations.tolist(), strict=True):
        near[a].append(b)
        near[b].append(a)

    def in_order(branches):
        return [row for rows in sorted(branches, key=lambda r: (-r[0][4], r[0][0])) for row in rows]

    def below(city, parent, depth):
        rows = in_order(below(other, city, depth + 1) for other in near[city] if other != parent)
        total = fans[city] + sum(row[3] for row in rows)
        return [(city, parent, depth, fans[city], total, len(rows) + 1), *rows]

    return in_order(below(root, None, 0) for root in roots)


@pytest.mark.parametrize("seed", range(60))
def test_the_table_against_plain_recursion(seed):
    rng = random.Random(seed)
    count = rng.randint(1, 30)
    roads = [road for road in reference.random_roads(rng, count) if seed % 2 or rng.random() < 0.8]
    network = Network(
        [rng.randrange(4) for _ in range(count)], *([r[i] for r in roads] for i in (0, 1))
    )
    ends = (network.sources.tolist(), network.destinations.tolist())
    lower = next((each for each in ends if len(set(each)) == len(each)), None)
    is_directed = lower is not None
    roots = set(range(count)) - set(lower) if is_directed else arenas(network)["arena"].tolist()
    whole = expected_rows(network, roots)
    assert rows_of(outline(network).table()) == whole
    assert str(outline(network)).startswith("The roads") != is_directed
    assert rows_of(outline(network, depth=1).table()) == [row for row in whole if row[2] <= 1]
    heaviest = sorted(whole, key=lambda row: -row[4])[:5]
    assert rows_of(outline(network, top=5).table()) == [row for row in whole if row in heaviest]
    if seed % 2:
        assert rows_of(outline(network, count - 1).table()) == expected_rows(network, [count - 1])
        assert f" {analyse(network).arena}  <- arena" in str(outline(network, count - 1, top=99))


def assert_adds_up(text, total):
    """Each line's total is its own fans, the lines right below it, and the runs to them."""
    header, *lines = [line for line in text.splitlines() if not line.startswith("The ")]
    own_end, start = header.find("own") + 3, header.rindex("city")
    left, rest = [Decimal(total)], None
    for line in [*lines, None]:
        depth = (
            len(re.match("[│├└─ ]*", line[start:])[0]) // (3 if "─" in text else 2) if line else 0
        )
        while len(left) > depth + 1:
            assert left.pop() in (0, None)
        if line:
            value, via = Decimal(line.split()[0].replace(",", "")), re.search(r": \+(.*)\)", line)
            left[-1] = (left[-1] if left[-1] is not None else rest) - value
            left[-1] -= Decimal(via[1].replace(",", "")) if via else 0
            own = line[:own_end].rpartition(" ")[2] if "own" in header else ""
            rest = value - Decimal(own.replace(",", "") or 0)
            left.append(None)
    assert left == [0]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("cities", [1, 39, 300, 20_000])
@pytest.mark.parametrize("fans", ["even", "skewed", "none", "cents"])
def test_it_fits_a_screen_adds_up_and_marks_the_arena(shape, cities, fans):
    tree = generate(shape, cities, fans="skewed" if fans == "skewed" else "even")
    weights = {"none": tree.fans * 0, "cents": tree.fans % 999 / 100}.get(fans, tree.fans)
    network = Network(weights, tree.sources, tree.destinations)
    result = analyse(network)
    for found in (outline(network), outline(network, cities // 2)):
        lines = str(found).splitlines()
        assert len(lines) <= 45 and max(map(len, lines)) <= 100 and repr(found) == str(found)
        assert f" {result.arena}  <- arena" in str(found)
        assert_adds_up(str(found), str(result.total_fans))
    assert_adds_up(str(outline(network, depth=2, top=30)), str(result.total_fans))


def test_a_large_forest_counts_the_trees_that_it_leaves_out():
    text = str(outline(Network(range(1000), [], [])))
    assert text.splitlines()[1].endswith("999  <- arena") and "(960 more trees)" in text
    assert_adds_up(text, 999 * 500)


def test_trees_of_rounded_weights_keep_their_own_digits():
    table = outline(
        Network.from_parents(range(3), [1, None, None], [1e-9 / 3, 1e-9 / 7, 1e9 / 3])
    ).table()
    assert table["city"].tolist() == [2, 1, 0]
    assert table["total_fans"].tolist() == pytest.approx([1e9 / 3, 1e-8 / 21, 1e-9 / 3], rel=1e-12)


def test_the_colorado_shows_its_tributaries(public_data):
    (file,) = (public_data / "river_colorado").glob("*.csv")
    text = str(outline(read_tables(cities=file, id="link", parent="to")))
    assert text.count("├─") >= 15 and "5756826  <- arena" in text
    assert_adds_up(text, 11_248)


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame, pa.table], ids=["pd", "pl", "pa"])
@pytest.mark.parametrize("ids", [["a", "b"], [2**60, 7]])
def test_frames_take_the_table(frame, ids):
    table = frame(outline(Network.from_parents(ids, [None, ids[0]])).table())
    assert isinstance(ids[0], int) or "Object" not in str(getattr(table, "schema", ""))
    parent = table["parent"][1]
    assert getattr(parent, "as_py", lambda: parent)() == ids[0]


def test_what_cannot_be_outlined():
    forest = Network([1, 1, 1], [0], [1])
    for options, said in [
        ({"depth": -1}, "at least 0"),
        ({"top": 0}, "at least 1"),
        ({"root": 9}, "root is 9"),
    ]:
        with pytest.raises(TrafficError, match=said):
            outline(forest, **options)
    for network, root in [(forest, 0), (Network([1, 1], [0, 1], [1, 0]), None)]:
        with pytest.raises(NotATreeError):
            outline(network, root)


TABLE = f"p,w\nr/=1+1,5\nr/\x1b[2J,3\nr/{'東京' * 60}end,1\n".encode()
WORDS = ["outline", "--cities", "-", "--path", "p", "--fans", "w"]


@pytest.mark.parametrize("encoding", ["utf-8", "ascii"])
def test_names_stay_text_and_lines_fit(cli, encoding):
    code, out, _ = cli(*WORDS, stdin=TABLE, env=os.environ | {"PYTHONIOENCODING": encoding})
    widths = [sum(1 + (unicodedata.east_asian_width(c) == "W") for c in x) for x in out.split("\n")]
    assert code == 0 and 98 < max(widths) <= 100 and "end\nThe arena" in out and "\\x1b[2J" in out
    assert ("|- =1+1" in out and out.isascii()) == (encoding == "ascii")


def test_csv(cli, examples):
    out = cli("outline", examples / "five-cities.in", "--root", 3, "--depth", 1, "--csv")[1]
    assert out.split() == [
        "city,parent,depth,fans,total_fans,cities",
        "3,,0,20,70,5",
        "2,3,1,10,30,3",
        "4,3,1,20,20,1",
    ]
    rows = list(csv.reader(io.StringIO(cli(*WORDS, "--csv", "--top", 2, stdin=TABLE)[1])))
    assert [row[:2] for row in rows[1:]] == [["r", ""], ["r/=1+1", "r"]]
    assert cli(*WORDS, "--top", 0)[0] == 2


@pytest.mark.posix
def test_a_narrow_terminal(monkeypatch):
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "40")
    text = str(outline(generate("caterpillar", 500), 0, top=200))
    assert max(map(len, text.splitlines())) <= 40 and len(text.splitlines()) > 200


def test_of_cities_that_tie_in_a_forest_the_arena_is_the_first():
    forest = Network.from_parents([*"abcd"], [None, "a", "d", None])
    marked = re.findall(r"(\w) +<- arena", str(outline(forest)))
    assert marked == arenas(forest)["arena"].tolist() == ["a", "c"]


def test_only_the_whole_is_shown_as_all():
    lines = str(outline(Network.from_paths(["a/b", "a/c"], [999, 1]))).splitlines()
    assert [line.split()[1] for line in lines[1:4]] == ["100%", "99%", "<1%"]


def words_of(found):
    return [re.sub(r"[│├└─|`]+-?", "", line).split() for line in str(found).splitlines()]


@pytest.mark.parametrize("seed", range(20))
def test_below_gives_the_rows_of_one_branch(seed):
    rng = random.Random(seed)
    roads = reference.random_roads(rng, 20)
    network = Network([rng.randrange(9) for _ in range(20)], *reference.ends(roads))
    whole = expected_rows(network, [root := rng.randrange(20)])
    start = rng.randrange(20)
    top, _, depth, *_, cities = whole[start]
    branch = [
        (a, None if a == top else b, d - depth, *rest) for a, b, d, *rest in whole[start:][:cities]
    ]
    assert rows_of(outline(network, root, below=top).table()) == branch
    assert rows_of(outline(network, root, below=top, depth=1).table()) == [
        r for r in branch if r[2] < 2
    ]
    assert_adds_up(str(outline(network, root, below=top)), branch[0][4])


def test_below_in_a_forest_and_on_the_command_line(cli):
    forest = Network.from_parents(range(3), [1, None, None], [1e-9 / 3, 1e-9 / 7, 1e9 / 3])
    assert outline(forest, below=0).table()["total_fans"] == pytest.approx([1e-9 / 3], rel=1e-12)
    out = cli(*WORDS, "--below", "r/a", stdin=b"p,w\nr/a/x,5\nr/a/y,3\nr/b,90")[1]
    assert "r/b" not in out and out.endswith("branch alone is in r/a/x, and the congestion is 3.\n")


@pytest.mark.parametrize("shape", SHAPES)
def test_the_last_line_and_the_busiest_road_are_those_of_analyse(shape):
    network = generate(shape, 500)
    result, lines = analyse(network), words_of(outline(network, 7))
    assert " ".join(lines[-1]).endswith(
        f"{result.arena}, and the congestion is {result.congestion:,}."
    )
    names = {line[-1] for line in words_of(re.sub(r"  (<-|\().*", "", str(outline(network, 7))))}
    assert {
        str(end[result.busiest_road]) for end in (network.sources, network.destinations)
    } <= names


def test_roads_with_no_direction_are_told_so():
    assert "no direction" in str(outline(Network([1] * 4, [0, 0, 3], [1, 2, 1])))


def test_no_fans_and_the_root_last():
    assert "121  <- arena" not in (
        text := str(outline(Network([0] * 122, range(121), [121] * 121)))
    )
    assert "0  <- arena" in text


def test_a_forest_hides_no_tree_that_is_heavier_than_one_that_it_shows():
    """The trees of three cities take more lines, so a lone city could slip in after the last."""
    fans, sources = [], []
    for total in range(900, 840, -1):
        sources += [len(fans) + 1, len(fans) + 2] if total > 880 else []
        fans += [0, total - 1, 1] if total > 880 else [total]
    text = str(outline(Network(fans, sources, [city - city % 3 for city in sources])))
    totals = [
        int(line[0].replace(",", ""))
        for line in map(str.split, text.splitlines()[1:-1])
        if "─" not in "".join(line) and "-" not in line[3]
    ]
    assert totals == list(range(900, 900 - len(totals), -1)) and len(totals) < 20


def test_one_city_is_named_and_a_run_of_a_path_keeps_its_first_name():
    assert words_of(outline(Network.from_paths(["r/a", "r/b"], [5, 1]), top=2))[3][-1] == "b"
    paths = [*(f"lib/gcc/x86/linux/12/{file}" for file in range(40)), "lib/big", "lib/a", "lib/b"]
    assert " x86/linux/12  (via 2" in str(
        outline(Network.from_paths(paths, [9] * 40 + [999, 1, 1]))
    )


def test_figures_for_the_eye():
    assert [line[0] for line in words_of(outline(Network([1 / 3, 1e5 / 7], [1], [0])))[1:3]] == [
        "14,286"
    ] * 2
    assert words_of(outline(Network([1 / 3], [], [])))[1][0] == "0.33333"
    assert words_of(outline(Network([1.23456789], [], [])))[1][0] == "1.23456789"
    assert "cities" not in str(outline(Network([1, 1], [0], [1])))


@pytest.mark.posix
def test_a_narrow_outline_still_shows_which_lines_hold_folded_cities(monkeypatch):
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "30")
    paths = ["root/a-long-name/x", "root/a-long-name/y", "root/b"]
    lines = words_of(outline(Network.from_paths(paths, [5, 6, 7]), depth=1))
    assert "cities" not in lines[0] and "(+2)" in lines[2] and lines[3][-1] == "b"


def test_a_table_given_as_a_grader_file_points_to_cities(cli, examples):
    assert "give it as --cities" in cli("outline", examples / "lines.csv")[2]


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_branches_that_lie_too_deep_leave_their_lines_to_others(seed):
    rng = random.Random(seed)
    parents = [None, *(rng.randrange(max(city - 8, 0), city) for city in range(1, 1000))]
    shown = str(outline(Network.from_parents(range(1000), parents)))
    assert len(shown.splitlines()) >= 41  # with the header and the last line


def test_trees_on_different_scales_are_ranked_by_their_fans():
    forest = Network.from_parents(["light", "heavy"], [None, None], [1 / 3, 7.0])
    assert [line.split()[3] for line in str(outline(forest)).splitlines()[1:]] == ["heavy", "light"]


def test_below_follows_roads_that_lead_away_from_the_root():
    feeder = Network.from_edges([0, 1, 2, 2], [1, 2, 3, 4], {0: 1, 1: 2, 2: 4, 3: 8, 4: 16})
    assert outline(feeder, below=1).table()["total_fans"][0] == 30
    assert outline(feeder).table()["city"][0] == 0


@pytest.mark.parametrize("ends", [([0, 1], [1, 2]), ([1, 1, 3], [0, 2, 2])])
def test_below_needs_a_root_if_the_roads_do_not_show_one(ends):
    with pytest.raises(TrafficError, match="--root"):
        outline(Network.from_edges(*ends), below=1)
    assert outline(Network.from_edges(*ends), 2, below=1).table()["city"].tolist() == [1, 0]


def test_a_path_may_end_with_its_separator():
    network = Network.from_paths(["/usr/share/a", "/usr/bin"], [3, 4])
    assert outline(network, below="/usr/share/").table()["total_fans"][0] == 3
    assert outline(network, below="/").table()["total_fans"][0] == 7
