"""Rows of paths or levels that are the sums of other rows. They are found by arithmetic."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Floats, Ints
from traffic._network.join import notes
from traffic._network.model.weights import Rows
from traffic._network.paths.parent_table import ParentTable
from traffic._network.paths.total_places import ENOUGH, Fit, Groups, Ledger

_DEEPEST = 8  # the groups of deeper levels are not tried
_SAMPLE = 1000  # rows
_NO_ROWS = np.empty(0, np.int64)


class Totals(NamedTuple):
    """Rows, by their numbers."""

    rows: Ints = _NO_ROWS
    misfits: Ints = _NO_ROWS  # each starts a group that has no total, though the others have one
    points: int = 0
    leave_own_fans: bool = False  # the other rows are shown to hold no subtotals
    is_footer: bool = False  # the one row is a sum of subtotals


def found_in(table: ParentTable, fans: Rows) -> Totals:
    weights = fans.by_row(len(table.owners))
    found = Totals()
    if _may_have_totals(table, fans, weights):
        found = _Search(table, fans, weights).best()
    if not found.leave_own_fans and _ends_in_a_sum(table, weights):
        return Totals(np.array([len(weights) - 1]), is_footer=True)
    return found


def unlike_subtotals(table: ParentTable, fans: Rows, found: Totals) -> Ints:
    """Those totals of cities that cannot stay, as an ordinary subtotal does.

    Such a total includes other rows of its own city, or rounding has left it too light.
    """
    weights = fans.by_row(len(table.owners))
    has_several = np.bincount(table.owners[weights != 0], minlength=table.count) > 1
    totals = found.rows
    if not len(totals) and (has_several & ~table.is_leaf).any():
        totals = _Search(table, fans, weights).own_totals()
    if not len(totals):
        return totals
    cities, stated = table.owners[totals], weights[totals]
    weights[totals] = 0
    below = table.subtree_sums(weights)[cities]
    is_too_light = (stated < below) & bool(table.paths.titles) & ~has_several[cities]
    # A city whose rows come in several runs may have another total that did not fit.
    heaviest = np.zeros(table.count)
    np.maximum.at(heaviest, cities, stated)
    wholes = np.array([heaviest, np.bincount(cities, stated, table.count)])[:, cities]
    is_whole = np.isclose(wholes, below, rtol=0.01, atol=2).any(axis=0)
    return totals[is_too_light | (has_several[cities] & is_whole)]


class _Search:
    """From the deepest level up. Rows that are found to be totals are left out above."""

    def __init__(self, table: ParentTable, fans: Rows, weights: Floats) -> None:
        self.table = table
        self.depths = table.depths
        self.ledger = Ledger(
            table,
            weights,
            self.depths[table.owners],
            noise=1e-9 if fans.sizes.unrounded is None else 1e-6,
            very_near=0.001 if fans.sizes.whole else 0.01,
        )
        self.levels = range(min(int(self.depths.max()), _DEEPEST) - 1, -1, -1)
        self.cities_at = functools.cache(self._cities_at)
        self.has_doubts = False

    def best(self) -> Totals:
        """Weak evidence at one level counts only if the sums above it bear it out."""
        cautious = self._climb(eager=False)
        if not self.has_doubts:
            return cautious
        return max(cautious, self._climb(eager=True), key=lambda totals: totals.points)

    def own_totals(self) -> Ints:
        """Each row that is the sum of all else in and below its city, however few there are."""
        is_left = np.ones(len(self.table.owners), bool)
        for level in self.levels:
            fit = next(self._groups(np.flatnonzero(is_left), level)).own(is_strict=True)
            is_left[fit.totals[~self.table.is_leaf[self.table.owners[fit.totals]]]] = False
        return np.flatnonzero(~is_left)

    def _climb(self, eager: bool) -> Totals:
        is_left = np.ones(len(self.table.owners), bool)
        taken: list[Fit] = []
        sure = Totals()
        for level in self.levels:
            fits = self._fits(np.flatnonzero(is_left), level, _credit(taken, is_own=False) > 0)
            fit = max(fits, key=lambda fit: fit.points if len(fit.totals) else -1)
            if fit.points < 0 or not len(fit.totals):
                continue
            is_sure = fit.points + _credit(taken, fit.is_own) >= ENOUGH
            self.has_doubts |= not is_sure
            if is_sure or eager:
                taken.append(fit)
                is_left[fit.totals] = False
            if is_sure:
                sure = Totals(
                    np.flatnonzero(~is_left),
                    np.concatenate([each.misfits for each in taken]),
                    sum(each.points for each in taken),
                    not all(each.is_own for each in taken),
                )
        return sure

    def _fits(self, rows: Ints, level: int, has_credit: bool) -> Iterator[Fit]:
        """The likeliest first."""
        for index, groups in enumerate(self._groups(rows, level)):
            yield groups.own()
            if level and not index:
                yield from groups.beside()
            yield from groups.inside(has_credit)

    def _groups(self, rows: Ints, level: int) -> Iterator[Groups]:
        """As the rows stand, and then with each city's rows brought together."""
        tops, branches = self.cities_at(level), self.cities_at(level + 1)
        yield (runs := Groups(self.ledger, rows, level, tops, branches))
        if len(np.unique(runs.tops[runs.starts])) < len(runs.starts):
            gathered = rows[np.argsort(runs.tops, kind="stable")]
            yield Groups(self.ledger, gathered, level, tops, branches)

    def _cities_at(self, level: int) -> Ints:
        tree = self.table.tree
        below = tree.only(self.depths[tree.children] > level)
        return below.pass_down(np.arange(self.table.count, dtype=np.int64))[self.table.owners]


def _credit(below: list[Fit], is_own: bool) -> int:
    """That cities have subtotals is no sign that some other city is only a total."""
    return sum(fit.points for fit in below if is_own or not fit.is_own)


def _may_have_totals(table: ParentTable, fans: Rows, weights: Floats) -> bool:
    """A quick look. Small groups show in the first rows, and large ones in the heaviest row."""
    if len(weights) <= 2 * _SAMPLE:
        return len(weights) > 2
    if len(_Search(table.head(_SAMPLE), fans, weights[:_SAMPLE]).best().rows):
        return True
    row = int((weights if fans.negative is None else np.abs(weights)).argmax())
    sums = table.subtree_sums(weights)
    if not weights[row]:
        return False
    # Each level of totals counts the rows of a group once more.
    around = set(_ancestors(table, row))
    beside = {city for other in (row - 1, row + 1) for city in _ancestors(table, other)} - around
    for cities, least in ((around, 2), (beside, 1)):
        times = sums[list(cities)] / weights[row]
        is_whole = np.abs(times - np.rint(times)) < 0.01
        if (is_whole & (np.rint(times) >= least) & (times < _DEEPEST + 2)).any():
            return True
    return False


def _ancestors(table: ParentTable, row: int) -> Iterator[int]:
    """Of the row's city, which is among them unless it is a leaf."""
    city = int(table.owners[row % len(table.owners)])
    if not table.is_leaf[city]:
        yield city
    while city:
        yield (city := int(table.parents[city - 1]))


def _ends_in_a_sum(table: ParentTable, weights: Floats) -> bool:
    """Whether the last row is the sum of the highest rows, which are subtotals, as in `du -c`."""
    city = table.owners[-1]
    if not (table.is_leaf[city] and table.parents[city - 1] == 0 and weights[-1] == weights.max()):
        return False
    has_row = np.bincount(table.owners[:-1], minlength=table.count).astype(np.int64)
    is_highest = (table.tree.add_down(has_row.copy()) == has_row)[table.owners[:-1]]
    if is_highest.all() or weights[:-1][is_highest].sum() != weights[-1]:
        return False
    is_named = len(notes.spelled_so(table.last_steps(table.owners[-1:]), notes.TOTAL))
    return bool(is_named or is_highest.sum() >= ENOUGH)
