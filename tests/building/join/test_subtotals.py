import contextlib
import io
import random
from decimal import Decimal

import numpy as np
import pytest
from helpers import optional, text

from traffic import (
    Network,
    NotATreeError,
    TrafficError,
    analyse,
    read_tables,
    subtrees,
)

pytest.importorskip("pyarrow")
pd, pl = optional("pandas"), optional("polars")


def read(rows, **options):
    table = text(f"id,up,kw / {rows}")
    return read_tables(cities=table, id="id", parent="up", fans="kw", **options)


def grown(cities, seed, reach=10**9):
    """Each city's parent, its own fans, and their subtotals."""
    rng = random.Random(seed)
    parents = [-1, *(rng.randrange(max(0, city - reach), city) for city in range(1, cities))]
    own = [rng.randrange(1000) for _ in parents]
    totals = own.copy()
    for city in range(cities - 1, 0, -1):
        totals[parents[city]] += totals[city]
    return parents, own, totals


@pytest.mark.parametrize(
    ("rows", "fans"),
    [
        ("A,,10 / B,A,6 / C,B,6 / D,A,4", [0, 0, 6, 4]),
        ("A,,10 / B,A, / C,B, / D,C,4 / E,B,5", [1, 0, 0, 4, 5]),
        ("A,, / B,A,3 / X,,7", [0, 3, 7]),
        ("A,,0.6 / B,A,0.1 / C,A,0.2", [0.3, 0.1, 0.2]),
        ("A,,10008 / B,A,5004 / C,A,5005", [0, 5004, 5005]),
        (f"A,,{2**61 + 1} / B,A,{2**61}", [1, 2**61]),
        (f"A,,{1e300 / 3} / X,,0.3 / Y,X,0.1", [1e300 / 3, 0.2, 0.1]),
    ],
)
def test_a_citys_own_fans_are_its_weight_less_its_childrens(rows, fans):
    assert read(rows, subtotals=True).fans.tolist() == fans


@pytest.mark.parametrize("seed", range(20))
def test_subtotals_are_the_inverse_of_subtrees(seed):
    parents, own, totals = grown(60, seed, reach=seed + 1)
    decimals = [total / 100 for total in totals]
    network = Network.from_parents(range(60), parents, decimals, subtotals=True)
    assert network.fans.tolist() == [count / 100 for count in own]
    assert subtrees(network)["total_fans"].tolist() == decimals


@pytest.mark.parametrize(
    "fans",
    [
        [9, None, 4],
        [Decimal(9), float("nan"), 4],
        np.array([9, np.nan, 4]),
        {"a": 9, "c": 4},
        {"a": 9, "b": None, "c": 4},
        lambda: pl.Series([9, None, 4]),
        lambda: pd.Series([9, None, 4], dtype="Int64"),
        lambda: pd.Series({"c": 4, "a": 9}),
    ],
)
def test_a_city_with_no_weight_passes_its_childrens_on(fans):
    fans = fans() if callable(fans) else fans
    network = Network.from_parents(list("abc"), [None, "a", "b"], fans, subtotals=True)
    assert network.fans.tolist() == [5, 0, 4]


def test_beside_a_table_of_roads():
    network = Network.from_edges(list("cb"), list("ba"), {"a": 9, "c": 4}, subtotals=True)
    assert network.fans.tolist() == [4, 0, 5]
    tables = text("s,d / c,b / b,a"), text("id,x,y / a,5, / b,,NA / c,,4 / a,,4")
    network = read_tables(*tables, ends="s,d", id="id", fans="x,y", subtotals=True)
    assert network.fans.tolist() == [4, 0, 5]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("A,,10 / D,A,4 / B,A,5 / C,B,7", "line 4: 'id' is 'B', which weighs 5, but .* 7"),
        ("A,,10000 / B,A,5004 / C,A,5005", "line 2: .* 10009"),
        ("A,,1000000 / B,A,10 / C,B,500 / D,A,999990", "line 3"),
        ("A,,0 / B,A,1.5", "line 2"),
        ("A,,2 / B,A,1 / C,A,1 / D,A,1", "smaller unit"),
    ],
)
def test_children_that_outweigh_their_parent_are_refused(rows, said):
    with pytest.raises(TrafficError, match=said):
        read(rows, subtotals=True)


@pytest.mark.parametrize(
    ("rows", "fans"),
    [
        ("All,,12 / Ely,All,4 / Hull,All,8 / Port,Hull,7", 12),
        ("A,,0.3 / B,A,0.1 / C,A,0.2", 0.3),
        ("A,,12 / B,A, / C,B,4 / D,B,8", 12),
    ],
)
def test_a_small_budget_is_refused_until_the_user_says(rows, fans):
    with pytest.raises(TrafficError, match="line 2: .*--subtotals or --no-subtotals"):
        read(rows)
    assert analyse(read(rows, subtotals=True)).total_fans == fans


@pytest.mark.parametrize(
    "rows", ["x,,90 / y,x,40 / z,x,30", "x,,1 / y,x,1 / z,y,1", "All,,5 / y,All,3"]
)
def test_a_parent_that_is_merely_larger_is_no_doubt(rows):
    assert read(rows).fans.sum() == sum(int(row.split(",")[2]) for row in rows.split(" / "))


@pytest.mark.parametrize("name", ["Total", "x Total", "Total pay"])
@pytest.mark.parametrize("options", [{}, {"as_written": True}, {"subtotals": True}])
def test_a_total_among_the_children_is_refused(name, options):
    rows = f"x,, / y,x,4 / z,x,5 / {name},x,9"
    with pytest.raises(TrafficError, match="line 5: "):
        read(rows, **options)
    assert read(rows, subtotals=False).fans.sum() == 18


def test_what_cannot_be_subtotals():
    with pytest.raises(TrafficError, match="'a' is the source of two roads.*swap"):
        Network.from_edges(list("aa"), list("bc"), {"a": 3}, subtotals=True)
    with pytest.raises(NotATreeError, match="repeats line 2"):
        read("A,B,1 / B,A,1", subtotals=True)
    with pytest.raises(TrafficError, match="subtotals needs fans"):
        Network.from_parents([1], [1], subtotals=True)
    with pytest.raises(TypeError, match="subtotals must be True, False or None, not 'no'"):
        read("A,,1", subtotals="no")


@pytest.mark.parametrize("cities", [60, 30_000])
@pytest.mark.parametrize("turned", [0, 0.5, 1])
def test_subtotals_are_refused_whichever_way_the_roads_lead(cities, turned):
    (parents, own, totals), rng = grown(cities, 1), random.Random(0)
    roads = [
        (city, parents[city])[:: -1 if rng.random() < turned else 1] for city in range(1, cities)
    ]
    ends, keyed = list(zip(*roads, strict=True)), dict(enumerate(totals))
    with pytest.raises(TrafficError, match="--subtotals or --no-subtotals"):
        Network.from_edges(*ends, keyed)
    assert Network.from_edges(*ends, keyed, subtotals=False).fans.sum() == sum(totals)
    assert Network.from_edges(*ends, dict(enumerate(own))).fans.sum() == sum(own)


@pytest.mark.parametrize(
    ("fitting", "short", "is_refused"), [(4, 0, False), (5, 0, True), (8, 1, False), (9, 1, True)]
)
def test_inexact_subtotals_need_five_junctions_and_nine_in_ten(fitting, short, is_refused):
    weights = [1999] * fitting + [1997] * short
    rows = [
        f"J{at},,{weight} / a{at},J{at},1000 / b{at},J{at},1000"
        for at, weight in enumerate(weights)
    ]
    with pytest.raises(TrafficError) if is_refused else contextlib.nullcontext():
        assert read(" / ".join([*rows, "x,,1 / y,x,1 / z,y,1"])).fans.sum() > sum(weights)


def test_walker_creek_gives_one_answer_from_either_column(public_data):
    data = (public_data / "river_walker" / "reaches.csv").read_bytes()

    def walker(fans, **options):
        options |= {"id": "Hydroseq", "parent": "DnHydroseq", "fans": fans}
        return analyse(read_tables(cities=io.BytesIO(data), **options))

    found, own = walker("TotDASqKM", subtotals=True), walker("AreaSqKM")
    assert (found.arena, found.congestion) == (own.arena, own.congestion) == (10026563, 93.7602)
    with pytest.raises(TrafficError, match="may be a subtotal"):
        walker("TotDASqKM")


def test_the_command(cli):
    options = ["explain", "--cities", "-", "--id", "id", "--parent", "up", "--table", "trees"]
    table = b"id,up,kw\nA,,10\nB,A,6\nC,B,6\nD,A,4\n"
    assert cli(*options, "--fans", "kw", "--subtotals", stdin=table)[1].endswith("C,4,10,4\n")
    assert cli(*options, "--fans", "kw", "--no-subtotals", stdin=table)[1].endswith(",26,4\n")
    assert cli(*options, "--fans", "kw", "--subtotals", "--no-subtotals")[0] == 2
    assert "--subtotals needs --fans" in cli(*options, "--subtotals")[2]


def test_a_few_slips_do_not_hide_the_subtotals_of_a_large_tree():
    parents, _, totals = grown(30_000, 1)
    for city in (0, 256, 512):  # they are in the sample
        totals[city] = 0
    with pytest.raises(TrafficError, match="may be a subtotal"):
        Network.from_parents(range(30_000), parents, totals)


def levels_of(weigh, seed):
    """A capital, six towns, and three levels of three below each town."""
    rng, parents, levels = random.Random(seed), [-1], [0]
    for city, level in enumerate(levels):
        children = [6, 3, 3, 0][level]
        parents += [city] * children
        levels += [level + 1] * children
    return (
        range(len(parents)),
        parents,
        [int(weigh(level) * rng.uniform(0.8, 1.2)) for level in levels],
    )


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    "weigh",
    [lambda level: 10 ** (5 - level), [300_000, 20_000, 1500, 150].__getitem__],
    ids=["tenfold", "towns"],
)
def test_weights_that_only_fall_are_no_subtotals(weigh, seed):
    ids, parents, fans = levels_of(weigh, seed)
    assert Network.from_parents(ids, parents, fans).fans.tolist() == fans


@pytest.mark.parametrize("trunk", ["0", ""])
def test_towns_on_an_empty_trunk_are_no_subtotals(trunk):
    rows = [
        f"t{at},t{at - 1},{trunk} / T{at},t{at},{900 + at} / a{at},T{at},400 / b{at},T{at},300"
        for at in range(12)
    ]
    assert read(" / ".join(rows)).fans.sum() == 12 * 1600 + 66


def test_subtotals_with_no_grand_total_are_refused():
    rows = [f"T{at},top,{900 + at} / a{at},T{at},400 / b{at},T{at},300" for at in range(5)]
    with pytest.raises(TrafficError, match="may be a subtotal"):
        read(" / ".join(["top,,", *rows]))
