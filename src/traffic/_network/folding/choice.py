"""Which cities an outline with no limit shows: those where the heavy branches part."""

from __future__ import annotations

import collections
import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Ints
from traffic._network.folding.heavy_paths import NONE, HeavyPaths, heaviest
from traffic._network.outline.rooted_forest import RootedForest

_LINES, _MOST_LINES = 40, 42  # the second is for the way to the arena
_DEEPEST = 12  # indents
_SHORT_RUN = 2  # cities, which are shown in full
_CANDIDATES = 120
# Of all fans. A lighter branch is shown only if its parent is, and a city that is no junction only
# if it has many fans of its own.
_LEAST_BRANCH, _LEAST_OWN = 0.005, 0.02
_TIMES_THE_MEAN = 3


class Shown(NamedTuple):
    """A line of the outline. `above` is the nearest city above it that has one, or NONE."""

    city: int
    above: int


def all_of(hanging: RootedForest, rows: Ints) -> list[Shown]:
    return list(map(Shown, rows.tolist(), hanging.stems.parent[rows].tolist()))


def chosen(hanging: RootedForest) -> list[Shown]:
    """A city comes before those below it."""
    stems = hanging.stems
    if len(stems.fans) <= _LINES and stems.depth.max() <= _DEEPEST:
        return all_of(hanging, hanging.rows(None, None))
    totals, own = hanging.comparable(stems.start_totals), hanging.comparable(stems.fans)
    whole = own.sum()
    candidates = [(totals[city], city) for city in heaviest(totals, _CANDIDATES)]
    many = whole * max(_LEAST_OWN, _TIMES_THE_MEAN / len(own))
    candidates += [(own[city], city) for city in heaviest(own, _LINES) if own[city] > many]
    choice = _Choice(stems, {})
    candidates.sort(key=lambda pair: (-pair[0], stems.depth[pair[1]]))
    for weight, city in candidates:
        if choice.lines >= _LINES:
            break
        parent = int(stems.parent[city])
        if parent == NONE:
            choice = _with_tree(choice, city, hanging.arena_of(city))
        elif choice.has_tree_of(city) and (weight >= _LEAST_BRANCH * whole or choice.has(parent)):
            tried = choice.with_cities([city])
            choice = tried if tried.fits(_LINES) else choice
    return choice.shown + _last_branches(choice)


def _with_tree(choice: _Choice, root: int, arena: int) -> _Choice:
    tried = choice.with_cities([root, arena])
    if choice.shown:
        return tried if tried.fits(_LINES) else choice
    return tried if tried.lines <= _MOST_LINES else choice.with_cities([root])


def _last_branches(choice: _Choice) -> list[Shown]:
    """Where just one branch is left out, its name takes no more room than "1 more"."""
    stems, shown = choice.stems, {line.city for line in choice.shown}
    parents = [
        city
        for city, count in choice.below.items()
        if city != NONE and count == stems.branches[city] - 1
    ]
    if not parents:
        return []
    is_parent = np.zeros(len(stems.fans), bool)
    is_parent[parents] = True
    children = stems.tree.children[is_parent.take(stems.tree.parents)].tolist()
    left_out = (city for city in children if city not in shown and stems.stem[city] == city)
    return [Shown(city, int(stems.parent[city])) for city in left_out]


class _Choice:
    """The cities that must be shown on each stem, and the lines that follow from them."""

    def __init__(self, stems: HeavyPaths, wanted: dict[int, frozenset[int]]) -> None:
        self.stems, self.wanted = stems, wanted
        self.junctions = {int(stems.parent[start]) for start in wanted}
        self.shown = [line for start in wanted for line in self._along(start)]
        self.below = below = collections.Counter(line.above for line in self.shown)
        left_out = sum(
            count < stems.branches[city] for city, count in below.items() if city != NONE
        )
        self.lines = len(self.shown) + left_out

    def has(self, city: int) -> bool:
        return any(line.city == city for line in self.shown)

    def has_tree_of(self, city: int) -> bool:
        return self.stems.starts_above(city)[-1] in self.wanted

    def fits(self, lines: int) -> bool:
        indents = {NONE: -1}
        for city, above in self.shown:
            indents[city] = indents[above] + 1
        return self.lines <= lines and max(indents.values()) <= _DEEPEST

    def with_cities(self, cities: Iterable[int]) -> _Choice:
        wanted = self.wanted.copy()
        for city in cities:
            starts = self.stems.starts_above(city)
            junctions = [city, *(int(self.stems.parent[start]) for start in starts[:-1])]
            for start, junction in zip(starts[::-1], junctions[::-1], strict=True):
                wanted[start] = wanted.get(start, frozenset()) | {start, junction}
        return _Choice(self.stems, wanted)

    def _along(self, start: int) -> Iterator[Shown]:
        stems = self.stems
        cities = sorted(self.wanted[start], key=stems.depth.__getitem__)
        yield Shown(start, int(stems.parent[start]))
        for above, city in itertools.pairwise(cities):
            if stems.depth[city] - stems.depth[above] <= _SHORT_RUN + 1:
                while (step := int(stems.heavy[above])) != city:
                    yield Shown(step, above)
                    above = step
            yield Shown(city, above)
        if cities[-1] in self.junctions:  # its heavy child outweighs the branch that leaves here
            yield Shown(int(stems.heavy[cities[-1]]), cities[-1])
