"""The rule for total rows, which docs/hierarchies.md states:

               its name marks it      its name does not
it is the sum  dropped                a note, if its place suggests a total
it is not      kept, with a note      kept
"""

from __future__ import annotations

import collections
import typing
from collections.abc import Iterator

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._network.model.weights import Rows
from traffic._network.paths import total_headings
from traffic._network.paths.parent_table import ParentTable
from traffic._network.paths.total_names import GROUP, form_of, has_a_word
from traffic._network.paths.total_sums import Candidates, Ledger, Place

_ENOUGH_TERMS = 4  # a sum of fewer figures is often matched by chance
_MOST_GROUPS = 0.75
_LARGE_SUM = 1000  # times the common divisor of the weights
_SAMPLE = 1000  # rows
_MOST_TIMES = 10  # that levels of totals may count a row


class Totals:
    """What the rule finds. It goes from the deepest level up, and leaves out what it has dropped.

    The dicts give each row with the group whose total it may be.
    """

    def __init__(self, table: ParentTable, fans: Rows, weights: Ints) -> None:
        self.table, self.ledger = table, Ledger(table, fans, weights)
        self.dropped: dict[int, int] = {}  # apart from headings
        self.doubted: dict[int, int] = {}  # each gets a note, whether it is kept or dropped
        self.headings: list[int] = []  # that are the sums of their groups, if most are
        self._dropped_forms: set[str] = set()
        heading_terms = 0
        for level in reversed(range(table.depths.max())):
            groups = self.ledger.groups_at(level)
            for place in typing.get_args(Place):
                dropped = len(self.dropped)
                for form, family in self._families(self.ledger.candidates(level, place), groups):
                    self._judge(form, family, level, groups)
                if len(self.dropped) > dropped:
                    self.ledger.add_up()
            headings, terms = total_headings.settle(self.ledger, level)
            if len(headings) and len(headings) >= _MOST_GROUPS * groups:
                self.headings += headings.tolist()
                heading_terms += terms
                self._bear_out(level)
        if heading_terms < _ENOUGH_TERMS:
            self.headings = []

    def _families(self, found: Candidates, groups: int) -> Iterator[tuple[str, Candidates]]:
        """Candidates with one form are judged together. Those that can come to nothing are not."""
        fits = (found.fits & self.ledger.is_group[found.groups]).tolist()
        if not any(fits):
            return
        names = map(self.table.names_of, (self.table.owners[found.rows], found.groups))
        families = collections.defaultdict(list)
        for index, form in enumerate(map(form_of, *names)):
            families[form].append(index)
        for form, members in families.items():
            count = sum(fits[member] for member in members)
            if count and (2 * count >= groups or GROUP in form or has_a_word(form)):
                yield form, Candidates(*(column[members] for column in found))

    def _judge(self, form: str, family: Candidates, level: int, groups: int) -> None:
        if self._is_marked(form, family, groups):
            self._drop(form, family, level)
        elif self._place_suggests(family, level, groups):
            self._drop(form, family, level)
            if not self._is_no_chance(family):
                self._doubt(family, family.fits)
        elif GROUP in form or (not level and self._is_at_an_end(family)):
            is_kept = self.ledger.is_kept[family.rows]
            self._doubt(family, is_kept & family.fits_closely & (family.terms > 1))

    def _is_marked(self, form: str, family: Candidates, groups: int) -> bool:
        """By a word, by the name of the totals below it, or by the names of the groups."""
        if has_a_word(form) or (form and form in self._dropped_forms):
            return True
        if GROUP not in form or not (family.terms[family.fits] > 1).any():
            return False
        # North East may stand beside North, and files are often named alike and sized alike.
        return len(family.rows) > 1 or (groups == 1 and self.table.paths.has_levels)

    def _place_suggests(self, family: Candidates, level: int, groups: int) -> bool:
        """It is the sum in most groups of its level, or a sum that ends or starts the table."""
        terms = family.terms[family.fits_closely & (family.terms > 1)].sum()
        if not level:
            follows_totals = bool(self.dropped) and (family.terms[family.fits] > 1).any()
            return self._is_at_an_end(family) and bool(terms >= _ENOUGH_TERMS or follows_totals)
        fitted = np.unique(family.groups[family.fits_closely & self.ledger.is_group[family.groups]])
        return terms >= _ENOUGH_TERMS and len(fitted) >= max(2, _MOST_GROUPS * groups)

    def _is_at_an_end(self, family: Candidates) -> bool:
        """A list of files that is sorted by size may well start with half of all."""
        first, last = self.ledger.kept_rows[[0, -1]]
        rows = family.rows[family.fits]
        return bool(last in rows or (first in rows and self.table.paths.has_levels))

    def _is_no_chance(self, family: Candidates) -> bool:
        """A long figure hardly equals a sum by chance. A round one does, as half of a budget."""
        sums = self.ledger.weights[family.rows[family.fits_closely]]
        largest = int(np.abs(sums).max(initial=0))
        return largest >= _LARGE_SUM * self.ledger.divisor and len(str(largest).rstrip("0")) > 2

    def _drop(self, form: str, family: Candidates, level: int) -> None:
        """The members that fit. The others are doubted."""
        ledger, is_new = self.ledger, self.ledger.is_kept[family.rows]
        ledger.drop(Candidates(*(column[family.fits & is_new] for column in family)))
        for row, group in family.pairs(family.fits & is_new):
            self.dropped[row] = group
            self.doubted.pop(row, None)
        self._dropped_forms.add(form)
        self._doubt(family, ledger.is_kept[family.rows])
        self._bear_out(level)

    def _doubt(self, family: Candidates, among: Array) -> None:
        self.doubted.update(family.pairs(among))

    def _bear_out(self, level: int) -> None:
        """A grand total that fits shows that the rows below it were rightly dropped."""
        if not level:
            for row in self.doubted.keys() & self.dropped:
                del self.doubted[row]


def may_have_totals(table: ParentTable, fans: Rows, weights: Ints) -> bool:
    """A quick look. Small groups show in the first rows, and large ones in the heaviest or last."""
    if len(table.owners) <= 2 * _SAMPLE:
        return True
    head = Totals(table.head(_SAMPLE), fans, weights[:_SAMPLE])
    if head.dropped or head.headings:
        return True
    sums = table.subtree_sums(weights)
    for row in (int(np.abs(weights).argmax()), len(weights) - 1):
        # Each level of totals counts the rows of a group once more.
        around = set(_groups_of(table, row))
        beside = {city for other in (row - 1, row + 1) for city in _groups_of(table, other)}
        for cities, least in ((around, 2), (beside - around, 1)):
            times = sums[list(cities)] / (weights[row] or np.inf)
            is_whole = np.abs(times - np.rint(times)) < 0.01
            if (is_whole & (np.rint(times) >= least) & (times < _MOST_TIMES)).any():
                return True
    return False


def _groups_of(table: ParentTable, row: int) -> Iterator[int]:
    city = int(table.owners[row % len(table.owners)])
    if not table.is_leaf[city]:
        yield city
    while city:
        yield (city := int(table.parents[city - 1]))
