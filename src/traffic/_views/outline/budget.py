"""Which cities an outline shows."""

import numpy as np

from traffic._views.folding import choice
from traffic._views.folding.fold import Shown, fold, in_preorder
from traffic._views.folding.heavy_paths import NONE, heaviest
from traffic._views.outline.totals import Totals

_LINES = 40
_DEEPEST = 12  # indents


def shown(forest: Totals, depth: int | None, top: int | None) -> list[Shown]:
    """The roots of the trees that are shown, the heaviest first."""
    paths, has_a_limit = forest.paths, depth is not None or top is not None
    is_root = paths.parent == NONE
    if has_a_limit or (len(paths.fans) <= _LINES and paths.depth.max() <= _DEEPEST):
        wanted = set(forest.rows(depth, top).tolist())
    else:
        (root,) = heaviest(np.where(is_root, forest.comparable(paths.total), -1), 1)
        pinned = [root, forest.arena_of(root), *forest.busiest_ends()]
        wanted = choice.chosen(
            paths,
            pinned,
            _fits,
            forest.comparable,
            forest.arena_of,
            opens_leaves=False,
            is_full=_is_full,
        )
    # If just one tree is left out, its name takes the line that "1 more tree" would take.
    if is_root[list(wanted)].sum() == forest.trees - 1:
        wanted.update(np.flatnonzero(is_root).tolist())
    roots = fold(paths, wanted, opens_leaves=False)
    totals = {root: forest.exactly(paths.total[root.city], root.city) for root in roots}
    return sorted(roots, key=lambda root: (-totals[root], root.city))


def _fits(roots: list[Shown]) -> bool:
    indents = dict.fromkeys(roots, 0)
    for each in in_preorder(roots):
        indents |= dict.fromkeys(each.children, indents[each] + 1)
    return _lines(roots) <= _LINES and max(indents.values()) <= _DEEPEST


def _is_full(roots: list[Shown]) -> bool:
    """One more branch mostly takes two lines: its own, and that of the city where it leaves."""
    return _lines(roots) + 2 > _LINES


def _lines(roots: list[Shown]) -> int:
    return sum(1 + bool(each.children and each.rest.size) for each in in_preorder(roots))
