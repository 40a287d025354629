"""Every tree of a forest analysed in one pass."""

from __future__ import annotations

import contextlib

import numpy as np

from traffic._base.arrays import Array, Table
from traffic._base.errors import NotATreeError
from traffic._kernels.preorder import find_arenas
from traffic._model import fixed_point, precision
from traffic._model.forest import has_one_scale
from traffic._model.rooted import rooted
from traffic._network.network import Network, data_of
from traffic._results import analysis
from traffic._results.tables import Cities, Draft, with_labels


def arenas(network: Network) -> Table:
    """The best city of each tree in a forest, as `analyse` would give it. Takes O(N) time.

    Args:
        network: one tree or several.

    Returns:
        A dict of arrays with a row for each tree, in the order of `components()`. The columns are
        `arena`, `congestion`, `total_fans` and `cities`.

    Raises:
        NotATreeError: the roads close a loop.

    >>> arenas(Network([1, 5, 7], [0], [2]))["arena"].tolist()
    [2, 1]
    """
    return with_labels(trees(network))


def trees(network: Network) -> Draft:
    """One tree needs no rooting, and takes the kernels of `analyse`."""
    data = data_of(network)
    if len(data.sources) == len(data.labels) - 1 and has_one_scale(data):
        with contextlib.suppress(NotATreeError):  # a forest's error names the loop alone
            found = analysis.measures(data)
            return {
                "arena": Cities(data.labels, np.array([found.centre])),
                "congestion": data.weights.in_units(np.array([found.congestion[found.centre]])),
                "total_fans": data.weights.in_units(np.array([found.total], np.int64)),
                "cities": np.array([len(data.labels)], np.int64),
            }
    return ForestAnalysis(network).trees()


class ForestAnalysis:
    """The tables of a forest with an arena in each tree. Its arrays run beside the preorder."""

    def __init__(self, network: Network) -> None:
        self.network, self.data = network, data_of(network)
        self.rooted = forest = rooted(self.data)
        order = forest.cities
        self.starts = np.flatnonzero(forest.uplinks < 0)
        self.sizes = np.diff(self.starts, append=len(order))
        self.below, self.places, self.bits, self.rounded = self.data.weights.by_tree(
            forest.by_place, self.starts
        )
        found = find_arenas(self.below, forest.parents, order, len(self.starts))
        self.congestion, self.arenas = map(np.asarray, found)
        least = self.congestion[self.arenas]
        for tree in np.flatnonzero(
            self.rounded & (least < precision.LEAST_STEPS) & (self.sizes > 1)
        ):
            cities = order[self.starts[tree] :][: self.sizes[tree]]
            precision.check_congestion(self.data, least[tree], cities)

    def in_units(self, counts: Array, each: Array | int) -> Array:
        """Sums of fans, of which each tree has `each`."""
        if self.data.weights.unrounded is None:  # all trees have one scale
            return self.data.weights.in_units(counts)
        return fixed_point.in_units(counts, self.places.repeat(each), self.bits.repeat(each))

    def trees(self) -> Draft:
        return {
            "arena": Cities(self.data.labels, self.rooted.cities_at(self.arenas)),
            "congestion": self.in_units(self.congestion[self.arenas], 1),
            "total_fans": self.in_units(self.below[self.starts], 1),
            "cities": self.sizes,
        }

    def lighter_sides(self) -> Array:
        """The load of each city's road up, with each arena in a best city."""
        beyond = self.below[self.starts].repeat(self.sizes) - self.below
        lighter: Array = np.minimum(self.below, beyond)
        return lighter

    def roads(self) -> Draft:
        loads = self.in_units(self.lighter_sides(), self.sizes)
        return analysis.road_table(self.network, self.rooted.by_road(loads))

    def cities(self) -> Draft:
        congestion = self.rooted.by_city(self.in_units(self.congestion, self.sizes))
        return analysis.city_table(self.network, congestion)
