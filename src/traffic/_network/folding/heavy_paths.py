"""A forest as stems, from which the outline and the skeleton choose what to show.

A stem starts at a root or at a side branch, and follows the heaviest branch from city to city.
"""

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._kernels import heavy_paths
from traffic._network.model.hierarchy import Hierarchy

NONE = 2**32 - 1  # a root's parent, and a leaf's heavy child
_RECORD = np.dtype(
    [("total", np.int64), ("other", np.int64)]
    + [(name, np.uint32) for name in ("cities", "branches", "heavy", "parent", "stem", "depth")]
)
_STRIDE = 64


class HeavyPaths:
    """The arrays run beside the fans. The kernel says what each holds."""

    def __init__(self, fans: Ints, tree: Hierarchy) -> None:
        records, starts, is_best = heavy_paths.weigh(fans, *tree)
        city = np.frombuffer(records, _RECORD)
        self.fans, self.tree = fans, tree
        self.total, self.cities, self.branches = city["total"], city["cities"], city["branches"]
        self.heavy, self.parent = city["heavy"], city["parent"]
        self.stem, self.depth = city["stem"], city["depth"]
        self.start_totals: Ints = np.asarray(starts)  # -1 for a city that starts no stem
        self.is_best: Array = np.asarray(is_best).view(bool)

    def starts_above(self, city: int) -> list[int]:
        """The first cities of the stems on the way from this one to its root."""
        found = [int(self.stem[city])]
        while (parent := self.parent[found[-1]]) != NONE:
            found.append(int(self.stem[parent]))
        return found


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
