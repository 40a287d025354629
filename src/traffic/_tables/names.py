"""A table's cells as names of cities."""

import contextlib
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from traffic._errors import counted, quoted
from traffic._foreign import from_arrow
from traffic._network.columns import Column
from traffic._network.labels import IntLabels, Labels, TextLabels
from traffic._origin import Hints
from traffic._spelling import WHOLE_FLOAT
from traffic._tables.fans import SPACERS
from traffic._tables.sheet import Sheet, filled, first, flags, pa, pc

_INTEGER = r"(?:0|-?[1-9]\d*)"
# Whole numbers as a float column may spell them: 10,026,563.0 and 1e+05.
_GROUPED = rf"[1-9]\d{{0,2}}(([,{SPACERS}]\d{{3}})+\.|([.{SPACERS}]\d{{3}})+,)0{{1,2}}"
_SCIENTIFIC = r"[1-9]([.,]\d+)?[eE]\+\d\d?"


def columns(
    sheet: Sheet, columns: Sequence[str], hints: Hints, parent: str | None = None
) -> list[Column]:
    """Columns of labels, with whole floats such as 17.0 in plain digits."""
    plain = {column: _whole_floats(sheet, sheet.columns[column]) for column in columns}
    _note_merged(sheet, plain, hints)
    found = []
    for name, cells in plain.items():
        column, blank = Column(name, TextLabels(cells), sheet.origin), ~filled(cells)
        if name != parent and blank.any():
            raise column.error(int(blank.argmax()), "is blank, but must name a city")
        found.append(column.without(blank))
    return found


def _note_merged(sheet: Sheet, plain: dict[str, Any], hints: Hints) -> None:
    """Beside 1.1, the names 1 and 1.0 may be two sections of a list, and not one number."""
    if all(plain[name] is sheet.columns[name] for name in plain):
        return
    written = pa.concat_arrays([sheet.columns[name] for name in plain])
    if first(pc.match_substring_regex(written, r"^\d+\.\d*[1-9]\d*$")) is None:
        return
    read = pa.concat_arrays(list(plain.values()))
    merged = flags(pc.and_(pc.not_equal(written, read), pc.is_in(read, written)))
    if merged.any():
        index = int(merged.argmax())
        column, row = divmod(index, len(sheet.origin.rows))
        hints.note_loop(
            f"{sheet.says(list(plain)[column], row)}, which is read as the city "
            f"{quoted(read[index].as_py())}, though other names have decimals "
            f"({counted(int(merged.sum()), 'such cell')})",
        )


def _whole_floats(sheet: Sheet, cells: Any) -> Any:
    text = bytes(cells.buffers()[2] or b"")  # all cells, end to end: a quick way to rule it out
    if not any(sign in text for sign in (b".0", b",0", b"+")):
        return cells
    marks = "," if sheet.points_are_decimal else ".,"
    maybe_thousands = pc.match_substring_regex(cells, rf"^-?[1-9]\d{{0,2}}[{marks}]000$")
    whole = pc.replace_substring_regex(cells, WHOLE_FLOAT, r"\1")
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


def typed(labels: Labels) -> Labels:
    """Ints if every name is a plain 64-bit integer, or else text."""
    samples = (labels.values[:100], labels.values)
    if all(pc.all(pc.match_substring_regex(some, f"^{_INTEGER}$")).as_py() for some in samples):
        with contextlib.suppress(pa.ArrowInvalid):
            return IntLabels(from_arrow(labels.values.cast(pa.int64())))
    return labels
