import warnings

import numpy as np
import pytest
from helpers import optional, roads_of, text
from sheets import CITIES, pa

from traffic import TrafficError, read_tables, subtrees

pd, pl = optional("pandas"), optional("polars")


def test_skip_fans(solve):
    tables = "a,b,on / x,y,1 / x,y,0", "bus,kw,on / x,1,1 / y,5,0"
    assert solve(f"{CITIES} --skip on=0 --skip-fans on=0", *tables) == (0, "x\n", "")
    table = text("id,up,kw,on / a,,1,yes / b,a,5,no")
    network = read_tables(cities=table, id="id", parent="up", fans="kw", skip_fans={"on": "no"})
    assert (network.fans.tolist(), roads_of(network)) == ([1, 0], [("b", "a")])
    with pytest.raises(TrafficError, match="skip_fans needs cities"):
        read_tables(table, ends="id,up", skip_fans={"on": "no"})


@pytest.mark.parametrize(
    "kind", [frozenset, np.array, pd.Series, pl.Series, pa.array, dict.fromkeys, iter]
)
def test_skip_takes_any_collection(kind):
    network = read_tables(text("a,b,s / x,y,on / y,z,off"), ends="a,b", skip={"s": kind(["off"])})
    assert roads_of(network) == [("x", "y")]


@pytest.mark.parametrize(("mark", "thousands"), [(",", '"11,000"'), (";", "11.000")])
def test_eleven_thousand_is_not_eleven(mark, thousands):
    table = "a|b|volts / x|y|11.00 / y|z|{} / z|w|11.0".replace("|", mark).format(thousands)
    assert roads_of(read_tables(text(table), ends="a,b", skip={"volts": 11})) == [("y", "z")]
    kept = read_tables(text(table), ends="a,b", skip={"volts": thousands.strip('"')})
    assert roads_of(kept) == [("x", "y"), ("z", "w")]


def trees(network):
    table = subtrees(network)
    return dict(zip(table["city"], table["total_fans"].tolist(), strict=True))


@pytest.mark.parametrize(("option", "big"), [("skip", 500), ("skip_fans", 0)])
@pytest.mark.parametrize("form", ["paths", "parents", "roads"])
def test_a_skipped_subtotal_is_subtracted_first(option, big, form):
    rows = "id,up,kb / ./big,.,500 / ./src,.,10 / .,,514"
    options = {"fans": "kb", "subtotals": True, option: {"id": "./big"}}
    if form == "roads":
        options |= {"roads": text("id,up / ./big,. / ./src,."), "ends": "id,up", "id": "id"}
    else:
        options |= {"path": "id"} if form == "paths" else {"id": "id", "parent": "up"}
    with warnings.catch_warnings():
        if (form, option) == ("roads", "skip"):  # --skip also matches a row of fans
            warnings.simplefilter("ignore")
        found = trees(read_tables(cities=text(rows), **options))
    assert found == {".": 14, "./big": big, "./src": 10}


def test_the_subtotals_of_a_skipped_year_leave_those_of_the_other():
    rows = "y,p,w / 1,a,10 / 1,a/old,7 / 1,a/x,2 / 2,a,5 / 2,a/x,4 / 1,a/bad,?"
    network = read_tables(cities=text(rows), path="p", fans="w", subtotals=True, skip_fans={"y": 1})
    assert trees(network) == {"a": 5, "a/old": 0, "a/x": 4, "a/bad": 0}


def test_skipping_a_road_that_a_kept_row_has_is_refused():
    rows = "y,a,b,w / 2023,Ops,Vans,100 / 2024,Ops,Vans,30"
    with pytest.raises(TrafficError, match="line 2: .*another row keeps its road.*--skip-fans"):
        read_tables(cities=text(rows), path="a,b", fans="w", skip={"y": 2023})
    old = {"y": 2023}
    network = read_tables(cities=text(rows), path="a,b", fans="w", skip=old, skip_fans=old)
    assert trees(network) == {"Ops": 30, "Ops/Vans": 30}


def test_a_root_has_no_road_to_keep_and_so_gets_no_note():
    rows = "y,p,w / 2023,Ops,1 / 2024,Ops,2 / 2024,Ops/Vans,30"
    network = read_tables(cities=text(rows), path="p", fans="w", skip={"y": 2023})
    assert trees(network) == {"Ops": 33, "Ops/Vans": 30}


@pytest.mark.parametrize(
    "options",
    [
        {"path": "up,id", "as_written": True},
        {"id": "id", "parent": "up"},
        {"id": "id", "ends": "s,d"},
    ],
    ids=["paths", "parents", "roads"],
)
def test_skip_fans_without_fans_leaves_out_the_count(options):
    roads = text("s,d / b,a / c,a") if "ends" in options else None
    cities = text("id,up,y / a,,1 / b,a,2 / c,a,1")
    network = read_tables(roads, cities, skip_fans={"y": 2}, **options)
    fans = {label[-1]: count for label, count in zip(network.labels, network.fans, strict=True)}
    assert fans == {"a": 1, "b": 0, "c": 1}


@pytest.mark.parametrize("column", ["site", "SITE"])
def test_rows_are_filled_down_before_they_are_skipped(examples, column):
    options = {"path": "site,team", "fans": "cost", "fill_down": True, "subtotals": True}
    pivot = examples / "hierarchies" / "pivot.csv"
    assert read_tables(cities=pivot, skip_fans={column: "Ely"}, **options).fans.sum() == 8
    cut = read_tables(cities=pivot, skip={column: "Ely"}, **options)
    assert roads_of(cut) == [
        ("Ely", "/"),
        ("Hull", "/"),
        ("Hull/Sales", "Hull"),
        ("Hull/Vans", "Hull"),
    ]


@pytest.mark.parametrize("form", ["{}", "{}.0", "{}e+00"])
def test_a_skipped_subtotal_is_subtracted_however_its_id_is_spelled(form):
    rows = [f"{form.format(city)},{fans}" for city, fans in [(1, 100), (2, 30), (3, 20)]]
    options = {"ends": "a,b", "id": "id", "fans": "w", "subtotals": True, "skip_fans": {"id": 2}}
    network = read_tables(text("a,b / 2,1 / 3,1"), text(" / ".join(["id,w", *rows])), **options)
    assert dict(zip(network.labels, network.fans.tolist(), strict=True)) == {1: 50, 2: 0, 3: 20}


def test_a_city_that_loses_its_road_and_its_fans_is_subtracted_and_then_gone():
    options = {"ends": "id,up", "id": "id", "fans": "w", "subtotals": True}
    roads, cities = text("id,up / 2,1 / 3,1"), text("id,w / 1,100 / 2,30 / 3,20")
    network = read_tables(roads, cities, skip={"id": 2}, skip_fans={"id": 2}, **options)
    assert (network.labels, network.fans.tolist()) == ((3, 1), [20, 50])


@pytest.mark.parametrize("junk", ["", "NA", "1.23457E+11", "1.1"])
def test_a_skipped_road_may_hold_anything(junk):
    network = read_tables(text(f"a,b,s / 3,{junk},x / 1,2, / 3,1.0,"), ends="a,b", skip={"s": "x"})
    assert (network.labels, roads_of(network)) == ((1, 2, 3), [(1, 2), (3, 1)])
