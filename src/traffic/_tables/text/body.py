"""The rows of delimited text below the header, cut into columns under one layout."""

from __future__ import annotations

import itertools
import re

import numpy as np

from traffic._base import comments
from traffic._base.arrays import first_true
from traffic._base.errors import FormatError, counted, quoted
from traffic._base.limits import TABLE_ROW
from traffic._base.origin import Origin
from traffic._base.spelling import AS_WRITTEN
from traffic._input.arrow import text_column
from traffic._kernels.text import rows as _rows
from traffic._tables.cells import filled, pa, pc, trimmed
from traffic._tables.parse_weights import is_weight
from traffic._tables.sheet import Wanted
from traffic._tables.text.layout import Layout
from traffic._tables.text.records import HARD_MARKS, MARKS, records

_SAMPLE = 100  # rows
_SPACED_COMMENT = re.compile(comments.CLEAR.encode())


class Body:
    """It keeps the columns at `places`, and the first, in which a comment would show."""

    def __init__(
        self, data: bytes, layout: Layout, name: str, wanted: Wanted, places: dict[str, int]
    ) -> None:
        self.layout, self.name = layout, name
        # As the text spelled it. A delimiter that is no mark stands in for other text.
        is_mark = layout.delimiter in MARKS
        self.separator = wanted.format.separator or (layout.delimiter if is_mark else " ")
        self._data = memoryview(data)[layout.size :]
        # Rows that are passed over if they have the wrong number of cells.
        empty = rf'[\s{HARD_MARKS}"\x1a{layout.delimiter}]*'
        comment = comments.CLEAR if wanted.header else comments.LIKELY
        self._ignored = re.compile(rf"{empty}|\s*{comment}")
        self._weights = [places[title] for title in wanted.weights]
        self._width = self._row_width(max(places.values()))
        self._format, self._is_wide = wanted.format, wanted.rest is not None
        self._columns: dict[int, pa.Array] = {}

        extras = range(len(layout.titles), self._width)
        kept = [place for place in {0, *places.values(), *extras} if place < self._width]
        self._cells, lines = _rows.cut(
            self._data,
            ord(layout.delimiter),
            self._width,
            kept,
            layout.lines + 1,
            self._check_odd_row,
            _SPACED_COMMENT.fullmatch,
        )
        self.origin = Origin(name, "line", np.asarray(lines).view(np.int64))
        for extra in extras:
            if (row := first_true(filled(self.column(extra)))) is not None:
                fault = "this row has more cells than the header"
                raise FormatError(self.origin.blame_row(row, fault))

    def column(self, place: int) -> pa.Array:
        if place >= self._width and self._is_wide:  # only the header ends with a delimiter
            return text_column(np.zeros(len(self.origin.rows) + 1, np.int64), np.empty(0, np.uint8))
        if place >= self._width:
            raise FormatError(f"{self.name}: the rows have no column {place + 1}")
        if place not in self._columns:
            self._columns[place] = trimmed(self.padded(place))
        return self._columns[place]

    def padded(self, place: int) -> pa.Array:
        cells = text_column(*self._cells[place])
        if self.separator != self.layout.delimiter:  # it may have stood between quotes
            return pc.replace_substring(cells, self.layout.delimiter, self.separator)
        return cells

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

    def _check_odd_row(self, line: int, start: int, stop: int, has_the_width: bool) -> None:
        """Raises unless it is a comment, or a sound row of several lines."""
        text, place = bytes(self._data[start:stop]).rstrip(b"\r\n"), f"{self.name}, line {line}"
        if not has_the_width and self._ignored.fullmatch(text.decode(errors="replace")):
            return
        row = next(records(text, self.layout.delimiter))
        if row.inner_quote:
            raise FormatError(
                f'{place}: a quote between quotes must be written twice, as "". In R, pass '
                'qmethod = "double"'
            )
        # The two widths differ only where padding stands before half a pair of quotes.
        if row.broken or has_the_width != (len(row.cells) == self._width):
            raise FormatError(f"{place}: a quote is not closed")
        if not has_the_width:
            raise FormatError(
                f"{place}: found {counted(len(row.cells), 'cell')} where the "
                f"table has {self._width}: {quoted(self.separator.join(row.cells))}"
            )
        if len(text) > TABLE_ROW:
            raise FormatError(f"{place}: a row may hold {TABLE_ROW:,} bytes")
        if self._format.as_written or row.lines == 1:
            return
        # Two names with one quote each, such as those of files, take in the rows between them.
        if all(map(self._is_a_row, text.splitlines())):
            raise FormatError(
                f"{place}: a cell in quotes takes in the next lines, which look like rows. If they "
                "are, put each name that has a quote between quotes, and write its own quote "
                f"twice. If it is one cell, {AS_WRITTEN}"
            )

    def _is_a_row(self, line: bytes) -> bool:
        mark = None if self.layout.delimiter == " " else self.layout.delimiter
        cells = line.decode(errors="replace").split(mark)
        if len(cells) != self._width or not all(
            cell.strip('" ') for cell in cells[:1] + cells[-1:]
        ):
            return False
        if not self._weights:  # then only the spacing tells a row from a line of an address
            return not any(cell.startswith(" ") for cell in cells)
        return all(
            is_weight(cells[place].strip('" '), self._format.missing) for place in self._weights
        )
