"""Which rows equal the sum of a group. A group is a city with all that is below it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._network.model.weights import Rows
from traffic._network.paths.parent_table import ParentTable

_FLOAT_NOISE, _DECIMAL_NOISE = 1e-6, 1e-9  # the share by which a sum that floats made may be off
_MOST_ROUNDING, _CLOSE_ROUNDING = 0.1, 0.005  # shares of a total


Place = Literal["inside", "after", "before"]


class Candidates(NamedTuple):
    """Rows that may be the totals of groups. The arrays run beside each other."""

    rows: Ints
    groups: Ints
    terms: Ints  # how many figures the group's sum has
    fits: Array  # the row is that sum, apart from rounding
    fits_closely: Array  # so closely that it is evidence by itself
    adds_every_row: Array  # it fits only if no row of the group is a subtotal

    def pairs(self, among: Array) -> Iterator[tuple[int, int]]:
        """Some rows, each with its group."""
        return zip(self.rows[among].tolist(), self.groups[among].tolist(), strict=True)


class Ledger:
    """The sums of the rows that are kept so far. A city's own row is its heading, or subtotal."""

    def __init__(self, table: ParentTable, fans: Rows, weights: Ints) -> None:
        self.table, self.weights = table, weights
        self.divisor = int(np.gcd.reduce(weights))
        self.rounded_to = 10 ** (len(str(self.divisor)) - len(str(self.divisor).rstrip("0")))
        self.noise = _DECIMAL_NOISE if fans.sizes.unrounded is None else _FLOAT_NOISE
        self.is_kept = np.ones(len(weights), bool)
        self.has_own_fans = np.zeros(table.count, bool)  # its rows are shown to be no subtotal
        self.parents = np.append(0, table.parents)
        self.leaves = self._leaves()
        self.is_group = ~table.is_leaf
        self.is_group[self.leaves[self.leaves > 0]] = False
        self.add_up()

    def add_up(self) -> None:
        table = self.table
        self.kept_rows = np.flatnonzero(self.is_kept)
        owners, weights = table.owners[self.kept_rows], self.weights[self.kept_rows]
        self.own = np.zeros(table.count, np.int64)
        np.add.at(self.own, owners, weights)
        self.has_heading = (self.own != 0) & ~self.has_own_fans
        self.own_terms = np.bincount(owners[weights != 0], minlength=table.count)
        self.below = table.tree.sums_below(self.own, self.has_heading)
        self.terms = table.tree.sums_below(self.own_terms.astype(np.int64), self.has_heading)
        self.every_row = table.tree.add_up(self.own.copy())
        self.sizes = table.tree.add_up(np.bincount(owners, minlength=table.count).astype(np.int64))
        # A heading that adds up its children shows that none is a total. In `du` it weighs more.
        covers = self.own == self.below if table.paths.has_levels else self.own >= self.below
        self.is_a_part = (self.has_heading & covers)[self.parents]
        self.is_a_part[0] = False

    def _leaves(self) -> Ints:
        """Each row's city if that is a leaf, or else 0. The one row of All/All is the leaf All."""
        table = self.table
        leaves = np.where(table.is_leaf[table.owners], table.owners, 0)
        names, sizes = table.names.cities, table.subtree_sums(np.ones(len(leaves), np.int64))
        repeats = (names == names[self.parents]) & (sizes[self.parents] == 1) & (self.parents > 0)
        tops = table.tree.only(repeats[table.tree.children]).pass_down(
            np.arange(table.count, dtype=np.int64)
        )
        return tops[leaves]

    def drop(self, totals: Candidates) -> None:
        """The sums are out of date until `add_up`."""
        self.is_kept[totals.rows] = False
        if totals.adds_every_row.any():
            is_plain = np.zeros(self.table.count, np.int64)
            is_plain[totals.groups[totals.adds_every_row]] = 1
            self.has_own_fans |= self.table.tree.add_down(is_plain) > 0

    def groups_at(self, level: int) -> int:
        return int((self.is_group & (self.table.depths == level) & (self.sizes > 0)).sum())

    def candidates(self, level: int, place: Place) -> Candidates:
        """The heavy leaves inside each group of this level, or the leaves just beside it."""
        rows, groups = self._inside(level) if place == "inside" else self._beside(level, place)
        weights = self.weights[rows]
        inside = weights * (place == "inside")
        terms = self.terms[groups] - (inside != 0)
        as_subtotals = np.abs(weights - (self.below[groups] - inside))
        to_heading = np.where(self.has_heading[groups], np.abs(weights - self.own[groups]), np.inf)
        as_subtotals = np.minimum(as_subtotals, to_heading)
        as_own_fans = np.abs(weights - (self.every_row[groups] - inside))
        fits, closely = self.is_near(np.minimum(as_subtotals, as_own_fans), weights, terms)
        return Candidates(rows, groups, terms, fits, closely, as_own_fans < as_subtotals)

    def _inside(self, level: int) -> tuple[Ints, Ints]:
        rows = self.kept_rows[self.table.depths[self.leaves[self.kept_rows]] == level + 1]
        leaves, weights = self.leaves[rows], self.weights[rows]
        groups = self.parents[leaves]
        is_heavy = np.abs(weights) >= np.abs(self.below[groups] - weights) // 2
        may_be = is_heavy & (self.sizes[groups] > 1) & ~self.is_a_part[leaves]
        return rows[may_be], groups[may_be]

    def _beside(self, level: int, place: Place) -> tuple[Ints, Ints]:
        """A leaf is a group too, if the row beside it weighs the same."""
        table = self.table
        groups = np.flatnonzero((table.depths == level) & (self.sizes > 0))
        index = np.searchsorted(self.kept_rows, table.opening_rows[groups])
        index += self.sizes[groups] if place == "after" else -1
        rows = self.kept_rows.take(index, mode="clip")
        leaves = self.leaves[rows]
        is_blank = (table.owners[rows] == 0) & table.has_made_root & (self.own_terms[0] > 1)
        may_be = ((leaves > 0) & (table.depths[leaves] <= level)) | is_blank
        may_be &= (index >= 0) & (index < len(self.kept_rows)) & ~self.is_a_part[leaves]
        may_be &= ~table.is_leaf[groups] | (self.weights[rows] == self.own[groups])
        return rows[may_be], groups[may_be]

    def is_near(self, errors: Array, totals: Ints, terms: Ints) -> tuple[Array, Array]:
        """Whether rounding explains the errors, and whether they are very small too.

        The errors of rounding mostly cancel, so their sum grows with the root of their number.
        """
        sizes, errors = np.abs(totals), np.abs(errors)
        is_exact = errors <= self.noise * sizes
        is_rounded = (terms > 1) & (errors <= self.rounded_to * np.sqrt(np.abs(terms) + 1))
        fits = is_exact | (is_rounded & (errors < _MOST_ROUNDING * sizes))
        return fits, fits & (errors <= _CLOSE_ROUNDING * sizes)
