"""The sums of groups, to compare rows with. A group is a city with all that is below it."""

import functools
from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._building.join.rounding import Rounding
from traffic._building.paths.parent_table import ParentTable
from traffic._model.weights import Rows


class Comparison(NamedTuple):
    """Each array has a line for the rows' own groups, those before them, and those after them."""

    groups: Ints
    sums: Ints
    terms: Ints  # the rows in each sum
    fits: Array


class Sums:
    """Of the rows that are kept. A group's own row is its heading, and stands for all below it."""

    def __init__(self, table: ParentTable, fans: Rows, is_kept: Array) -> None:
        self.table, self.is_kept, self.rounding = table, is_kept, Rounding(fans.sizes)
        self.weights = fans.by_row(len(is_kept))
        self.own = np.zeros(table.count, np.int64)
        weights = self.weights if is_kept.all() else self.weights * is_kept
        np.add.at(self.own, table.owners, weights)
        owners = table.owners if weights.all() else table.owners[weights != 0]
        self.own_rows = np.bincount(owners, minlength=table.count)
        self.terms = table.tree.add_up(self.own_rows.astype(np.int64))
        self.below = table.tree.sums_below(self.own, self.own != 0)

    @functools.cached_property
    def whole(self) -> Ints:
        """Each city's weight with all below it."""
        return np.where(self.own != 0, self.own, self.below)

    def is_covered(self, parents: Ints) -> Array:
        """Whether each has a heading that includes all its children, so that none is a total."""
        own, below = self.own[parents], self.below[parents]
        is_near = self.rounding.explains(own, below, self.terms[parents])
        covers: Array = (own != 0) & ((own >= below) | is_near)
        return covers

    def compare(self, rows: Ints, parents: Ints, named: Ints | None = None) -> Comparison:
        """With the rest of each row's group, and the groups beside it, or else the `named` one."""
        kept = np.flatnonzero(self.is_kept)
        neighbours = np.searchsorted(kept, rows) - 1, np.searchsorted(kept, rows, side="right")
        beside = (self._group_of(kept.take(each, mode="clip"), parents) for each in neighbours)
        groups = np.stack([parents, *beside])
        if named is not None:
            groups = np.where(named >= 0, named, groups)
        weights, is_own = self.weights[rows], groups == parents
        rest = self.below[groups] - weights * self.is_kept[rows]
        sums = np.where(is_own, rest, self.whole[groups])
        terms = self.terms[groups] - is_own * (self.own_rows[groups] + self.is_kept[rows])
        return Comparison(groups, sums, terms, self.rounding.explains(weights, sums, terms))

    def _group_of(self, rows: Ints, parents: Ints) -> Ints:
        """The child of each parent that has the row below it, or else the parent."""
        cities, above = self.table.owners[rows], self.table.parent_of
        while len(deeper := np.flatnonzero(above[cities] > parents)):  # a parent comes first
            cities[deeper] = above[cities[deeper]]
        is_a_group = (above[cities] == parents) & ~self.table.is_leaf[cities]
        return np.where(is_a_group, cities, parents)
