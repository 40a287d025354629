"""The separator of a table with no header. docs/tables.md states the rules."""

import collections
import re
from collections.abc import Sequence
from typing import NamedTuple

from traffic._base.spelling import NUMBER
from traffic._tables.parse_weights import is_weight
from traffic._tables.sheet import Wanted
from traffic._tables.text.records import QUOTED, Record, records

MARKS = ("\t", ";", "|", ",", " ")  # the preferred first
_NO_EVIDENCE = re.compile(rb"[\s,;|\x1a]*|\s*#(\D.*)?\s*")  # an empty row, or a comment
_SPACED_NUMBERS = re.compile(rf"(\s*{NUMBER}(?!\S))++\s*".encode())


class Choice(NamedTuple):
    mark: str
    width: int
    rival: str | None = None  # another mark that may be meant


def choose(lines: list[bytes], is_whole: bool, wanted: Wanted, given: str | None) -> Choice:
    """Judge by the first `lines` of a table, which may be the whole of it."""
    sample = b"".join([line for line in lines if not _NO_EVIDENCE.fullmatch(line)] or lines)
    marks = [given] if given else [mark for mark in MARKS if mark.encode() in sample]
    readings = [_Reading(mark, sample, is_whole, wanted) for mark in marks]
    readings = [each for each in readings if each.width > 1]
    if not readings:
        return Choice(given or "\t", 1)
    possible = [each for each in readings if each.fits_most_rows]
    if not possible:  # the parser will name the fault
        possible = [max(readings, key=lambda each: each.has_columns)]

    chosen, rival = possible[0], None
    for later in (each for each in possible[1:] if each.is_sound):
        if _later_is_meant(chosen, later):
            chosen = later
        elif _first_is_meant(chosen, later):
            continue
        elif _later_is_likelier(chosen, later):
            chosen, rival = later, chosen.mark
        else:
            rival = rival or later.mark
    return Choice(chosen.mark, chosen.width, rival)


class _Reading:
    """The sample cut at one mark. It is sound if every row is, and damaged if only most are."""

    def __init__(self, mark: str, sample: bytes, is_whole: bool, wanted: Wanted) -> None:
        self.mark, self.sample, self.is_whole, self.wanted = mark, sample, is_whole, wanted
        rows = list(records(sample, mark))
        if not is_whole and len(rows) > 1:
            rows.pop()  # it may be cut short
        needed = max(map(int, wanted.needed))
        widths = collections.Counter(len(row.cells) for row in rows)
        self.width = max(widths, key=lambda width: (widths[width], width >= needed))
        self.has_columns = self.width >= needed
        sound = [row for row in rows if self.has_columns and self._is_sound(row)]
        self.is_sound, self.fits_most_rows = len(sound) == len(rows), 2 * len(sound) >= len(rows)
        self.cells = [_cells(row, wanted.needed) for row in sound]
        # Names that should look alike: the ends of a road, or an id and a city from the roads.
        self.has_roads = len(wanted.labels) == 2
        self.pairs = [(row[0], row[1] if self.has_roads else wanted.a_city) for row in self.cells]

    def _is_sound(self, row: Record) -> bool:
        if len(row.cells) != self.width or row.stray_quote:
            return False
        if any(label in MARKS for label in _cells(row, self.wanted.labels)):
            return False
        return all(map(is_weight, _cells(row, self.wanted.weights)))

    def is_lopsided(self, other: "_Reading") -> bool:
        """Whether one column of names has more of the two readings' marks than the other."""
        surplus = collections.Counter(
            tuple(a.count(mark) - b.count(mark) for mark in (self.mark, other.mark))
            for a, b in self.pairs
        )
        return any(any(extra) and 2 * rows > len(self.pairs) for extra, rows in surplus.items())

    def names_match(self, pattern: str) -> bool:
        """Half of the rows are enough, since a root's parent is unlike the other names."""
        matches = sum(all(re.fullmatch(pattern, name) for name in pair) for pair in self.pairs)
        return 2 * matches >= len(self.pairs)

    def is_padded(self) -> bool:
        """Whether the mark always has a space after it."""
        return not re.search(rb"[%b]\S" % self.mark.encode(), re.sub(QUOTED, b"q", self.sample))

    def only_repeats(self) -> bool:
        return len(set(self.pairs)) == 1 < len(self.pairs)

    def roads_meet(self) -> bool:
        """Whether at least half of the roads share a city with another."""
        roads = set(map(frozenset, self.pairs))
        shared_ends = sum(map(len, roads)) - len(frozenset().union(*roads))
        return self.has_roads and 2 * shared_ends >= len(roads)

    def roads_chain(self) -> bool:
        """Whether some road starts where another ends."""
        roads = [(a, b) for a, b in self.pairs if a != b]
        return self.has_roads and not {a for a, _ in roads}.isdisjoint(b for _, b in roads)


def _cells(row: Record, titles: Sequence[str]) -> tuple[str, ...]:
    return tuple(row.cells[int(title) - 1].strip() for title in titles)


def _later_is_meant(first: _Reading, later: _Reading) -> bool:
    """Whether the preferred mark stands inside the cells, and not between them."""
    if not first.is_sound and set(first.cells) <= set(later.cells):
        return True  # tabs in some rows, and spaces in others
    if not first.is_lopsided(later) or later.is_lopsided(first):
        return False
    if first.is_sound and first.roads_chain():
        return False
    if later.names_match(f".*[{first.mark}].*"):  # "gi|1,gi|2"
        return later.roads_chain() or first.only_repeats() or not later.has_roads
    return later.names_match(NUMBER) or (not first.is_sound and later.mark != " ")


def _first_is_meant(first: _Reading, later: _Reading) -> bool:
    """Whether the later reading gives nothing else that someone could have written."""
    if later.cells == first.cells or later.only_repeats():
        return True
    if first.mark == "\t" or (later.mark == " " and first.is_padded()):
        # The exception is "a b<tab>0.5", where the mark stands only after the two ends.
        return later.is_lopsided(first) or not (first.is_lopsided(later) and later.roads_chain())
    if first.is_sound and first.roads_chain() != later.roads_chain():
        return first.roads_chain()
    # "St Ives,Ely" is not the road from "St" to "Ives,Ely".
    is_balanced = first.is_sound and not first.is_lopsided(later)
    return later.is_lopsided(first) and (is_balanced or later.mark == " ")


def _later_is_likelier(first: _Reading, later: _Reading) -> bool:
    """The choice between two readings that may both be meant."""
    later_meets = later.roads_meet() or not later.is_whole  # a long table's first rows need not
    if not first.is_sound:
        return later_meets or later.mark != " "
    if first.mark == "," and _SPACED_NUMBERS.fullmatch(first.sample):
        return not first.roads_chain()  # in "1 2 0,5" the comma is a decimal mark
    is_odd = first.is_lopsided(later) and not first.roads_meet()
    return is_odd and later_meets and not later.is_lopsided(first)
