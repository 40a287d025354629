"""Everything that follows from a choice of arena."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, NoReturn

import numpy as np

import traffic._validate as _validate
from traffic._core import locate, solve, summarise
from traffic._diagnose import refuse
from traffic._errors import changed, quoted
from traffic._network.network import Network, parts_of
from traffic._types import Array, Table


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
        city_congestion: the congestion were the arena in each city.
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
        """A row for each road: `source`, `destination`, `load`, and its table's `line` or `row`.

        >>> analyse(Network([10, 20], [0], [1])).road_table()
        {'source': array([0]), 'destination': array([1]), 'load': array([10])}
        """
        return road_table(self.network, self.road_loads.copy())

    def city_table(self) -> Table:
        """A row for each city: `city`, `fans`, and the `congestion` were the arena there.

        >>> analyse(Network([10, 20], [0], [1])).city_table()
        {'city': array([0, 1]), 'fans': array([10, 20]), 'congestion': array([20, 10])}
        """
        return city_table(self.network, self.city_congestion.copy())

    def __repr__(self) -> str:
        return (
            f"<Analysis: arena {quoted(self.arena)}, congestion {self.congestion} "
            f"of {self.total_fans} fans>"
        )


def analyse(network: Network, arena: Hashable | None = None) -> Analysis:
    """The loads and congestion with the arena in `arena`, by default the first best city.

    Takes O(N) time.

    Raises:
        NotATreeError: the roads close a loop, or the network has several pieces.
        TrafficError: `arena` is not a city.

    >>> network = Network([10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3])
    >>> analyse(network)
    <Analysis: arena 3, congestion 30 of 70 fans>
    >>> analyse(network, arena=2).road_loads.tolist()
    [10, 10, 40, 20]
    """
    weights, sources, destinations, labels, _ = parts_of(network)
    root = 0 if arena is None else labels.position(arena)
    loads = np.empty(len(sources), np.int64)
    total = _validate.total_fans(weights.counts, "fans")
    centre = solve(weights.counts, sources, destinations, total, root, loads)
    if centre is None:
        _refuse(network)
    congestion = np.empty(len(labels), np.int64)
    busiest = summarise(loads, sources, destinations, total, centre, arena is None, congestion)
    if busiest is None:
        raise changed()
    city, least = centre if arena is None else root, int(congestion[centre])
    best = np.flatnonzero(congestion == least) if 2 * least == total else None
    return Analysis(
        network=network,
        arena=labels[city],
        congestion=weights.one_in_units(int(congestion[city])),
        total_fans=weights.one_in_units(total),
        best_cities=[labels[centre]] if best is None else list(labels.take(best)),
        road_loads=weights.in_units(loads),
        busiest_road=busiest if len(loads) else None,
        city_congestion=weights.in_units(congestion),
    )


def road_table(network: Network, loads: Array) -> Table:
    _, sources, destinations, labels, origin = parts_of(network)
    ends = np.concatenate([sources, destinations])
    if len(ends) and int(ends.view(np.uint64).max()) >= len(labels):
        raise changed()
    source, destination = np.split(labels.column(ends), 2)
    places = {origin.unit: np.array(origin.rows, np.int64)} if origin.unit else {}
    return {"source": source, "destination": destination, "load": loads, **places}


def city_table(network: Network, congestion: Array) -> Table:
    cities = parts_of(network).labels.column(np.arange(len(congestion)))
    return {"city": cities, "fans": network.fans.copy(), "congestion": congestion}


def best_city(network: Network) -> Any:
    """`analyse(network).arena`, without the arrays."""
    weights, sources, destinations, labels, _ = parts_of(network)
    centre = locate(weights.counts, sources, destinations)
    return _refuse(network) if centre is None else labels[centre]


def _refuse(network: Network) -> NoReturn:
    # The caller may have changed shared arrays since the network was made.
    weights, sources, destinations, labels, origin = parts_of(network)
    _validate.total_fans(weights.counts, "fans")
    _validate.check_ids(len(labels), sources, destinations, ("sources", "destinations"))
    refuse(labels, sources, destinations, origin)
