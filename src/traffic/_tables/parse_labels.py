"""A table's cells as names of cities."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from traffic._base.arrays import first_true, objects
from traffic._base.errors import counted, quoted
from traffic._base.origin import Hints
from traffic._base.spelling import WHOLE_FLOAT, maybe_thousands
from traffic._input.arrow import flags, matching, pieces, to_arrow
from traffic._network.join.columns import Column
from traffic._network.model.labels import IntLabels, Labels, ObjectLabels, TextLabels
from traffic._tables.cells import as_text, filled, pa, pc, plain_integers
from traffic._tables.parse_weights import SPACERS
from traffic._tables.sheet import Sheet

# Other ways in which a float column spells whole numbers: 10,026,563.0 and 1e+05.
_GROUPS_THEN_POINT = rf"([,{SPACERS}]\d{{3}})+\."
_GROUPS_THEN_COMMA = rf"([.{SPACERS}]\d{{3}})+,"
_GROUPED = rf"[1-9]\d{{0,2}}({_GROUPS_THEN_POINT}|{_GROUPS_THEN_COMMA})00?"
_SCIENTIFIC = r"-?([1-9]([.,]\d+)?|0[.,]0+)[eE]\+\d\d?"
_WITH_DECIMALS = r"\d+[.,]\d*[1-9]\d*"

_SPREADSHEET_LIMIT = 10**11  # from here on, a spreadsheet shows 1.23457E+11
_PRINTF_DIGITS = 6  # %g keeps so many


def columns(
    sheet: Sheet, titles: Sequence[str], hints: Hints, parent: str | None = None
) -> list[Column]:
    """Columns of labels: ints if all are plain, or else text. Only a `parent` may be blank."""
    found = []
    for title, labels in (_integers(sheet, titles) or _text(sheet, titles, hints)).items():
        column, blank = Column(title, labels, sheet.origin), ~filled(sheet.columns[title])
        if title != parent and (row := first_true(blank)) is not None:
            raise column.error(row, "is blank, but must name a city")
        found.append(column.without(blank))
    return found


def like(sheet: Sheet, titles: Sequence[str], model: Column) -> list[Column]:
    """Skipped rows, which may hold anything, with labels that can be looked up in the `model`."""
    found = []
    for title in titles:
        text = _without_empty_decimals(as_text(sheet.columns[title]), sheet)
        labels: Labels = TextLabels(text)
        if isinstance(model.labels, IntLabels):
            is_whole = matching(text, r"-?\d{1,18}")
            names = zip(text.to_pylist(), is_whole, strict=True)
            labels = ObjectLabels(objects([int(name) if fits else name for name, fits in names]))
        found.append(Column(title, labels, sheet.origin))
    return found


def alike(found: list[Column]) -> list[Column]:
    """Columns from two tables, all as text if some are."""
    if len({type(column.labels) for column in found}) == 1:
        return found
    return [
        column._replace(labels=TextLabels(as_text(to_arrow(column.labels.array()))))
        if isinstance(column.labels, IntLabels)
        else column
        for column in found
    ]


def narrowed(labels: Labels) -> Labels:
    """The cities' labels as ints, if only odd spellings or parents that are no city were text."""
    integers = plain_integers(labels.values) if isinstance(labels, TextLabels) else None
    return labels if integers is None else IntLabels(integers)


def _integers(sheet: Sheet, titles: Sequence[str]) -> dict[str, Labels] | None:
    found: dict[str, Labels] = {}
    for title in titles:
        if (integers := plain_integers(sheet.columns[title])) is None:
            return None
        found[title] = IntLabels(integers)
    return found


def _text(sheet: Sheet, titles: Sequence[str], hints: Hints) -> dict[str, Labels]:
    written = {title: as_text(sheet.columns[title]) for title in titles}
    read, rounded = dict(written), []
    for title, cells in written.items():
        if _may_have_floats(cells):
            read[title], rows = _in_plain_digits(_without_empty_decimals(cells, sheet))
            rounded += [(title, row) for row in rows]
    if rounded:
        hints.note_loop(
            f"{sheet.says(*rounded[0])}, which may be a rounded id, so that several cities are "
            f"read as one ({counted(len(rounded), 'such cell')}). Save the ids with every digit"
        )
    if any(read[title] is not written[title] for title in titles):
        _note_merged(sheet, written, read, hints)
    return {title: TextLabels(cells) for title, cells in read.items()}


def _may_have_floats(cells: pa.Array) -> bool:
    """A quick way to rule their spellings out. One byte is found far faster than two."""
    signs = (b".0", b",0", b"+")
    return any(sign[0] in text and sign in text for text in pieces(cells, 1) for sign in signs)


def _without_empty_decimals(cells: pa.Array, sheet: Sheet) -> pa.Array:
    """`spelling.without_empty_decimals`, for a whole column."""
    is_kept = pc.match_substring_regex(cells, maybe_thousands(sheet.points_are_decimal))
    return pc.if_else(is_kept, cells, pc.replace_substring_regex(cells, WHOLE_FLOAT, r"\1"))


def _in_plain_digits(cells: pa.Array) -> tuple[pa.Array, list[int]]:
    """Grouped and scientific whole numbers respelled, and the rows that may have been rounded."""
    formatted = pc.match_substring_regex(cells, f"^({_GROUPED}|{_SCIENTIFIC})$")
    rows = np.flatnonzero(flags(formatted)).tolist()
    if not rows:
        return cells, []
    plain, rounded = [], []
    for row, name in zip(rows, cells.filter(formatted).to_pylist(), strict=True):
        digits, may_be_rounded = _scientific(name) if "+" in name else (_ungrouped(name), False)
        plain.append(digits)
        if may_be_rounded:
            rounded.append(row)
    return pc.replace_with_mask(cells, formatted, pa.array(plain, cells.type)), rounded


def _ungrouped(name: str) -> str:
    return re.sub(r"[.,]0+$|\D", "", name)


def _scientific(name: str) -> tuple[str, bool]:
    """The city that it names, and whether digits may have been lost."""
    value = Decimal(name.replace(",", "."))
    _, digits, exponent = value.as_tuple()
    lacks_digits = int(exponent) > 0
    if value != int(value):
        return name, False
    if lacks_digits and abs(value) >= _SPREADSHEET_LIMIT:
        return name, True
    return str(int(value)), abs(value) >= 2**53 or (lacks_digits and len(digits) >= _PRINTF_DIGITS)


def _note_merged(
    sheet: Sheet, written: dict[str, pa.Array], read: dict[str, pa.Array], hints: Hints
) -> None:
    """Beside 1.1, the names 1 and 1.0 may be two sections of a list, and not one number."""
    before = pa.concat_arrays(list(written.values()))
    if not matching(before, _WITH_DECIMALS).any():
        return
    after = pa.concat_arrays(list(read.values()))
    merged = flags(pc.and_(pc.not_equal(before, after), pc.is_in(after, before)))
    if (index := first_true(merged)) is not None:
        column, row = divmod(index, len(sheet.origin.rows))
        hints.note_loop(
            f"{sheet.says(list(written)[column], row)}, which is read as the city "
            f"{quoted(after[index].as_py())}, though other names have decimals "
            f"({counted(int(merged.sum()), 'such cell')})",
        )
