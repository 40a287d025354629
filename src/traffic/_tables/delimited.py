"""CSV, TSV and space-separated text as people save them, parsed by PyArrow."""

import functools
import itertools
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from traffic._arrays import Ints
from traffic._errors import FormatError, counted, note, quoted
from traffic._files import streams
from traffic._foreign import from_arrow
from traffic._limits import TABLE_HEAD
from traffic._origin import Hints, Origin
from traffic._tables.encoding import as_utf8
from traffic._tables.layout import NUMBER, QUOTED, Layout, check_header, layout, records
from traffic._tables.sheet import Sheet, Wanted, filled, first, flags, pa, pc

_LINE_END = r"\r\n|\r|\n"


def read(chunks: Iterator[bytes], name: str, wanted: Wanted) -> Sheet:
    # The head must show a table before the rest is worth reading.
    blocks = iter(lambda: b"".join(itertools.islice(chunks, TABLE_HEAD // streams.CHUNK)), b"")
    head = next(blocks, b"")
    start = as_utf8(head, name, wanted.options.encoding, whole=len(head) < TABLE_HEAD)[0]
    delimiter = layout(start, name, wanted).delimiter
    narrow = b"\0" not in head
    raw = streams.joined(_rows_only(itertools.chain([head], blocks), delimiter, narrow, name), name)
    data, assumed = as_utf8(raw, name, wanted.options.encoding, whole=True)
    del raw
    found = layout(data[:TABLE_HEAD], name, wanted)
    check_header(data, found, name, wanted)

    table, lines = _Body(data[found.size :], found, name, wanted.options.header).parse()

    def cells(place: int) -> Any:
        return pc.utf8_trim_whitespace(table[place].combine_chunks())

    places = wanted.places(found.titles, name).items()
    columns = {column: cells(place) for column, place in places}
    sheet = Sheet(Origin(name, "line", lines), columns, points_are_decimal=delimiter == ",")
    for extra in range(len(found.titles), table.num_columns):
        for row in np.flatnonzero(filled(cells(extra))):
            raise sheet.error(int(row), "this row has more cells than the header")
    if assumed and not all(pc.all(pc.string_is_ascii(c)).as_py() for c in columns.values()):
        note(
            f"{name} is not UTF-8, and was read as Windows-1252. "
            "If names look wrong, pass --encoding (in Python, encoding=)."
        )
    if data.find(b"#", found.size) >= 0:
        _note_comments(cells(0), sheet.origin, wanted.options.header)
    if not filled(columns[wanted.labels[0]]).all():
        sheet = sheet.only(
            functools.reduce(np.logical_or, (filled(cells(c)) for c in range(table.num_columns)))
        )
    if not wanted.options.header:
        _note_first_row(sheet, wanted.labels[0], wanted.hints)
    return sheet


def _note_comments(cells: Any, origin: Origin, header: bool) -> None:
    marked = flags(pc.match_substring_regex(cells, r"^#(\s|$)"))
    if not header:  # "#from,to"
        marked[:1] |= flags(pc.match_substring_regex(cells[:1], r"^#\D"))
    if marked.any():
        row = int(marked.argmax())
        note(
            f"{origin.name}, {origin.where(row)}: the row that starts {quoted(cells[row].as_py())} "
            f"has all its cells, so it is read as data, not as a comment "
            f"({counted(int(marked.sum()), 'such row')})"
        )


def _note_first_row(sheet: Sheet, column: str, hints: Hints) -> None:
    numeric = flags(pc.match_substring_regex(sheet.columns[column][:100], f"^{NUMBER}$"))
    if len(numeric) > 1 and numeric[1:].all() and not numeric[0]:
        text = f"{sheet.says(column, 0)}, above numbers. If it is a header, leave out --no-header"
        hints.note_cut(text)


def _rows_only(blocks: Iterator[bytes], delimiter: str, narrow: bool, name: str) -> Iterator[bytes]:
    """Stops a stream that has turned into something other than rows."""
    for index, block in enumerate(blocks):
        rows = delimiter.encode() in block and (b"\n" in block or b"\r" in block)
        if (narrow and b"\0" in block) or (len(block) == TABLE_HEAD and not rows):
            raise FormatError(f"{name}: what follows byte {index * TABLE_HEAD:,} is not a table")
        yield block


def _tidied(data: bytes, delimiter: str) -> bytes:
    """The same lines, without the spaces that PyArrow would take for text or for empty cells."""
    if delimiter == " ":
        data = data.replace(b"\t", b" ")
        untidy = (b"  ", b" \n", b" \r", b"\n ", b"\r ", b"#")
        if data.startswith(b" ") or data.endswith(b" ") or any(each in data for each in untidy):
            # A comment leaves its #, lest the CR before it and the LF after it become one.
            data = re.sub(rb"(?<![^\r\n]) *#([ #][^\r\n]*)?(?![^\r\n])", b"#", data)
            surplus = rb"(?<![^ \r\n])(?:(%b)| +(?=[^\r\n]))|(?<=[^ ]) +(?![^\r\n])" % QUOTED
            data = re.sub(surplus, rb"\1", data)
    elif b' "' in data:
        edge = b"[^%b\r\n]" % delimiter.encode()
        padded = rb' +("(?:[^"\r\n]++|"")*+")(?=[ \t]*(?!%b))' % edge
        data = re.sub(rb"(?<!%b)(?:(%b)|%b)" % (edge, QUOTED, padded), rb"\1\2", data)
    return data if data.endswith((b"\n", b"\r")) else data + b"\n"


class _Body:
    """The rows below the header."""

    def __init__(self, data: bytes, found: Layout, name: str, header: bool) -> None:
        self.data, self.found, self.name = _tidied(data, found.delimiter), found, name
        # Rows that are passed over if they have the wrong number of cells.
        self.ignored = re.compile(r'[\s,;|"\x1a]*|\s*#' + (r"(\s.*)?" if header else r"(\D.*)?"))
        self.width = len(found.titles)
        # A delimiter may end each row and not the header, or the other way round.
        rows = (row.cells for row in records(self.data, found.delimiter))
        cells = next((row for row in rows if not self.ignores(row)), found.titles)
        shorter, longer = sorted([cells, found.titles], key=len)
        if not any(map(str.strip, longer[len(shorter) :])):
            self.width = len(cells)

    def ignores(self, cells: list[str]) -> bool:
        return bool(self.ignored.fullmatch(self.found.delimiter.join(cells)))

    def parse(self) -> tuple[Any, Ints]:
        """The table, and the line on which each of its rows starts."""
        from pyarrow import csv as arrow_csv

        names, skipped = [str(index) for index in range(self.width)], []

        def odd_row(row: Any) -> str:
            skipped.append((row.number - 1, 1 + len(re.findall(_LINE_END, row.text))))
            return "skip" if self.ignored.fullmatch(row.text) else "error"

        quotes = b'"' in self.data
        try:
            table = arrow_csv.read_csv(
                pa.py_buffer(self.data),
                arrow_csv.ReadOptions(use_threads=False, block_size=2**22, column_names=names),
                arrow_csv.ParseOptions(
                    delimiter=self.found.delimiter,
                    newlines_in_values=quotes,
                    ignore_empty_lines=False,
                    invalid_row_handler=odd_row,
                ),
                arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
            )
        except pa.ArrowInvalid as error:
            self.check_rows()
            raise FormatError(f"{self.name}: {quoted(error)}") from None

        odd, odd_spans = np.array(skipped, np.int64).reshape(-1, 2).T
        spans = np.ones(table.num_rows + len(odd), np.int64)
        rows = np.delete(np.arange(len(spans)), odd) if len(odd) else slice(None)
        spans[odd] = odd_spans
        for cells in table.columns if quotes else ():
            if first(pc.match_substring_regex(cells, r"[\r\n]")) is not None:
                breaks = pc.count_substring_regex(cells, _LINE_END).combine_chunks()
                spans[rows] += from_arrow(breaks)
        if spans.max(initial=1) > 1:  # a stray quote swallows rows, and PyArrow does not mind
            self.check_rows()
        return table, (self.found.lines + 1 + np.cumsum(spans) - spans)[rows]

    def check_rows(self) -> None:
        line = self.found.lines + 1
        for cells, _, span, broken in records(self.data, self.found.delimiter):
            if broken:
                raise FormatError(f"{self.name}, line {line}: a quote is not closed")
            if len(cells) != self.width and not self.ignores(cells):
                raise FormatError(
                    f"{self.name}, line {line}: found {counted(len(cells), 'cell')} where the "
                    f"table has {self.width}: {quoted(self.found.delimiter.join(cells))}"
                )
            line += span
