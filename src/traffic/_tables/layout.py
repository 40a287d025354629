"""Where delimited text has its header, and what separates its cells."""

import collections
import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from traffic._errors import FormatError, note, quoted
from traffic._limits import TABLE_HEAD_LINES
from traffic._spelling import fold
from traffic._tables.sheet import NO_HEADER, Wanted, numbered

QUOTED = rb'"(?:[^"]++|"")*+"'
NUMBER = r"[-+]?\d+([.,]\d+)?([eE][-+]?\d+)?"
_PREAMBLE = rb"\s*(#([\s#].*)?|(?i:sep=.)|)\s*"  # lines that are no row of a table


class Layout(NamedTuple):
    titles: list[str]
    delimiter: str  # " " stands for any run of spaces and tabs
    lines: int  # before the first row
    size: int  # the same in bytes


class Record(NamedTuple):
    cells: list[str]
    end: int
    lines: int
    broken: bool  # a quote was not closed, or took in the lines up to some other quote


def records(data: bytes, delimiter: str, at: int = 0) -> Iterator[Record]:
    """The rows from byte `at` on. Slow, so only for headers and errors.

    The csv module has a limit on cells, which is the host program's to set.
    """
    plain, between = b"[^%b\r\n]*" % delimiter.encode(), re.escape(delimiter.encode())
    padding, tail = b" *+", b""
    if delimiter == " ":
        plain, between, padding, tail = rb"[^ \t\r\n]*", rb"[ \t]", rb"[ \t]*+", rb"[ \t]*+"
    cell = re.compile(
        rb"%b(%b)?(%b)(?:%b(\r\n|\r|\n|\Z)|%b)" % (padding, QUOTED, plain, tail, between)
    )
    cells: list[str] = []
    lines, broken = 1, False
    for match in cell.finditer(data, at):
        quote, rest, line_end = match[1] or b"", match[2], match[3]
        if match.start() == len(data) and not cells:
            return
        inside = len(quote.splitlines()[1:])
        broken |= bool(inside and rest.strip()) or (not quote and rest.startswith(b'"'))
        lines += inside
        cells.append((quote[1:-1].replace(b'""', b'"') + rest).decode(errors="replace"))
        if line_end is not None:
            yield Record(cells, match.end(), lines, broken)
            cells, lines, broken = [], 1, False


def layout(head: bytes, name: str, wanted: Wanted) -> Layout:
    if b"\0" in head:
        raise FormatError(f"{name}: this is a binary file, not CSV, TSV or Parquet")
    lines = head.splitlines(keepends=True)[:TABLE_HEAD_LINES]
    found = _with_header(lines, wanted) if wanted.options.header else _without_header(lines, wanted)
    if found is None:
        what = "header that names the columns" if wanted.options.header else "row"
        raise FormatError(f"{name}, line 1: found no {what}")
    wanted.places(found.titles, f"{name}, line {found.lines + (not wanted.options.header)}")
    return found


def _with_header(lines: list[bytes], wanted: Wanted) -> Layout | None:
    """The first line that has all the wanted columns, or else the likeliest."""
    head, starts = b"".join(lines), [0, *itertools.accumulate(map(len, lines))]
    names, best, best_rank = set(map(fold, wanted.needed)), None, (0, False, False, 0)
    for delimiters in (",;\t|", " "):
        for index, delimiter in itertools.product(range(len(lines)), delimiters):
            titles, end, span, _ = next(records(head, delimiter, starts[index]))
            if not any(map(str.strip, titles)) or lines[index].lower().startswith(b"sep="):
                continue
            comment = titles[0].lstrip().startswith("#") and fold(titles[0]) not in names
            if comment:  # a header only if no other line is one, as in NumPy's savetxt
                titles[0] = titles[0].lstrip("# ")
                titles = titles[1:] if delimiter == " " and not titles[0] else titles
            rank = (len(names & set(map(fold, titles))), not comment, delimiter != " ", len(titles))
            if rank > best_rank:
                best, best_rank = Layout(titles, delimiter, index + span, end), rank
            if best_rank[:2] == (len(names), True) and delimiter == delimiters[-1]:
                break
        if best_rank[0] == len(names):
            break
    return best


def _without_header(lines: list[bytes], wanted: Wanted) -> Layout | None:
    """The separator that cuts most rows alike, into enough cells. Spaces are the last resort."""
    rows = [index for index, line in enumerate(lines) if not re.fullmatch(_PREAMBLE, line)]
    if not rows:
        return None
    sample = b"".join(lines[index] for index in rows[:100])
    needed = max(int(name) if name.isdecimal() else 0 for name in wanted.needed)
    # In "1 2 0,5" the comma is a decimal mark.
    spaced = re.fullmatch(rf"(\s*{NUMBER}([ \t]+{NUMBER})++\s*)++".encode(), sample)
    best, best_rank = (" ", 1), (False, False, False, 0)
    for delimiter in "\t;| " if spaced else "\t;|, ":
        widths = collections.Counter(len(row.cells) for row in records(sample, delimiter))
        width, count = widths.most_common(1)[0]
        rank = (width > 1, delimiter != " ", width >= needed, count)
        if rank > best_rank and (width > 1 or delimiter == "\t"):
            best, best_rank = (delimiter, width), rank
    return Layout(numbered(best[1]), best[0], rows[0], sum(map(len, lines[: rows[0]])))


def check_header(data: bytes, found: Layout, name: str, wanted: Wanted) -> None:
    """Columns that are asked for by number may have been found in a row of data."""
    if not wanted.options.header or not all(re.fullmatch(NUMBER, each) for each in wanted.needed):
        return
    place = f"{name}, line {found.lines}: {quoted(found.delimiter.join(found.titles))}"
    *above, _ = records(data[: found.size], found.delimiter)
    rows = (row.cells for row in above if not row.cells[0].lstrip().startswith("#"))
    if any(sum(bool(cell.strip()) for cell in row) >= max(2, len(wanted.needed)) for row in rows):
        raise FormatError(f"{place} has the columns, but so may the rows above it. {NO_HEADER}")
    note(f"{place} is taken for the header. {NO_HEADER}")
