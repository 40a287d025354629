"""CSV, TSV and space-separated text as people save them."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator

import numpy as np

from traffic._base.errors import FormatError
from traffic._base.limits import TABLE_HEAD, TABLE_HEAD_LINES
from traffic._base.spelling import as_option
from traffic._files import streams
from traffic._tables.sheet import Sheet, Wanted
from traffic._tables.text import row_doubts, spaced
from traffic._tables.text.body import Body
from traffic._tables.text.encoding import as_utf8
from traffic._tables.text.layout import Layout, layout, refuse_doubtful_header
from traffic._tables.text.records import HARD_MARKS, MARKS, parting_bytes

_MARK_NAMES = {"\t": "tab", " ": "space"}
_STAND_INS = [chr(code) for code in (*range(1, 9), *range(14, 26))]  # no spaces or line ends
# NetworkX ends each row with a dict, in which there may be spaces, commas and quotes.
_ATTRIBUTES = re.compile(rb"(?<=[ %b])\{'[^\t\r\n]*\}(?![^\r\n])" % HARD_MARKS.encode())


def read(chunks: Iterator[bytes], name: str, wanted: Wanted, likely_size: int) -> Sheet:
    data = _whole(chunks, name, wanted, likely_size)
    data = as_utf8(data, name, wanted.format.encoding, is_whole=True)
    data, delimiter = _simplified(data, name, wanted)
    found = layout(data, name, wanted, delimiter)
    wanted = wanted.fitted(found.titles).with_the_rest(found.titles)
    if found.rival:
        one, other = (_MARK_NAMES.get(mark, mark) for mark in (found.delimiter, found.rival))
        raise FormatError(
            f"{name}, line {found.lines + 1}: two separators fit, and give different networks. "
            f"Pass {as_option('--separator', one)} or {as_option('--separator', other)} "
            "(in Python, separator=)"
        )
    places = wanted.places(found.titles, name)
    if wanted.header and not wanted.format.header:
        refuse_doubtful_header(data, found, name, wanted, places)
    body = _body(data, found, name, wanted, places)
    cells = {title: body.column(place) for title, place in places.items()}
    padded = body.padded(places[wanted.labels[-1]]) if wanted.has_paths else None
    sheet = wanted.sheet(body.origin, cells, body.separator == ",", padded)
    is_data = np.ones(len(body.origin.rows), bool)
    if wanted.header:
        is_data[row_doubts.repeated_headers(body, places, wanted)] = False
    if not wanted.format.as_written:
        row_doubts.refuse_comments(body, [places[title] for title in wanted.labels], is_data)
        if not wanted.header:
            row_doubts.refuse_a_header(sheet)
    return sheet.only(is_data)


def _body(data: bytes, found: Layout, name: str, wanted: Wanted, places: dict[str, int]) -> Body:
    """Between spaces, a path may take the rest of its line."""
    if found.delimiter != " " or wanted.whole_paths is None:
        return Body(data, found, name, wanted, places)
    lines = data[found.size : found.size + TABLE_HEAD].splitlines()
    rows = spaced.rows_of(lines[: min(len(lines) - (len(data) > TABLE_HEAD), TABLE_HEAD_LINES)])
    shape = spaced.shape_of(rows, places, wanted, len(found.titles) if wanted.header else None)
    if shape is None or spaced.is_plain(rows, shape):
        try:
            body = Body(data, found, name, wanted, places)
        except FormatError:
            if shape is None:  # if there is one, a path far down may have a space
                raise
        else:
            spaced.refuse_cut_short(rows, places, wanted, body.origin)
            return body
    mark = _stand_in(data, name)
    marked = data[: found.size] + spaced.with_marks(data[found.size :], shape, mark.encode())
    return Body(marked, found._replace(delimiter=mark), name, wanted, places)


def _stand_in(data: bytes, name: str) -> str:
    """A delimiter that the text does not have."""
    stand_in = next((mark for mark in _STAND_INS if mark.encode() not in data), None)
    if stand_in is None:
        raise FormatError(f"{name}: this is a binary file, not CSV, TSV or Parquet")
    return stand_in


def _whole(chunks: Iterator[bytes], name: str, wanted: Wanted, likely_size: int) -> bytes:
    """All the bytes. The head must show a table before the rest is worth reading."""
    blocks = iter(lambda: list(itertools.islice(chunks, TABLE_HEAD // streams.CHUNK)), [])
    head = b"".join(next(blocks, []))
    if len(head) < TABLE_HEAD:
        return streams.joined(iter([head]), name)
    start = as_utf8(head, name, wanted.format.encoding, is_whole=False)
    start, delimiter = _simplified(start, name, wanted)
    found = layout(start, name, wanted, delimiter, cut_short=True)
    is_plain = delimiter is None and len(found.titles) > 1
    marks = parting_bytes(found.delimiter) if is_plain else b""
    return streams.joined(_rows_only(head, blocks, marks, name), name, likely_size)


def _rows_only(
    head: bytes, rest: Iterator[list[bytes]], marks: bytes, name: str
) -> Iterator[bytes]:
    """Stops a stream that has turned into something other than rows with one of the `marks`."""
    is_wide = b"\0" in head  # UTF-16 or UTF-32
    for index, block in enumerate(itertools.chain([[head]], rest)):
        place = f"{name}: what follows byte {index * TABLE_HEAD:,} is not a table"
        if not is_wide and _has_any(block, b"\0"):
            raise FormatError(place)
        has_rows = (not marks or _has_any(block, marks)) and _has_any(block, b"\n\r")
        if sum(map(len, block)) == TABLE_HEAD and not has_rows:
            raise FormatError(f"{place}, or has a row of more than {TABLE_HEAD:,} bytes")
        yield from block


def _has_any(chunks: list[bytes], wanted: bytes) -> bool:
    return any(byte in chunk for byte in wanted for chunk in chunks)


def _simplified(data: bytes, name: str, wanted: Wanted) -> tuple[bytes, str | None]:
    """The text in a form that the cutter takes, and its one-byte delimiter if that is known."""
    only_ends = not (wanted.header or wanted.has_paths) and max(map(int, wanted.needed)) <= 2
    if only_ends and b"{" in data and _has_attributes(data):
        data = _ATTRIBUTES.sub(b"{}", data)
    given = wanted.format.separator
    if given is None or given in MARKS:
        return data, given
    stand_in = _stand_in(data, name)
    data = data.replace(given.encode(), stand_in.encode())
    if given.rstrip() not in ("", given):  # at the end of a row, "\t|\t" is written "\t|"
        row_end = re.escape(given.rstrip().encode()) + rb"(?![^\r\n])"
        data = re.sub(row_end, stand_in.encode(), data)
    return data, stand_in


def _has_attributes(data: bytes) -> bool:
    """Whether the first dict that ends a row has two cells before it, and so is no city."""
    found = _ATTRIBUTES.search(data)
    if found is None:
        return False
    row_start = max(data.rfind(line_end, 0, found.start()) for line_end in (b"\r", b"\n")) + 1
    before = data[row_start : found.start()].strip(b" ")
    if before and before[-1] in HARD_MARKS.encode():
        return before.count(before[-1:]) >= 2
    return len(before.split()) >= 2
