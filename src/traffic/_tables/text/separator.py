"""The separator of a table with no header. docs/tables.md states the ranking."""

from __future__ import annotations

import collections
import re
from collections.abc import Sequence
from typing import NamedTuple

from traffic._base import comments
from traffic._tables.parse_weights import is_weight
from traffic._tables.sheet import Wanted
from traffic._tables.text import likeness, spaced
from traffic._tables.text.records import HARD_MARKS, MARKS, QUOTED, Record, records

# A comment, or an empty row.
_NO_EVIDENCE = re.compile(rf"[\s{HARD_MARKS}\x1a]*|\s*{comments.LIKELY}\s*".encode())


class Separator(NamedTuple):
    mark: str
    width: int
    rival: str | None = None  # another mark that may be meant


class _Rank(NamedTuple):
    """Compared in this order."""

    names_join: bool
    names_look_alike: bool
    fits_every_row: bool
    is_spacious: bool  # the mark is a tab, or always has a space after it
    names_are_numbers: bool


def choose(lines: list[bytes], is_whole: bool, wanted: Wanted, given: str | None) -> Separator:
    """Judge by the first `lines` of a table, which may be the whole of it."""
    sample = b"".join([line for line in lines if not _NO_EVIDENCE.fullmatch(line)] or lines)
    marks = [given] if given else [mark for mark in MARKS if _may_separate(mark, sample, wanted)]
    readings = [_Reading(mark, sample, is_whole, wanted) for mark in marks]
    readings = [each for each in readings if each.width > 1 or _is_list_of_paths(each.mark, wanted)]
    if not readings:
        return Separator(given or "\t", 1)
    is_ragged = " " in marks and _are_ragged(readings)
    if is_ragged and (shape := _with_spaces_in_paths(sample, is_whole, wanted)):
        return Separator(" ", shape.width)
    possible = _without_inner_spaces(_that_fit(readings))
    best = max(possible, key=lambda each: each.rank)  # the first of equals
    rivals = (each.mark for each in possible if _is_rival(each, best))
    return Separator(best.mark, best.width, next(rivals, None))


def _are_ragged(readings: list[_Reading]) -> bool:
    """Whether only spaces fit most rows, if anything does, and even they do not fit all."""
    possible = (each for each in readings if each.fits_most_rows)
    return all(each.mark == " " and not each.rank.fits_every_row for each in possible)


def _that_fit(readings: list[_Reading]) -> list[_Reading]:
    """If none fits most rows, one is kept, so that the cutter can name the fault."""
    possible = [each for each in readings if each.fits_most_rows]
    return possible or [max(readings, key=lambda each: each.has_columns)]


def _without_inner_spaces(readings: list[_Reading]) -> list[_Reading]:
    """Less the reading at spaces, which comes last, if they belong to the cells of another."""
    *others, last = readings
    if last.mark == " " and any(_holds_the_spaces(each, last) for each in others):
        return others
    return readings


def _with_spaces_in_paths(sample: bytes, is_whole: bool, wanted: Wanted) -> spaced.Shape | None:
    rows = spaced.rows_of(sample.splitlines()[: None if is_whole else -1])
    return spaced.shape_of(rows, {title: int(title) - 1 for title in wanted.needed}, wanted, None)


def _may_separate(mark: str, sample: bytes, wanted: Wanted) -> bool:
    if wanted.whole_paths and mark == wanted.format.path_separator:
        return False
    return mark.encode() in sample or _is_list_of_paths(mark, wanted)


def _is_list_of_paths(mark: str, wanted: Wanted) -> bool:
    """Whether each line may be one whole path, as `find` prints them. Such a list has no tab."""
    return mark == "\t" and wanted.has_paths and wanted.needed == ["1"]


class _Reading:
    """The sample cut at one mark."""

    def __init__(self, mark: str, sample: bytes, is_whole: bool, wanted: Wanted) -> None:
        rows = list(records(sample, mark))
        if not is_whole and len(rows) > 1:
            rows.pop()  # it may be cut short
        self.mark, needed = mark, max(map(int, wanted.needed))
        self.width = _usual_width(rows, needed)
        self.has_columns = self.width >= needed
        sound = [row for row in rows if self.has_columns and _fits(row, self.width, wanted)]
        self.fits_most_rows = 2 * len(sound) >= len(rows)
        self.cells = [_cells(row, wanted.needed) for row in sound]
        self.names = likeness.NameRows([_names(row, wanted) for row in sound], wanted.cities)
        bare = re.sub(QUOTED, b"q", sample)
        is_padded = not re.search(rb"[%b]\S" % mark.encode(), bare)
        first_cells = (line.split(mark.encode())[0] for line in bare.splitlines())
        self.follows_the_wanted_words = all(len(cell.split()) >= needed for cell in first_cells)
        self.rank = _Rank(
            names_join=self.names.join(),
            names_look_alike=self.names.look_alike(),
            fits_every_row=len(sound) == len(rows),
            is_spacious=mark == "\t" or (mark != " " and is_padded),
            names_are_numbers=self.names.are_numbers(),
        )


def _usual_width(rows: list[Record], needed: int) -> int:
    widths = collections.Counter(len(row.cells) for row in rows)
    return max(widths, key=lambda width: (widths[width], width >= needed))


def _names(row: Record, wanted: Wanted) -> tuple[str, ...]:
    """The levels of a path are one name, and not the ends of a road."""
    labels = _cells(row, wanted.labels)
    return ("".join(labels),) if wanted.has_paths else labels


def _fits(row: Record, width: int, wanted: Wanted) -> bool:
    if len(row.cells) != width or row.stray_quote:
        return False
    if any(label in MARKS for label in _cells(row, wanted.labels)):
        return False
    return all(is_weight(cell, wanted.format.missing) for cell in _cells(row, wanted.weights))


def _cells(row: Record, titles: Sequence[str]) -> tuple[str, ...]:
    return tuple(row.cells[int(title) - 1].strip() for title in titles)


def _holds_the_spaces(reading: _Reading, spaces: _Reading) -> bool:
    """Whether the spaces belong to the cells of this reading. In "a b<tab>0.5" they may not."""
    if not (reading.rank.is_spacious and reading.rank.fits_every_row):
        return False
    if not reading.follows_the_wanted_words:
        return True
    return reading.names.match_word_for_word() and not spaces.names.count_as_one_tree()


def _is_rival(other: _Reading, best: _Reading) -> bool:
    """Whether another reading may be meant in place of the best."""
    if not other.rank.fits_every_row or other.rank.names_join < best.rank.names_join:
        return False
    if other.cells == best.cells or other.names.only_repeat():
        return False
    if MARKS.index(other.mark) < MARKS.index(best.mark):  # it is preferred, and lost on looks
        return other.rank.names_look_alike or not best.rank.names_are_numbers
    is_as_alike = other.rank.names_look_alike >= best.rank.names_look_alike
    if other.mark == " " and best.rank.is_spacious and best.width > 1:
        return is_as_alike and best.names.end_in_one_remark()
    return is_as_alike
