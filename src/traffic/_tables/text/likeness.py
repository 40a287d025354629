"""Signs that some cells are the names of cities, and not pieces of them or remarks."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from traffic._base.spelling import NUMBER


class NameRows(NamedTuple):
    """Each row has the two ends of a road, or else one id, to compare with the roads' `cities`."""

    rows: Sequence[tuple[str, ...]]
    cities: Sequence[str]

    def join(self) -> bool:
        """Whether a road starts where another ends, or an id is a city of the roads."""
        rows = [row for row in self.rows if len(set(row)) == len(row)]
        ends = {*self.cities, *(end for row in rows for end in row[1:])}
        return any(row[0] in ends for row in rows)

    def look_alike(self) -> bool:
        known = set(map(_look, self.cities))
        alike = (_look(first) in (known or map(_look, rest)) for first, *rest in self.rows)
        return self._most(alike) and not self.only_repeat()

    def are_numbers(self) -> bool:
        return self._most(all(re.fullmatch(NUMBER, name) for name in row) for row in self.rows)

    def match_word_for_word(self) -> bool:
        """As the points "10 20" and "11 20" do."""
        if len(self.rows[0]) == 1:
            return False
        is_even = all(len(start.split()) == len(end.split()) for start, end in self.rows)
        return is_even and self.look_alike() and not self.end_in_one_remark()

    def count_as_one_tree(self) -> bool:
        return len({name for row in self.rows for name in row}) == len(self.rows) + 1 > 2

    def only_repeat(self) -> bool:
        return len(set(self.rows)) == 1 < len(self.rows)

    def end_in_one_remark(self) -> bool:
        return len({row[-1] for row in self.rows}) == 1 < len(self.rows)

    def _most(self, rows: Iterable[bool]) -> bool:
        """Half of the rows are enough, since a root's parent is unlike the other names."""
        return 2 * sum(rows) >= len(self.rows)


class _Look(NamedTuple):
    is_number: bool
    starts_with_a_digit: bool
    punctuation: frozenset[str]


def _look(name: str) -> _Look:
    punctuation = frozenset(re.findall(r"[^\w ]", name))
    return _Look(bool(re.fullmatch(NUMBER, name)), name[:1].isdigit(), punctuation)
