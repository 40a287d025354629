"""Tables in memory, and columns that arrive with a type."""

import io
import pickle
import uuid
from decimal import Decimal

import numpy as np
import pytest
from helpers import optional, roads_of, text
from sheets import COLUMNS, contents, pa, parent_table, stored

from traffic import FormatError, Network, TrafficError, analyse, read_tables

pd, pl = optional("pandas"), optional("polars")
duckdb, dataset = optional("duckdb"), optional("pyarrow.dataset")


IDS = [uuid.UUID(int=number) for number in (5, 6, 7)]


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
)
def test_a_number_keeps_its_value_in_any_table_and_under_either_mark(make):
    network = parent_table(make(COLUMNS), decimal="comma")
    assert (roads_of(network), network.fans.tolist()) == ([(1, 0), (2, 1)], [1.125, 2, 3])


def saved_by_pandas(frame):
    frame.to_parquet(file := io.BytesIO())
    return io.BytesIO(file.getvalue())


FRAMES = {
    "pandas": lambda: pd.DataFrame(COLUMNS),
    "pandas index": lambda: pd.DataFrame(COLUMNS).astype("category").set_index("id"),
    "pandas objects": lambda: pd.DataFrame(COLUMNS | {"id": [0, "1", 2], "other": [{}, 1, []]}),
    "Polars": lambda: pl.DataFrame(COLUMNS),
    "Polars categories": lambda: (
        pl.DataFrame(COLUMNS).cast({"id": str}).cast({"id": pl.Categorical})
    ),
    "Arrow": lambda: pa.table(COLUMNS),
    "Arrow decimals": lambda: pa.record_batch(
        COLUMNS | {"id": pa.array(map(Decimal, "012"), pa.decimal128(20, 10))}
    ),
    "range index": lambda: saved_by_pandas(
        pd.DataFrame(COLUMNS).drop(columns="id").rename_axis("id")
    ),
}


@pytest.mark.parametrize("kind", FRAMES)
def test_frames_and_range_indexes(kind):
    network = parent_table(FRAMES[kind]())
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        copy = pickle.loads(pickle.dumps(analyse(network), protocol)).network
        assert (roads_of(copy), copy.fans.tolist()) == ([(1, 0), (2, 1)], [1.125, 2, 3])


@pytest.mark.parametrize(
    "ids",
    [
        lambda: IDS,
        lambda: pd.period_range("2020-01", periods=3, freq="M"),
        lambda: pd.interval_range(0, 3),
    ],
    ids=["UUIDs", "periods", "intervals"],
)
@pytest.mark.parametrize("make", [pd.DataFrame, lambda table: stored(pd.DataFrame(table))])
def test_ids_of_other_types_go_by_their_usual_text(make, ids):
    ids = list(ids())
    network = parent_table(make({"id": ids, "up": [ids[0], *ids[:2]], "w": [1, 1, 1]}))
    assert analyse(network).arena == str(ids[1])


def test_uuids_from_a_database(tmp_path):
    relation = duckdb.sql(f"select '{IDS[0]}'::uuid as a, '{IDS[1]}'::uuid as b")
    relation.write_parquet(str(tmp_path / "t"))
    for table in (relation, tmp_path / "t"):
        assert read_tables(table, ends="a,b").labels == (str(IDS[0]), str(IDS[1]))


def test_string_views_are_read_by_every_pyarrow():
    ids, parents = (pa.array(names, pa.string_view()) for names in (["a", "b"], [None, "a"]))
    network = read_tables(cities=pa.table({"id": ids, "up": parents}), id="id", parent="up")
    assert contents(network) == (("a", "b"), [1, 1], [1], [0])


def path_of(weights):
    return {"id": [0, 1, 2], "up": [None, 0, 1], "w": weights}


@pytest.mark.parametrize("make", [dict, pd.DataFrame, pl.DataFrame, stored])
def test_float32_counts_as_the_decimals_that_it_prints(make):
    result = analyse(parent_table(make(path_of(np.array([12345.68, 0.01, 12345.67], "f4")))))
    assert (result.best_cities, result.total_fans) == ([0, 1], 24691.36)


def test_float16_does_too():
    weights = pa.array(np.array([0.1, 123.4, 7], "f2"), mask=np.array([False, False, True]))
    assert parent_table(path_of(weights)).fans.tolist() == [0.1, 123.4, 0]


@pytest.mark.parametrize(
    ("table", "error", "message"),
    [
        (COLUMNS | {"w": np.array([1, 2, 3], "m8[s]")}, FormatError, "'w' holds duration"),
        (COLUMNS | {"w": [True, False, True]}, FormatError, "row 1: 'w' is 'true', which is not"),
        (COLUMNS | {"w": ["1", True, 2.5]}, FormatError, "row 2: 'w' is 'True', which is not"),
        (COLUMNS | {"w": [1, np.inf, 3]}, FormatError, "row 2: 'w' is 'inf', which is too large"),
        (COLUMNS | {"w": [1, 2]}, TrafficError, "column 'w' has 2 entries, but needs 3"),
        (COLUMNS | {"w": "123"}, TypeError, "column 'w' must be a list"),
        (COLUMNS | {"up": ["x", 2.0**53, 0]}, FormatError, "row 2: 'up' is the float"),
        (7, TypeError, "or a table, not int"),
    ],
)
def test_a_table_in_memory_is_refused_with_its_cause(table, error, message):
    with pytest.raises(error, match=message):
        parent_table(table)


def test_a_polars_column_is_no_table():
    with pytest.raises(TypeError, match="or a table, not Series"):
        parent_table(pl.Series([1]))


def test_dask_is_told_how():
    dask = pytest.importorskip("dask.dataframe")
    with pytest.raises(TypeError, match=r"compute\(\)"):
        parent_table(dask.from_pandas(pd.DataFrame(COLUMNS)))


def test_an_endless_stream_meets_the_limit(monkeypatch):
    monkeypatch.setattr("traffic._files.arrow_streams.MAX_TABLE", 10_000)
    batch = pa.record_batch(COLUMNS)
    with pytest.raises(FormatError, match="a table may hold"):
        parent_table(pa.RecordBatchReader.from_batches(batch.schema, iter(lambda: batch, None)))


@pytest.mark.parametrize(
    "make", [lambda table: pa.table(table).to_reader(), stored, lambda _: text("a,b,w / x,y,5")]
)
def test_one_stream_serves_as_both_tables(make):
    table = make({"a": ["x"], "b": ["y"], "w": [5]})
    network = read_tables(table, table, ends="a,b", id="b", fans="w")
    assert (roads_of(network), network.fans.tolist()) == ([("x", "y")], [0, 5])


@pytest.mark.parametrize(
    "weights",
    [
        np.array([2**28 - 16, 2**28, 2**29], np.float32),
        np.array([2**28 - 16, 0.5, 2**29], np.float32),
        np.array([4108, 32768, 65504], np.float16),
    ],
)
@pytest.mark.parametrize("form", [dict, stored, pd.DataFrame])
def test_a_narrow_float_that_is_whole_is_exact(weights, form):
    assert parent_table(form(COLUMNS | {"w": weights})).fans.tolist() == weights.tolist()


def test_a_narrow_float_that_is_whole_is_exact_among_other_objects():
    mixed = [np.float32(2**28), Decimal("0.5"), np.float32(0.1)]
    assert parent_table(COLUMNS | {"w": mixed}).fans.tolist() == [2**28, 0.5, 0.1]
    assert Network(mixed, [0, 1], [1, 2]).fans.tolist() == [2**28, 0.5, 0.1]


@pytest.mark.parametrize("title", ["scanner", "iloc", "column_names", "projected_schema", "read"])
def test_a_duckdb_relation_may_have_any_column(title):
    relation = optional("duckdb").sql(f'select 1 as a, 2 as b, 3 as "{title}"')
    assert roads_of(read_tables(relation, ends="a,b")) == [(1, 2)]
