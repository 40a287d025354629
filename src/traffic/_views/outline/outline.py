"""outline, and what it returns."""

from __future__ import annotations

from collections.abc import Hashable

import numpy as np

from traffic._base.arrays import Table
from traffic._base.errors import TrafficError
from traffic._input import validate
from traffic._network.network import Network
from traffic._results.tables import Cities, Draft, with_labels
from traffic._views.folding.heavy_paths import NONE
from traffic._views.outline import budget
from traffic._views.outline.text import as_text
from traffic._views.outline.totals import Totals


class Outline:
    """What `outline` returns. Print it to see the tree, or take its `table()`."""

    __module__ = "traffic"

    def __init__(self, forest: Totals, depth: int | None, top: int | None) -> None:
        self._forest, self._depth, self._top = forest, depth, top

    def table(self) -> Table:
        """A row for each city within the limits. The heaviest branch comes first.

        Returns:
            A dict of arrays: `city`, `parent`, `depth`, `fans`, `total_fans` and `cities`. A city
            comes before its branches, and the last two count it and all below it. A root's parent
            is "" if the labels are text, or else None. If the cities have names, `name` comes last.

        >>> outline(Network.from_paths(["a/b", "a/c"], [1, 2])).table()["city"].tolist()
        ['a', 'a/c', 'a/b']
        """
        return with_labels(draft_of(self))

    def __repr__(self) -> str:
        return as_text(self._forest, budget.shown(self._forest, self._depth, self._top))


def outline(
    network: Network,
    root: Hashable | None = None,
    *,
    depth: int | None = None,
    top: int | None = None,
    below: Hashable | None = None,
) -> Outline:
    """The tree or the forest with its totals, to print or to use as a table.

    Printed with no limit, it takes about 40 lines, and shows where the heavy branches part.

    Args:
        network: a forest. If each road leads from its source towards a root, as in `subtrees`,
            the trees hang from those roots. So they do if each leads away from one. If not, each
            hangs from its arena.
        root: the label of a city. The network must then be one tree, which hangs from there.
        depth: the deepest level to keep. A root is at 0.
        top: how many cities to keep. They are those with the heaviest totals.
        below: the label of a city. Once the trees are hung, only its branch is kept, as a tree of
            its own. It needs a `root`, unless the roads show which way is down.

    Returns:
        An Outline. Its table is whole unless there is a limit.

    Raises:
        NotATreeError: the roads close a loop, or there is a `root` and several pieces.
        TrafficError: `root` or `below` is no city, `depth` is below 0, or `top` is below 1.

    >>> outline(Network.from_paths(["a/b", "a/c"], [1, 3]))
    total  share  cities  city
        4   100%       3  a
        3    75%       1  ├─ c  <- arena
        1    25%       1  └─ b
    The arena is in a/c, and the congestion is 1.
    """
    depth, top = _limit(depth, "depth", 0), _limit(top, "top", 1)
    return Outline(Totals(network, root, below), depth, top)


def _limit(value: object, name: str, least: int) -> int | None:
    number = None if value is None else validate.integer(value, name)
    if number is not None and number < least:
        raise TrafficError(f"{name} is {number}, but must be at least {least}")
    return number


def draft_of(outline: Outline) -> Draft:
    forest = outline._forest
    rows, paths = forest.rows(outline._depth, outline._top), forest.paths
    parents, labels = paths.parent[rows], forest.data.labels
    is_root = parents == NONE
    own, totals = forest.own_and_total()
    table: Draft = {
        "city": Cities(labels, forest.tree.cities_at(rows)),
        "parent": Cities(labels, forest.tree.cities_at(np.where(is_root, rows, parents)), is_root),
        "depth": paths.depth[rows].astype(np.int64),
        "fans": own[rows],
        "total_fans": totals[rows],
        "cities": paths.cities[rows].astype(np.int64),
    }
    if forest.data.names is not None:
        table["name"] = Cities(forest.data.names, forest.tree.cities_at(rows))
    return table
