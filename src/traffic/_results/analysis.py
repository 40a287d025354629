"""Everything that follows from a choice of arena."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np

from traffic._base.arrays import Array, Ints, Table
from traffic._base.errors import quoted
from traffic._kernels.problem import Problem
from traffic._model import precision
from traffic._model.data import NetworkData
from traffic._network.network import Network, data_of
from traffic._results.tables import Cities, Draft, with_labels
from traffic._solver.answer import Measures, find_centre


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Analysis:
    """What `analyse` returns. Cities go by their labels, and fans are in the user's units.

    Attributes:
        network: the network that was analysed.
        arena: the arena's city.
        congestion: the largest load with the arena there.
        total_fans: the fans of all cities.
        best_cities: every city with the least congestion, in the order of `network.labels`.
        road_loads: each road's load, in the order the roads were given.
        busiest_road: the first road with the largest load; None if there is no road.
        city_congestion: for each city, the congestion if the arena is there.
    """

    __module__ = "traffic"

    network: Network
    arena: Any
    congestion: float
    total_fans: float
    best_cities: list[Any]
    road_loads: Array
    busiest_road: int | None
    city_congestion: Array

    def road_table(self) -> Table:
        """A table with a row for each road.

        Returns:
            A dict of arrays: `source`, `destination` and `load`. A network that was read from a
            table also has each road's `line` or `row`.

        >>> analyse(Network([10, 20], [0], [1])).road_table()
        {'source': array([0]), 'destination': array([1]), 'load': array([10])}
        """
        return with_labels(road_table(self.network, self.road_loads.copy()))

    def city_table(self) -> Table:
        """A table with a row for each city.

        Returns:
            A dict of arrays: `city`, `fans`, and the `congestion` if the arena is in that city.

        >>> analyse(Network([10, 20], [0], [1])).city_table()
        {'city': array([0, 1]), 'fans': array([10, 20]), 'congestion': array([20, 10])}
        """
        return with_labels(city_table(self.network, self.city_congestion.copy()))

    def __repr__(self) -> str:
        return (
            f"<Analysis: arena {quoted(self.arena)}, congestion {self.congestion} "
            f"of {self.total_fans} fans>"
        )


def analyse(network: Network, arena: Hashable | None = None) -> Analysis:
    """The load of every road, with the arena in a given city or in the best one. Takes O(N) time.

    Args:
        network: one tree.
        arena: the label of the arena's city. The default is the first best city.

    Returns:
        The arena, its congestion, and each road's load in the order that the roads were given.

    Raises:
        NotATreeError: the roads close a loop, or the network has several pieces.
        TrafficError: `arena` is not a city.

    >>> network = Network([10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3])
    >>> analyse(network)
    <Analysis: arena 3, congestion 30 of 70 fans>
    >>> analyse(network, arena=2).road_loads.tolist()
    [10, 10, 40, 20]
    """
    data = data_of(network)
    weights, labels = data.weights, data.labels
    chosen = None if arena is None else data.position(arena)
    found = measures(data, chosen)
    centre, total, congestion = found.centre, found.total, np.asarray(found.congestion)
    city = centre if chosen is None else chosen
    best_cities = [labels[centre]]
    if 2 * int(congestion[centre]) == total:  # the only way to a tie
        best_cities = list(labels.take(np.flatnonzero(congestion == congestion[centre])))
    return Analysis(
        network=network,
        arena=labels[city],
        congestion=weights.one_in_units(int(congestion[city])),
        total_fans=weights.one_in_units(total),
        best_cities=best_cities,
        road_loads=weights.in_units(np.asarray(found.loads)),
        busiest_road=found.busiest_road,
        city_congestion=weights.in_units(congestion),
    )


def measures(data: NetworkData, arena: int | None = None) -> Measures:
    found = Measures(data.columns, data.wording, arena, int64s)
    precision.check_congestion(data, int(found.congestion[found.centre]))
    return found


def int64s(count: int) -> Ints:
    return np.empty(count, np.int64)


def road_table(network: Network, loads: Array) -> Draft:
    data = data_of(network)
    table: Draft = {
        "source": Cities(data.labels, data.sources),
        "destination": Cities(data.labels, data.destinations),
        "load": loads,
    }
    if data.origin.unit:
        table[data.origin.unit] = np.array(data.origin.rows, np.int64)
    return table


def city_table(network: Network, congestion: Array) -> Draft:
    cities = Cities(data_of(network).labels)
    return {"city": cities, "fans": network.fans.copy(), "congestion": congestion}


def best_city(network: Network) -> Any:
    """`analyse(network).arena`, without the arrays."""
    data = data_of(network)
    if data.weights.unrounded is not None:
        return data.labels[measures(data).centre]
    return data.labels[find_centre(Problem(data.columns), data.wording)]
