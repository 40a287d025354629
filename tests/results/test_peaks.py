import itertools
import os
import pickle
import random
import signal
import threading
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import reference
from helpers import optional

from traffic import Network, NotATreeError, TrafficError, analyse, peaks, read_tables
from traffic._kernels.peaks import BUILDS

pa, pd, pl = optional("pyarrow"), optional("pandas"), optional("polars")
LINE = Network.from_edges([10, 20], [20, 30])


@pytest.fixture(params=BUILDS)
def every_build(request, monkeypatch):
    monkeypatch.setattr("traffic._results.peaks.BUILDS", [request.param])


def way_home(roads, city, home, came_by=None):
    if city == home:
        return []
    for road, ends in enumerate(roads):
        if city in ends and road != came_by:
            rest = way_home(roads, sum(ends) - city, home, road)
            if rest is not None:
                return [road, *rest]
    return None


def driven_home(roads, rows, arena):
    """By scenario and road. A negative fan drives the other way."""
    loads = [[0] * len(roads) for _ in rows]
    for home in range(len(roads) + 1):
        for road, (load, fans) in itertools.product(
            way_home(roads, arena, home), zip(loads, rows, strict=True)
        ):
            load[road] += fans[home]
    return [list(map(abs, load)) for load in loads]


def assert_is_right(roads, rows, given=None, arenas=None):
    cities = len(roads) + 1
    network = Network([1] * cities, *reference.ends(roads))
    loads = [driven_home(roads, rows, arena) for arena in range(cities)]
    each = [max(max(load, default=0) for load in by_row) for by_row in loads]
    best = [city for city in range(cities) if each[city] == min(each)]
    for arena in arenas or [None, *range(cities)]:
        found, city = peaks(network, rows if given is None else given, arena), arena
        city = best[0] if city is None else city
        by_road = list(map(max, zip(*loads[city], strict=True)))
        assert (found.arena, found.best_cities) == (city, best)
        assert found.city_congestion.tolist() == list(map(type(found.congestion), each))
        assert found.road_loads.tolist() == list(map(type(found.congestion), by_road))
        assert found.busiest_road == (by_road.index(each[city]) if roads else None)
        by_scenario = zip(zip(*loads[city], strict=True), by_road, strict=True)
        assert list(found.road_table()["scenario"]) == [x.index(top) for x, top in by_scenario]
        assert found.worst_scenario == [max(x, default=0) for x in loads[city]].index(each[city])


@pytest.mark.parametrize("cities", range(1, 7))
def test_every_small_tree(cities, every_build):
    rng = random.Random(cities)
    for parents in itertools.product(*map(range, range(1, cities))):
        ids, least = rng.sample(range(cities), cities), rng.choice([0, -3])
        roads = [(ids[a], ids[b])[:: rng.choice([1, -1])] for a, b in enumerate(parents, 1)]
        rows = [[rng.randint(least, 3) for _ in ids] for _ in range(rng.choice([1, 2, 9, 17]))]
        assert_is_right(roads, rows)


def by_title(make):
    return lambda values: make({str(city): values[:, city] for city in range(40)[::-1]})


FORMS = {
    "rows": np.array,
    "columns": np.asfortranarray,
    "strided": lambda values: np.repeat(values[::-1], 2, axis=1)[::-1, ::2],
    "big-endian": lambda values: values.astype(values.dtype.newbyteorder(">")),
    "objects": lambda values: values.astype(object),
    "lists": np.ndarray.tolist,
    "rows of arrays": list,
    "decimal objects": lambda values: [[Decimal(str(x)) for x in row] for row in values.tolist()],
    "narrow": lambda values: values.astype("f4" if values.dtype.kind == "f" else "i2"),
    "dict": by_title(dict),
    "mixed widths": by_title(lambda columns: columns | {"3": columns["3"].astype("f4")}),
    "pandas": lambda values: pd.DataFrame(values),
    "pandas in blocks": by_title(lambda columns: pd.DataFrame(columns, copy=False)),
    "nullable": lambda values: pd.DataFrame(values).convert_dtypes(),
    "DuckDB": by_title(lambda columns: optional("duckdb").from_arrow(pa.table(columns))),
    "Polars": by_title(lambda columns: pl.DataFrame(columns)),
    "Arrow in chunks": by_title(
        lambda columns: pa.Table.from_batches(pa.table(columns).to_batches(7))
    ),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("unit", [1, 100])
def test_every_form_is_exact(form, unit, monkeypatch, every_build):
    monkeypatch.setattr("traffic._results.scenarios.table._BLOCK", 1)
    rng = np.random.default_rng(0)
    counts = rng.integers(-20, 99, (70, 40))
    counts[:66] *= unit  # the places come late
    rows = [[Fraction(count, unit) for count in row] for row in counts.tolist()]
    given = FORMS[form](counts if unit == 1 else counts / unit)
    assert_is_right(reference.random_roads(random.Random(0), 40), rows, given, [None])


@pytest.mark.parametrize(
    "fans",
    [
        [2**62, 2**62 - 2, 1],
        [0.1, 0.2, 0.3],
        [1.0, 2.0, 4.0],
        [1e12, 1e-6, 3.0],
        [1e18, 0.25, 3e12],
        [1 / 3, 1e-9 / 7, 2 / 7],
        [1e300 / 3, 1e299, 0.0],
        [5e-324, 1e-320, 0.0],
        np.array([1 / 3, 0.1, 7], np.float32),
        np.array([0.1, 0.5, 7], np.float16),
    ],
    ids=str,
)
def test_one_scenario_gives_what_analyse_gives(fans, every_build):
    found, expected = peaks(LINE, [fans]), analyse(LINE.with_fans(fans))
    for name in ("arena", "congestion", "best_cities", "busiest_road"):
        assert repr(getattr(found, name)) == repr(getattr(expected, name))
    assert found.city_congestion.tolist() == expected.city_congestion.tolist()
    assert repr(found.road_table()) == repr(expected.road_table() | {"scenario": np.zeros(2, int)})


def test_long_floats_stay_within_the_bound():
    rng, roads = np.random.default_rng(0), reference.random_roads(random.Random(0), 30)
    values = rng.normal(size=(20, 30)) * 10.0 ** rng.integers(-9, 9, (20, 1))
    exact = driven_home(roads, [list(map(Fraction, row)) for row in values.tolist()], 0)
    found = peaks(Network([0] * 30, *reference.ends(roads)), values, 0).road_loads
    bound = 30 / 2**62 * np.abs(values).sum(axis=1).max()
    assert found == pytest.approx(np.array(exact, float).max(axis=0), rel=2**-52, abs=bound)


def test_titles_find_their_cities_and_the_index_names_the_worst_scenario():
    frame = pd.DataFrame({"3.0e+01": [1, 5, 5], 10: [4, 4, 4]}, index=["am", "noon", "pm"])
    found = pickle.loads(pickle.dumps(peaks(LINE, frame, 10)))
    assert repr(found) == "<Peaks: arena 10, congestion 5 in scenario 'noon'>"
    assert {key: list(cells) for key, cells in found.city_table().items()} == {
        "city": [10, 20, 30],
        "congestion": [5, 5, 4],
    }
    assert peaks(Network.from_edges(["7"], ["x"]), {7: [1]}).arena == "7"


@pytest.mark.parametrize(
    ("given", "said"),
    [
        (lambda: {"time": ["9:00"], 10: [1]}, "'time' of scenarios is no city.*the index"),
        (lambda: {"010": [1]}, "'010' of scenarios is no city; the cities are 10, 20, 30"),
        (lambda: np.ones((3, 8)), "8 columns, for 3 cities.*transposed"),
        (lambda: pd.DataFrame({"am": [1, 2]}, index=[10, 30]), "transposed"),
        (lambda: np.ones((0, 3)), "no rows"),
        (lambda: [], "no rows"),
        (lambda: {10: []}, "no rows"),
        (lambda: {}, "no columns"),
        (lambda: [[1, 2, 3], [1, 2]], r"scenarios\[1\] has 2 entries, but needs 3"),
        (lambda: {10: [1], 20: [1, 2]}, "20 of scenarios has 2 entries"),
        (lambda: [[1, 2, 3], [1, None, 3]], "row 1, column 20: the value is missing"),
        (lambda: np.ma.masked_equal([[1, 2, 3]], 3), "row 0, column 30: the value is missing"),
        (lambda: pd.DataFrame({30: [1, None]}, dtype="Int64"), "row 1, column 30: .* missing"),
        (lambda: pd.DataFrame({30: [1, None]}, dtype="Float64"), "row 1, column 30: .* missing"),
        (lambda: pd.DataFrame({30: [1, None]}, dtype="int64[pyarrow]"), "row 1, .* missing"),
        (lambda: pl.DataFrame({"30": [1, None]}), "row 1, column '30': the value is missing"),
        (lambda: pd.DataFrame({20: [np.inf]}, index=["am"]), "row 'am', column 20: .* infinite"),
        (lambda: [[1 / 3] * 3] * 50_000 + [[np.nan] * 3], "row 50000, column 10: .* missing"),
        (lambda: [[0, 0, 0], [2**62, -(2**62), 0]], "row 1: the sum would overflow"),
        (lambda: np.array([[-(2**63), 0, 0]]), "row 0: the sum would overflow"),
        (lambda: np.array([[2**63, 0, 0]], np.uint64), "row 0: the sum would overflow"),
        (lambda: [[2**63, 1, 0]], "does not fit in 64 bits"),
        (lambda: [[1e308, 1e308, 0]], "row 0: the sum would overflow"),
    ],
)
def test_errors_name_the_cause(given, said):
    with pytest.raises(TrafficError, match=said):
        peaks(LINE, given())


@pytest.mark.parametrize(
    "given", [[1, 2, 3], np.ones(3), np.ones((1, 3, 1)), "a.csv", None, [[1, "2", 3]], [[True] * 3]]
)
def test_what_is_no_table_of_numbers(given):
    with pytest.raises(TypeError, match="scenarios"):
        peaks(LINE, given)


def test_a_transposed_frame_with_no_titles_is_not_read_as_some_of_the_cities():
    with pytest.raises(TrafficError, match="transposed"):
        peaks(Network([0] * 3, [0, 1], [1, 2]), pd.DataFrame(np.ones((3, 2))))


def test_it_needs_one_tree():
    with pytest.raises(NotATreeError):
        peaks(Network([1, 1, 1], [0], [1]), [[1, 2, 3]])


@pytest.mark.own_memory
@pytest.mark.parametrize("dtype", ["i8", "i4", "f8"])
def test_a_memory_map_is_not_copied(tmp_path, dtype):
    rows = np.lib.format.open_memmap(tmp_path / "a.npy", "w+", dtype, (40_000, 100))
    rows[-1, 0] = 7
    tracemalloc.start()
    found = peaks(Network([0] * 100, range(99), range(1, 100)), rows, 1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (found.congestion, found.worst_scenario) == (7, 39_999) and peak < rows.nbytes / 8


@pytest.mark.posix
def test_ctrl_c_gets_through():
    endless = np.broadcast_to(np.ones(3, np.int64), (10**12, 3))
    threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        peaks(LINE, endless)


def test_a_year_of_a_grid(public_data):
    folder = public_data / "grid_year"
    tables = folder / "lines.csv", folder / "buses.csv"
    grid = read_tables(*tables, ends="from,to", id="bus", fans="rated_kw")
    hours = pd.read_csv(folder / "hours.csv.gz", index_col=0)
    found = peaks(grid, hours)
    assert (found.arena, found.congestion, found.worst_scenario) == (36, 61.919, "23.06.2016 13:00")
    assert {found.road_table()[end][found.busiest_road] for end in ("source", "destination")} == {
        36,
        37,
    }
    assert peaks(grid, hours, analyse(grid).arena).congestion == 73.505


def test_labels_are_read_or_refused():
    frame = pd.DataFrame({30: [9, 0], 10: [1, 5], 20: [0, 0]}, index=["am", "pm"])
    for given in (dict(frame.items()), optional("narwhals").from_native(frame)):
        assert peaks(LINE, given, 10).worst_scenario == "am"
    for given in ([frame.loc["am"]], {10: frame[10], 30: frame[30][::-1]}):
        with pytest.raises(TrafficError, match=r"pandas\.DataFrame"):
            peaks(LINE, given)
    array = optional("xarray").DataArray(frame)
    for given in (array, array.to_dataset("dim_1")):
        with pytest.raises(TypeError, match=r"to_pandas\(\)"):
            peaks(LINE, given)
        assert peaks(LINE, given.to_pandas(), 10).congestion == 9


def test_the_scale_of_long_floats_suits_the_largest_block_and_not_the_last():
    rows = np.full((100_000, 3), 1 / 3)
    rows[0] *= 3e6
    assert peaks(LINE, rows, 10).congestion == pytest.approx(2e6)


@pytest.mark.parametrize("cities", [3, 200, 20_000])
@pytest.mark.parametrize("divisor", [1, 1000, 7])
def test_every_build_and_layout_gives_the_same_bits(cities, divisor, monkeypatch):
    rng = np.random.default_rng(cities)
    parents = rng.integers(0, np.arange(1, cities))
    network = Network([0] * cities, np.arange(1, cities), parents)
    values = rng.integers(-(10**5), 10**5, (45, cities))
    values = values / divisor if divisor > 1 else values
    sums, found = values.T.copy(), set()
    for city in range(cities - 1, 0, -1):
        sums[parents[city - 1]] += sums[city]
    for build, order in itertools.product(BUILDS, "CF"):
        monkeypatch.setattr("traffic._results.peaks.BUILDS", [build])
        result = peaks(network, np.asarray(values, order=order), 0)
        assert np.allclose(result.road_loads, np.abs(sums[1:]).max(axis=1))
        found.add((result.city_congestion.tobytes(), result.road_table()["scenario"].tobytes()))
    assert len(found) == 1


def test_columns_of_one_city_are_added():
    frame = pd.DataFrame([[0.1, 9, 0.2]], columns=[30, 10, 30])
    for given in (frame, {30: [0.1], 10: [9], "30": [0.2]}):
        assert peaks(LINE, given, 10).congestion == 0.3


def test_float32_beside_other_types_keeps_its_short_decimals():
    short, long = np.array([0.1, 1e-4], "f4"), np.array([1 / 3, 1], "f4")
    assert peaks(LINE, {30: short, 20: short * 0 + 2000, 10: [1, 2]}, 20).congestion == 2
    found = peaks(LINE, {30: short, 10: long, 20: [1, 2]}, 20)
    assert found.road_loads.tolist() == [1, pytest.approx(0.1, rel=1e-15)]


def test_an_arrow_reader_and_a_stored_index():
    frame = pd.DataFrame({30: [1, 9]}, index=["am", "pm"])
    for given in (frame, frame.rename_axis("time")):
        assert peaks(LINE, pa.table(given).to_reader(), 10).worst_scenario == "pm"
    assert peaks(LINE, pa.table(frame.set_axis(range(5, 7))), 10).worst_scenario == 6


def test_rows_that_are_named_as_cities_are_refused():
    line = Network([0] * 4, [0, 1, 2], [1, 2, 3])
    frame = pd.DataFrame([[9, 1], [1, 2], [3, 4]], columns=[0, 1])
    whole = pd.DataFrame(np.ones((4, 2)), columns=[0, 1], index=[0, 1, 2, 3])
    by_bus = frame.rename_axis("bus")
    for given in (by_bus, frame.rename_axis(columns="hour"), whole, pa.table(by_bus)):
        with pytest.raises(TrafficError, match=r"scenarios\.T"):
            peaks(line, given)
    assert peaks(line, by_bus.T, 3).congestion == 13
    assert peaks(line, frame, 3).congestion == 10
    assert peaks(line, whole.rename_axis("scenario"), 3).congestion == 2


def test_a_city_with_fans_needs_a_column():
    network = LINE.with_fans({30: 5})
    with pytest.raises(TrafficError, match=r"30 was given fans.*scenarios\[30\] = 0"):
        peaks(network, {10: [1]})
    assert peaks(network, {10: [1], 30: [5]}, 20).congestion == 5
    assert peaks(network.with_fans({}), {10: [1]}, 20).congestion == 1


HOUSE = ["house", "kitchen", "kettle", "fridge"], [None, "house", "kitchen", "kitchen"]


def test_it_must_be_said_whether_meters_include_those_below():
    read_so = Network.from_parents(*HOUSE, [9, 6, 4, 1], subtotals=True)
    for network in (read_so, Network.from_parents(*HOUSE)):
        with pytest.raises(TrafficError, match="subtotals=True or False"):
            peaks(network, [[9, 6, 4, 1]])
        assert peaks(network, [[9, 6, 4, 1]], "house", subtotals=True).congestion == 6
        assert peaks(network, [[9, 6, 4, 1]], "house", subtotals=False).congestion == 11
    for rows in ([[9, 6, 4, 1], [9, 4, 4, 1]], [[9, 0, 0, 0]], {"kettle": [4], "fridge": [1]}):
        assert peaks(Network.from_parents(*HOUSE), rows).congestion >= 0


@pytest.mark.parametrize("seed", range(20))
def test_subtotals_give_what_own_fans_give(seed, every_build):
    rng = np.random.default_rng(seed)
    parents = [None, *rng.integers(0, np.arange(1, 12)).tolist()]
    is_metered = rng.random(12) < 0.7
    own = rng.integers(-9, 9, (11, 12)) * is_metered
    sums = own.copy()
    for city in range(11, 0, -1):
        sums[:, parents[city]] += sums[:, city]
    readings = {city: sums[:, city] for city in np.flatnonzero(is_metered).tolist()}
    found = peaks(Network.from_parents(range(12), parents), readings, 5, subtotals=True)
    loads = driven_home(list(enumerate(parents))[1:], own.tolist(), 5)
    assert found.road_loads.tolist() == np.max(loads, axis=0).tolist()


@pytest.mark.parametrize("fans", [[1, -1], [1, -0.5]])
def test_negative_fans_point_here(fans):
    with pytest.raises(TrafficError, match="use peaks"):
        Network(fans, [0], [1])


@pytest.mark.posix
def test_ctrl_c_gets_through_with_many_cities_and_one_column():
    line = Network(np.zeros(10**6, int), np.arange(1, 10**6), np.arange(10**6 - 1))
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        peaks(line, {7: np.broadcast_to(1, 10**12)})


@pytest.mark.parametrize("weight", [1.5, 1 / 3])
def test_long_doubles(weight):
    rows = np.array([[weight, 9]], np.longdouble)
    assert peaks(Network([0, 0], [0], [1]), rows).congestion == pytest.approx(weight)
