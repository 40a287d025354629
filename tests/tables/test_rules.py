"""The rules that decide a column's type, the separator, and what is no city."""

import io
import os
import random
import uuid
from collections import Counter
from decimal import Decimal

import numpy as np
import pytest

from traffic import FormatError, NotATreeError, TrafficError, TrafficWarning, analyse, read_tables

duckdb = pytest.importorskip("duckdb")
pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
pa = pytest.importorskip("pyarrow")
dataset = pytest.importorskip("pyarrow.dataset")
parquet = pytest.importorskip("pyarrow.parquet")
writers = pytest.importorskip("writers")
frames = pytest.importorskip("traffic._tables.frames")

COLUMNS = {"id": [0, 1, 2], "up": [None, 0, 1], "w": [1.125, 2.0, 3.0]}
IDS = [uuid.UUID(int=number) for number in (5, 6, 7)]


def text(lines):
    return io.StringIO(lines.replace(" / ", "\n"))


def roads_of(network):
    pairs = zip(network.sources, network.destinations, strict=True)
    return [(network.labels[a], network.labels[b]) for a, b in pairs]


def parent_table(table, **options):
    return read_tables(cities=table, id="id", parent="up", fans="w", **options)


def stored(table):
    parquet.write_table(pa.table(table), file := io.BytesIO())
    return io.BytesIO(file.getvalue())


def test_what_real_libraries_write_is_read_back():
    outcomes = Counter(writers.one_round_trip(random.Random(seed)) for seed in range(600))
    assert outcomes["written table read"] > 550


@pytest.mark.parametrize(
    "make",
    [
        dict,
        lambda table: {name: np.array(cells, float) for name, cells in table.items()},
        pd.DataFrame,
        pl.LazyFrame,
        stored,
        lambda table: pa.table(table).to_reader(max_chunksize=1),
        lambda table: dataset.dataset(pa.table(table)),
        lambda table: dataset.dataset(pa.table(table)).scanner(),
        lambda table: duckdb.from_arrow(pa.table(table)),
        lambda table: pa.table(pl.DataFrame(table).cast({"id": str}).cast({"id": pl.Categorical})),
        lambda table: pa.table(table | {"id": pa.array("012", pa.string_view())}),
        lambda table: table | {"w": list(map(Decimal, ["1.125", "2", "3"]))},
        lambda table: pd.DataFrame(table | {"w": [1.125, "2,0", Decimal(3)]}),
        lambda table: pd.DataFrame(table | {"read": 1}),
    ],
    ids=lambda _: "",
)
def test_a_number_keeps_its_value_in_any_table_and_under_either_mark(make):
    network = parent_table(make(COLUMNS), decimal="comma")
    assert (roads_of(network), network.fans.tolist()) == ([(1, 0), (2, 1)], [1.125, 2, 3])


@pytest.mark.parametrize(
    "ids",
    [IDS, list(pd.period_range("2020-01", periods=3, freq="M")), list(pd.interval_range(0, 3))],
)
@pytest.mark.parametrize("make", [pd.DataFrame, lambda table: stored(pd.DataFrame(table))])
def test_ids_of_other_types_go_by_their_usual_text(make, ids):
    network = parent_table(make({"id": ids, "up": [ids[0], *ids[:2]], "w": [1, 1, 1]}))
    assert analyse(network).arena == str(ids[1])


def test_uuids_from_a_database(tmp_path):
    relation = duckdb.sql(f"select '{IDS[0]}'::uuid as a, '{IDS[1]}'::uuid as b")
    relation.write_parquet(str(tmp_path / "t"))
    for table in (relation, tmp_path / "t"):
        assert read_tables(table, ends="a,b").labels == (str(IDS[0]), str(IDS[1]))


@pytest.mark.parametrize(
    ("table", "error", "message"),
    [
        (COLUMNS | {"w": pd.to_timedelta([1, 2, 3], "s")}, FormatError, "'w' holds duration"),
        (COLUMNS | {"w": [True, False, True]}, FormatError, "row 1: 'w' is 'true', which is not"),
        (COLUMNS | {"w": [1, np.inf, 3]}, FormatError, "row 2: 'w' is 'inf', which is too large"),
        (COLUMNS | {"w": [1, 2]}, TrafficError, "column 'w' has 2 entries, but needs 3"),
        (COLUMNS | {"w": "123"}, TypeError, "column 'w' must be a list"),
        (COLUMNS | {"up": ["x", 2.0**53, 0]}, FormatError, "row 2: 'up' is the float"),
        (pl.Series([1]), TypeError, "or a table, not Series"),
        (7, TypeError, "or a table, not int"),
    ],
    ids=lambda _: "",
)
def test_a_table_in_memory_is_refused_with_its_cause(table, error, message):
    with pytest.raises(error, match=message):
        parent_table(table)


def test_dask_is_told_how():
    dask = pytest.importorskip("dask.dataframe")
    with pytest.raises(TypeError, match=r"compute\(\)"):
        parent_table(dask.from_pandas(pd.DataFrame(COLUMNS)))


def test_an_endless_stream_meets_the_limit(monkeypatch):
    monkeypatch.setattr(frames, "MAX_TABLE", 10_000)
    batch = pa.record_batch(COLUMNS)
    with pytest.raises(FormatError, match="a table may hold"):
        parent_table(pa.RecordBatchReader.from_batches(batch.schema, iter(lambda: batch, None)))


def test_files_of_one_folder_may_differ_in_type(tmp_path):
    parquet.write_table(pa.table({"id": [0], "up": [None], "w": [1]}), tmp_path / "1")
    parquet.write_table(pa.table({"id": ["1"], "up": [0.0], "w": [1.125]}), tmp_path / "2")
    network = parent_table(tmp_path, decimal="comma")
    assert (roads_of(network), network.fans.tolist()) == ([(1, 0)], [1, 1.125])


@pytest.mark.parametrize(
    ("cell", "label"),
    [
        *((str(value), value) for value in (0, 2**63 - 1)),
        *((cell, cell) for cell in ("00", "-0", "+7", "0x10", "7.", ".0", "-", str(2**63), "1:")),
        ("0.000000000000000000e+00", 0),
        ("-1.700000000000000000e+01", -17),
        ("-0.0", "-0.0"),
        (str(-(2**63)), -(2**63)),
        (str(-(2**63) - 1), str(-(2**63) - 1)),
    ],
)
def test_which_cells_are_integers(cell, label):
    assert parent_table(text(f"id,up,w / {cell},,1")).labels == (label,)


@pytest.mark.parametrize("word", ["null", "nan", "\\N", "<NA>", "n/a", "NONE", "(Null)"])
def test_one_set_of_words_for_missing(word):
    with pytest.warns(TrafficWarning, match="read as a name"):
        assert word in read_tables(text(f"a,b / 1,2 / 2,{word}"), ends="a,b").labels
    with pytest.warns(TrafficWarning, match="read as a blank"):
        network = parent_table(text(f"id,up,w / 1,{word},{word} / 2,{word},1"))
    assert network.fans.tolist() == [0, 1]
    with pytest.raises(NotATreeError, match="^<input>: the network has 2 pieces"):
        analyse(network)


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("a,b / 1,2 / 2,-1 / 4,5 / 5,-1", "line 3: 'b' is '-1', .*--skip b=-1"),
        ("a,b / x,y / y,-9999", "'-9999', which is read as a name"),
        *((f"a b c / p1 j1 j2 / {mark}p3 j3 j4", "line 3: the row") for mark in ";%!#"),
        *((f"a,b / x,y / {mark} x,z", "not as a comment") for mark in ("//", "--")),
        ("a,b / 1.23457E+11,x / 1.23457E+11,y", "may be a rounded id.*2 such cells"),
        ("a,b / 1.23457e+06,x", "may be a rounded id"),
        ("a;b / 1;1,1 / 1,0;1,2", "'1,0', which is read as the city '1'"),
    ],
)
def test_a_value_that_may_be_no_city_gets_one_note(table, said):
    with pytest.warns(TrafficWarning, match=said) as notes:
        read_tables(text(table), ends="a,b")
    assert len(notes) == 1


@pytest.mark.parametrize(
    "table", ["a,b / 1,2 / 2,0", "a,b / -1,1 / 1,-2", "a,b / #1,#2 / #2,#3", "a,b / x,%y / %y,z"]
)
def test_names_that_only_look_special_get_none(table):
    assert len(read_tables(text(table), ends="a,b").labels) == 3


@pytest.mark.parametrize(
    ("table", "limit"),
    [
        ("a,b," + "c" * 2**21 + "\n1,2,3", "1,048,576 bytes"),
        ("a,b,c\n1,2," + "c" * 2**22, "1,048,576 bytes"),
        ("title\n" * 1000 + "a,b\n1,2", "first 1,000 lines"),
        ('a,b,c\n1,2,"' + "1,2\n" * 2**22 + '"\n2,3,4', "line 2: a row may hold 4,194,304 bytes"),
    ],
    ids=lambda _: "",
)
def test_a_limit_is_named(table, limit):
    with pytest.raises(FormatError, match=limit):
        read_tables(io.StringIO(table), ends="a,b")


def test_a_long_table_of_one_column():
    ids = io.StringIO("id\n" + "".join(f"{city}\n" for city in range(400_000)))
    with pytest.warns(TrafficWarning, match="on no road"):
        assert len(read_tables(text("a,b / 0,1"), ids, ends="a,b", id="id").labels) == 400_000


def test_a_thread_that_cannot_start_is_out_of_memory(monkeypatch):
    def fail(*arguments, **options):
        raise pa.ArrowException("Unknown error: Failed to launch worker thread: try again")

    monkeypatch.setattr("pyarrow.csv.read_csv", fail)
    monkeypatch.setattr(parquet, "ParquetFile", fail)
    for table in (text("id,up,w / 1,,1"), stored(COLUMNS)):
        with pytest.raises(MemoryError):
            parent_table(table)


@pytest.mark.parametrize("command", ["explain --table cities", "partition --parts 1"])
def test_csv_results_are_utf8_whatever_the_locale(cli, command):
    arguments = f"{command} --roads - --ends a,b".split()
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert "Жш" in cli(*arguments, stdin="a,b\nЖш,x".encode(), env=environment)[1]


def path_of(weights):
    return {"id": [0, 1, 2], "up": [None, 0, 1], "w": weights}


@pytest.mark.parametrize("make", [dict, pd.DataFrame, pl.DataFrame, stored])
def test_float32_counts_as_the_decimals_that_it_prints(make):
    result = analyse(parent_table(make(path_of(np.array([12345.68, 0.01, 12345.67], "f4")))))
    assert (result.best_cities, result.total_fans) == ([0, 1], 24691.36)


def test_float16_does_too():
    weights = pa.array(np.array([0.1, 123.4, 7], "f2"), mask=np.array([False, False, True]))
    assert parent_table(path_of(weights)).fans.tolist() == [0.1, 123.4, 0]


@pytest.mark.parametrize("other", [pa.float64(), pa.int64(), pa.string()])
def test_float32_in_a_folder_of_several_types(tmp_path, other):
    for city, weight in enumerate([pa.array([0.1], "f4"), pa.array([2]).cast(other)]):
        parquet.write_table(pa.table({"id": [city], "up": [0], "w": weight}), tmp_path / str(city))
    assert parent_table(tmp_path).fans.tolist() == [0.1, 2]


@pytest.mark.parametrize(
    "make", [lambda table: pa.table(table).to_reader(), stored, lambda _: text("a,b,w / x,y,5")]
)
def test_one_stream_serves_as_both_tables(make):
    table = make({"a": ["x"], "b": ["y"], "w": [5]})
    network = read_tables(table, table, ends="a,b", id="b", fans="w")
    assert (roads_of(network), network.fans.tolist()) == ([("x", "y")], [0, 5])
