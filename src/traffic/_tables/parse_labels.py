"""A table's cells as names of cities."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from traffic._base import ids
from traffic._base.arrays import Array, first_true
from traffic._base.errors import counted, quoted
from traffic._base.origin import Hints
from traffic._input.arrow import flags, matching, pieces, to_arrow
from traffic._network.join.columns import Column
from traffic._network.model.labels import IntLabels, Labels, TextLabels
from traffic._tables.cells import as_text, blanked, filled, pa, pc, plain_integers
from traffic._tables.sheet import Sheet

_WITH_DECIMALS = r"\d+[.,]\d*[1-9]\d*"


def columns(
    sheet: Sheet, skipped: Mapping[str, Array], hints: Hints, parent: str | None = None
) -> list[Column]:
    """The sheet's labels: ints if all are plain, or else text. Only a `parent` may be blank.

    `skipped` marks rows of some of the columns. Those cells may hold anything, and get no note.
    """
    found = []
    for title, labels in (_integers(sheet) or _text(sheet, skipped, hints)).items():
        column, blank = Column(title, labels, sheet.origin), ~filled(sheet.columns[title])
        if title != parent and (row := first_true(blank)) is not None:
            raise column.error(row, "is blank, but must name a city")
        if title in skipped:
            column = column.marked(skipped[title])
        found.append(column.without(blank))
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


def _integers(sheet: Sheet) -> dict[str, Labels] | None:
    found: dict[str, Labels] = {}
    for title in sheet.labels:
        if (integers := plain_integers(sheet.columns[title])) is None:
            return None
        found[title] = IntLabels(integers)
    return found


def _text(sheet: Sheet, skipped: Mapping[str, Array], hints: Hints) -> dict[str, Labels]:
    written = {title: as_text(sheet.columns[title]) for title in sheet.labels}
    read, rounded = dict(written), []
    for title, cells in written.items():
        if _may_have_floats(cells):
            read[title], rows = _in_plain_digits(_without_empty_decimals(cells, sheet))
            rounded += [
                (title, row) for row in rows if title not in skipped or not skipped[title][row]
            ]
    if rounded:
        hints.note_loop(
            f"{sheet.says(*rounded[0])}, which may be a rounded id, so that several cities are "
            f"read as one ({counted(len(rounded), 'such cell')}). Save the ids with every digit"
        )
    if any(read[title] is not written[title] for title in written):
        _note_merged(sheet, _in_one_column(written, skipped), _in_one_column(read, skipped), hints)
    return {title: TextLabels(cells) for title, cells in read.items()}


def _in_one_column(cells: dict[str, pa.Array], skipped: Mapping[str, Array]) -> pa.Array:
    """With blanks for those that are skipped."""
    return pa.concat_arrays(
        [blanked(own, skipped[title]) if title in skipped else own for title, own in cells.items()]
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


def _note_merged(sheet: Sheet, before: pa.Array, after: pa.Array, hints: Hints) -> None:
    """Beside 1.1, the names 1 and 1.0 may be two sections of a list, and not one number."""
    if not matching(before, _WITH_DECIMALS).any():
        return
    merged = flags(pc.and_(pc.not_equal(before, after), pc.is_in(after, before)))
    if (index := first_true(merged)) is not None:
        column, row = divmod(index, len(sheet.origin.rows))
        hints.note_loop(
            f"{sheet.says(sheet.labels[column], row)}, which is read as the city "
            f"{quoted(after[index].as_py())}, though other names have decimals "
            f"({counted(int(merged.sum()), 'such cell')})",
        )
