"""A table's cells as weights."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from traffic._arrays import Array, Ints
from traffic._errors import FormatError, TrafficError, counted, note, quoted
from traffic._foreign import from_arrow
from traffic._network import weights as _weights
from traffic._network.labels import Labels
from traffic._tables.sheet import Sheet, blanked, first, flags, pa, pc

SPACERS = " '\u2019\xa0\u2009\u202f"  # between thousands, under either decimal mark
_MARKS = {"point": (".", ","), "comma": (",", ".")}  # the decimal mark, and that of thousands


def weigh(
    sheet: Sheet, columns: Sequence[str], decimal: str | None, cities: Ints, labels: Labels
) -> _weights.Weights:
    """Each city's sum over its rows and the columns. Row `i` belongs to `cities[i]`."""
    if not len(cities):
        raise FormatError(f"{sheet.origin.name}: there are no rows, so no city has fans")

    def says(index: int) -> str:
        return sheet.says(columns[index // len(cities)], index % len(cities))

    values = _numbers(
        pa.concat_arrays([sheet.columns[name] for name in columns]), sheet, decimal, says
    )
    try:
        sizes = _weights.convert(np.abs(values), "fans", len(values))
    except TrafficError:
        largest = says(int(np.abs(values.astype(float)).argmax()))
        raise FormatError(f"{largest}, and the total is too large; use a larger unit") from None
    owners, negative = np.tile(cities, len(columns)), values < 0
    summed, short = sizes.net(owners, len(labels), negative)
    for index in np.flatnonzero(negative & short[owners]):
        raise FormatError(
            f"{says(int(index))}, but fans cannot be negative, and the rows of city "
            f"{quoted(labels[owners[index]])} add up to less than 0"
        )
    return summed


def _numbers(cells: Any, sheet: Sheet, decimal: str | None, says: Callable[[int], str]) -> Array:
    def error(index: int, cause: str) -> FormatError:
        return FormatError(f"{says(index)}, {cause}")

    misfits = {mark: pc.invert(_fits(cells, mark)) for mark in _MARKS}
    if first(pc.and_(*misfits.values())) is not None:
        nulls = flags(pc.match_substring_regex(cells, "^(?i:NA|NaN|NULL|#N/A)$"))
        for index in np.flatnonzero(flags(pc.and_(*misfits.values())) & ~nulls):
            raise error(int(index), "which is not a number. Leave the cell blank for 0.")
        count = counted(int(nulls.sum()), "such cell")
        note(f"{says(int(nulls.argmax()))}, which is read as a blank, and so as 0 ({count})")
        return _numbers(blanked(cells, nulls), sheet, decimal, says)
    point, comma = first(misfits["point"]), first(misfits["comma"])
    if decimal is not None:
        if (at := first(misfits[decimal])) is not None:
            raise error(at, f"which is not a number with a decimal {decimal}")
    elif point is not None and comma is not None:
        other = quoted(cells[min(point, comma)].as_py())
        raise error(max(point, comma), f"but {other} has the other decimal mark; use one")
    elif point is None and comma is None:
        doubtful = "," if sheet.points_are_decimal else "[.,]"
        if (at := first(pc.match_substring_regex(cells, doubtful))) is not None:
            raise error(
                at,
                "which is ambiguous: its mark may start the decimals or group the thousands. "
                "Pass --decimal point or --decimal comma (in Python, decimal=).",
            )
    mark, thousands = _MARKS[decimal or ("point" if point is None else "comma")]

    plain = pc.replace_substring_regex(cells, rf"^\+|[{thousands}{SPACERS}]", "")
    plain = pc.utf8_lpad(pc.replace_substring(plain, mark, "."), 1, "0")
    values = from_arrow(plain.cast(pa.float64()))
    for index in np.flatnonzero(np.isinf(values)):
        raise error(int(index), "too large")
    if not pc.all(pc.match_substring_regex(plain, r"^-?\d+(\.0*)?$")).as_py():
        return values
    try:
        return from_arrow(pc.replace_substring_regex(plain, r"\.0*$", "").cast(pa.int64()))
    except pa.ArrowInvalid:
        raise error(int(np.abs(values).argmax()), "which does not fit in 64 bits") from None


def _fits(cells: Any, decimal: str) -> Any:
    mark, thousands = _MARKS[decimal]
    whole = rf"(\d+|[1-9]\d{{0,2}}([{thousands}{SPACERS}]\d{{3}})+)"
    number = rf"[+-]?({whole}([{mark}]\d*)?|(\d+[{mark}]?\d*|[{mark}]\d+)([eE][+-]?\d+)?)"
    return pc.match_substring_regex(cells, f"^({number})?$")
