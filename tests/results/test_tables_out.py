import csv
import io
import random
import subprocess
import sys

import numpy as np
import pytest
import reference
from helpers import optional

from traffic import (
    Network,
    NotATreeError,
    TrafficError,
    TrafficWarning,
    analyse,
    arenas,
    read_tables,
)
from traffic._cli.output import csv_output
from traffic._cli.shared import csv_cells
from traffic._model.labels import TextLabels
from traffic._results.arenas import ForestAnalysis
from traffic._results.tables import Cities

networkx = pytest.importorskip("networkx")
pd = pytest.importorskip("pandas")
pl = optional("polars")
pa = pytest.importorskip("pyarrow")

KINDS = [[0, 1, 2], [0.1, 0.2, 0.3, 0], [1 / 3, 2 / 3, 0.1, 0.2, 0.3, 1e-40 / 7, 1e40, 0, 2.0]]


def lists(table):
    return {name: column.tolist() for name, column in table.items()}


@pytest.mark.parametrize("seed", range(90))
def test_one_pass_gives_what_each_tree_gives_alone(seed):
    rng = random.Random(seed)
    cities = rng.randint(1, 40)
    fans = rng.choices(KINDS[seed % 3], k=cities)
    roads = [road for road in reference.random_roads(rng, cities) if rng.random() < 0.7]
    network, rows, loads, congestion = Network(fans, *reference.ends(roads)), [], {}, {}
    try:
        trees = [analyse(tree).network for tree in network.components()]
    except TrafficError:  # one weight rounds the others away
        with pytest.raises(TrafficError, match="rounded away"):
            arenas(network)
        return
    for tree in trees:
        labels = tree.labels
        alone = analyse(Network([fans[city] for city in labels], tree.sources, tree.destinations))
        rows.append((labels[alone.arena], alone.congestion, alone.total_fans, len(labels)))
        own = analyse(tree)
        assert (own.arena, own.congestion, own.total_fans) == rows[-1][:3]
        loads |= {(a, b): load for a, b, load in zip(*own.road_table().values(), strict=True)}
        congestion |= dict(zip(labels, own.city_congestion, strict=True))
    assert list(zip(*lists(arenas(network)).values(), strict=True)) == rows
    assert ForestAnalysis(network).roads()["load"].tolist() == [loads[road] for road in roads]
    assert ForestAnalysis(network).cities()["congestion"].tolist() == [
        congestion[c] for c in range(cities)
    ]


def test_a_light_tree_beside_a_heavy_one_keeps_its_precision():
    network = Network([1e300 / 3, 0.1, 0.2, 0.3, 1e-300 / 3, 2e-300 / 3], [1, 2, 4], [2, 3, 5])
    table = lists(arenas(network))
    assert (table["arena"], table["congestion"]) == ([0, 2, 5], [0, 0.3, 1e-300 / 3])


def test_arenas_refuses_a_loop():
    with pytest.raises(NotATreeError, match="repeats road 0"):
        arenas(Network([1, 1, 1], [0, 1], [1, 0]))


@pytest.mark.parametrize(
    "names", [["a", "b", "c"], [7, -1, -5], [0.5, 1.5, 2.5], [2**63 + 1, 2**63, 2**64 - 1]]
)
def test_frames_take_the_tables_as_they_are(names):
    for network in (
        Network.from_edges(names[:2], names[1:]),
        Network.from_networkx(networkx.path_graph(names)),
    ):
        result = analyse(network)
        roads = {"source": names[:2], "destination": names[1:], "load": [1, 1]}
        cities = {"city": names, "fans": [1, 1, 1], "congestion": [2, 1, 2]}
        trees = {"arena": names[1:2], "congestion": [1], "total_fans": [3], "cities": [3]}
        tables = result.road_table(), result.city_table(), arenas(network)
        for table, expected in zip(tables, (roads, cities, trees), strict=True):
            assert pd.DataFrame(table).to_dict("list") == pa.table(table).to_pydict() == expected
            assert pl.DataFrame(table).to_arrow().to_pydict() == expected


@pytest.mark.parametrize("names", [[(0, 1), (1, 1)], [1, "1"], [2**53 + 1, 0.5], [2**70, 1]])
def test_labels_that_no_array_holds_stay_as_they_are(names):
    assert analyse(Network.from_edges(names[:1], names[1:])).city_table()["city"].tolist() == names


def test_a_road_knows_its_line_or_row():
    text = "# grid\na,b,s\nx,y,on\n\nx,z,off\ny,x,on\ny,z,on\n"
    options = {"ends": "a,b", "skip": {"s": "off"}, "merge_repeats": True}
    table = analyse(read_tables(io.StringIO(text), **options)).road_table()
    assert (list(table), table["line"].tolist()) == (
        ["source", "destination", "load", "line"],
        [3, 7],
    )
    frame = pd.read_csv(io.StringIO(text), comment="#")
    assert analyse(read_tables(frame, **options)).road_table()["row"].tolist() == [1, 4]


def test_a_table_shares_nothing_with_its_analysis():
    result = analyse(Network(np.array([1, 2]), [0], [1]))
    for column in [*result.road_table().values(), *result.city_table().values()]:
        column[:] = 9
    assert lists(result.city_table()) == {"city": [0, 1], "fans": [1, 2], "congestion": [2, 1]}
    assert lists(result.road_table()) == {"source": [0], "destination": [1], "load": [1]}


def test_csv_of_a_forest(cli):
    def table(name):
        arguments = ["--roads", "-", "--ends", "a,b", "--table", name]
        return cli("explain", *arguments, stdin=b"a,b\nx,y\np,q\ny,z\n")[1].split()

    assert table("trees") == ["arena,congestion,total_fans,cities", "y,1,3,3", "p,1,2,2"]
    assert table("roads") == ["source,destination,load,line", "x,y,1,2", "p,q,1,3", "y,z,1,4"]
    assert table("cities") == ["city,fans,congestion", "x,1,2", "y,1,1", "p,1,1", "q,1,1", "z,1,2"]


def test_csv_needs_no_extra(examples):
    script = "import sys; sys.modules['pyarrow'] = sys.modules['pandas'] = None\n"
    script += "from traffic._cli import main; main()"
    arguments = ["explain", examples / "five-cities.in", "--table", "roads", "--arena", "2"]
    out = subprocess.check_output([sys.executable, "-c", script, *arguments], text=True)
    assert out == "source,destination,load\n0,2,10\n1,2,10\n3,2,40\n4,3,20\n"


def test_names_stay_text_in_a_spreadsheet(cli, tmp_path):
    formulas = ["=1+1", "+A1", "-2+3", "@SUM(A1)", '=HYPERLINK("a","b")']
    plain = ["-5", "+1.5e3", "Ray, Bob", 'say "hi"', "two\nlines", "a;=b", "St\xa0Ives"]
    with open(tmp_path / "t.csv", "w", newline="", encoding="utf-8") as file:
        names = [*formulas, *plain, "\x1b[2J"]
        csv.writer(file).writerows([("a", "b"), *(("hub", name) for name in names)])
    arguments = ["explain", "--roads", "t.csv", "--ends", "a,b", "--table", "cities"]
    arguments.append("--as-written")  # or -5 would be taken for no city
    _, out, err = cli(*arguments)
    written = [row[0] for row in csv.reader(io.StringIO(out))][2:]
    assert written == [*("'" + name for name in formulas), *plain, "\\x1b[2J"]
    assert "'=1+1' is written with a leading apostrophe" in err and "(5 such names)" in err
    assert "control characters escaped (1 such name)" in err
    assert cli(*arguments, "--strict")[:2] == (1, "")


@pytest.mark.parametrize("ids", [[2**63, 1], [2**64 - 1, 5], [2**63 + 1, 2**63]])
def test_labels_that_need_all_64_bits_come_back_as_uint64(ids):
    ids = np.array(ids, np.uint64)
    for network in (Network.from_edges(ids[:1], ids[1:]), Network.from_parents(ids, ids[[1, 1]])):
        analysis = analyse(network)
        assert pa.table(analysis.city_table())["city"].to_pylist() == ids.tolist()
        columns = analysis.city_table()["city"], analysis.road_table()["source"]
        assert {column.dtype for column in columns} == {ids.dtype}


@pytest.mark.parametrize(
    "ids", [["a"], pa.array(["a"]), [b"a"], [7], [1.5], [2**63], np.array(["2020-01-01"], "M8[D]")]
)
def test_a_road_table_with_no_rows_has_the_type_of_its_labels(ids):
    roads = pa.table(analyse(Network.from_parents(ids, ids)).road_table())
    assert (
        roads.num_rows == 0
        and roads["source"].type
        == pa.array(np.array([*ids]) if isinstance(ids, list) else ids).type
    )


def test_each_component_keeps_the_lines_of_its_own_roads():
    table = io.StringIO("a,b\np,q\nx,y\n\nq,r\ny,z\nr,s\n")
    trees = read_tables(table, ends="a,b").components()
    assert [analyse(tree).road_table()["line"].tolist() for tree in trees] == [[2, 5, 7], [3, 6]]


def test_no_name_that_needs_care_in_csv_is_passed_over():
    marks = [chr(code) for code in range(0x10000) if not 0xD800 <= code < 0xE000]
    names = [form.format(mark) for mark in marks for form in ("{}a", "a{}", "{}=a")]
    names = list(dict.fromkeys(names))
    labels = TextLabels(pa.array(names, pa.large_string()))
    with pytest.warns(TrafficWarning):
        written = csv_output._as_written([Cities(labels)])
        assert list(written) == list(csv_cells.safe_cells(names).values())


def test_a_table_of_many_batches_keeps_its_rows_in_order(cli, tmp_path):
    rows = [f"c{city},c{city - 1},0.5\n" for city in range(40_000)]
    (tmp_path / "t.csv").write_text("id,up,w\n" + "".join(rows))
    options = ["--cities", "t.csv", "--id", "id", "--parent", "up", "--fans", "w"]
    lines = cli("explain", *options, "--table", "subtrees")[1].splitlines()
    assert lines[1:] == [f"c{40_000 - left},c0,{left / 2},{left}" for left in range(40_000, 0, -1)]


def test_a_leading_minus_is_found_among_plain_names(cli):
    done = cli("partition", "--roads", "-", "--ends", "a,b", "--parts", 1, stdin=b"a,b\nx-1,-y\n")
    assert done[1] == "city,part\nx-1,0\n'-y,0\n"


def test_a_name_that_is_not_written_gets_no_note(cli):
    options = ["--roads", "-", "--ends", "a,b", "--table", "trees", "--strict"]
    done = cli("explain", *options, stdin=b"a,b\n=x,y\ny,z\n")
    assert done == (0, "arena,congestion,total_fans,cities\ny,1,3,3\n", "")


@pytest.mark.parametrize("name", ["é,", "é\u200b", "\uff1dé", "é" * 40_000 + ";", "é\xa0é"])
def test_a_name_that_is_not_ascii_is_still_made_safe(name):
    labels = TextLabels(pa.array(["Zürich", name], pa.large_string()))
    assert not csv_output._are_plain(labels)
    assert csv_output._are_plain(
        TextLabels(pa.array(["Zürich Süd", "東" * 40_000], pa.large_string()))
    )
