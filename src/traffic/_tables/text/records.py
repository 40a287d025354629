"""Delimited text row by row, in Python. It is slow, so it serves only headers, samples and errors.

The csv module will not do: its limit on cells is the host program's to set.
"""

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

MARKS = ("\t", ";", "|", ",", " ")  # that may separate cells, with the preferred first
HARD_MARKS = "".join(MARKS).replace(" ", "")
QUOTED = rb'"(?:[^"]++|"")*+"'
LINE_END = r"\r\n|\r|\n"


class Record(NamedTuple):
    cells: list[str]
    end: int  # the byte after it
    lines: int
    broken: bool  # a quote was not closed, or took in the lines up to some other quote
    inner_quote: bool  # the text goes on after what seemed to be its closing quote
    stray_quote: bool  # a cell has half a pair of quotes, or more quotes after its own


def parting_bytes(delimiter: str) -> bytes:
    """The bytes that can end a cell within a row."""
    return b" \t" if delimiter == " " else delimiter.encode()


@functools.cache
def _cell(delimiter: str) -> re.Pattern[bytes]:
    """One cell and what ends it. The groups are its quoted part, the rest, and a line end."""
    between = parting_bytes(delimiter)
    padding = b"[%b]*+" % between if delimiter == " " else b" *+"
    trailing = padding if delimiter == " " else b""
    cell = rb"%b(%b)?([^%b\r\n]*)" % (padding, QUOTED, between)
    row_end = rb"%b(%b|\Z)" % (trailing, LINE_END.encode())
    return re.compile(rb"%b(?:%b|[%b])" % (cell, row_end, between))


def records(data: bytes | memoryview, delimiter: str, at: int = 0) -> Iterator[Record]:
    """The rows from byte `at` on. The delimiter " " stands for any run of spaces and tabs."""
    cells: list[str] = []
    lines, broken, inner_quote, stray_quote = 1, False, False, False
    for match in _cell(delimiter).finditer(data, at):
        quote, rest, line_end = match[1] or b"", match[2], match[3]
        if match.start() == len(data) and not cells:
            return
        inside = len(quote.splitlines()[1:])
        broken |= bool(inside and rest.strip()) or (not quote and rest.startswith(b'"'))
        if len(quote) > 2 and rest.strip():
            inner_quote |= quote.endswith(b'\\"') or b'"' in rest
        stray_quote |= b'"' in rest if quote else rest.count(b'"') % 2 == 1
        lines += inside
        cells.append((quote[1:-1].replace(b'""', b'"') + rest).decode(errors="replace"))
        if line_end is not None:
            yield Record(cells, match.end(), lines, broken, inner_quote, stray_quote)
            cells, lines, broken, inner_quote, stray_quote = [], 1, False, False, False
