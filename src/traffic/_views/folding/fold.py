"""From the cities that a view wants to the small tree that it draws.

The others are folded: into a *run* between two cities that are shown, or into the *rest* of a
city's branches. folding.js follows the same rules, as the reader opens and closes folds.
"""

from __future__ import annotations

import collections
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from traffic._views.folding.heavy_paths import NONE, HeavyPaths


class Folded(NamedTuple):
    size: int  # the length of a run, or the branches of a rest
    cities: int
    fans: int


@dataclass(eq=False)
class Shown:
    """A city that is shown. All fans are counts, on the scale of the network's weights."""

    city: int
    first: int  # the top city of the run that leads down to it, or itself
    run: Folded
    rest: Folded
    children: list[Shown] = field(default_factory=list)  # the heaviest first


def fold(paths: HeavyPaths, wanted: Iterable[int], opens_leaves: bool = True) -> list[Shown]:
    """The roots. Their trees have the wanted cities, and those that make them clear.

    With `opens_leaves`, a city that has just one city below it shows that one too.
    """
    cities = set(wanted)
    while True:
        roots = _joined(paths, cities)
        shown = list(in_preorder(roots))
        more = [city for each in shown for city in _called_for(paths, each, opens_leaves)]
        if not more:
            return roots
        cities.update(more, (each.city for each in shown))


def in_preorder(roots: list[Shown]) -> Iterator[Shown]:
    stack = roots[::-1]
    while stack:
        yield (shown := stack.pop())
        stack += shown.children[::-1]


def _called_for(paths: HeavyPaths, shown: Shown, opens_leaves: bool) -> Iterator[int]:
    """A fold of one city or one branch saves nothing. And no branch is shown before a heavier."""
    if shown.run.size == 1:
        yield shown.first
    if not shown.rest.size:
        return
    heavy, firsts = int(paths.heavy[shown.city]), [child.first for child in shown.children]
    if not firsts:
        yield from [heavy] if opens_leaves and shown.rest.cities == 1 else []
    elif paths.total[heavy] > paths.total[firsts[0]]:
        yield heavy
    elif shown.rest.size == 1:
        yield int(paths.sums_of_children[shown.city]) - sum(firsts)


def _joined(paths: HeavyPaths, cities: set[int]) -> list[Shown]:
    """The cities with their roots, and with the junctions where their ways to a root meet."""
    # By heavy path: its cities that are wanted or on a way, and the paths that leave at each.
    stops: dict[int, dict[int, list[int]]] = collections.defaultdict(dict)
    roots = []
    for city in cities:
        below: list[int] = []
        while city != NONE:
            start = int(paths.start[city])
            is_new = start not in stops
            stops[start].setdefault(city, []).extend(below)
            if not is_new:
                break
            city, below = int(paths.parent[start]), [start]
        else:
            roots += below

    def follow(start: int, first: int, sisters: list[Shown]) -> None:
        """Down one heavy path. The run that is under way began at `first`."""
        along = sorted(stops[start], key=paths.depth.__getitem__)
        for city in along:
            leaving = stops[start][city]
            if city not in cities and city == along[-1] and len(leaving) == 1:
                return follow(leaving[0], first, sisters)
            sisters.append(shown := _shown(paths, city, first))
            for other in leaving:
                follow(other, other, shown.children)
            first, sisters = int(paths.heavy[city]), shown.children

    found: list[Shown] = []
    cities = cities.union(roots)
    for root in roots:
        stops[root].setdefault(root, [])
        follow(root, root, found)
    for shown in in_preorder(found):
        shown.children.sort(key=lambda child: (-int(paths.total[child.first]), child.first))
        shown.rest = _rest(paths, shown)
    return found


def _shown(paths: HeavyPaths, city: int, first: int) -> Shown:
    run = Folded(
        int(paths.depth[city] - paths.depth[first]),
        int(paths.cities[first] - paths.cities[city]),
        int(paths.total[first] - paths.total[city]),
    )
    return Shown(city, first, run, Folded(0, 0, 0))


def _rest(paths: HeavyPaths, shown: Shown) -> Folded:
    city, firsts = shown.city, [child.first for child in shown.children]
    return Folded(
        int(paths.branches[city]) - len(firsts),
        int(paths.cities[city]) - 1 - sum(int(paths.cities[first]) for first in firsts),
        int(paths.total[city] - paths.fans[city]) - sum(int(paths.total[each]) for each in firsts),
    )
