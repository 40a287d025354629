"""Each city's total with all that lies below it."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from traffic._base.arrays import Array, Table
from traffic._model import precision
from traffic._model.data import NetworkData
from traffic._model.forest import has_one_scale, scaled_by_city
from traffic._model.rooted import Rooted, as_given, one_tree
from traffic._network.network import Network, data_of
from traffic._results.tables import Cities, Draft, with_labels


def subtrees(network: Network, root: Hashable | None = None) -> Table:
    """Each city's total with all the cities below it, in a tree or a forest. Takes O(N) time.

    The totals are the loads of the roads if each tree's arena is at its root.

    Args:
        network: a forest in which each road leads from its source towards the root, as
            `Network.from_parents` and river tables give it.
        root: the label of a city. The network must then be one tree, which is rooted there
            whichever way its roads lead.

    Returns:
        A dict of arrays with a row for each city, in the order of `network.labels`. The columns
        are `city`, `root`, `total_fans` and `cities`. The last two count the city itself and all
        below it.

    Raises:
        NotATreeError: the roads close a loop, or there is a `root` and several pieces.
        TrafficError: `root` is not a city, or there is none and a city is the source of two roads.

    >>> staff = Network.from_parents(["chief", "clerk"], [None, "chief"], [5, 2])
    >>> subtrees(staff)["total_fans"].tolist()
    [7, 2]
    >>> subtrees(staff, root="clerk")["total_fans"].tolist()
    [5, 7]
    """
    return with_labels(totals(network, root))


def totals(network: Network, root: Hashable | None = None, argument: str = "root") -> Draft:
    data = data_of(network)
    count = len(data.labels)
    if root is None:
        tree = as_given(data)
    else:
        by_places = one_tree(data, data.position(root, argument))
        tree = Rooted.of_roads(*map(by_places.cities_at, by_places.roads))
    if len(data.sources) == count - 1 > 0:  # one tree, whose last road ends at its root
        roots = np.full(count, tree.roads[1][-1], np.int64)
    else:
        roots = tree.pass_down(np.arange(count, dtype=np.int64))
    return {
        "city": Cities(data.labels),
        "root": Cities(data.labels, roots),
        "total_fans": _total_fans(data, tree),
        "cities": tree.add_up(np.ones(count, np.int64)),
    }


def _total_fans(data: NetworkData, tree: Rooted) -> Array:
    weights = data.weights
    if has_one_scale(data):
        steps = tree.add_up(weights.counts.copy())
        totals = weights.in_units(steps)
    else:  # rounded weights have a scale for each tree, the same one as in `arenas`
        scaled, tree_of = scaled_by_city(data)
        steps = tree.add_up(scaled.counts)
        totals = scaled.in_units(steps, tree_of)
    if weights.unrounded is None:
        return totals
    return precision.refined(totals, steps, weights.unrounded, tree)
