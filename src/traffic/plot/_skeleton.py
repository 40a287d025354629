"""Which cities a picture shows: all of a small tree, or the skeleton of a large one."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from traffic._base.arrays import Ints
from traffic._network.analysis import Analysis
from traffic._network.folding.heavy_paths import HeavyPaths, heaviest
from traffic._network.model import hierarchy
from traffic._network.model.forest import rooted
from traffic._network.network import data_of

WHOLE_ROADS = 150  # a network with no more roads than this is shown whole

# The limits of a skeleton, so that it fits a screen.
_ARENA_BRANCHES, _BRANCHES, _DEPTH = 12, 20, 4
_CANDIDATES = 200  # side branches that are considered
_LEAST_SHARE = 0.01  # of all fans, for a side branch to be shown
_LAST_RUN_KEEPS = 0.75  # of its load, so most of the last box's fans lie beyond that city


@dataclass
class Place:
    """A city that is shown. Columns count from the arena, and are negative to its left."""

    city: int
    fans: float  # its own, and those of the cities left out on its arrow and beyond it
    road: int = -1  # the first of its arrow, which has the largest load
    between: int = 0  # how many cities its arrow passes through
    children: list[Place] = field(default_factory=list)
    column: int = 0
    row: float = 0.0
    rows: int = 1  # taken by it and all beyond it


def shown(analysis: Analysis) -> list[Place]:
    """The arena first, and parents before children. A city's heaviest arrow is its first."""
    is_whole = len(analysis.road_loads) <= WHOLE_ROADS
    places = _whole(analysis) if is_whole else _Skeleton(analysis).places()
    for place in places:
        place.children.sort(key=lambda child: (-analysis.road_loads[child.road], child.road))
    return places


def _whole(analysis: Analysis) -> list[Place]:
    data, fans = data_of(analysis.network), analysis.network.fans.tolist()
    order, parents, uplinks = rooted(data, data.labels.position(analysis.arena))
    cities = zip(order.tolist(), uplinks.tolist(), strict=True)
    places = [Place(city, fans[city], road) for city, road in cities]
    for place, parent in zip(places[1:], parents[1:], strict=True):
        places[parent].children.append(place)
    return places


class _Skeleton:
    """The stems that are chosen, in the tree as it hangs from the arena.

    All numbers of cities here are places in the preorder, and a stem goes by its first. The arena
    stands apart, so its heaviest branch starts a stem too.
    """

    def __init__(self, analysis: Analysis) -> None:
        data = data_of(analysis.network)
        self.weights = data.weights
        self.order, self.parents, self.uplinks = rooted(data, data.labels.position(analysis.arena))
        tree = hierarchy.of_preorder(self.parents)
        stems = HeavyPaths(data.weights.own_counts(self.order), tree.only(tree.parents > 0))
        self.below, self.stem_of = stems.total.copy(), stems.stem
        at_arena = self.parents == 0
        self.below[0] = self.below[at_arena].sum()
        stems.start_totals[0] = -1

        self.chosen = heaviest(np.where(at_arena, stems.start_totals, -1), _ARENA_BRANCHES)
        self.pinned: set[int] = set()
        if (root := data.root()) is not None and (place := int((self.order == root).argmax())):
            self.pinned = {place}
            self.chosen = list(dict.fromkeys(self.chosen + stems.starts_above(place)))
        deepest = max(_DEPTH, *map(self.depth, self.chosen))
        for start in heaviest(np.where(at_arena, -1, stems.start_totals), _CANDIDATES):
            is_light = self.below[start] <= _LEAST_SHARE * self.below[0]
            if is_light or len(self.chosen) >= _BRANCHES:
                break
            if self.stem_of[self.parents[start]] in self.chosen and start not in self.chosen:
                self.chosen.append(start)
                if max(map(self.depth, self.chosen)) > deepest:
                    self.chosen.pop()

    def junctions(self, stem: int) -> list[int]:
        """Where chosen stems leave this one, from the arena outwards. A root counts as one."""
        cities = {int(self.parents[start]) for start in self.chosen} | self.pinned
        return sorted(city for city in cities if self.stem_of[city] == stem)

    def depth(self, stem: int) -> int:
        """How many arrows lead from the arena to the end of the stem."""
        arrows = len(self.junctions(stem)) + 1
        while junction := int(self.parents[stem]):
            stem = int(self.stem_of[junction])
            arrows += self.junctions(stem).index(junction) + 1
        return arrows

    def places(self) -> list[Place]:
        found = [self.place(0, 0, 0, self.branches(0))]
        for place in found:
            found += place.children
        return found

    def branches(self, city: int) -> list[tuple[int, Place]]:
        starts = [start for start in self.chosen if self.parents[start] == city]
        return [self.arrow(np.flatnonzero(self.stem_of == start)) for start in starts]

    def arrow(self, stem: Ints) -> tuple[int, Place]:
        """The load into this rest of a stem, and the next city of it that is shown."""
        load = int(self.below[stem[0]])
        ahead = [city for city in self.junctions(self.stem_of[stem[0]]) if city >= stem[0]]
        if ahead:
            steps = int(np.searchsorted(stem, ahead[0]))
            onward = [self.arrow(stem[steps + 1 :])] if steps + 1 < len(stem) else []
            onward += self.branches(ahead[0])
        else:
            steps, onward = int((self.below[stem] >= _LAST_RUN_KEEPS * load).sum()) - 1, []
        return load, self.place(stem[0], stem[steps], steps, onward)

    def place(self, first: int, city: int, between: int, onward: list[tuple[int, Place]]) -> Place:
        left = int(self.below[first]) - sum(load for load, _ in onward)
        return Place(
            city=int(self.order[city]),
            fans=self.weights.one_in_units(left),
            road=int(self.uplinks[first]),
            between=between,
            children=[place for _, place in onward],
        )
