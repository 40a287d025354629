"""The cities that a page keeps of a tree that has too many."""

import numpy as np

from traffic._views.folding.fold import Shown, fold, in_preorder
from traffic.plot._subject import Subject

_SPARE = 32  # cities, for the pinned ones and those that make them clear


class Kept:
    """The heaviest cities and the pinned ones, numbered in preorder.

    Where the way to a pinned city is left out, the last city of that run stands in for all of it.
    """

    def __init__(self, subject: Subject, most: int) -> None:
        self.subject, paths = subject, subject.paths
        self.is_kept = np.ones(subject.count, bool)
        self.runs: dict[int, Shown] = {}  # by stand-in
        if subject.count > most:
            self.is_kept[np.argsort(-paths.total, kind="stable")[max(most - _SPARE, 1) :]] = False
            wanted = [*subject.pinned, *map(self.nearest, subject.pinned)]
            shown = list(in_preorder(fold(paths, wanted)))
            self.is_kept[[each.city for each in shown]] = True
            ends = {int(subject.tree.parents[each.city]): each for each in shown}
            self.runs = {end: each for end, each in ends.items() if not self.is_kept[end]}
        self.places = np.union1d(np.flatnonzero(self.is_kept), np.array([*self.runs], np.int64))
        self.number_of = np.full(subject.count, -1)
        self.number_of[self.places] = np.arange(len(self.places))
        self.parents, self.fans = (
            self.number_of[subject.tree.parents[self.places]],
            paths.fans[self.places],
        )
        for end, below in self.runs.items():
            self.parents[self.number_of[end]] = self.number_of[subject.tree.parents[below.first]]
            self.fans[self.number_of[end]] = below.run.fans

    def nearest(self, place: int) -> int:
        """The lowest city that is kept on the way from this one to the top."""
        places = np.arange(place + 1)
        is_above = place < places + self.subject.paths.cities[: place + 1]
        return int(places[is_above & self.is_kept[: place + 1]][-1])

    def stand_ins(self) -> list[list[int]]:
        """The number of each, and the length and the cities of its run."""
        runs = self.runs.items()
        return [[int(self.number_of[end]), each.run.size, each.run.cities] for end, each in runs]

    def left_out(self) -> list[list[object]]:
        """For each city that has lost branches: its number, theirs, their cities and their fans."""
        parents, paths = self.subject.tree.parents, self.subject.paths
        is_top = ~self.is_kept & self.is_kept[parents]
        is_top[[each.first for each in self.runs.values()]] = False
        tops = np.flatnonzero(is_top)
        losers, which, branches = np.unique(parents[tops], return_inverse=True, return_counts=True)
        cities, fans = np.zeros((2, len(losers)), np.int64)
        np.add.at(cities, which, paths.cities[tops].astype(np.int64))
        np.add.at(fans, which, paths.total[tops])
        numbers = self.number_of[losers].tolist()
        columns = numbers, branches.tolist(), cities.tolist(), map(str, fans.tolist())
        return list(map(list, zip(*columns, strict=True)))
