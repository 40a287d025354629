"""A table's cells as weights."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Sequence
from decimal import Decimal

import numpy as np

from traffic._base.arrays import Array, first_true
from traffic._base.errors import FormatError, TrafficError, quoted
from traffic._base.spelling import MISSING, NO_VALUE, SPACERS, as_missing
from traffic._input import numbers
from traffic._input.arrow import concatenated, from_arrow, matching, pieces
from traffic._model import weights as _weights
from traffic._tables import cells as _cells
from traffic._tables.cells import pa, pc
from traffic._tables.options import Options
from traffic._tables.sheet import Sheet

_MARKS = {"point": (".", ","), "comma": (",", ".")}  # the decimal mark, and that of thousands
_MINUS = "\u2212"  # as Swedish, Finnish and Norwegian programs write it
_SAMPLE = 1000  # cells

_Says = Callable[[int], str]  # the place and text of a cell, counted column after column


def rows(sheet: Sheet, options: Options, skipped: Array) -> _weights.Rows:
    """A skipped cell may hold anything. Among subtotals it is read if it is a number."""
    is_subtracted = bool(options.subtotals and skipped.any())
    weights = {
        title: _cells.blanked(cells, skipped & ~_is_number(cells) if is_subtracted else skipped)
        for title, cells in sheet.weights.items()
    }
    return _parsed(sheet._replace(weights=weights), options)


def _is_number(cells: pa.Array) -> Array:
    if _cells.is_text(cells):
        return np.logical_or(_fits(cells, "point"), _fits(cells, "comma"))
    return np.isfinite(_cells.numbers(cells))


def values_of(
    sheet: Sheet, decimal: str | None
) -> tuple[Array, _Says, Callable[[pa.Array], Array]]:
    """The numbers of the columns `in_order`, with 0 for a blank. Also the test for a blank."""
    titles = in_order(sheet)
    text = [sheet.weights[title] for title in titles if _cells.is_text(sheet.weights[title])]
    parts = [_cells.numbers(sheet.weights[title]) for title in titles[len(text) :]]
    says = _saying(sheet, titles)
    if text:
        values = _plain_numbers(text, sheet, decimal)
        if values is not None and not parts:  # then no cell is a word for a blank, or NaN
            return values, says, _is_empty
        if values is None:
            values = _spelled_numbers(concatenated(text), sheet, decimal, says)
        parts.insert(0, values)
    return _finite(_concatenated(parts, says), says), says, _is_missing


def in_order(sheet: Sheet) -> list[str]:
    """The titles of the weights. Columns of text come first, since they are parsed as one."""
    return sorted(sheet.weights, key=lambda title: not _cells.is_text(sheet.weights[title]))


def _parsed(sheet: Sheet, options: Options) -> _weights.Rows:
    values, says, is_blank = values_of(sheet, options.format.decimal)
    negative = values < 0
    try:
        sizes = _weights.convert(np.abs(values) if negative.any() else values, "fans", len(values))
    except TrafficError:
        largest = says(int(np.abs(values.astype(float)).argmax()))
        raise FormatError(f"{largest}, and the total is too large; use a larger unit") from None
    blank = functools.reduce(np.logical_and, map(is_blank, sheet.weights.values()))
    found = _weights.Rows(sizes, blank=blank if blank.any() else None)
    # `says` keeps all the table's text in memory.
    return found._replace(negative=negative, says=says) if negative.any() else found


def _concatenated(parts: list[Array], says: _Says) -> Array:
    if len(parts) == 1:
        return parts[0]
    starts = np.cumsum([0, *map(len, parts)])
    return np.concatenate(numbers.on_one_type(parts, lambda part, at: says(starts[part] + at)))


def _is_empty(cells: pa.Array) -> Array:
    return ~_cells.filled(cells)


def _is_missing(cells: pa.Array) -> Array:
    is_text = _cells.is_text(cells)
    is_missing = matching(cells, MISSING) if is_text else np.isnan(_cells.numbers(cells))
    blank: Array = is_missing | ~_cells.filled(cells)
    return blank


def _saying(sheet: Sheet, titles: Sequence[str]) -> _Says:
    def says(index: int) -> str:
        column, row = divmod(index, len(sheet.origin.rows))
        return sheet.says(titles[column], row)

    return says


def _finite(values: Array, says: _Says) -> Array:
    if values.dtype.kind != "f" or np.isfinite(values).all():
        return values
    if (index := first_true(np.isinf(values))) is not None:
        raise FormatError(f"{says(index)}, which is too large")
    return np.nan_to_num(values)


def _plain_numbers(text: list[pa.Array], sheet: Sheet, decimal: str | None) -> Array | None:
    """The numbers, if all are spelled as a program would write them."""
    if decimal == "comma" and _has_a_point(text):
        return None
    if (integers := _cells.integers_in(text)) is not None:
        return _as_written(integers, text)
    if not (decimal or sheet.points_are_decimal):
        sample = concatenated([cells[:_SAMPLE] for cells in text])[:_SAMPLE]
        if _fits(sample, "comma").all():
            return None  # 1.234 may be a thousand
    if (floats := _cells.short_decimals_in(text)) is not None:
        return floats
    try:
        floats = from_arrow(_cells.cast(_with_zeros(concatenated(text)), pa.float64()))
    except pa.ArrowInvalid:
        return None
    are_ordinary = (np.abs(floats) < numbers.LONG).all()  # NaN and long ints need the rules
    return floats if are_ordinary else None


def _has_a_point(text: list[pa.Array]) -> bool:
    return any(b"." in piece for cells in text for piece in pieces(cells))


def _as_written(integers: Array, text: list[pa.Array]) -> Array:
    """17.0 is a float, unless that would lose digits."""
    if _has_a_point(text) and -numbers.LONG <= integers.min() <= integers.max() <= numbers.LONG:
        return integers.astype(float)
    return integers


def _with_zeros(cells: pa.Array) -> pa.Array:
    return cells if _cells.filled(cells).all() else pc.utf8_lpad(cells, 1, "0")


def _spelled_numbers(cells: pa.Array, sheet: Sheet, decimal: str | None, says: _Says) -> Array:
    """Numbers with either decimal mark, grouped thousands, and words for "missing"."""
    fits = {mark: _fits(cells, mark) for mark in _MARKS}
    strange = ~(fits["point"] | fits["comma"])
    if strange.any():
        if (index := first_true(strange & ~matching(cells, MISSING))) is not None:
            cure = as_missing(cells[index].as_py())
            raise FormatError(f"{says(index)}, which is not a number. If it is a blank, {cure}")
        cells = _cells.blanked(cells, strange)
    misfits = {mark: first_true(~(fits[mark] | strange)) for mark in _MARKS}
    if decimal is None:
        decimal = _decimal_mark(cells, misfits, sheet.points_are_decimal, says)
    elif (index := misfits[decimal]) is not None:
        raise FormatError(f"{says(index)}, which is not a number with a decimal {decimal}")

    mark, thousands = _MARKS[decimal]
    plain = pc.replace_substring_regex(cells, rf"^\+|[{thousands}{SPACERS}]", "")
    plain = _with_zeros(pc.replace_substring(pc.replace_substring(plain, mark, "."), _MINUS, "-"))
    floats = from_arrow(plain.cast(pa.float64()))
    is_whole = matching(plain, r"-?\d+(\.0*)?")
    if not is_whole.all():
        for index in np.flatnonzero(is_whole & (np.abs(floats) >= numbers.LONG)).tolist():
            if numbers.is_too_long(int(Decimal(plain[index].as_py()))):
                raise FormatError(f"{says(index)}, {numbers.TOO_LONG}")
        return floats
    try:
        digits = pc.replace_substring_regex(plain, r"\.0*$", "")
        return _as_written(from_arrow(digits.cast(pa.int64())), [plain])
    except pa.ArrowInvalid:
        largest = says(int(np.abs(floats).argmax()))
        raise FormatError(f"{largest}, which does not fit in 64 bits") from None


def _decimal_mark(
    cells: pa.Array, misfits: dict[str, int | None], points_are_decimal: bool, says: _Says
) -> str:
    """The mark that all cells fit. `misfits` has the first cell that rules each mark out."""
    point, comma = misfits["point"], misfits["comma"]
    if point is not None and comma is not None:
        earlier, later = sorted([point, comma])
        other = quoted(cells[earlier].as_py())
        raise FormatError(f"{says(later)}, but {other} has the other decimal mark; use one")
    if point is None and comma is None:
        ambiguous = matching(cells, ".*,.*" if points_are_decimal else ".*[.,].*")
        if (index := first_true(ambiguous)) is not None:
            raise FormatError(
                f"{says(index)}, which is ambiguous: its mark may start the decimals or group the "
                "thousands. Pass --decimal point or --decimal comma (in Python, decimal=)."
            )
    return "point" if point is None else "comma"


def _fits(cells: pa.Array, decimal: str) -> Array:
    return matching(cells, _spelling(decimal))


def _spelling(decimal: str) -> str:
    """A pattern for a blank, or a number under this decimal mark."""
    mark, thousands = _MARKS[decimal]
    grouped = rf"[1-9]\d{{0,2}}([{thousands}{SPACERS}]\d{{3}})+([{mark}]\d*)?"
    ungrouped = rf"(\d+([{mark}]\d*)?|[{mark}]\d+)([eE][{_MINUS}+-]?\d+)?"
    return f"([{_MINUS}+-]?({grouped}|{ungrouped}))?"


def is_weight(cell: str, missing: str | None) -> bool:
    """Whether one cell, taken alone, could stand in a column of weights."""
    return bool(_WEIGHT.fullmatch(cell) or (missing and re.fullmatch(missing, cell)))


_WEIGHT = re.compile("|".join([*map(_spelling, _MARKS), NO_VALUE]))
