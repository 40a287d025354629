import pytest
from helpers import roads_of
from sheets import as_parquet, contents, pa, parent_table, parquet, read

from traffic import FormatError, NotATreeError, analyse, read_tables


def test_float_ids_in_parquet_meet_integer_ids():
    data = as_parquet(id=[10**12, 5], parent=[float("nan"), 1e12], kW=pa.array([0.7, 0.1], "f4"))
    assert contents(read(data)) == ((10**12, 5), [0.7, 0.1], [1], [0])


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


def test_files_of_one_folder_may_differ_in_type(tmp_path):
    parquet.write_table(pa.table({"id": [0], "up": [None], "w": [1]}), tmp_path / "1")
    parquet.write_table(pa.table({"id": ["1"], "up": [0.0], "w": [1.125]}), tmp_path / "2")
    network = parent_table(tmp_path, decimal="comma")
    assert (roads_of(network), network.fans.tolist()) == ([(1, 0)], [1, 1.125])


@pytest.mark.parametrize("other", [pa.float64(), pa.int64(), pa.string()])
def test_float32_in_a_folder_of_several_types(tmp_path, other):
    for city, weight in enumerate([pa.array([0.1], "f4"), pa.array([2]).cast(other)]):
        parquet.write_table(pa.table({"id": [city], "up": [0], "w": weight}), tmp_path / str(city))
    assert parent_table(tmp_path).fans.tolist() == [0.1, 2]


@pytest.mark.parametrize(("limit", "value"), [("MAX_TABLE", 1000), ("MAX_CITIES", 999)])
def test_a_file_that_would_unpack_past_a_limit_is_refused(monkeypatch, limit, value):
    monkeypatch.setattr(f"traffic._tables.parquet.{limit}", value)
    assert len(read(as_parquet(id=[1], parent=[1], kW=[1])).labels) == 1
    with pytest.raises(FormatError, match="a table may hold"):
        read(as_parquet(id=range(1000), parent=[0] * 1000, kW=[1] * 1000))


def test_a_partition_may_start_with_an_underscore(tmp_path):
    for folder, ends in {"_year=2020": "xy", "_year=2021": "yz", "_temporary": "zx"}.items():
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "0.parquet").write_bytes(as_parquet(a=[ends[0]], b=[ends[1]]))
    assert roads_of(read_tables(tmp_path, ends="a,b", skip={"_year": 2020})) == [("y", "z")]


def test_a_folder_of_text_is_not_called_damaged(tmp_path):
    (tmp_path / "part-0.csv").write_text("a,b\nx,y\n")
    with pytest.raises(FormatError, match="part-0.csv: this is not a Parquet file.* in one file"):
        read_tables(tmp_path, ends="a,b")


@pytest.mark.parametrize(
    ("sign", "kind"),
    [
        ("_delta_log/0.json", "Delta"),
        ("metadata/v1.metadata.json", "Iceberg"),
        (".hoodie/hoodie.properties", "Hudi"),
    ],
)
@pytest.mark.parametrize("given", [".", "t", "t/data", "t/data/year=1"])
def test_a_table_that_keeps_dead_files_is_refused(tmp_path, sign, kind, given):
    for path, data in {sign: b"{}", "data/year=1/0.parquet": as_parquet(a=[1], b=[2])}.items():
        (tmp_path / "t" / path).parent.mkdir(parents=True)
        (tmp_path / "t" / path).write_bytes(data)
    with pytest.raises(FormatError, match=f"{kind} table.*library's Arrow dataset"):
        read_tables(tmp_path / given, ends="a,b")
