"""A table as CSV that is safe in a spreadsheet and in a terminal."""

import io
import re
from typing import IO

from traffic._base.arrays import Table
from traffic._base.errors import counted, note, printable, quoted

_BATCH = 2**16  # rows at a time, to keep memory flat
_FORMULA = re.compile(r"[\t\r]|\s*[-=+@\uff0d\uff1d\uff0b\uff20]")
_NUMBER = re.compile(r"[-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_WITHOUT_BREAKS = re.compile(r"(?:(?!\r\n)[^\t\n])+")  # a run with no tab or line break
_NEEDS_QUOTES = re.compile(r'[",;\t\n]|^ | $')


def write_csv(table: Table, out: IO[str]) -> None:
    """Every note comes before the first row, so that --strict leaves no result."""
    if isinstance(out, io.TextIOWrapper) and not out.isatty():
        out.reconfigure(encoding="utf-8")  # a file or a pipe can hold any name
    texts = [column.tolist() for column in table.values() if column.dtype == object]
    cells = _cells([name for column in texts for name in column if not name.isalnum()])
    out.write(",".join(table) + "\n")
    for start in range(0, len(next(iter(table.values()))), _BATCH):
        columns = []
        for column in table.values():
            values = column[start : start + _BATCH].tolist()
            is_text = column.dtype == object
            columns.append(map(cells.get, values, values) if is_text else map(str, values))
        out.write("\n".join(map(",".join, zip(*columns, strict=True))) + "\n")


def _cells(names: list[str]) -> dict[str, str]:
    """How each name is written."""
    cells, formulas, escaped = dict(zip(names, names, strict=True)), [], []
    for name in cells:
        cell = name
        if not name.isprintable():  # tabs and line breaks are safe between quotes
            cell = _WITHOUT_BREAKS.sub(lambda run: printable(run[0]), name)
            if cell != name:
                escaped.append(name)
        if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
            cell = "'" + cell
            formulas.append(name)
        cells[name] = '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
    for found, change in (
        (formulas, "with a leading apostrophe, since a spreadsheet would run it as a formula"),
        (escaped, "with its control characters escaped"),
    ):
        if found:
            note(f"{quoted(found[0])} is written {change} ({counted(len(found), 'such name')})")
    return cells
