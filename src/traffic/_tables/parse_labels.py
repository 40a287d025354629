"""A table's cells as names of cities."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from traffic._base import ids
from traffic._base.arrays import Array, first_true
from traffic._base.errors import FormatError, counted
from traffic._base.spelling import AS_WRITTEN, NO_VALUE
from traffic._building.join.columns import Column
from traffic._input.arrow import flags, matching, pieces
from traffic._model.labels import IntLabels, Labels, TextLabels
from traffic._tables.cells import as_text, filled, pa, pc, plain_integers
from traffic._tables.sheet import Sheet

_WHOLE_OR_BLANK = rf"0|-?[1-9]\d*|{NO_VALUE}|"


class Ids(NamedTuple):
    """A column that names cities. Its skipped cells may hold anything."""

    sheet: Sheet
    title: str
    skipped: Array
    is_parent: bool = False  # it may be blank, or name no city

    @property
    def cells(self) -> pa.Array:
        return self.sheet.columns[self.title]


def columns(given: Sequence[Ids], as_written: bool) -> list[Column]:
    """The labels of one network: ints if all are plain, or else text."""
    found = []
    for each, labels in zip(given, _integers(given) or _text(given, as_written), strict=True):
        column, blank = Column(each.title, labels, each.sheet.origin), ~filled(each.cells)
        if not each.is_parent and (row := first_true(blank)) is not None:
            raise column.error(row, "is blank, but must name a city")
        found.append(column.marked(each.skipped).without(blank))
    return found


def narrowed(labels: Labels) -> Labels:
    """The cities' labels as ints, if only odd spellings or parents that are no city were text."""
    integers = plain_integers(labels.values) if isinstance(labels, TextLabels) else None
    return labels if integers is None else IntLabels(integers)


def _integers(given: Sequence[Ids]) -> list[Labels] | None:
    found: list[Labels] = []
    for each in given:
        if (integers := plain_integers(each.cells)) is None:
            return None
        found.append(IntLabels(integers))
    return found


def _text(given: Sequence[Ids], as_written: bool) -> list[Labels]:
    """17.0 is 17 only if all cities are whole numbers. Beside 1.1, the names 1 and 1.0 differ."""
    written = [as_text(each.cells) for each in given]
    if not any(map(_may_have_floats, written)):
        return list(map(TextLabels, written))
    respelled, are_whole = [], True
    for each, cells in zip(given, written, strict=True):
        plain, rounded = _in_plain_digits(_without_empty_decimals(cells, each.sheet))
        if not as_written:
            _refuse_rounded(each, [row for row in rounded if not each.skipped[row]])
        if are_whole and not each.is_parent:
            are_whole = bool((matching(plain, _WHOLE_OR_BLANK) | each.skipped).all())
        respelled.append(plain)
    return list(map(TextLabels, respelled if are_whole else written))


def _refuse_rounded(column: Ids, rows: list[int]) -> None:
    if rows:
        raise FormatError(
            f"{column.sheet.says(column.title, rows[0])}, which may be a rounded id, so that "
            f"several cities would be one ({counted(len(rows), 'such cell')}). Save the ids with "
            f"every digit, or {AS_WRITTEN}"
        )


def _may_have_floats(cells: pa.Array) -> bool:
    """A quick way to rule their spellings out. One byte is found far faster than two."""
    signs = (b".0", b",0", b"+")
    return any(sign[0] in text and sign in text for text in pieces(cells, 1) for sign in signs)


def _without_empty_decimals(cells: pa.Array, sheet: Sheet) -> pa.Array:
    """`ids.without_empty_decimals`, for a whole column."""
    is_kept = pc.match_substring_regex(cells, ids.maybe_thousands(sheet.points_are_decimal))
    return pc.if_else(is_kept, cells, pc.replace_substring_regex(cells, ids.WHOLE_FLOAT, r"\1"))


def _in_plain_digits(cells: pa.Array) -> tuple[pa.Array, list[int]]:
    """Grouped and scientific whole numbers respelled, and the rows that may have been rounded."""
    formatted = pc.match_substring_regex(cells, ids.FORMATTED)
    rows = np.flatnonzero(flags(formatted)).tolist()
    if not rows:
        return cells, []
    plain, rounded = [], []
    for row, name in zip(rows, cells.filter(formatted).to_pylist(), strict=True):
        digits, may_be_rounded = ids.in_plain_digits(name)
        plain.append(digits)
        if may_be_rounded:
            rounded.append(row)
    return pc.replace_with_mask(cells, formatted, pa.array(plain, cells.type)), rounded
