"""The heavy-path decomposition of a forest.

A heavy path starts at a root or at a side branch, and follows the heaviest branch from city to
city. The way from any city to its root meets only a few of them.
"""

import functools

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._kernels import heavy_paths
from traffic._model.rooted import Rooted

NONE = 2**32 - 1  # a root's parent, and a leaf's heavy child
_RECORD = np.dtype(
    [("total", np.int64), ("other", np.int64)]
    + [(name, np.uint32) for name in ("cities", "branches", "heavy", "parent", "start", "depth")]
)
_STRIDE = 64


class HeavyPaths:
    """The arrays go by the places of the `tree`. The kernel says what each holds."""

    def __init__(self, fans: Ints, tree: Rooted) -> None:
        records, starts, is_best = heavy_paths.weigh(fans, *tree.roads)
        city = np.frombuffer(records, _RECORD)
        self.fans, self.tree = fans, tree
        self.total, self.cities, self.branches = city["total"], city["cities"], city["branches"]
        self.heavy, self.parent = city["heavy"], city["parent"]
        self.start, self.depth = city["start"], city["depth"]
        self.start_totals: Ints = np.asarray(starts)  # -1 for a city that starts no path
        self.is_best: Array = np.asarray(is_best).view(bool)

    def root_of(self, city: int) -> int:
        while (parent := self.parent[self.start[city]]) != NONE:
            city = parent
        return int(self.start[city])

    @functools.cached_property
    def sums_of_children(self) -> Array:
        """By city. Less all but one of its children, it is the last."""
        children, parents = self.tree.roads
        return np.bincount(parents, children, len(self.fans))


def heaviest(values: Array, count: int) -> list[int]:
    """The places of the greatest values that are not negative. Of equal ones, the first."""
    sample = np.sort(values[::_STRIDE])
    bar = max(sample[-count], 0) if len(sample) >= count else 0
    places = np.flatnonzero(values > bar)
    if len(places) > count:
        bar = np.partition(values[places], -count)[-count]
        places = places[values[places] >= bar]
    else:
        places = np.append(places, np.flatnonzero(values == bar)[: count - len(places)])
    found: list[int] = places[np.argsort(-values[places], kind="stable")[:count]].tolist()
    return found
