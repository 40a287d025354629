import gzip
import io
import json

import pytest

from traffic import FormatError, NotATreeError, TrafficError, analyse, read_tables
from traffic._files import streams

pa = pytest.importorskip("pyarrow")
parquet = pytest.importorskip("pyarrow.parquet")

TABLE = "id,parent,kW\nZoë,,0.1\nNA,Zoë,0.2\n007,NA,\n7,007,0.3\n"
EXPECTED = (("Zoë", "NA", "007", "7"), [0.1, 0.2, 0, 0.3], [1, 2, 3], [0, 1, 2])


def read(data, **options):
    file = io.BytesIO(data.encode() if isinstance(data, str) else data)
    return read_tables(cities=file, **{"id": "id", "parent": "parent", "fans": "kW"} | options)


def contents(network):
    return network.labels, *(
        a.tolist() for a in (network.fans, network.sources, network.destinations)
    )


def as_parquet(**columns):
    parquet.write_table(pa.table(columns), out := io.BytesIO())
    return out.getvalue()


def each_cell(form, delimiter=","):
    rows = (delimiter.join(map(form.format, line.split(","))) for line in TABLE.splitlines())
    return "\n".join(rows)


@pytest.mark.parametrize(
    "data",
    [
        *(TABLE.replace(",", delimiter) for delimiter in ",;\t|"),
        *(TABLE.replace(",", delimiter).replace(".", ",") for delimiter in ";\t"),
        *(TABLE.replace("\n", end) for end in ("\r\n", "\r", "\n\n", "\n,,\n", "\n \n", ",\n")),
        *(TABLE.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        *(top + TABLE for top in ('Loads, "draft\n\n', "# id,parent,kW\n", "sep=,\n", "# ")),
        *(each_cell(form) for form in ('"{}"', " {}\xa0", ' "{}" ')),
        each_cell('"{}"', ", "),
        TABLE.replace("id,parent,kW", " ID ,Parent,KW"),
        TABLE.replace("kW", "kW,"),
        TABLE.replace("\n", ",\n").replace("kW,", "kW"),
        TABLE.replace("\n7,", "\n# a note\n7.0,").replace("0.2", "2E-1"),
        TABLE.replace("\n", ',"two\nlines"\n'),
        gzip.compress(TABLE.encode()),
        as_parquet(id=EXPECTED[0], parent=[None, "Zoë", "NA", "007"], kW=[0.1, 0.2, None, 0.3]),
    ],
    ids=lambda _: "",
)
def test_files_as_people_save_them(data):
    assert contents(read(data)) == EXPECTED


def test_windows_1252_is_read_with_a_note_and_others_by_name():
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert contents(read(TABLE.encode("cp1252"))) == EXPECTED
    assert contents(read(TABLE.encode("mac-roman"), encoding="mac-roman")) == EXPECTED


@pytest.mark.parametrize("big", [2**53, 2**70])
def test_long_ids_are_not_rounded(big):
    network = read(f"id,parent,kW\n{big},,1\n{big + 1},{big}.0,2\n")
    assert str(analyse(network).arena) == str(big + 1)


@pytest.mark.parametrize(
    "spelling", ["100000,0", "1e+05", "1.00000E+05", "100,000.0", "100.000,00", "100\xa0000,0"]
)
def test_an_id_spelled_as_a_float_is_the_same_city(spelling):
    assert contents(read(f"id;parent;kW\n100000;;1\n5;{spelling};2"))[2:] == ([1], [0])
    assert read(f"id;parent;kW\n{spelling};;1").labels == (100000,)


@pytest.mark.parametrize("name", ["1E5", "1.10", "1.000", "10.0.0", "1.25e+1"])
def test_a_name_that_is_not_surely_a_whole_number_keeps_its_spelling(name):
    assert read(f"id;parent;kW\n{name};;1").labels == (name,)


def test_float_ids_in_parquet_meet_integer_ids():
    data = as_parquet(id=[10**12, 5], parent=[float("nan"), 1e12], kW=pa.array([0.7, 0.1], "f4"))
    assert contents(read(data)) == ((10**12, 5), [0.7, 0.1], [1], [0])


@pytest.mark.parametrize(
    ("cells", "decimal", "expected"),
    [
        (["1,234", "2,5"], None, [1.234, 2.5]),
        (["1,234", "2.5"], None, [1234, 2.5]),
        (["1.234", "1.000,5"], None, [1234, 1000.5]),
        (["1,234", "1,000,000"], None, [1234, 10**6]),
        (["1 234,5", "0,125"], None, [1234.5, 0.125]),
        (["1,234", "7"], "comma", [1.234, 7]),
        (["1,234", "7"], "point", [1234, 7]),
        (["9007199254740993.0", "+1"], None, [2**53 + 1, 1]),
        ([".5", "-0"], None, [0.5, 0]),
    ],
)
def test_the_column_or_the_option_settles_the_decimal_mark(cells, decimal, expected):
    network = read("id;parent;kW\na;;{}\nb;a;{}".format(*cells), decimal=decimal)
    assert network.fans.tolist() == expected


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ('id,parent,kW\na,,"1,234"', "line 2: 'kW' is '1,234', which is ambiguous"),
        ("id;parent;kW\na;;1.234", "Pass --decimal"),
        ("id;parent;kW\na;;1.5\nb;a;2,5", "line 3: 'kW' is '2,5', but '1.5' has the other"),
        (
            "Title\nid,parent,kW\n\na,,1\n,,\nb,a,lots",
            "line 6: 'kW' is 'lots', which is not a number",
        ),
        ('id,parent,kW\n"a\nb",,1\nc,a,-2', "line 4: 'kW' is '-2', but fans cannot be negative"),
        ("id,parent,kW\na,,1e999", "too large"),
        (f"id,parent,kW\na,,{2**63}", "does not fit"),
        (f"id,parent,kW\na,,{2**62}\nb,a,{2**62}", "total is too large"),
        ("id,parent,kW\na,,1\nb,a,1,5", "line 3: found 4 cells where the table has 3"),
        ("id,parent,kW\na,,1,\nb,a,1,5", "line 3: this row has more cells"),
        ("id,parent,kW\na,,1\nb,a", "line 3: found 2 cells"),
        ('id,parent,kW,note\na,,1,"open\nb,a,1,x\n', "line 2: a quote is not closed"),
        ("id,parent,kW\na,,1\n,,5", "line 3: 'id' is blank"),
        ("id,parent,kW\n17,,1\n17.0,,1", "line 3: the id '17' is also on line 2"),
        ("A title\nid;parent;load\na;;1", "no column 'kW'; the columns are 'id', 'parent', 'load'"),
        ("id,parent,kW,kW\na,,1,2", "2 columns are called 'kW'"),
        ("id,parent,kW\n", "no rows"),
        ("", "no header"),
        (TABLE.encode() + b"\xe9,7,1", "line 6: the text is not valid UTF-8"),
        (b"PK\x03\x04\x14", "save the sheet as CSV"),
        (b"\x89PNG\0\0\0\x81", "binary"),
        (as_parquet(id=[1], parent=[1], kW=[1])[:-9], "damaged"),
        (as_parquet(id=[1], parent=[2.0**53], kW=[1]), "row 1: 'parent' is the float"),
        (as_parquet(id=[[1]], parent=[1], kW=[1]), "not text or numbers"),
    ],
    ids=lambda _: "",
)
def test_a_bad_table_gets_its_line_and_cause(data, message):
    with pytest.raises(FormatError) as caught:
        read(data)
    assert message in str(caught.value)


def test_the_size_limit_is_inclusive(monkeypatch):
    monkeypatch.setattr(streams, "MAX_TABLE", len(TABLE.encode()))
    assert contents(read(TABLE)) == EXPECTED
    with pytest.raises(FormatError, match="once it is decompressed"):
        read(gzip.compress(TABLE.encode() + b"\n"))


def test_a_table_of_many_blocks():
    rows = "".join(f"é{city},é{city - 1},1\r\n" for city in range(400_001))
    assert analyse(read(("id,parent,kW\r\n" + rows).encode("utf-16"))).arena == "é200000"


def test_columns_and_rows_add_up_exactly_and_open_roads_are_skipped():
    def network(**options):
        roads = io.StringIO("a,b,state\n1,2,\n2.0,3,closed\n3,1,Open\n")
        cities = io.StringIO("n,x,y\n1,0.1,0.1\n3,0.3,\n1,,0.1\n")
        return read_tables(roads, cities, ends="a,b", id="n", fans=["x", "y"], **options)

    result = analyse(network(skip={"STATE": "OPEN"}))
    assert (result.best_cities, result.congestion) == ([1, 2, 3], 0.3)
    with pytest.raises(NotATreeError, match="closes a loop"):
        analyse(network())
    with pytest.raises(TrafficError, match="either roads or parent"):
        network(parent="x")


def test_each_gives_a_result_for_each_tree(cli, tmp_path):
    (tmp_path / "t.csv").write_text("id,up,s\na,,\nb,a,\nc,b,\n\x1bx,c,cut\n")
    table = ["--cities", "t.csv", "--id", "id", "--parent", "up", "--skip", "s=CUT"]
    assert cli("solve", *table, "--each") == (0, "b\n\\x1bx\n", "")
    results = json.loads(cli("explain", *table, "--each", "--json")[1])
    assert [result["arena"] for result in results] == ["b", "\x1bx"]
    assert "\x1b" not in "".join(cli("explain", *table, "--each")[1:] + cli("solve", *table)[1:])
    assert "2 pieces" in cli("solve", *table)[2]
    assert cli("plot", *table, "--each", "-o", "t.svg")[0] == 0
    assert sorted(path.name for path in tmp_path.glob("*.svg")) == ["t-1.svg", "t-2.svg"]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (
            "--roads {}/feeder_34/Lines_34.csv --ends FROM,TO "
            "--cities {}/feeder_34/Nodes_34.csv --id NODES --fans PD",
            [17, 3714.381, 7803.2295],
        ),
        (
            "--roads {}/feeder_ieee123/branch_data.csv --ends fb,tb --skip status=open "
            "--cities {}/feeder_ieee123/bus_data.csv --id id --fans pl_a,pl_b,pl_c",
            [66, 1.68144483825, 3.51152906126],
        ),
        (
            "--cities {}/river_walker/reaches.csv --id Hydroseq --parent DnHydroseq "
            "--fans AreaSqKM",
            [10026563, 93.7602, 193.9473],
        ),
    ],
)
def test_public_networks(public_data, cli, arguments, expected):
    words = [word.format(public_data) for word in arguments.split()]
    result = json.loads(cli("explain", "--json", *words)[1])
    assert [round(result[key], 11) for key in ("arena", "congestion", "total_fans")] == expected


def test_string_views_are_read_by_every_pyarrow():
    ids, parents = (pa.array(names, pa.string_view()) for names in (["a", "b"], [None, "a"]))
    network = read_tables(cities=pa.table({"id": ids, "up": parents}), id="id", parent="up")
    assert contents(network) == (("a", "b"), [1, 1], [1], [0])
