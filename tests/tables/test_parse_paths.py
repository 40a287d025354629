import csv
import io
import subprocess

import pytest
from helpers import roads_of, text
from sheets import stored

from traffic import FormatError, TrafficError, analyse, read_tables

pytest.importorskip("pyarrow")
SITES = "site,team,cost / Ely,Sales,4 / Ely,Stores,5 / Hull,,30"


def test_a_column_for_each_level():
    found = analyse(read_tables(cities=text(SITES), path="site,team", fans="cost"))
    assert (found.arena, found.congestion, found.total_fans) == ("Hull", 9, 39)
    assert found.network.labels == ("/", "Ely", "Ely/Sales", "Ely/Stores", "Hull")
    assert found.road_table()["line"].tolist() == [2, 2, 3, 4]


def test_levels_of_a_frame_keep_their_blank_rows():
    frame = {"year": [2020, None, None], "part": [1.0, 2.0, None], "n": [1, 2, 4]}
    options = {"path": ["year", "part"], "path_separator": ":", "fill_down": False}
    network = read_tables(cities=frame, fans="n", **options)
    assert network.labels == (":", "2020", "2020:1", "2") and network.fans.tolist() == [4, 0, 1, 2]


def test_a_path_is_never_read_as_a_number():
    network = read_tables(cities=text("p / 1 / 1.0 / 1.10 / 1.1"), path="p", path_separator=".")
    assert network.labels == ("1", "1.0", "1.10", "1.1")


def test_a_missing_value_is_refused_only_at_the_end_of_a_path():
    assert "All/NA/USA" in read_tables(cities=text("a,b,c / All,NA,USA"), path="a,b,c").labels
    with pytest.raises(TrafficError, match=r"line 3: 'c' is 'NA' \(1 such row"):
        read_tables(cities=text("a,b,c / x,y,z / x,NA,NA"), path="a,b,c")
    with pytest.raises(TrafficError, match=r"line 4: 'b' is 'NA'.* \(3 such rows"):
        read_tables(cities=text("a,b,c / x,NA,z / x,y, / x,NA, / x,y,NA / x,,NA"), path="a,b,c")


def test_two_rows_that_would_share_a_label_are_named():
    with pytest.raises(FormatError, match="line 3: 'a,b' gives the label 'x/y/z'.* line 2"):
        read_tables(cities=text("a,b / x/y,z / x,y/z"), path="a,b")


def test_a_skipped_row_loses_its_road_or_its_fans():
    options = {"path": "site,team", "fans": "cost", "skip": {"cost": 4}, "skip_fans": {"cost": 5}}
    network = read_tables(cities=text(SITES), **options)
    assert roads_of(network) == [("Ely", "/"), ("Ely/Stores", "Ely"), ("Hull", "/")]
    assert network.fans.tolist() == [0, 0, 4, 0, 30]


@pytest.mark.parametrize(
    ("table", "options", "last"),
    [
        ("My Docs/a / My Docs/b", {"path": "1"}, "My Docs/b"),
        ("./a / ./a b / ./c d / ./e, f", {"path": "1"}, "./e, f"),
        (
            "main;run 12 / main;stop 3",
            {"path": "1", "fans": "2", "path_separator": ";"},
            "main;stop",
        ),
        ("4\tmy dir/a b / 8\tmy dir/c {'d'}", {"path": "2", "fans": "1"}, "my dir/c {'d'}"),
        ("Ely,Sales team,a,4 / Hull,,b,5", {"path": "1,2,3", "fans": "4"}, "Hull/b"),
    ],
)
def test_paths_with_no_header(table, options, last):
    assert read_tables(cities=text(table), header=False, **options).labels[-1] == last


@pytest.mark.parametrize("mark", [",", " "])
def test_a_line_that_may_be_one_path_or_two_cells_is_refused(mark):
    with pytest.raises(TrafficError, match="--separator"):
        read_tables(cities=text(f"a/b{mark}1 / a/c{mark}2"), header=False, path="1")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"path": "a", "id": "b"}, "does not go with id"),
        ({"path": "a", "parent": "b"}, "either roads or parent or path"),
        ({"path": "a,A"}, "different columns"),
        ({"path": "a", "path_separator": ""}, "path_separator must be"),
        ({"id": "a", "parent": "b", "path_separator": "."}, "path_separator needs path"),
    ],
)
def test_options_that_do_not_go_together(options, said):
    with pytest.raises(TrafficError, match=said):
        read_tables(cities="unread.csv", **options)


def test_flare(public_data):
    file = public_data / "paths_flare" / "flare.csv"
    found = analyse(read_tables(cities=file, path="id", path_separator=".", fans="value"))
    assert (found.arena, found.congestion) == ("flare", 432629)


@pytest.mark.posix
@pytest.mark.parametrize("folder", [".", "my files", "my files/", None])
def test_du_gets_its_own_figures_back(cli, tmp_path, folder):
    for size, name in enumerate(
        ["a b/c d.txt", "a b/1,5", "a b/NA", "e/f/ g", "# h", "E", "total"]
    ):
        (file := tmp_path / "my files" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(b"x" * 5000 * size)
    listing = subprocess.check_output(["du", "-ak", folder or tmp_path], cwd=tmp_path)
    options = "--cities - --no-header --fans 1 --path 2 --subtotals --table subtrees --strict"
    code, output, notes = cli("explain", *options.split(), stdin=listing)
    totals = {row["city"]: row["total_fans"] for row in csv.DictReader(io.StringIO(output))}
    for size, path in (line.split("\t") for line in listing.decode().splitlines()):
        assert totals[path.rstrip("/")] == size
    assert (code, notes) == (0, "")


@pytest.mark.parametrize("separator", ["/", " > ", "→", "\\", ".", "\t"])
def test_a_row_of_totals_is_refused(separator):
    with pytest.raises(TrafficError, match="line 5: 'site,team' gives the city 'Ely.*Total'"):
        read_tables(
            cities=text(f"{SITES} / Ely,Total,9"), path="site,team", path_separator=separator
        )


def test_a_road_has_the_line_of_its_citys_own_row():
    network = read_tables(cities=text("p / top/a/b/c / top/a / top"), path="p")
    roads = analyse(network).road_table()
    assert dict(zip(roads["source"], roads["line"], strict=True)) == {
        "top/a": 3,
        "top/a/b": 2,
        "top/a/b/c": 2,
    }


def test_the_road_of_a_repeated_path_has_its_first_line():
    network = read_tables(cities=text("p / top/a / top/b / top/a"), path="p")
    assert analyse(network).road_table()["line"].tolist() == [2, 3]


@pytest.mark.parametrize(
    ("table", "options", "expected"),
    [
        ("12 docs/a.txt / 30 docs/My  Notes.txt", {}, {"docs/a.txt": 12, "docs/My  Notes.txt": 30}),
        ('1 a b, c / 2 d / # x / 4 "e f"', {}, {"a b, c": 1, "d": 2, "e f": 4}),
        ("1 a / " * 2000 + "5 b c", {}, {"a": 2000, "b c": 5}),
        ("kb p / 1 a b / 2 c d", {"header": True, "path": "p", "fans": "kb"}, {"a b": 1, "c d": 2}),
        (
            "main;run (app.py:3) 2 / main 1",
            {"path": "1", "fans": "2", "path_separator": ";"},
            {"main": 1, "main;run (app.py:3)": 2},
        ),
        (
            "m (a.py:1);f (a, b) 2 / m (a.py:1) 1",
            {"path": "1", "fans": "2", "path_separator": ";"},
            {"m (a.py:1)": 1, "m (a.py:1);f (a, b)": 2},
        ),
    ],
)
def test_between_spaces_a_path_takes_the_rest_of_the_line(table, options, expected):
    network = read_tables(
        cities=text(table), **{"header": False, "path": "2", "fans": "1"} | options
    )
    assert {city: n for city, n in zip(network.labels, network.fans, strict=True) if n} == expected


def test_a_path_in_a_middle_column_does_not():
    with pytest.raises(FormatError, match="line 2: found 4 cells"):
        read_tables(cities=text("1 a x / 2 b c x / 3 d x"), header=False, path="2", fans="1")


@pytest.mark.parametrize(
    "rows", ["30 My Notes/a.txt / 5 My Photos/x", "3 d/My a.txt / 5 d/My b.md"]
)
def test_paths_that_all_have_a_space_are_refused(rows):
    options = {"header": False, "path": "2", "fans": "1"}
    with pytest.raises(TrafficError, match="My' may go on with.*--separator space"):
        read_tables(cities=text(rows), **options)
    assert read_tables(cities=text(rows), separator="space", **options).labels[-1].endswith("My")


@pytest.mark.parametrize("after", ["2026/12/25", "25/Dec/2026", "2026-12-25 10:00", "root", "1.5"])
def test_a_date_after_a_path_is_quiet(after):
    table = text(f"30 docs {after} / 5 src {after}")
    assert read_tables(cities=table, header=False, path="2", fans="1").labels[-1] == "src"


def test_one_slash_does_not_hide_the_backslashes():
    with pytest.raises(TrafficError, match="as most paths do"):
        read_tables(cities={"p": ["a\\b", "a\\c", "a\\d/e"]}, path="p")
    assert len(read_tables(cities={"p": ["a.c", "b.c", "d/e.c"]}, path="p").labels) == 5


@pytest.mark.parametrize(("word", "mark"), [("space", " "), ("tab", "\t")])
def test_a_path_separator_by_name(word, mark):
    network = read_tables(cities={"p": [f"a{mark}b"]}, path="p", path_separator=word)
    assert network.labels == ("a", f"a{mark}b")


def test_the_header_of_cloc():
    rows = (
        'language,filename,code,"cloc v 1.96" / C,a/x.c,1 / C,a/y.c,2 / C,b.c,4 / C,c.c,8 / SUM,,15'
    )
    network = read_tables(cities=text(rows), path="filename", fans="code", subtotals=True)
    assert network.fans.sum() == 15
    with pytest.raises(FormatError, match="line 2: found 3 cells"):
        read_tables(cities=text(rows), path="filename", fans="cloc v 1.96")


def test_quotes_that_swallow_rows_are_refused():
    with pytest.raises(TrafficError, match="line 1: a cell in quotes takes in the next lines"):
        read_tables(cities=text('4\t"odd / 8\tb / 12\tc"'), header=False, path="2", fans="1")
    address = 'p,n / "1 High St, / Ely",4 / "Two / lines, here",5'
    assert read_tables(cities=text(address), path="p", fans="n").fans.sum() == 9


@pytest.mark.parametrize("last", ["c", 7])
@pytest.mark.parametrize("form", [dict, stored])
def test_a_list_column_is_read_as_levels(form, last):
    steps = [["a/x", "b"], ["a/x", None, last if form is dict else str(last)], None]
    network = read_tables(cities=form({"p": steps, "w": [1, 2, 4]}), path="p", fans="w")
    assert network.labels == ("/", "a/x", "a/x/b", f"a/x/{last}")
    assert network.fans.tolist() == [4, 0, 1, 2]


def test_long_paths_keep_their_ends_and_readable_lines(cli):
    top = "/".join(["a long folder"] * 12)
    rows = "".join(f"{top}/{name},{fans}\n" for name, fans in [("x/1/2/3/end", 5), ("other", 5)])
    words = ["explain", "--cities", "-", "--path", "p", "--fans", "w"]
    out = cli(*words, stdin=f"p,w\n{rows}".encode())[1]
    assert max(map(len, out.splitlines())) < 140 and "folder/x/1/2/3/end" in out
    with pytest.raises(TrafficError, match=r"arena is 'a long.*\.\.\..*/nowhere'"):
        analyse(read_tables(cities={"p": ["a"]}, path="p"), f"{top}/nowhere")


def test_a_city_with_no_row_has_the_line_of_the_first_row_below_it():
    network = read_tables(cities=text("p / r/a / r/a/b/c / r/d / r/e/f"), path="p")
    roads = analyse(network).road_table()
    lines = {"r/a": 2, "r/a/b": 3, "r/a/b/c": 3, "r/d": 4, "r/e": 5, "r/e/f": 5}
    assert dict(zip(roads["source"], roads["line"], strict=True)) == lines
