"""The best arena for one tree whose fans change."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from traffic._base.arrays import Array, Ints, Table
from traffic._base.errors import quoted
from traffic._kernels.peaks import BUILDS, Sides
from traffic._model import precision
from traffic._model.labels import Labels
from traffic._model.rooted import Rooted, one_tree
from traffic._model.weights import Weights
from traffic._network.network import Network, data_of
from traffic._results.analysis import city_table, road_table
from traffic._results.scenarios import meters, scaling
from traffic._results.scenarios.argument import scenarios_of
from traffic._results.scenarios.table import named
from traffic._results.tables import Cities, Draft, with_labels


class Record(NamedTuple):
    """What the tables and views need to know of the scenarios."""

    tree: Rooted
    sides: Ints  # by place: the peak below its road up, its scenario, and the same above
    scale: Weights
    names: Any
    road_scenarios: Ints  # the first in which each road has its peak

    def named(self, scenarios: Ints) -> Labels:
        return named(self.names, scenarios)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Peaks:
    """What `peaks` returns. Each load is the largest of any scenario.

    Attributes:
        network: the network whose roads were used.
        arena: the arena's city.
        congestion: the largest load with the arena there.
        best_cities: every city with the least congestion, in the order of `network.labels`.
        road_loads: each road's load, in the order the roads were given.
        busiest_road: the first road with the largest load; None if there is no road.
        city_congestion: for each city, the congestion if the arena is there.
        worst_scenario: the first in which the congestion is reached. It goes by `when`, or by the
            index of a pandas frame, or else by the row's number.
    """

    __module__ = "traffic"

    network: Network
    arena: Any
    congestion: float
    best_cities: list[Any]
    road_loads: Array
    busiest_road: int | None
    city_congestion: Array
    worst_scenario: Any
    _record: Record

    def road_table(self) -> Table:
        """A table with a row for each road.

        Returns:
            As for `Analysis`, and the first `scenario` in which the road has its `load`.

        >>> peaks(Network([0, 0], [0], [1]), [[9, 1], [9, 2]]).road_table()["scenario"].tolist()
        [1]
        """
        return with_labels(peak_roads(self))

    def city_table(self) -> Table:
        """A table with a row for each city.

        Returns:
            A dict of arrays: `city`, and the `congestion` if the arena is in that city.

        >>> peaks(Network([0, 0], [0], [1]), [[9, 1], [9, 2]]).city_table()
        {'city': array([0, 1]), 'congestion': array([2, 9])}
        """
        return with_labels(peak_cities(self))

    def __repr__(self) -> str:
        return (
            f"<Peaks: arena {quoted(self.arena)}, congestion {self.congestion} "
            f"in scenario {quoted(self.worst_scenario)}>"
        )


def peaks(
    network: Network,
    scenarios: object,
    arena: Hashable | None = None,
    *,
    subtotals: bool | None = None,
) -> Peaks:
    """Each road's largest load over many scenarios, and the city whose worst one is best.

    Fans may be negative, and a load is then the size of the net flow. Whole numbers and short
    decimals are exact. With other floats, a load is off by at most N / 2**62 of the largest sum of
    sizes in a row. It takes O(N) time for each scenario, and memory for a few of them.

    Args:
        network: one tree. If it was given fans, each city that has some needs a column.
        scenarios: what `read_scenarios` returns, or a row for each scenario and a column for each
            city. A 2-D array or nested lists go by position. A pandas, Polars, Arrow or DuckDB
            table, or a dict of columns, goes by its titles. Columns of one city are added, and a
            city with no column has 0.
        arena: the label of the arena's city. The default is the first best city.
        subtotals: True if each reading includes all below it, and False if it is the city's own.
            It must be given if the network was read with subtotals, or if every scenario of a
            hierarchy looks like them. With True, each road must lead towards the root.

    Returns:
        The arena, its congestion, the worst scenario, and each road's load.

    Raises:
        NotATreeError: the roads close a loop, or the network has several pieces.
        TrafficError: `arena` or a column is no city, a value is missing, a sum is too large, or
            the table can be read in two ways.
        TypeError: `scenarios` is no table, or a value is not a number.

    >>> line = Network([0, 0, 0], [0, 1], [1, 2])
    >>> peaks(line, [[9, 1, 2], [2, 1, 8]])
    <Peaks: arena 0, congestion 9 in scenario 1>
    """
    data = data_of(network)
    labels = data.labels
    chosen = None if arena is None else data.position(arena)
    tree = one_tree(data, 0)
    table = scenarios_of(scenarios, data)
    place_of = tree.by_city(np.arange(len(labels), dtype=np.int64))
    includers = meters.includers(data, table, subtotals)
    if includers is not None:
        includers = np.append(place_of, -1)[includers]
    sides = Sides(tree.parents, place_of[table.cities], includers, BUILDS[-1])
    scale = scaling.all_through(table, sides)

    congestion = np.frombuffer(sides.congestion(), np.int64).take(place_of)
    if scale.unrounded is not None and congestion.min() < precision.LEAST_STEPS:
        scaling.check_digits(table, scale)
    best_cities = np.flatnonzero(congestion == congestion.min())
    city = int(best_cities[0]) if chosen is None else chosen
    by_place, first_scenarios = (np.frombuffer(x, np.int64) for x in sides.loads(place_of[city]))
    by_side = np.frombuffer(sides.roads, np.int64).reshape(-1, 4)
    del sides  # its sums are most of the memory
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
        _record=Record(tree, by_side, scale, table.names, tree.by_road(first_scenarios)),
    )


def record_of(found: Peaks) -> Record:
    return found._record


def peak_roads(found: Peaks) -> Draft:
    record = record_of(found)
    scenarios = Cities(record.named(record.road_scenarios))
    return road_table(found.network, found.road_loads.copy()) | {"scenario": scenarios}


def peak_cities(found: Peaks) -> Draft:
    table = city_table(found.network, found.city_congestion.copy())
    del table["fans"]
    return table
