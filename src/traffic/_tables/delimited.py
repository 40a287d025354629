"""CSV and TSV as people save them. PyArrow parses; `csv` finds the header and line numbers."""

from __future__ import annotations

import csv
import functools
import io
import itertools
import re
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from traffic._errors import FormatError, counted, quoted
from traffic._files import streams, unicode
from traffic._limits import TABLE_HEAD, TABLE_HEAD_LINES
from traffic._tables.sheet import Sheet, find_columns, first, fold, pa, pc

_DELIMITERS = ",;\t|"
_IGNORED_ROW = re.compile(r"[\s,;|\"\x1a]*|\s*#\s.*")  # if it has the wrong number of cells


class _Header(NamedTuple):
    titles: list[str]
    delimiter: str
    lines: int  # up to and including the header
    size: int  # the same in bytes


def read(chunks: Iterator[bytes], name: str, wanted: Sequence[str], encoding: str | None) -> Sheet:
    # The head must show a header before the rest is worth reading.
    blocks = iter(lambda: b"".join(itertools.islice(chunks, TABLE_HEAD // streams.CHUNK)), b"")
    head = next(blocks, b"")
    start = unicode.as_utf8(head, name, encoding, whole=len(head) < TABLE_HEAD)[0]
    delimiter = _find_header(start, name, wanted).delimiter
    narrow = b"\0" not in head
    raw = streams.joined(_rows_only(itertools.chain([head], blocks), delimiter, narrow, name), name)
    data, assumed = unicode.as_utf8(raw, name, encoding, whole=True)
    del raw
    header = _find_header(data[:TABLE_HEAD], name, wanted)
    places = find_columns(wanted, header.titles, f"{name}, line {header.lines}")

    body = _Body(data, header, name)
    table = body.parse()
    columns = {column: body.cells(table[place]) for column, place in places.items()}
    sheet = Sheet(name, columns, body.where, points_are_decimal=delimiter == ",")
    for extra in table.columns[len(header.titles) :]:
        if (row := first(_filled(body.cells(extra)))) is not None:
            raise sheet.error(row, "this row has more cells than the header")
    if assumed and not all(pc.all(pc.string_is_ascii(c)).as_py() for c in columns.values()):
        warnings.warn(
            f"{name} is not UTF-8, and was read as Windows-1252. "
            "If names look wrong, pass --encoding (in Python, encoding=).",
            stacklevel=4,
        )
    if pc.all(_filled(columns[wanted[0]])).as_py():
        return sheet
    return sheet.keep(functools.reduce(pc.or_, (_filled(body.cells(c)) for c in table.columns)))


def _filled(cells: Any) -> Any:
    return pc.binary_length(cells).cast(pa.bool_())


def _rows_only(blocks: Iterator[bytes], delimiter: str, narrow: bool, name: str) -> Iterator[bytes]:
    """Stops a stream that has turned into something other than rows."""
    for index, block in enumerate(blocks):
        rows = delimiter.encode() in block and (b"\n" in block or b"\r" in block)
        if (narrow and b"\0" in block) or (len(block) == TABLE_HEAD and not rows):
            raise FormatError(f"{name}: what follows byte {index * TABLE_HEAD:,} is not a table")
        yield block


def _find_header(head: bytes, name: str, wanted: Sequence[str]) -> _Header:
    """The first line that has all the wanted columns. Raises with the likeliest if none has."""
    if b"\0" in head:
        raise FormatError(f"{name}: this is a binary file, not CSV, TSV or Parquet")
    raw_lines = head.splitlines(keepends=True)[:TABLE_HEAD_LINES]
    lines = [line.decode(errors="replace") for line in raw_lines]
    names, best, best_rank = set(map(fold, wanted)), None, (0, False, 0)
    for index, delimiter in itertools.product(range(len(lines)), _DELIMITERS):
        reader = csv.reader(lines[index : index + 20], delimiter=delimiter, skipinitialspace=True)
        try:
            titles = next(reader)
        except csv.Error:
            continue
        if not any(map(str.strip, titles)) or lines[index].lower().startswith("sep="):
            continue
        comment = titles[0].lstrip().startswith("#") and fold(titles[0]) not in names
        if comment:  # a header only if no other line is one, as in NumPy's savetxt
            titles[0] = titles[0].lstrip("# ")
        rank = (len(names & set(map(fold, titles))), not comment, len(titles))
        if rank > best_rank:
            end = index + reader.line_num
            best, best_rank = _Header(titles, delimiter, end, sum(map(len, raw_lines[:end]))), rank
        if best_rank[:2] == (len(names), True) and delimiter == _DELIMITERS[-1]:
            break
    if best is None:
        raise FormatError(f"{name}, line 1: found no header that names the columns")
    find_columns(wanted, best.titles, f"{name}, line {best.lines}")
    return best


class _Body:
    """The rows below the header."""

    def __init__(self, data: bytes, header: _Header, name: str) -> None:
        self.data, self.header, self.name = data, header, name
        self.padded_quotes = b' "' in data
        self.width = len(header.titles)
        # A delimiter may end each row and not the header, or the other way round.
        cells = next((row for _, row in self.records() if not self.ignored(row)), header.titles)
        shorter, longer = sorted([cells, header.titles], key=len)
        if not any(map(str.strip, longer[len(shorter) :])):
            self.width = len(cells)

    def ignored(self, cells: list[str]) -> bool:
        return bool(_IGNORED_ROW.fullmatch(self.header.delimiter.join(cells)))

    def records(self, strict: bool = False) -> Iterator[tuple[int, list[str]]]:
        """Each row with its first line. Slow, so only for errors and unusual files."""
        stream = io.BytesIO(self.data)
        stream.seek(self.header.size)
        text = io.TextIOWrapper(stream, "utf-8", newline="")
        reader = csv.reader(text, delimiter=self.header.delimiter, strict=strict)
        line = self.header.lines + 1
        try:
            for cells in reader:
                yield line, cells
                line = self.header.lines + reader.line_num + 1
        except csv.Error as error:
            raise FormatError(
                f"{self.name}, line {line}: a quote is not closed, or a cell is too long ({error})"
            ) from None

    def where(self, row: int) -> str:
        lines = (line for line, cells in self.records() if len(cells) == self.width)
        return f"line {next(itertools.islice(lines, row, None), '?')}"

    def parse(self) -> Any:
        from pyarrow import csv as arrow_csv

        names = [str(index) for index in range(self.width)]
        try:
            table = arrow_csv.read_csv(
                pa.py_buffer(self.data[self.header.size :] + b"\n"),
                arrow_csv.ReadOptions(use_threads=False, block_size=2**22, column_names=names),
                arrow_csv.ParseOptions(
                    delimiter=self.header.delimiter,
                    newlines_in_values=b'"' in self.data,
                    invalid_row_handler=lambda row: (
                        "skip" if _IGNORED_ROW.fullmatch(row.text) else "error"
                    ),
                ),
                arrow_csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
            )
        except pa.ArrowInvalid as error:
            self.check_rows()
            raise FormatError(f"{self.name}: {quoted(error)}") from None
        # A stray quote swallows the rows after it, and PyArrow does not mind.
        if b'"' in self.data and any(
            pc.any(pc.match_substring_regex(cells, r"[\r\n]")).as_py() for cells in table.columns
        ):
            self.check_rows()
        return table

    def check_rows(self) -> None:
        for line, cells in self.records(strict=True):
            if len(cells) != self.width and not self.ignored(cells):
                raise FormatError(
                    f"{self.name}, line {line}: found {counted(len(cells), 'cell')} where the "
                    f"table has {self.width}: {quoted(self.header.delimiter.join(cells))}"
                )

    def cells(self, column: Any) -> Any:
        cells = column.combine_chunks()
        if self.padded_quotes:  # after a space, PyArrow takes a quote as text
            padded = pc.match_substring_regex(cells, r'^ +".*"\s*$')
            inner = pc.replace_substring_regex(cells, r'^ +"(.*)"\s*$', r"\1")
            cells = pc.if_else(padded, pc.replace_substring(inner, '""', '"'), cells)
        return pc.utf8_trim_whitespace(cells)
