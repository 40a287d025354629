"""Where delimited text has its header, and what may separate its cells."""

import collections
import itertools
import re
from typing import NamedTuple

from traffic._errors import FormatError, note, quoted
from traffic._limits import TABLE_HEAD, TABLE_HEAD_LINES
from traffic._spelling import fold
from traffic._tables.records import records
from traffic._tables.sheet import NO_HEADER, Wanted, numbered

NUMBER = r"[-+]?\d+([.,]\d+)?([eE][-+]?\d+)?"
_PREAMBLE = re.compile(rb"\s*(#([\s#].*)?|(?i:sep=.)|)\s*")  # a comment, sep=; or nothing
_SPACED_NUMBERS = re.compile(rf"(\s*{NUMBER}([ \t]+{NUMBER})++\s*)++".encode())
_SAMPLE = 100  # rows


class Layout(NamedTuple):
    titles: list[str]
    delimiter: str  # " " stands for any run of spaces and tabs
    lines: int  # before the first row
    size: int  # the same in bytes


class _HeaderRank(NamedTuple):
    """Compared in this order."""

    columns_found: int
    is_no_comment: bool
    is_marked: bool  # by something other than spaces
    width: int


class _SplitRank(NamedTuple):
    """Compared in this order."""

    splits: bool
    is_marked: bool
    has_columns: bool
    rows_alike: int


def layouts(
    data: bytes, name: str, wanted: Wanted, delimiter: str | None, cut_short: bool = False
) -> list[Layout]:
    """The ways to read the text that its start allows, the likeliest first."""
    head = data[:TABLE_HEAD]
    if b"\0" in head:
        raise FormatError(f"{name}: this is a binary file, not CSV, TSV or Parquet")
    lines = head.splitlines(keepends=True)[:TABLE_HEAD_LINES]
    search = _with_header if wanted.header else _without_header
    found = search(lines, wanted, delimiter)
    if cut_short and (len(lines) == 1 or not found or found[0].size == len(head)):
        limit = f"{TABLE_HEAD:,} bytes and {TABLE_HEAD_LINES:,} lines"
        raise FormatError(f"{name}: the header or first row must end within {limit}")
    if not found:
        what = "header that names the columns" if wanted.header else "row"
        raise FormatError(f"{name}, line 1: found no {what}")
    try:
        wanted.places(found[0].titles, f"{name}, line {found[0].lines + (not wanted.header)}")
    except FormatError as error:
        if wanted.header and len(lines) == TABLE_HEAD_LINES:
            limit = f"The header is looked for in the first {TABLE_HEAD_LINES:,} lines"
            raise FormatError(f"{error}. {limit}") from None
        raise
    return found


def _with_header(lines: list[bytes], wanted: Wanted, given: str | None) -> list[Layout]:
    """The first line that has all the wanted columns, or else the likeliest."""
    head, starts = b"".join(lines), [0, *itertools.accumulate(map(len, lines))]
    names = set(map(fold, wanted.needed))
    best, best_rank = [], _HeaderRank(0, False, False, 0)
    for delimiters in [given] if given else [",;\t|", " "]:
        for index, delimiter in itertools.product(range(len(lines)), delimiters):
            titles, end, span, _ = next(records(head, delimiter, starts[index]))
            if not any(map(str.strip, titles)) or lines[index].lower().startswith(b"sep="):
                continue
            comment = titles[0].lstrip().startswith("#") and fold(titles[0]) not in names
            if comment:  # a header only if no other line is one, as in NumPy's savetxt
                titles[0] = titles[0].lstrip("# ")
                titles = titles[1:] if delimiter == " " and not titles[0] else titles
            found = len(names & set(map(fold, titles)))
            rank = _HeaderRank(found, not comment, delimiter != " ", len(titles))
            if rank > best_rank:
                best, best_rank = [Layout(titles, delimiter, index + span, end)], rank
            complete = best_rank.columns_found == len(names) and best_rank.is_no_comment
            if complete and delimiter == delimiters[-1]:
                break
        if best_rank.columns_found == len(names):
            break
    return best


def _without_header(lines: list[bytes], wanted: Wanted, given: str | None) -> list[Layout]:
    """First the separator that cuts most rows alike, into enough cells, and then its rivals."""
    rows = [index for index, line in enumerate(lines) if not _PREAMBLE.fullmatch(line)]
    if not rows:
        return []
    sample = b"".join(lines[index] for index in rows[:_SAMPLE])
    needed = max(map(int, wanted.needed))
    # In "1 2 0,5" the comma is a decimal mark.
    delimiters = given or ("\t;| " if _SPACED_NUMBERS.fullmatch(sample) else "\t;|, ")
    cut = {mark: [row.cells for row in records(sample, mark)] for mark in delimiters}
    widths, ranks = {}, {}
    for mark, table in cut.items():
        widths[mark], alike = collections.Counter(map(len, table)).most_common(1)[0]
        if widths[mark] > 1 or mark == delimiters[0]:
            ranks[mark] = _SplitRank(widths[mark] > 1, mark != " ", widths[mark] >= needed, alike)
    first, *others = sorted(ranks, key=ranks.__getitem__, reverse=True)

    def wanted_cells(mark: str, titles: list[str]) -> list[str]:
        places = [int(title) - 1 for title in titles]
        return [row[at].strip() for row in cut[mark] if len(row) >= needed for at in places]

    def is_rival(mark: str) -> bool:
        rank = ranks[mark]
        if not (rank.splits and rank.has_columns and 2 * rank.rows_alike > len(cut[mark])):
            return False
        if mark.encode() not in sample:  # tabs alone are no sign of spaces
            return False
        # "St Ives,Ely" is not the road from "St" to "Ives,Ely".
        if any(first in cell for cell in wanted_cells(mark, list(wanted.labels))):
            return False
        return wanted_cells(mark, wanted.needed) != wanted_cells(first, wanted.needed)

    rivals = list(filter(is_rival, others))
    marks = rivals if rivals and not ranks[first].has_columns else [first, *rivals]
    skipped = sum(map(len, lines[: rows[0]]))
    return [Layout(numbered(widths[mark]), mark, rows[0], skipped) for mark in marks]


def check_header(data: bytes, found: Layout, name: str, wanted: Wanted) -> None:
    """Columns that are asked for by number may have been found in a row of data."""
    if not wanted.header or not all(re.fullmatch(NUMBER, each) for each in wanted.needed):
        return
    place = f"{name}, line {found.lines}: {quoted(found.delimiter.join(found.titles))}"
    *above, _ = records(data[: found.size], found.delimiter)
    rows = (row.cells for row in above if not row.cells[0].lstrip().startswith("#"))
    if any(sum(bool(cell.strip()) for cell in row) >= max(2, len(wanted.needed)) for row in rows):
        raise FormatError(f"{place} has the columns, but so may the rows above it. {NO_HEADER}")
    note(f"{place} is taken for the header. {NO_HEADER}")
