"""No digit is lost in silence, and results have the type that the weights had."""

from decimal import Decimal

import numpy as np
import pytest
from helpers import optional, text

from traffic import (
    Network,
    TrafficError,
    analyse,
    arenas,
    outline,
    partition,
    peaks,
    read_tables,
    subtrees,
)
from traffic._results.analysis import best_city

pa = pytest.importorskip("pyarrow")
LONG = 2**53 + 1


def table(weights, **more):
    columns = {"id": [0, 1], "up": [None, 0], "w": weights} | more
    return read_tables(cities=columns, id="id", parent="up", fans=["w", *more])


@pytest.mark.parametrize(
    ("make", "kind"),
    [
        (lambda: Network([1, 2], [0], [1]), "i"),
        (lambda: Network([1, 2.0], [0], [1]), "f"),
        (lambda: Network([Decimal(1), Decimal(2)], [0], [1]), "i"),
        (lambda: Network.from_edges([0], [1], {1: 2.0}), "f"),
        (lambda: Network.from_parents([0, 1], [None, 0], [3.0, 2.0], subtotals=True), "f"),
        (lambda: Network(np.ones(3, "f4"), [0], [1]).components()[0], "f"),
        (lambda: table([1.0, 2.0]), "f"),
        (lambda: table(pa.array(map(Decimal, "12"), pa.decimal128(5, 2))), "f"),
        (lambda: table(["1", "2.0"]), "f"),
        (lambda: table(["1", "2,0"]), "f"),
        (lambda: table(["1", "NA"]), "i"),
    ],
)
def test_floats_in_give_floats_out(make, kind):
    network = make()
    columns = [
        network.fans,
        analyse(network).road_loads,
        arenas(network)["total_fans"],
        subtrees(network, 0)["total_fans"],
        outline(network).table()["total_fans"],
        partition(network, parts=1).fans,
        peaks(network, [network.fans], subtotals=False).road_loads,
    ]
    assert {column.dtype for column in columns} == {np.dtype(f"{kind}8")}


@pytest.mark.parametrize(
    "make",
    [
        lambda: Network([LONG, 0.5], [0], [1]),
        lambda: Network([np.int64(LONG), 1.0], [0], [1]),
        lambda: table([LONG, 0.5]),
        lambda: table([LONG, 1], x=[0.5, 0]),
        lambda: read_tables(cities=text(f"p,w / a,{LONG} / b,0.5"), path="p", fans="w"),
        lambda: peaks(table([0, 0]), [[LONG, 0.0]]),
        lambda: peaks(table([0, 0]), [[LONG, 0], [0.5, 0]]),
        lambda: peaks(table([0, 0]), {0: [LONG], 1: [0.5]}),
        lambda: peaks(table([0, 0]), optional("pandas").DataFrame({0: [LONG], 1: [0.5]})),
    ],
)
def test_a_long_int_beside_a_float_is_refused(make):
    with pytest.raises(TrafficError, match=f"{LONG}.*too many digits"):
        make()


@pytest.mark.parametrize("paths", [[1.0, 1.1, 1.10], [1.0, 2.0], ["a", 1.1]])
def test_paths_that_were_read_as_floats_are_refused(paths):
    with pytest.raises(TrafficError, match="dtype=str"):
        read_tables(cities={"p": paths}, path="p", path_separator=".")


FILL = 9.96921e36
FILLED = Network.from_parents(list("abc"), [None, "a", "b"], [FILL, 1.5, 2.5])


@pytest.mark.parametrize(
    "use",
    [
        analyse,
        arenas,
        outline,
        best_city,
        lambda _: arenas(Network.from_edges(["a", "x"], ["b", "y"], {"a": FILL, "b": 1.5, "x": 1})),
        lambda _: Network.from_parents(
            list("abc"), [None, "a", "b"], [FILL, 4, 2.5], subtotals=True
        ),
        lambda network: peaks(network, [[1.5, 1, 4], [FILL, 1, 5]]),
    ],
)
def test_a_fill_value_that_takes_the_digits_of_the_congestion_is_refused(use):
    with pytest.raises(TrafficError, match=r"'a' has 9.96921e\+36 fans"):
        use(FILLED)


def test_totals_keep_their_digits_beside_any_weight():
    assert subtrees(FILLED)["total_fans"].tolist() == [FILL, 4, 2.5]
    fans = [1 / 3, 2 / 3, 1e-90 / 3, 1e-200 / 3]
    network = Network.from_parents(range(4), [None, 0, 1, 2], fans)
    assert analyse(network).congestion == 1 / 3
    for totals in (subtrees(network)["total_fans"], outline(network).table()["total_fans"]):
        assert totals.tolist() == pytest.approx([1, *fans[1:]], rel=1e-9, abs=0)


def test_a_congestion_that_is_truly_zero_is_no_loss():
    network = Network([1 / 3, 0, 0], [0, 1], [1, 2])
    assert analyse(network).congestion == peaks(network, [network.fans]).congestion == 0
