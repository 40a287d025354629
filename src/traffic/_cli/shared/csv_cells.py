"""Users' text as cells of CSV that are safe in a spreadsheet and in a terminal."""

import io
import re
from typing import IO

from traffic._base.errors import counted, note, printable, quoted

_FORMULA = re.compile(r"[\t\r]|\s*[-=+@\uff0d\uff1d\uff0b\uff20]")
_NUMBER = re.compile(r"[-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_WITHOUT_BREAKS = re.compile(r"(?:(?!\r\n)[^\t\n])+")  # a run with no tab or line break
_NEEDS_QUOTES = re.compile(r'[",;\t\n]|^ | $')


def use_utf8(out: IO[str]) -> None:
    if isinstance(out, io.TextIOWrapper) and not out.isatty():
        out.reconfigure(encoding="utf-8")  # a file or a pipe can hold any name


def safe_cells(names: list[str]) -> dict[str, str]:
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
