"""Tables that could be misread: each gets the right value, a note or an error."""

import io
import pickle
import threading
from decimal import Decimal

import pytest

from traffic import FormatError, NotATreeError, TrafficError, TrafficWarning, analyse, read_tables
from traffic._cli import main

pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
pa = pytest.importorskip("pyarrow")
parquet = pytest.importorskip("pyarrow.parquet")

ROADS = "--roads r.csv --ends a,b"
LOADS = f"{ROADS} --cities l.csv --id bus --fans kw"
PARENTS = "--cities r.csv --id id --parent up"


def text(lines):
    return io.StringIO(lines.replace(" / ", "\n"))


def roads_of(network):
    pairs = zip(network.sources, network.destinations, strict=True)
    return [(network.labels[a], network.labels[b]) for a, b in pairs]


@pytest.fixture
def solve(cli, tmp_path):
    def run(options, roads, loads=""):
        (tmp_path / "r.csv").write_text(text(roads).read(), "utf-8")
        (tmp_path / "l.csv").write_text(text(loads).read(), "utf-8")
        return cli("solve", *options.split())

    return run


@pytest.mark.parametrize(
    ("options", "roads", "loads", "named"),
    [
        (LOADS, "a,b / a,b / b,c", "bus,kw / a,1 / b,1 / C,9", ["l.csv, line 4", "'C'", "'c'"]),
        (LOADS, "a,b / 1,2 / 2,3", "bus,kw / 01,1 / 002,1", ["line 2", "'01'", "2 such"]),
        (LOADS, "a,b / a,b / b,c", "bus,kw / a,1 / Total,1", ["l.csv, line 3", "'Total'"]),
        (ROADS, "a,b / x,St Ives / st  ives,y", "", ["line 3", "'St Ives'"]),
        (PARENTS, "id,up / 0710, / 0864,710 / 0931,710", "", ["line 3", "'710'", "'0710'"]),
        (PARENTS, "id,up / a, / b,a / TOTAL,", "", ["line 4", "'TOTAL'"]),
        ("--roads r.csv --ends 1,2 --no-header", "a,b / 1,2 / 2,3", "", ["line 1", "a header"]),
    ],
)
def test_a_note_that_cuts_the_network_is_the_error(solve, options, roads, loads, named):
    status, out, error = solve(options, roads, loads)
    assert (status, out, error.count("\n")) == (1, "", 1)
    assert "--each" not in error
    status, out, note = solve(f"{options} --each", roads, loads)
    assert (status, note[:6], note.count("\n")) == (0, "note: ", 1)
    assert all(each in error and each in note for each in named)


@pytest.mark.parametrize(
    ("options", "roads", "loads", "arena", "said"),
    [
        (f"{ROADS} --skip s=0", "a,b,s / x,y,True / y,z,False", "", "y", "'True', 'False'"),
        (ROADS, "a,b / 1,2 / 2,NA / 3,4 / 4,NA", "", "NA", "--skip b=NA"),
        (
            f"{LOADS} --skip on=False",
            "a,b,on / x,y,True / x,y,False",
            "bus,kw,on / x,1,True / y,5,False",
            "y",
            "--skip-fans on=False",
        ),
        (f"{ROADS} --cities l.csv --id n", "a,b / x,y", "n / y / y / y", "x", "not counted"),
        (ROADS, "a,b,w / a,b,1 / # c,b,100", "", "b", "line 3: the row that starts '# c'"),
        (ROADS, "a,b / 1,1.1 / 1.0,1.2", "", "1", "'1.0', which is read as the city '1'"),
        ("--roads r.csv --ends 1,2", "1,2 / 2,3 / 3,4", "", "3", "'1,2' is taken for the header"),
        (LOADS, "a,b / x,y", "bus,kw / x,NA / x,#N/A / x,nan / x,NULL / y,1", "y", "4 such cells"),
    ],
)
def test_one_note_and_strict_refuses(solve, options, roads, loads, arena, said):
    status, out, note = solve(options, roads, loads)
    assert (status, out, note[:6], note.count("\n")) == (0, f"{arena}\n", "note: ", 1)
    status, out, error = solve(f"{options} --strict", roads, loads)
    assert (status, out) == (1, "")
    assert said in note
    assert said in error


def test_an_ordinary_forest_is_silent_and_its_lone_city_is_named(solve):
    tables = "a,b / a,b / x,y", "bus,kw / a,1 / x,1 / isle,1"
    assert solve(f"{LOADS} --each --strict", *tables) == (0, "a\nx\nisle\n", "")
    assert "l.csv, line 4: 'bus' is 'isle', which is on no road" in solve(LOADS, *tables)[2]


def test_skip_fans(solve):
    tables = "a,b,on / x,y,1 / x,y,0", "bus,kw,on / x,1,1 / y,5,0"
    assert solve(f"{LOADS} --skip on=0 --skip-fans on=0", *tables) == (0, "x\n", "")
    table = text("id,up,kw,on / a,,1,yes / b,a,5,no")
    network = read_tables(cities=table, id="id", parent="up", fans="kw", skip_fans={"on": "no"})
    assert (network.fans.tolist(), roads_of(network)) == ([1, 0], [("b", "a")])
    with pytest.raises(TrafficError, match="skip_fans needs fans"):
        read_tables(cities=table, id="id", parent="up", skip_fans={"on": "no"})


@pytest.mark.parametrize("kind", [frozenset, pd.Series, pl.Series, pa.array, dict.fromkeys, iter])
def test_skip_takes_any_collection(kind):
    for values in (kind(["off"]), pd.Series(["off"]).to_numpy(str)):
        network = read_tables(text("a,b,s / x,y,on / y,z,off"), ends="a,b", skip={"s": values})
        assert roads_of(network) == [("x", "y")]


def test_a_row_of_data_is_not_taken_for_the_header():
    rows = "5,4 / 4,3 / 3,2 / 2,1 / 1,6 / 6,7"
    for table in (rows, rows.replace(" /", ",x /") + ",x", "5,4 / 4,3"):
        with pytest.raises(FormatError, match="--no-header"):
            read_tables(text(table), ends="1,2")
    assert analyse(read_tables(text(rows), ends=[1, 2], header=False)).arena == 2


@pytest.mark.parametrize(
    "table",
    [
        "1 2 / 2 3",
        "  1   2  \r\n\r\n2\t 3",
        "# a list\r#\n#from / 1\t2 / # more of it / 2\t3",
        "1 2 0,5 / 2 3 1,5",
        "1;2;0,5 / 2;3;1,5",
        '1, 2 / "2", "3"',
        '"1"  "2"  "a  b" / 2 3 ""',
    ],
)
def test_edge_lists(table):
    assert roads_of(read_tables(text(table), ends="1,2", header=False)) == [(1, 2), (2, 3)]


def test_spaces_separate_only_where_nothing_else_does():
    assert read_tables(text("St Ives,Ely"), ends="1,2", header=False).labels == ("St Ives", "Ely")
    assert read_tables(text("a   b / x y"), ends="a,b").labels == ("x", "y")
    swc = text("# id, type, x, y, z, r, parent /  1 1 0 0 0 1.5 -1 /  2 3 0 1 0 .5 1")
    assert roads_of(read_tables(cities=swc, id="1", parent="7", header=False)) == [(2, 1)]


def test_errors_give_the_line_and_the_loop(solve):
    rows = 'Title / a,b,s / a,b,off /  / a,b,"o\nn" / # x / b,c,on / c,a,on'
    assert solve(f"{ROADS} --skip s=off", rows)[2] == (
        "r.csv, line 8: the road ('b'-'c') closes a loop. The loop runs through 'b', 'a', 'c'\n"
    )
    assert "no 's' is 'of'" in solve(f"{ROADS} --skip s=of", rows)[2]
    both_ways = "a,b / x,y / y,z / y,x / z,y"
    assert "line 4: the road ('y'-'x') repeats line 2" in solve(ROADS, both_ways)[2]
    assert "--merge-repeats" in solve(ROADS, both_ways)[2]
    assert solve(f"{ROADS} --merge-repeats", both_ways) == (0, "y\n", "")


@pytest.mark.parametrize(
    ("plus", "minus", "net"), [(5, -2, 3), (0.3, -0.1, 0.2), (1 / 3, -1 / 3, 0)]
)
def test_a_negative_row_is_fine_where_the_sum_is_not(plus, minus, net):
    def read(rows):
        return read_tables(text("a,b / x,y"), text(rows), ends="a,b", id="n", fans="w")

    assert read(f"n,w / x,{minus} / y,1 / x,{plus}").fans.tolist() == [net, 1]
    with pytest.raises(FormatError, match="line 3: .*city 'y' add up to less than 0"):
        read(f"n,w / x,{plus} / y,{minus}")


def test_long_cells_and_padded_quotes():
    shape = '"LINESTRING (' + "1 2, " * 40_000 + '3 4)"'
    assert read_tables(text(f"a,b,g / x,y,{shape}"), ends="a,b").labels == ("x", "y")
    network = read_tables(text('a,b,w / "Ray, Bob", "Lee, Ann", 2'), ends="a,b")
    assert network.labels == ("Ray, Bob", "Lee, Ann")


@pytest.mark.parametrize("name", ["CAFÉ\u2019S", "„Gruß“", "«\xa0café\xa0»"])
def test_windows_1252_that_looks_like_utf8(name):
    with pytest.warns(TrafficWarning, match="Windows-1252"):
        network = read_tables(io.BytesIO(f"a,b\n{name},x".encode("cp1252")), ends="a,b")
    assert network.labels == (name, "x")


@pytest.mark.parametrize("name", ["Fulɓe", "ABΔ", "LEÓN", "St\xa0Ives", "東\u3000京", "क्\u200dष"])
def test_names_are_read_and_printed_as_written(solve, name):
    assert solve(ROADS, f"a,b / {name},x") == (0, f"{name}\n", "")


def test_direction_marks_are_escaped_and_an_arena_may_be_spelled_as_a_float(solve, cli):
    assert solve(ROADS, "a,b / x\u202ey,z")[1] == "x\\u202ey\n"
    for table in ("a,b / 2,1.0", "a,b / x,1.0"):
        solve(ROADS, table)
        assert "city 1, of 2" in cli("explain", *ROADS.split(), "--arena", "1.0")[1]


COLUMNS = {"id": [0, 1, 2], "up": [None, 0, 1], "w": [0.5, 1, 2]}


def stored(table, **options):
    table.to_parquet(file := io.BytesIO(), **options)
    return io.BytesIO(file.getvalue())


@pytest.mark.parametrize(
    "table",
    [
        pd.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS).astype("category").set_index("id"),
        pd.DataFrame(COLUMNS | {"id": [0, "1", 2], "other": [{}, 1, []]}),
        pl.DataFrame(COLUMNS),
        pl.DataFrame(COLUMNS).with_columns(pl.col("id").cast(str).cast(pl.Categorical)),
        pa.table(COLUMNS),
        pa.record_batch(COLUMNS | {"id": pa.array(map(Decimal, "012"), pa.decimal128(20, 10))}),
        stored(pd.DataFrame(COLUMNS).drop(columns="id").rename_axis("id")),
    ],
    ids=lambda _: "",
)
def test_frames_and_range_indexes(table):
    network = read_tables(cities=table, id="id", parent="up", fans="w")
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        copy = pickle.loads(pickle.dumps(analyse(network), protocol)).network
        assert (roads_of(copy), copy.fans.tolist()) == ([(1, 0), (2, 1)], [0.5, 1, 2])


def test_a_folder_of_parquet_files(tmp_path):
    for part, (a, b) in {2: ("x", "y"), 10: ("y", "z"), 11: ("z", "x")}.items():
        (folder := tmp_path / f"zone={'007' if part < 11 else '7'}").mkdir(exist_ok=True)
        parquet.write_table(pa.table({"a": [a], "b": [b]}), folder / f"part.{part}.parquet")
    (tmp_path / "_SUCCESS").touch()
    assert roads_of(read_tables(tmp_path, ends="a,b", skip={"zone": 7})) == [("x", "y"), ("y", "z")]
    with pytest.raises(NotATreeError, match="row 2: the road"):
        analyse(read_tables(tmp_path, ends="a,b"))
    (tmp_path / "notes.txt").write_text("hello")
    with pytest.raises(FormatError, match="notes.txt"):
        read_tables(tmp_path, ends="a,b")


def test_main_runs_in_a_thread(examples, capsys):
    arguments = ["solve", "--roads", str(examples / "lines.csv"), "--ends", "from,to"]
    thread = threading.Thread(target=main, args=[[*arguments, "--skip", "status=open"]])
    thread.start()
    thread.join()
    assert capsys.readouterr() == ("Market\n", "")
