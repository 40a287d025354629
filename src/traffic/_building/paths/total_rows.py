"""The rule for total rows: one with a total's name is checked and dropped, and a doubt is refused.

docs/hierarchies.md states it for users.
"""

import collections
import re

import numpy as np

from traffic._base.arrays import Array, Ints, first_true
from traffic._base.errors import TrafficError, quoted
from traffic._base.spelling import as_option
from traffic._base.total_words import HAS_A_WORD
from traffic._building.join.subtotal_signs import SAY_WHICH
from traffic._building.paths import headings
from traffic._building.paths.parent_table import ParentTable
from traffic._building.paths.reading import Reading
from traffic._building.paths.total_names import NO_GROUP, groups_named, pattern_for
from traffic._building.paths.total_sums import Comparison, Sums
from traffic._model.weights import Rows, ones

_HEAVIEST = 1000  # rows. A total outweighs its rows, so a long table has some among these.
_MOST_GROUPS = 0.75


def kept_rows(table: ParentTable, fans: Rows | None, reading: Reading) -> Array:
    """All but the totals that --subtotals drops. Raises if any other row may be a total."""
    if reading.subtotals is False and not reading.total_rows:
        return np.ones(len(table.owners), bool)
    return _Search(table, fans, reading).kept_rows()


class _Search:
    def __init__(self, table: ParentTable, fans: Rows | None, reading: Reading) -> None:
        self.table, self.reading, self.has_fans = table, reading, fans is not None
        self.fans = fans or Rows(ones(len(table.owners)))
        self.sums = Sums(table, self.fans, np.ones(len(table.owners), bool))
        self.patterns: list[str] = []  # of the rows that have a total's name

    def kept_rows(self) -> Array:
        reading, whole = self.reading, self.sums
        if reading.subtotals is None and self.has_fans:
            headings.refuse_if_subtotals(whole, self.fans)
        if reading.total_rows == []:
            return whole.is_kept
        heaviest = _heaviest(whole.weights)
        self._drop_named(np.arange(len(whole.weights)) if reading.subtotals else heaviest)
        if reading.total_rows is None and self.has_fans:
            self._refuse_sums(*self._leaves(heaviest[self.sums.is_kept[heaviest]]))
            self._refuse_a_group_of_totals()
            if reading.subtotals:
                headings.refuse_several(self.sums)
        return self.sums.is_kept

    def _leaves(self, rows: Ints) -> tuple[Ints, Ints]:
        """The rows that could be totals, and their cities. All/All counts as the leaf All."""
        table, above = self.table, self.table.parent_of
        rows = rows[table.is_leaf[table.owners[rows]]]
        cities = table.owners[rows]
        is_a_link = (np.bincount(table.parents, None, table.count) == 1) & (self.sums.own == 0)
        is_a_link[0] = False
        while len(inner := np.flatnonzero(is_a_link[above[cities]])):
            cities[inner] = above[cities[inner]]
        may_be = np.ones(len(rows), bool)
        if self.reading.subtotals:
            may_be = ~self.sums.is_covered(above[cities])
        elif table.rows.skipped is not None:
            may_be = ~table.rows.skipped[rows]
        return rows[may_be], cities[may_be]

    def _drop_named(self, among: Ints) -> None:
        table, reading = self.table, self.reading
        rows, cities = self._leaves(among)
        groups = groups_named(table, cities)
        is_named = groups != NO_GROUP
        if is_named.any() and not table.paths.has_levels:
            is_named &= ~self._may_be_files(rows, table.parent_of[cities])
        rows, cities, groups = rows[is_named], cities[is_named], groups[is_named]
        if not len(rows):
            return
        is_kept = self.sums.is_kept.copy()
        is_kept[rows] = False
        if not is_kept.any():  # there is nothing that they could add up
            return
        sums = Sums(table, self.fans, is_kept)
        found = sums.compare(rows, table.parent_of[cities], groups)
        is_sum = np.asarray(found.fits.any(axis=0) & self.has_fans)
        if (
            reading.as_written
            and not is_sum.any()
            and (reading.total_rows or not reading.subtotals)
        ):
            return
        self.sums, self.patterns = (
            sums,
            self._patterns(cities, np.where(groups < 0, cities, groups)),
        )
        drops = reading.subtotals and reading.total_rows is None
        if (entry := first_true(~is_sum) if drops else 0) is not None:
            cause = f"has a total's name, and {self._compared(rows[entry], found, entry)}"
            raise self._doubt(rows[entry], cause, self.patterns[entry])

    def _may_be_files(self, rows: Ints, parents: Ints) -> Array:
        """Inside a folder any name is usual, so there a total must outweigh the other rows."""
        table, weights = self.table, self.sums.weights
        heaviest = np.zeros(table.count, np.int64)
        np.maximum.at(heaviest, table.parent_of[table.owners], weights)
        is_usual = (
            (weights[rows] < heaviest[parents]) | table.paths.is_listing | (not self.has_fans)
        )
        return np.asarray(is_usual & ((parents > 0) | (not table.has_made_root)))

    def _refuse_sums(self, rows: Ints, cities: Ints) -> None:
        """A row that is the sum of a group may be so by chance. It takes a second sign."""
        table, parents = self.table, self.table.parent_of[cities]
        found = self.sums.compare(rows, parents)
        places, entries = np.nonzero(found.fits & (found.sums != 0))
        groups, is_long = found.groups[places, entries], found.terms[places, entries] > 1
        names, patterns = table.names_of(cities[entries]), self._patterns(cities[entries], groups)
        is_marked = np.array([bool(re.fullmatch(HAS_A_WORD, name)) for name in names], bool)
        if not table.paths.is_listing and len(entries):
            ends = np.flatnonzero(self.sums.is_kept)[[0, -1]]
            is_one_name = np.equal(names, table.names_of(table.owners[rows[entries]]))
            is_marked |= np.isin(rows[entries], ends) & (groups == 0) & is_one_name
            holds_its_name = np.array([re.search(r"(?<!\[)\*", x) is not None for x in patterns])
            is_marked |= holds_its_name
            is_long |= holds_its_name & table.paths.has_levels  # files are often named alike
            is_marked |= self._recur(patterns, groups, parents)
        if (index := first_true(is_marked & is_long)) is not None:
            entry = entries[index]
            raise self._doubt(
                rows[entry], self._compared(rows[entry], found, entry), patterns[index]
            )

    def _recur(self, names: list[str], groups: Ints, all_groups: Ints) -> list[bool]:
        """Whether rows of each name are the sums of most of the groups on their level."""
        depths = self.table.depths
        on_level = np.bincount(depths[np.unique(all_groups)], None, depths[groups].max() + 1)
        keys = list(zip(names, depths[groups].tolist(), strict=True))
        counts = collections.Counter(key for key, _ in set(zip(keys, groups.tolist(), strict=True)))
        return [counts[key] >= max(2, _MOST_GROUPS * on_level[key[1]]) for key in keys]

    def _refuse_a_group_of_totals(self) -> None:
        """As in a cross table, where All,Sales is the sum of the Sales of all other groups."""
        table, whole = self.table, self.sums.whole
        is_half = (table.parents == 0) & (2 * whole[1:] == self.sums.below[0]) & ~table.is_leaf[1:]
        for city in 1 + np.flatnonzero(is_half & (whole[1:] != 0) & table.paths.has_levels):
            names, second = table.names.cities, np.flatnonzero(table.depths == 2)
            by_name = np.bincount(names[second], whole[second])
            own = 1 + np.flatnonzero((table.parents == city) & (whole[1:] != 0))
            (name,) = table.names_of(np.array([city]))
            are_sums = is_half.sum() == 1 < len(own) and np.allclose(
                by_name[names[own]], 2 * whole[own], 1e-9
            )
            if are_sums or re.fullmatch(HAS_A_WORD, name):
                cause = f"is in {quoted(name)}, whose rows are the sums of the other groups"
                raise self._doubt(table.opening_rows(own)[0], cause, pattern_for(name, ""))

    def _patterns(self, cities: Ints, groups: Ints) -> list[str]:
        return list(map(pattern_for, self.table.names_of(cities), self.table.names_of(groups)))

    def _compared(self, row: int, found: Comparison, entry: int) -> str:
        if not self.has_fans:
            return "would count as a row"
        weight, in_units = self.sums.weights[row], self.fans.sizes.one_in_units
        nearest = min(found.sums[:, entry], key=lambda total: abs(total - weight))
        return f"weighs {in_units(weight)}, where the sum of its group is {in_units(nearest)}"

    def _doubt(self, row: int, cause: str, pattern: str) -> TrafficError:
        others = [each for each in dict.fromkeys(self.patterns) if each != pattern]
        to_keep = " ".join(as_option("--total-rows", each) for each in others)
        to_drop = f"{to_keep} {as_option('--total-rows', pattern)}".strip()
        cure = f"If it is a total, pass {to_drop} and if not, pass {to_keep or '--no-total-rows'}"
        if self.reading.total_rows:
            cure = f"If it is a total, add {to_drop} and if not, rename it"
        cure += " (in Python, total_rows=)"
        if self.reading.subtotals is None and self.reading.total_rows is None and self.has_fans:
            cure = f"{SAY_WHICH}, or name the rows. {cure}"
        says = self.table.gives(row, self.table.owners[row])
        return self.table.rows.origin.error(f"{says}, which {cause}. {cure}")


def _heaviest(weights: Ints) -> Ints:
    """The heaviest rows, and those at both ends."""
    count = len(weights)
    if count <= 3 * _HEAVIEST:
        return np.arange(count)
    sizes = np.abs(weights)
    least = np.sort(sizes[:: count // _HEAVIEST])[-10]  # of a sample, to spare most of the work
    heavy = np.flatnonzero(sizes > least)
    heaviest = heavy[np.argsort(sizes[heavy])[-_HEAVIEST:]]
    return np.union1d(heaviest, np.arange(-_HEAVIEST // 10, _HEAVIEST // 10) % count)
