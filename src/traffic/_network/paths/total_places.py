"""Where the groups of one level have their total rows, if they have any.

A group is a run of rows that share their first steps. Its total equals the sum of its other rows,
and stands in the same place in each group. Each place earns points for the groups that fit it.
"""

from __future__ import annotations

import collections
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, Floats, Ints
from traffic._base.spelling import fold
from traffic._network.join import notes
from traffic._network.paths.parent_table import ParentTable

ENOUGH = 4  # points. A misfit costs as many.
_MANY_ROWS = 4  # a sum of so many is enough by itself, and one of two or three is half of that
_MOST_FOR_SINGLES = 2  # groups of one row only follow suit
_NEAR = 0.05  # a rounded total that is off by a greater share is no evidence


class Ledger(NamedTuple):
    """All the rows of a table. The arrays run beside them."""

    table: ParentTable
    weights: Floats  # with their signs, in units of the last digit
    depths: Ints
    noise: float  # the share by which a sum of floats may be off
    very_near: float  # the share by which a rounded total may be off, and be as good as exact


class Fit(NamedTuple):
    """The totals in one place, at one level."""

    points: int
    is_own: bool  # each is a row of its group's own city, and so makes no city
    totals: Ints  # rows
    misfits: Ints  # the first row of each group that has no such total


class Groups:
    """The runs of `rows` at a level. `tops` and `branches` run beside all rows.

    They have each row's city at this level and at the next, or its own if the row ends sooner.
    """

    def __init__(self, ledger: Ledger, rows: Ints, level: int, tops: Ints, branches: Ints) -> None:
        self.ledger, self.rows, self.level = ledger, rows, level
        self.tops, self.branches = tops[rows], branches[rows]
        self.weights, self.depths = ledger.weights[rows], ledger.depths[rows]
        self.owners = ledger.table.owners[rows]
        self.starts = np.flatnonzero(np.diff(self.tops, prepend=-1))
        self.sizes = np.diff(self.starts, append=len(rows))
        self.sums = np.add.reduceat(self.weights, self.starts)
        self.filled = self._count(self.weights != 0)
        self.has_children = self._count(self.depths > level) > 0
        # The sizes of files are often alike, so among cut paths the names must agree too.
        self.is_typed = ledger.table.paths.has_levels

    def own(self, is_strict: bool = False) -> Fit:
        """As ROLLUP writes them. If real blanks give the city more rows, it is the heaviest.

        The rows with a blank level have a total of their own, which then lands in the same city.
        A strict fit allows neither that nor rounding.
        """
        is_own = self.depths == self.level
        totals = self._heaviest(is_own)
        is_own[totals[totals >= 0]] = False
        inner = self._heaviest(is_own)
        rest = self.sums - self.weights[totals]
        has_inner = self.is_typed & (inner >= 0) & ~self._is_near(totals, rest, self.filled - 1)
        rest -= np.where(has_inner, self.weights[inner], 0)
        others = self.filled - 1 - has_inner
        fits = (totals >= 0) & self._is_near(totals, rest, others)
        is_exact = np.abs(self.weights[totals] - rest) <= self.ledger.noise * np.abs(rest)
        fits &= is_exact & ~has_inner if is_strict else is_exact | ~has_inner
        fits &= (self.has_children | self.is_typed) & (self.sizes > 1)
        found = self._scored(totals, rest, np.where(has_inner, np.minimum(others, 2), others), fits)
        inner_totals = self.rows[inner[fits & has_inner]]
        return found._replace(is_own=True, totals=np.append(found.totals, inner_totals))

    def inside(self, has_credit: bool) -> Iterator[Fit]:
        """First or last in the group, or wherever sorting has put a name such as All."""
        table = self.ledger.table
        leaves = table.tree.add_up(table.is_leaf.astype(np.int64))
        is_alone = (self.depths > self.level) & table.is_leaf[self.owners]
        is_alone &= leaves[self.branches] == 1 if self.is_typed else self.branches == self.owners
        for ends in (self.starts + self.sizes - 1, self.starts):
            yield self._inside(np.where(is_alone[ends], ends, -1), by_name=not self.is_typed)
        if has_credit or self.has_children.sum() > 1:
            yield self._inside(self._heaviest(is_alone), by_name=True)

    def beside(self) -> Iterator[Fit]:
        """Just after the group or just before it, in a row that has no more steps than its city."""
        is_leaf = self.ledger.table.is_leaf[self.owners]
        may_be = np.append(
            (self.depths <= self.level) & is_leaf | (self.depths < self.level), False
        )
        for totals in (self.starts + self.sizes, self.starts - 1):
            fits = may_be[totals]
            totals = np.where(fits, totals, -1)
            fits &= self._is_near(totals, self.sums, self.filled)
            if not self.is_typed:
                fits = self._named_alike(totals, fits)
            found = self._scored(totals, self.sums, self.filled, fits & self.has_children)
            found = self._unless_alone(found)
            if found.points >= 0 and len(found.totals):
                found = self._with_childless(found, totals, fits & ~self.has_children)
            yield found

    def _inside(self, totals: Ints, by_name: bool) -> Fit:
        rest, others = self.sums - self.weights[totals], self.filled - (self.weights[totals] != 0)
        fits = (totals >= 0) & (self.sizes > 1) & self._is_near(totals, rest, others)
        if by_name and self.level:
            fits = self._named_alike(totals, fits)
        found = self._scored(totals, rest, others, fits)
        if self.level == 0 and fits[0]:
            return found._replace(points=self._for_a_footer(int(totals[0]), found.points))
        return self._unless_alone(found)

    def _unless_alone(self, found: Fit) -> Fit:
        """One group is too few to show a place, unless it is the whole table."""
        if len(found.totals) != 1:
            return found
        return found._replace(points=min(found.points, ENOUGH // 2 if self.is_typed else -1))

    def _named_alike(self, totals: Ints, fits: Array) -> Array:
        """Those that fit, if their names are the same apart from that of the group."""
        if not fits.any():
            return fits
        cities, names = (
            self._names(self.tops[self.starts[fits]]),
            self._names(self.owners[totals[fits]]),
        )
        forms = [_form(name, city) for name, city in zip(names, cities, strict=True)]
        commonest = collections.Counter(forms).most_common(1)[0][0]
        alike = fits.copy()
        alike[fits] = [form == commonest for form in forms]
        return alike

    def _for_a_footer(self, total: int, points: int) -> int:
        """The whole table is one group, so its name and its shape count too."""
        table, is_other = self.ledger.table, np.arange(len(self.rows)) != total
        if len(notes.spelled_so(table.last_steps(self.owners[[total]]), notes.TOTAL)):
            return points + ENOUGH // 2
        if not self.is_typed and total == 0:  # a list that is sorted by size starts so
            return -1
        if len(np.unique(self.branches[is_other])) == 1:  # it may be a sister of the same weight
            return points if self._stands_out(total) and self._has_only_leaves() else min(points, 1)
        return points + (ENOUGH // 2 if points and self._stands_out(total) else 0)

    def _stands_out(self, total: int) -> bool:
        is_shortest = (self.depths <= self.depths[total]).sum() == 1
        return bool(is_shortest and self.ledger.table.paths.titles)

    def _has_only_leaves(self) -> bool:
        table = self.ledger.table
        return bool(table.is_leaf[table.owners].all())

    def _with_childless(self, found: Fit, totals: Ints, fits: Array) -> Fit:
        """Beside a city with no children, a row of the same weight needs the name of a total."""
        fits = fits & ~np.isin(self.rows[self.starts], found.totals)
        rows = self.rows[totals[fits]]
        owners = self.ledger.table.owners
        known = set(self._names(owners[found.totals]))
        pairs = zip(
            self._names(self.tops[self.starts[fits]]), self._names(owners[rows]), strict=True
        )
        is_total = [name in known or _form(name, city) != name for city, name in pairs]
        return found._replace(totals=np.union1d(found.totals, rows[np.array(is_total, bool)]))

    def _scored(self, totals: Ints, rest: Floats, others: Ints, fits: Array) -> Fit:
        if not fits.any():
            return Fit(-1, False, self.rows[:0], self.rows[:0])
        weights = self.weights[totals]
        error, size = np.abs(weights - rest), np.abs(weights)
        points = np.select([others >= _MANY_ROWS, others >= 2], [ENOUGH, ENOUGH // 2])
        points = np.select(
            [error <= self.ledger.very_near * size, error <= _NEAR * size], [points, points // 2]
        )
        counted = fits & self.has_children & (size > 0)
        singles = min(len(np.unique(weights[counted & (others == 1)])), _MOST_FOR_SINGLES)
        misfits = self.rows[self.starts[~fits & self.has_children & (self.filled >= 2)]]
        earned = int(points[counted].sum()) + singles - ENOUGH * len(misfits)
        return Fit(earned, False, self.rows[totals[fits]], misfits)

    def _is_near(self, totals: Ints, rest: Floats, others: Ints) -> Array:
        """The errors of rounding mostly cancel, so theirs grows with the root of their number."""
        rounding = np.where(others >= 2, np.sqrt(np.abs(others) + 1), 0)
        slack = np.maximum(rounding, self.ledger.noise * np.abs(rest))
        is_near: Array = np.abs(self.weights[totals] - rest) <= slack
        return is_near

    def _heaviest(self, among: Array) -> Ints:
        """Of each group's rows, or -1."""
        sizes = np.where(among, np.abs(self.weights), -1)
        is_top = among & (sizes == np.maximum.reduceat(sizes, self.starts).repeat(self.sizes))
        return np.maximum.reduceat(np.where(is_top, np.arange(len(among)), -1), self.starts)

    def _count(self, mask: Array) -> Ints:
        return np.add.reduceat(mask.astype(np.int64), self.starts)

    def _names(self, cities: Ints) -> list[str]:
        return [fold(str(step)) for step in self.ledger.table.last_steps(cities)]


def _form(name: str, city: str) -> str:
    """The name of a total, without that of its city: North Total and South Total are alike."""
    return f" {name} ".replace(f" {city} ", " ", 1).strip()
