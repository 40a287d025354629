"""The best arena for one tree whose fans change."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from traffic._base.arrays import Array
from traffic._base.errors import quoted
from traffic._kernels.peaks import Sides
from traffic._model import precision
from traffic._model.rooted import one_tree
from traffic._network.network import Network, data_of
from traffic._results.analysis import Loads
from traffic._results.scenarios import scaling
from traffic._results.scenarios.table import scenarios_of


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Peaks(Loads):
    """What `peaks` returns. Each load is the largest of any scenario.

    Attributes:
        network: the network whose roads were used.
        arena: the arena's city.
        congestion: the largest load with the arena there.
        best_cities: every city with the least congestion, in the order of `network.labels`.
        road_loads: each road's load, in the order the roads were given.
        busiest_road: the first road with the largest load; None if there is no road.
        city_congestion: for each city, the congestion if the arena is there.
        worst_scenario: the first in which the congestion is reached. It is the label of a pandas
            frame's row, or else the row's number.
    """

    __module__ = "traffic"
    _has_fans = False

    network: Network
    arena: Any
    congestion: float
    best_cities: list[Any]
    road_loads: Array
    busiest_road: int | None
    city_congestion: Array
    worst_scenario: Any

    def __repr__(self) -> str:
        return (
            f"<Peaks: arena {quoted(self.arena)}, congestion {self.congestion} "
            f"in scenario {quoted(self.worst_scenario)}>"
        )


def peaks(network: Network, scenarios: object, arena: Hashable | None = None) -> Peaks:
    """Each road's largest load over many scenarios, and the city whose worst one is best.

    Fans may be negative, and a load is then the size of the net flow. Whole numbers and short
    decimals are exact. With other floats, a load is off by at most N / 2**62 of the largest sum of
    sizes in a row. It takes O(N) time for each scenario, and memory for a few of them.

    Args:
        network: one tree. Its own fans play no part.
        scenarios: a row for each scenario, and a column for each city. A 2-D array or nested lists
            go by position. A pandas, Polars or Arrow table, or a dict of columns, goes by its
            titles, and a city with no column has 0.
        arena: the label of the arena's city. The default is the first best city.

    Returns:
        The arena, its congestion, the worst scenario, and each road's load.

    Raises:
        NotATreeError: the roads close a loop, or the network has several pieces.
        TrafficError: `arena` or a column is no city, a value is missing, or a sum is too large.
        TypeError: `scenarios` is no table, or a value is not a number.

    >>> line = Network([0, 0, 0], [0, 1], [1, 2])
    >>> peaks(line, [[9, 1, 2], [2, 1, 8]])
    <Peaks: arena 0, congestion 9 in scenario 1>
    """
    data = data_of(network)
    labels = data.labels
    chosen = None if arena is None else labels.position(arena)
    tree = one_tree(data, 0)
    table = scenarios_of(scenarios, labels)
    place_of = tree.by_city(np.arange(len(labels), dtype=np.int64))
    sides, scale = scaling.all_through(table, lambda: Sides(tree.parents, place_of[table.cities]))

    congestion = np.asarray(sides.congestion()).take(place_of)
    if scale.unrounded is not None and congestion.min() < precision.LEAST_STEPS:
        scaling.check_digits(table, scale)
    best_cities = np.flatnonzero(congestion == congestion.min())
    city = int(best_cities[0]) if chosen is None else chosen
    by_place, first_scenarios = (np.frombuffer(x, np.int64) for x in sides.loads(place_of[city]))
    loads = tree.by_road(by_place)
    return Peaks(
        network=network,
        arena=labels[city],
        congestion=scale.one_in_units(int(congestion[city])),
        best_cities=list(labels.take(best_cities)),
        road_loads=scale.in_units(loads),
        busiest_road=int(loads.argmax()) if len(loads) else None,
        city_congestion=scale.in_units(congestion),
        worst_scenario=table.label(int(first_scenarios[by_place == congestion[city]].min())),
    )


def refuse_peaks(given: object) -> None:
    """For the views, whose fans must add up to their loads."""
    if isinstance(given, Peaks):
        raise TypeError(
            "a view shows one scenario, and cannot show Peaks. Give the network the fans of the "
            "worst_scenario with network.with_fans(fans), and show that"
        )
