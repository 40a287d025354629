import io
import itertools
import json
import random

import numpy as np
import pytest
from helpers import optional, text

from traffic import FormatError, Network, TrafficError, peaks, read_scenarios

pa, pd, pl = optional("pyarrow"), optional("pandas"), optional("polars")
LINE = Network.from_edges([1, 2], [2, 3])


def loads(table, **options):
    table = text(table) if isinstance(table, str) else table
    found = peaks(LINE, read_scenarios(table, when="time", **options), 2)
    return found.road_loads.tolist(), list(found.road_table()["scenario"])


@pytest.mark.parametrize(
    "table",
    [
        "time,1,3 / am,1.5,-4 / pm,2.5,3",
        "3,Time,1 / -4,am,1.5 / 3,pm,2.5",
        "time;1;3 / am;1,5;-4 / pm;2,5;3",
        "time;1;3 / am;1,5;\u22124 / pm;2,5;3",
        "time;1;3 / am;1,5;\u22124 / pm;25E\u22121;3",
        "time 1 3 / am 1.5 -4 / pm 2.5 3",
        "\ufefftime,1,3, / am,1.5,-4, / pm,2.5,3,",
        "time,1,3, / am,1.5,-4 / pm,2.5,3",
        "time,1,3 / am,1.5,-4, /  / pm,2.5,3,",
        "# meters / time,1.0,3.0 / am,1.5,-4 / pm,2.5,3",
        "time,1,3,1 / am,1,-4,0.5 / pm,2.4,3,0.1",
        "time,1,3 / am,1.5,-4 / \ufefftime,1,3 / pm,2.5,3",
        "time,1,3 / am,1.5,-4 / pm,0,0 / pm,2.5,3",
    ],
)
def test_wide_text(table):
    assert loads(table) == ([2.5, 4], ["pm", "am"])


@pytest.mark.parametrize("last", ["7", "7.0", "7.25", "0.7e1", '"7,25"'])
def test_the_last_of_many_columns_has_a_say_in_how_all_are_read(last):
    whole = np.arange(50 * 40).reshape(50, 40) % 97
    lines = [",".join(map(str, [hour, *row])) for hour, row in enumerate(whole.tolist())]
    header = ",".join(["time", *map(str, range(1, 42))])
    table = text(" / ".join([header, *(f"{line},{last}" for line in lines)]))
    found = peaks(Network([0] * 42, [0] * 41, range(1, 42)), read_scenarios(table, when="time"), 0)
    expected = float(last.strip('"').replace(",", "."))
    assert found.road_loads.tolist() == [*whole.max(axis=0), expected]
    assert found.road_loads.dtype.kind == ("i" if last == "7" else "f")


def as_parquet(frame):
    return io.BytesIO(frame.to_parquet())


@pytest.mark.parametrize(
    "form",
    [
        lambda frame: frame,
        lambda frame: frame.set_index("time"),
        lambda frame: frame.to_dict("list"),
        lambda frame: pl.DataFrame(frame.to_dict("list")),
        lambda frame: pa.table(frame).to_reader(),
        lambda frame: optional("duckdb").from_arrow(pa.table(frame)),
        as_parquet,
    ],
)
def test_every_kind_of_table(form):
    wide = pd.DataFrame({"1": [1.5, 2.5], "time": ["am", "pm"], "3": [-4, 3]})
    long = wide.melt("time", var_name="bus", value_name="kW")
    assert loads(form(wide)) == loads(form(long), long="bus,kW") == ([2.5, 4], ["pm", "am"])
    with pytest.raises(FormatError, match=r"row 2.*gap"):
        loads(form(wide.assign(**{"1": [1.5, None]})))


@pytest.mark.parametrize("seed", range(10))
def test_long_rows_in_any_order_are_added(seed):
    rng, counts = random.Random(seed), np.zeros((9, 3), int)
    rows = []
    for hour in range(9):
        for city in (1, 2, 3, 3, 1, 3)[: 3 + seed % 4]:
            counts[hour, city - 1] += (count := rng.randint(-999, 999))
            rows.append(f"{city},{hour},{count / 10}")
    rng.shuffle(rows)
    found, hours = loads(" / ".join(["bus,time,kW", *rows]), long=["bus", "kW"])
    sizes = np.abs(counts[:, [0, 2]])
    assert found == (sizes.max(axis=0) / 10).tolist()
    assert sizes[hours, [0, 1]].tolist() == sizes.max(axis=0).tolist()


def test_every_order_of_a_small_long_table():
    rows = [("a", 1, 1), ("a", 3, 20), ("b", 1, 3), ("b", 3, 10), ("c", 1, 2), ("c", 3, 5)]
    for order in itertools.permutations(rows):
        table = dict(zip(("time", "bus", "kW"), map(list, zip(*order, strict=True)), strict=True))
        assert loads(table, long="bus,kW") == ([3, 20], ["b", "a"])


@pytest.mark.parametrize("long", [None, "bus,1"])
def test_scenarios_do_not_change_with_the_array_that_they_were_read_from(long):
    table = {"time": np.arange(2), "1": np.array([1.0, 2.0])} | ({"bus": [1, 1]} if long else {})
    scenarios = read_scenarios(table, when="time", long=long)
    table["1"][:] = 9
    assert peaks(LINE, scenarios, 2).congestion == 2


LONG = "time,bus,kW / a,1,1 / a,3,2 / c,1,1 / c,3,2 / "


@pytest.mark.parametrize(
    ("table", "options", "said", "as_written"),
    [
        ("time,1,3 / a,1,2 / b,,5", {}, "line 3: .*gap", [1, 5]),
        ("time,1,3 / a,1,NA / b,4,5", {}, "line 2: .*gap", [4, 5]),
        ("time,1,3 / a,1,-9999 / b,4,5", {"missing": "-9999"}, "line 2: .*gap", [4, 5]),
        ("time,1,3 / a,1,2 / b,4,5 / Total,5,7", {}, "line 4: .*total", [5, 7]),
        (LONG + "b,1,7", {"long": "bus,kW"}, "at 'b' the city 3 has 0 rows.*gap", [7, 2]),
        (LONG + "b,1,7 / b,3,", {"long": "bus,kW"}, "line 7: .*gap", [7, 2]),
        (LONG + "b,1,7 / b,3,1 / b,1,1 / b,3,4", {"long": "bus,kW"}, "'b'.*twice", [8, 5]),
    ],
)
def test_a_doubt_is_refused_unless_it_is_as_written(table, options, said, as_written):
    with pytest.raises(FormatError, match=f"{said}.*--as-written"):
        loads(table, **options)
    assert loads(table, **options, as_written=True)[0] == as_written


@pytest.mark.parametrize(
    ("table", "options", "said"),
    [
        ("hour,1 / a,1", {}, "no column 'time'"),
        ("time,1", {}, "no rows"),
        ("time / a", {}, "no column beside"),
        ("time,1 / ,1", {}, "line 2.*must name a scenario"),
        ("time,1 / a,x", {}, "line 2.*not a number"),
        ("time,1,9 / a,1,1", {}, "column '9' of .* is no city"),
        (",time,1 / 0,a,1", {}, "column '' of .* is no city"),
        ("time,1,3 / a,1,2 / time,3,1 / b,1,2", {}, "line 3: .*other titles"),
        (LONG, {}, "--long"),
        (LONG, {"long": "bus"}, "long must name"),
        (LONG, {"long": "bus,time"}, "long must name"),
        (LONG, {"decimal": "dot"}, "decimal must be"),
    ],
)
def test_errors_name_the_cause(table, options, said):
    with pytest.raises(TrafficError, match=said):
        loads(table, **options, as_written=True)


@pytest.fixture
def run(cli, tmp_path):
    (tmp_path / "r.csv").write_text("a,b\n2,1\n3,2\n")
    (tmp_path / "h.csv").write_text("time,1,2,3\n=am,9,6,4\npm,8,7,1\n")
    network = ["--roads", "r.csv", "--ends", "a,b", "--scenarios", "h.csv"]
    return lambda command, *more: cli(command, *network, *more)


def test_the_commands(run):
    assert run("solve", "--when", "time") == (0, "2\n", "")
    report = run("explain", "--when", "time", "--arena", "1")[1].splitlines()
    assert report[1] == "Congestion: 10 in scenario =am"
    assert report[4] == "  10 on road 0 (2 - 1), in =am"
    found = json.loads(run("explain", "--when", "time", "--json", "--subtotals", "--arena", "1")[1])
    assert (found["arena"], found["congestion"], found["worst_scenario"]) == (1, 7, "pm")
    rows = run("explain", "--when", "time", "--table", "roads")[1].splitlines()
    assert rows[:2] == ["source,destination,load,line,scenario", "2,1,9,2,'=am"]


@pytest.mark.parametrize(
    "more",
    [[], ["--when", "time", "--each"], ["--when", "time", "--fans", "a"],
     ["--when", "time", "--table", "trees"], ["--when", "time", "--long", "1"]],
)  # fmt: skip
def test_what_does_not_go_together(run, more):
    status, output, said = run("explain", *more)
    assert (status, output) == (2, "") and (more[2:] or ["--when"])[0] in said.splitlines()[-1]


def test_a_year_of_a_grid(public_data, cli):
    folder = public_data / "grid_year"
    tables = "--roads", folder / "lines.csv", "--scenarios", folder / "hours.csv.gz"
    report = cli("explain", *tables, "--ends", "from,to", "--when", "time")[1]
    assert "city 36, of 43 cities\nCongestion: 61.919 in scenario 23.06.2016 13:00" in report
