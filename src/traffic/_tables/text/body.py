"""The rows of delimited text below the header, parsed by PyArrow under one layout."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from traffic._base import comments
from traffic._base.arrays import Array, Ints, first_true
from traffic._base.errors import FormatError, counted, note, quoted
from traffic._base.limits import TABLE_ROW
from traffic._base.origin import Origin
from traffic._input.arrow import from_arrow, in_one_piece, text_buffers
from traffic._tables.cells import filled, pa, pc, trimmed
from traffic._tables.parse_weights import is_weight
from traffic._tables.sheet import Wanted
from traffic._tables.text.layout import Layout
from traffic._tables.text.records import (
    HARD_MARKS,
    LINE_END,
    MARKS,
    QUOTED,
    records,
    with_one_line_end,
)

_SMALL_BLOCK = 2**18  # bytes; PyArrow is faster on blocks that stay in the cache
_BLOCK_A_COLUMN = 2**10  # bytes; it makes an array for each column of each block
_SAMPLE = 100  # rows

_LINE_START, _BEFORE_LINE_END = rb"(?<![^\r\n])", rb"(?![^\r\n])"
_COMMENT_LINE = _LINE_START + b" *" + comments.CLEAR.encode() + _BEFORE_LINE_END
_QUOTED_OR_EXTRA_SPACES = rb"(?<![^ \r\n])(?:(%b)| +(?=[^\r\n]))" % QUOTED
_TRAILING_SPACES = rb"(?<=[^ ]) +" + _BEFORE_LINE_END

_Columns: TypeAlias = "dict[int, pa.ChunkedArray]"  # by place


class Body:
    """Only the columns at `places` are converted, unless some row needs the others too."""

    def __init__(
        self, data: bytes, layout: Layout, name: str, wanted: Wanted, places: dict[str, int]
    ) -> None:
        self.layout, self.name = layout, name
        # As the text spelled it. A delimiter that is no mark stands in for other text.
        is_mark = layout.delimiter in MARKS
        self.separator = wanted.format.separator or (layout.delimiter if is_mark else " ")
        self._data = _tidied(data, layout.size, layout.delimiter)
        self._has_quotes = data.find(b'"', layout.size) >= 0
        # Rows that are passed over if they have the wrong number of cells.
        empty = rf'[\s{HARD_MARKS}"\x1a{layout.delimiter}]*'
        comment = comments.CLEAR if wanted.header else comments.LIKELY
        self._ignored = re.compile(rf"{empty}|\s*{comment}")
        self._weights = [places[title] for title in wanted.weights]
        self._width = self._row_width(max(places.values()))
        self._columns: dict[int, pa.Array] = {}
        extras = range(len(layout.titles), self._width)
        # A comment shows in the first column, and a quote that is never closed in the last.
        edges = [0, self._width - 1] if self._has_quotes else [0]
        self._table, passed = self._parse({*edges, *places.values(), *extras})
        self.origin = Origin(name, "line", self._lines(passed))
        for extra in extras:
            if (row := first_true(filled(self.column(extra)))) is not None:
                fault = "this row has more cells than the header"
                raise FormatError(self.origin.blame_row(row, fault))

    def column(self, place: int) -> pa.Array:
        if place >= self._width:
            raise FormatError(f"{self.name}: the rows have no column {place + 1}")
        if place not in self._columns:
            self._columns[place] = trimmed(self.padded(place))
        return self._columns[place]

    def padded(self, place: int) -> pa.Array:
        cells = self._table[place] = in_one_piece(self._table[place])
        if self._has_quotes and self.separator != self.layout.delimiter:
            return pc.replace_substring(cells, self.layout.delimiter, self.separator)
        return cells

    def rows_in_use(self) -> Array:
        """Whether each row has anything in it."""
        used = self._any_filled()
        if not used.all() and len(self._table) < self._width:
            self._table, _ = self._parse(range(self._width))
            used = self._any_filled()
        return used

    def _any_filled(self) -> Array:
        used = filled(self.column(0))
        for place in self._table:
            if used.all():
                break
            used = used | filled(self.column(place))
        return used

    def _ignores(self, cells: list[str]) -> bool:
        return bool(self._ignored.fullmatch(self.layout.delimiter.join(cells)))

    def _row_width(self, last_wanted: int) -> int:
        """A delimiter may end each row and not the header, or the other way round."""
        titles = self.layout.titles
        rows = (row.cells for row in records(self._data, self.layout.delimiter))
        rows = (row for row in rows if not self._ignores(row))
        cells = next(rows, titles)
        shorter, longer = sorted([cells, titles], key=len)
        if not any(map(str.strip, longer[len(shorter) :])):
            return len(cells)
        # cloc ends its header with a remark. Between spaces, it could be a title of two words.
        has_a_remark = last_wanted < len(cells) == len(titles) - 1 and self.layout.delimiter != " "
        if has_a_remark and all(len(row) == len(cells) for row in itertools.islice(rows, _SAMPLE)):
            return len(cells)
        return len(titles)

    def _parse(self, places: Iterable[int]) -> tuple[_Columns, dict[int, int]]:
        """These columns, and the rows that were passed over with the lines that each took."""
        places = sorted(place for place in places if place < self._width)
        block = min(max(_SMALL_BLOCK, _BLOCK_A_COLUMN * self._width), TABLE_ROW)
        try:
            try:
                return self._read(places, block)
            except pa.ArrowInvalid:  # perhaps a row is longer than a block
                return self._read(places, TABLE_ROW)
        except pa.ArrowInvalid as error:
            self._check_rows()
            raise FormatError(f"{self.name}: {quoted(error)}") from None

    def _lines(self, passed: dict[int, int]) -> Ints:
        """The line on which each row starts."""
        rows, first_line = len(self._table[0]), self.layout.lines + 1
        is_partial = self._has_quotes and len(self._table) < self._width
        if is_partial and _count_lines(bytes(self._data)) != rows + sum(passed.values()):
            self._table, _ = self._parse(range(self._width))  # some cell has a line break
        broken_up = [cells for cells in self._table.values() if self._has_line_breaks(cells)]
        if not passed and not broken_up:
            return np.arange(first_line, first_line + rows)

        spans = np.ones(rows + len(passed), np.int64)  # the lines that each row takes
        kept = np.delete(np.arange(len(spans)), list(passed))
        spans[list(passed)] = list(passed.values())
        for cells in broken_up:
            spans[kept] += from_arrow(in_one_piece(pc.count_substring_regex(cells, LINE_END)))
        if spans.max() > 1:  # a stray quote swallows rows, and PyArrow does not mind
            self._note_swallowed(self._check_rows())
        lines: Ints = (first_line + np.cumsum(spans) - spans)[kept]
        return lines

    def _has_line_breaks(self, cells: pa.ChunkedArray) -> bool:
        if not self._has_quotes:
            return False
        texts = (text_buffers(chunk)[1].tobytes() for chunk in cells.chunks)
        return any(b"\n" in text or b"\r" in text for text in texts)

    def _read(self, places: list[int], block: int) -> tuple[_Columns, dict[int, int]]:
        from pyarrow import csv

        names, passed = [str(index) for index in range(self._width)], {}
        wanted = [names[place] for place in places]

        def odd_row(row: csv.InvalidRow) -> str:
            passed[row.number - 1] = 1 + len(re.findall(LINE_END, row.text))
            return "skip" if self._ignored.fullmatch(row.text) else "error"

        table = csv.read_csv(
            pa.py_buffer(self._data),
            csv.ReadOptions(use_threads=False, block_size=block, column_names=names),
            csv.ParseOptions(
                delimiter=self.layout.delimiter,
                newlines_in_values=self._has_quotes,
                ignore_empty_lines=False,
                invalid_row_handler=odd_row,
            ),
            csv.ConvertOptions(
                check_utf8=False,
                column_types=dict.fromkeys(wanted, pa.large_string()),
                include_columns=wanted,
            ),
        )
        return dict(zip(places, table.columns, strict=True)), passed

    def _check_rows(self) -> list[tuple[int, bytes]]:
        """Also gives the first line and the text of each row that takes several lines."""
        line, start, long_rows = self.layout.lines + 1, 0, []
        for cells, end, span, broken, _ in records(self._data, self.layout.delimiter):
            place = f"{self.name}, line {line}"
            if broken:
                raise FormatError(f"{place}: a quote is not closed")
            if len(cells) != self._width and not self._ignores(cells):
                raise FormatError(
                    f"{place}: found {counted(len(cells), 'cell')} where the "
                    f"table has {self._width}: {quoted(self.separator.join(cells))}"
                )
            if end - start > TABLE_ROW:
                raise FormatError(f"{place}: a row may hold {TABLE_ROW:,} bytes")
            if span > 1:
                long_rows.append((line, bytes(self._data[start:end])))
            line, start = line + span, end
        return long_rows

    def _note_swallowed(self, long_rows: list[tuple[int, bytes]]) -> None:
        """Two names with one quote each, such as those of files, take in the rows between them."""
        found = [line for line, text in long_rows if all(map(self._is_a_row, text.splitlines()))]
        if found:
            note(
                f"{self.name}, line {found[0]}: a cell in quotes takes in the next lines, which "
                f"look like rows ({counted(len(found), 'such cell')}). If they are rows, put each "
                "name that has a quote between quotes, and write its own quote twice"
            )

    def _is_a_row(self, line: bytes) -> bool:
        cells = line.decode(errors="replace").split(self.layout.delimiter)
        if len(cells) != self._width or not all(
            cell.strip('" ') for cell in cells[:1] + cells[-1:]
        ):
            return False
        if not self._weights:  # then only the spacing tells a row from a line of an address
            return not any(cell.startswith(" ") for cell in cells)
        return all(is_weight(cells[place].strip('" ')) for place in self._weights)


def _count_lines(data: bytes) -> int:
    returns = data.count(b"\r") - data.count(b"\r\n") if b"\r" in data else 0
    return data.count(b"\n") + returns


def _tidied(data: bytes, start: int, delimiter: str) -> bytes | memoryview:
    """The lines from `start` on, without the spaces that PyArrow would take for text or cells."""
    rows: bytes | memoryview = memoryview(data)[start:]  # most tables need no copy
    if delimiter == " ":
        rows = _with_single_spaces(_without_tabs(data[start:]))
    elif b'"' in data and b' "' in data:
        rows = _without_padded_quotes(data[start:], delimiter)
    return with_one_line_end(rows)


def _without_tabs(data: bytes) -> bytes:
    """A tab between cells becomes a space. One between quotes is part of a name."""
    if b'"' not in data or b"\t" not in data:
        return data.replace(b"\t", b" ")
    return re.sub(rb"(?<![^ \t\r\n])(%b)|\t" % QUOTED, lambda found: found[1] or b" ", data)


def _with_single_spaces(data: bytes) -> bytes:
    untidy = (b"  ", b" \n", b" \r", b"\n ", b"\r ", b"#")
    if not (data.startswith(b" ") or data.endswith(b" ") or any(each in data for each in untidy)):
        return data
    # A comment leaves its #, so that the CR before it and the LF after it do not become one.
    data = re.sub(_COMMENT_LINE, b"#", data)
    return re.sub(_QUOTED_OR_EXTRA_SPACES + b"|" + _TRAILING_SPACES, rb"\1", data)


def _without_padded_quotes(data: bytes, delimiter: str) -> bytes:
    """In `a, "b, c"` the quotes still hold one cell."""
    inside_a_cell = rb"[^%b\r\n]" % delimiter.encode()
    cell_start, cell_end = rb"(?<!%b)" % inside_a_cell, rb"(?=[ \t]*(?!%b))" % inside_a_cell
    padded = rb' +("(?:[^"\r\n]++|"")*+")' + cell_end
    return re.sub(cell_start + rb"(?:(%b)|%b)" % (QUOTED, padded), rb"\1\2", data)
