"""Each city's total with all that lies below it."""

from __future__ import annotations

import numpy as np

from traffic._base.arrays import Array, Ints, Table
from traffic._base.errors import TrafficError, changed, quoted
from traffic._kernels.preorder import find_arenas
from traffic._network import join
from traffic._network.arenas import ForestAnalysis
from traffic._network.columns import Column
from traffic._network.data import NetworkData
from traffic._network.labels import IntLabels
from traffic._network.network import Network
from traffic._solver.diagnose import check_ids


def subtrees(network: Network) -> Table:
    """Each city's total with all the cities below it, in a tree or a forest. Takes O(N) time.

    The totals are the loads of the roads if each tree's arena is at its root.

    Args:
        network: a forest in which each road leads from its source towards the root, as
            `Network.from_parents` and river tables give it.

    Returns:
        A dict of arrays with a row for each city, in the order of `network.labels`. The columns
        are `city`, `root`, `total_fans` and `cities`. The last two count the city itself and all
        below it.

    Raises:
        NotATreeError: the roads close a loop.
        TrafficError: a city is the source of two roads.

    >>> staff = Network.from_parents(["chief", "clerk"], [None, "chief"], [5, 2])
    >>> subtrees(staff)["total_fans"].tolist()
    [7, 2]
    """
    forest = ForestAnalysis(network)
    data, order, starts = forest.data, forest.order.astype(np.intp), forest.starts
    # The preorder has roots of its own. On the way from such a root to the true one, the roads
    # lead down in the preorder: from the places `upper` to the places `lower`.
    ends = data.destinations.take(forest.uplinks) if len(data.destinations) else order
    lower = np.flatnonzero((ends == order) & (forest.uplinks >= 0))
    upper = forest.parents[lower]
    is_root = forest.uplinks < 0
    is_root[lower], is_root[upper] = True, False
    roots = np.flatnonzero(is_root)
    if len(roots) > len(starts):
        raise _two_ways_up(data)
    tree_starts = starts[np.searchsorted(starts, lower, "right") - 1]

    def turned(sums: Array) -> Array:
        """The sums of the preorder's subtrees, changed in place to those under the true roots."""
        sums[roots], sums[upper] = sums[starts], sums[tree_starts] - sums[lower]
        return sums

    def by_city(values: Array) -> Array:
        moved = np.empty_like(values)
        moved[order] = values
        return moved

    sizes = np.ones(len(order), np.int64)
    find_arenas(sizes, forest.parents, forest.order, len(starts))  # this adds up each subtree
    cities = data.labels.column(np.arange(len(order)))
    return {
        "city": cities,
        "root": by_city(cities[order[roots]].repeat(forest.sizes)),
        "total_fans": by_city(forest.in_units(turned(forest.below), forest.sizes)),
        "cities": by_city(turned(sizes)),
    }


def _two_ways_up(data: NetworkData) -> TrafficError:
    sources, destinations = data.sources.copy(), data.destinations.copy()
    check_ids(len(data.labels), sources, destinations)  # the caller may have changed them
    again = _first_repeat(sources)
    if again is None:
        return changed()
    city, first = sources[again], int((sources == sources[again]).argmax())
    roads = " and ".join(
        f"{data.origin.where(road)} (to {quoted(data.labels[destinations[road]])})"
        for road in (first, again)
    )
    advice = "For the loads from one city, use analyse with an arena, or explain --arena"
    if _first_repeat(destinations) is None:
        advice = "The roads lead away from the roots, so swap the two ends"
    fault = f"city {quoted(data.labels[city])} is the source of two roads, {roads}"
    return TrafficError(data.origin.blame(f"{fault}, but only one can lead to its root. {advice}."))


def _first_repeat(ends: Ints) -> int | None:
    return join.first_repeat(join.number([Column("", IntLabels(ends))]).cities)
