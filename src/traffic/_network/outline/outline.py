"""outline, and what it returns."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from traffic._base.arrays import Table
from traffic._base.errors import TrafficError
from traffic._input import validate
from traffic._network.folding.heavy_paths import NONE
from traffic._network.network import Network
from traffic._network.outline import choice
from traffic._network.outline.rooted_forest import RootedForest
from traffic._network.outline.text import as_text
from traffic._network.peaks import refuse_peaks
from traffic._network.results import Cities, Draft, with_labels


class Outline:
    """What `outline` returns. Print it to see the tree, or take its `table()`."""

    __module__ = "traffic"

    def __init__(self, hanging: RootedForest, depth: int | None, top: int | None) -> None:
        self._hanging, self._depth, self._top = hanging, depth, top

    def table(self) -> Table:
        """A row for each city within the limits. The heaviest branch comes first.

        Returns:
            A dict of arrays: `city`, `parent`, `depth`, `fans`, `total_fans` and `cities`. A city
            comes before its branches, and the last two count it and all below it. A root's parent
            is "" if the labels are text, or else None.

        >>> outline(Network.from_paths(["a/b", "a/c"], [1, 2])).table()["city"].tolist()
        ['a', 'a/c', 'a/b']
        """
        return with_labels(draft_of(self))

    def __repr__(self) -> str:
        hanging = self._hanging
        if self._depth is None and self._top is None:
            return as_text(hanging, choice.chosen(hanging))
        return as_text(hanging, choice.all_of(hanging, hanging.rows(self._depth, self._top)))


def outline(
    network: Network,
    root: Hashable | None = None,
    *,
    depth: int | None = None,
    top: int | None = None,
) -> Outline:
    """The tree or the forest with its totals, to print or to use as a table.

    Printed with no limit, it takes about 40 lines, and shows where the heavy branches part.

    Args:
        network: a forest. If each road leads from its source towards a root, as in `subtrees`,
            the trees hang from those roots. If not, each hangs from its arena.
        root: the label of a city. The network must then be one tree, which hangs from there.
        depth: the deepest level to keep. A root is at 0.
        top: how many cities to keep. They are those with the heaviest totals.

    Returns:
        An Outline. Its table is whole unless there is a limit.

    Raises:
        NotATreeError: the roads close a loop, or there is a `root` and several pieces.
        TrafficError: `root` is not a city, `depth` is below 0, or `top` is below 1.

    >>> outline(Network.from_paths(["a/b", "a/c"], [1, 3]))
    total  share  cities  city
        4   100%       3  a
        3    75%       1  ├─ c  <- arena
        1    25%       1  └─ b
    """
    refuse_peaks(network)
    depth, top = _limit(depth, "depth", 0), _limit(top, "top", 1)
    return Outline(RootedForest(network, root), depth, top)


def _limit(value: object, name: str, least: int) -> int | None:
    number = None if value is None else validate.integer(value, name)
    if number is not None and number < least:
        raise TrafficError(f"{name} is {number}, but must be at least {least}")
    return number


def draft_of(outline: Outline) -> Draft:
    hanging = outline._hanging
    rows, stems = hanging.rows(outline._depth, outline._top), hanging.stems
    parents, labels = stems.parent[rows], hanging.data.labels
    is_root = parents == NONE
    return {
        "city": Cities(labels, hanging.cities_at(rows)),
        "parent": Cities(labels, hanging.cities_at(np.where(is_root, rows, parents)), is_root),
        "depth": stems.depth[rows].astype(np.int64),
        "fans": hanging.in_units(stems.fans[rows], rows),
        "total_fans": hanging.in_units(stems.total[rows], rows),
        "cities": stems.cities[rows].astype(np.int64),
    }
