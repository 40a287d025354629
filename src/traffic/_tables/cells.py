"""What a table's cells mean: names of cities, and weights."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from traffic._errors import FormatError, TrafficError, quoted
from traffic._network import weights as _weights
from traffic._tables.sheet import Sheet, first, pa, pc
from traffic._types import Array, Labels

_INTEGER = r"(?:0|-?[1-9]\d*)"
_SPACERS = " '\u2019\xa0\u2009\u202f"  # between thousands, under either decimal mark
# Whole numbers as a float column may spell them: 10,026,563.0 and 1e+05.
_GROUPED = rf"[1-9]\d{{0,2}}(([,{_SPACERS}]\d{{3}})+\.|([.{_SPACERS}]\d{{3}})+,)0{{1,2}}"
_SCIENTIFIC = r"[1-9]([.,]\d+)?[eE]\+\d\d?"
_MARKS = {"point": (".", ","), "comma": (",", ".")}  # the decimal mark, and that of thousands


def to_numpy(values: Any) -> Array:
    """An Arrow array of numbers with no nulls. PyArrow's own method would import pandas."""
    return np.from_dlpack(values) if len(values) else np.empty(0, np.int64)


def from_numpy(values: Array) -> Any:
    """The other way round."""
    return pa.Array.from_buffers(
        pa.from_numpy_dtype(values.dtype), len(values), [None, pa.py_buffer(values)]
    )


def names(sheet: Sheet, column: str, blank_allowed: bool = False) -> Any:
    """The column's text, with whole floats such as 17.0 in plain digits."""
    cells = sheet.columns[column]
    if not blank_allowed:
        for row in np.flatnonzero(to_numpy(pc.binary_length(cells)) == 0)[:1].tolist():
            raise sheet.error(row, f"{quoted(column)} is blank, but must name a city")
    text = bytes(cells.buffers()[2] or b"")  # all cells, end to end: a quick way to rule it out
    if not any(sign in text for sign in (b".0", b",0", b"+")):
        return cells
    marks = "," if sheet.points_are_decimal else ".,"
    maybe_thousands = pc.match_substring_regex(cells, rf"^-?[1-9]\d{{0,2}}[{marks}]000$")
    whole = pc.replace_substring_regex(cells, rf"^({_INTEGER})[.,]0+$", r"\1")
    cells = pc.if_else(maybe_thousands, cells, whole)
    formatted = pc.match_substring_regex(cells, f"^({_GROUPED}|{_SCIENTIFIC})$")
    if first(formatted) is None:
        return cells
    plain = [_plain_digits(name) for name in cells.filter(formatted).to_pylist()]
    return pc.replace_with_mask(cells, formatted, pa.array(plain, cells.type))


def _plain_digits(name: str) -> str:
    if "+" not in name:
        return re.sub(r"[.,]0+$|\D", "", name)
    value = Decimal(name.replace(",", "."))
    # A spreadsheet shows 12 digits or more as 1.23457E+11, and the rest are lost.
    may_be_rounded = value >= 10**11 and int(value.as_tuple().exponent) > 0
    return name if may_be_rounded or value != int(value) else str(int(value))


def labels(distinct: Any) -> Labels:
    """Ints if every name is a plain 64-bit integer, or else text."""
    samples = (distinct[:100], distinct)
    if all(pc.all(pc.match_substring_regex(some, f"^{_INTEGER}$")).as_py() for some in samples):
        try:
            return tuple(to_numpy(distinct.cast(pa.int64())).tolist())
        except pa.ArrowInvalid:
            pass
    return tuple(distinct.to_pylist())


def weights(sheet: Sheet, columns: Sequence[str], decimal: str | None) -> _weights.Weights:
    """The cells of the columns, one column after another. A blank is 0."""
    cells = pa.concat_arrays([sheet.columns[column] for column in columns])
    rows = len(cells) // len(columns)

    def error(index: int, cause: str) -> FormatError:
        column, text = columns[index // rows], cells[index].as_py()
        return sheet.error(index % rows, f"{quoted(column)} is {quoted(text)}, {cause}")

    misfits = {mark: pc.invert(_fits(cells, mark)) for mark in _MARKS}
    if (index := first(pc.and_(*misfits.values()))) is not None:
        raise error(index, "which is not a number. Leave the cell blank for 0.")
    point, comma = first(misfits["point"]), first(misfits["comma"])
    if decimal is not None:
        if (index := first(misfits[decimal])) is not None:
            raise error(index, f"which is not a number with a decimal {decimal}")
    elif point is not None and comma is not None:
        other = quoted(cells[min(point, comma)].as_py())
        raise error(max(point, comma), f"but {other} has the other decimal mark; use one")
    elif point is None and comma is None:
        doubtful = "," if sheet.points_are_decimal else "[.,]"
        if (index := first(pc.match_substring_regex(cells, doubtful))) is not None:
            raise error(
                index,
                "which is ambiguous: its mark may start the decimals or group the thousands. "
                "Pass --decimal point or --decimal comma (in Python, decimal=).",
            )
    mark, thousands = _MARKS[decimal or ("point" if point is None else "comma")]

    plain = pc.replace_substring_regex(cells, rf"^\+|[{thousands}{_SPACERS}]", "")
    plain = pc.utf8_lpad(pc.replace_substring(plain, mark, "."), 1, "0")
    values = to_numpy(plain.cast(pa.float64()))
    for index in np.flatnonzero((values < 0) | np.isinf(values))[:1].tolist():
        raise error(index, "but fans cannot be negative" if values[index] < 0 else "too large")
    if pc.all(pc.match_substring_regex(plain, r"^\d+(\.0*)?$")).as_py():
        try:
            values = to_numpy(pc.replace_substring_regex(plain, r"\.0*$", "").cast(pa.int64()))
        except pa.ArrowInvalid:
            raise error(int(values.argmax()), "which does not fit in 64 bits") from None
    try:
        return _weights.convert(values, "fans", len(values))
    except TrafficError:
        raise error(int(values.argmax()), "and the total is too large; use a larger unit") from None


def _fits(cells: Any, decimal: str) -> Any:
    mark, thousands = _MARKS[decimal]
    whole = rf"(\d+|[1-9]\d{{0,2}}([{thousands}{_SPACERS}]\d{{3}})+)"
    number = rf"[+-]?({whole}([{mark}]\d*)?|(\d+[{mark}]?\d*|[{mark}]\d+)([eE][+-]?\d+)?)"
    return pc.match_substring_regex(cells, f"^({number})?$")
