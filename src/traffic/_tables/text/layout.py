"""Where delimited text has its header and its first row."""

import itertools
import operator
import re
from typing import NamedTuple

from traffic._base import comments
from traffic._base.errors import FormatError, quoted
from traffic._base.limits import TABLE_HEAD, TABLE_HEAD_LINES
from traffic._base.spelling import NUMBER, fold
from traffic._files import unicode
from traffic._tables.parse_weights import is_weight
from traffic._tables.sheet import Wanted, numbered
from traffic._tables.text import separator
from traffic._tables.text.records import records

_PREAMBLE = re.compile(rf"\s*({comments.CLEAR}|(?i:sep=.)|)\s*".encode())  # or sep=; or nothing
# Of two marks that fit a header equally well, the first wins.
_HEADER_MARKS = [",", ";", "\t", "|"]
_BY_RANK = operator.attrgetter("rank")
_COMMENT = re.compile(rf"\s*{comments.POSSIBLE}")


class Layout(NamedTuple):
    titles: list[str]
    delimiter: str  # " " stands for any run of spaces and tabs
    lines: int  # before the first row
    size: int  # the same in bytes
    rival: str | None = None  # another delimiter that may be meant


class _HeaderRank(NamedTuple):
    """Compared in this order."""

    has_all: bool
    columns_found: int
    is_no_comment: bool
    is_marked: bool  # by something other than spaces
    width: int


class _Header(NamedTuple):
    rank: _HeaderRank
    layout: Layout


def layout(
    data: bytes, name: str, wanted: Wanted, delimiter: str | None, cut_short: bool = False
) -> Layout:
    """How to read the text, judged by its start. If it is `cut_short`, there is more of it."""
    head = data[:TABLE_HEAD]
    if b"\0" in head:
        raise FormatError(
            f"{name}: this is a binary file, or text that is not UTF-8. {unicode.CURE}"
        )
    lines = _first_lines(head)
    if wanted.header:
        found = _with_header(lines, wanted, delimiter)
    else:
        is_whole = not cut_short and sum(map(len, lines)) == len(data)
        found = _without_header(lines, is_whole, wanted, delimiter)
    if cut_short and (len(lines) == 1 or not found or found.size == len(head)):
        limit = f"{TABLE_HEAD:,} bytes and {TABLE_HEAD_LINES:,} lines"
        raise FormatError(f"{name}: the header or first row must end within {limit}")
    if not found:
        what = "header that names the columns" if wanted.header else "row"
        raise FormatError(f"{name}, line 1: found no {what}")
    wanted = wanted.fitted(found.titles)
    try:
        wanted.places(found.titles, f"{name}, line {found.lines + (not wanted.header)}")
    except FormatError as error:
        if wanted.header and len(lines) == TABLE_HEAD_LINES:
            limit = f"The header is looked for in the first {TABLE_HEAD_LINES:,} lines"
            raise FormatError(f"{error}. {limit}") from None
        raise
    return found


def _first_lines(head: bytes) -> list[bytes]:
    """Most tables have them all in a small part of the head."""
    lines = head[: len(head) // 8].splitlines(keepends=True)
    if len(lines) <= TABLE_HEAD_LINES:
        lines = head.splitlines(keepends=True)
    return lines[:TABLE_HEAD_LINES]


def _with_header(lines: list[bytes], wanted: Wanted, given: str | None) -> Layout | None:
    """The first line that has all the wanted columns, or else the likeliest. Spaces come last."""
    found = _best_header(lines, [given] if given else _HEADER_MARKS, wanted)
    if not given and not any(header.rank.has_all for header in found):
        found += _best_header(lines, [" "], wanted)
    return max(found, key=_BY_RANK).layout if found else None


def _best_header(lines: list[bytes], delimiters: list[str], wanted: Wanted) -> list[_Header]:
    """The one that ranks highest, if any line could be a header."""
    text, start, found = b"".join(lines), 0, []
    for index, line in enumerate(lines):
        if not line.lower().startswith(b"sep="):
            readings = (_as_header(text, start, index, mark, wanted) for mark in delimiters)
            found += [header for header in readings if header]
            found = [max(found, key=_BY_RANK)] if found else []
        if found and found[0].rank.has_all and found[0].rank.is_no_comment:
            break
        start += len(line)
    return found


def _as_header(text: bytes, start: int, line: int, mark: str, wanted: Wanted) -> _Header | None:
    titles, end, span, *_ = next(records(text, mark, start))
    if not any(map(str.strip, titles)):
        return None
    is_comment = bool(_COMMENT.match(titles[0])) and fold(titles[0]) not in _names(wanted, titles)
    if is_comment:  # a header only if no other line is one, as in NumPy's savetxt
        titles[0] = titles[0].lstrip("# ")
        titles = titles[1:] if mark == " " and not titles[0] else titles
    names = _names(wanted, titles)
    found = len(names & set(map(fold, titles)))
    rank = _HeaderRank(found == len(names), found, not is_comment, mark != " ", len(titles))
    return _Header(rank, Layout(titles, mark, line + span, end))


def _names(wanted: Wanted, titles: list[str]) -> set[str]:
    return set(map(fold, wanted.fitted(titles).needed))


def _without_header(
    lines: list[bytes], is_whole: bool, wanted: Wanted, given: str | None
) -> Layout | None:
    preamble = list(itertools.takewhile(_PREAMBLE.fullmatch, lines))
    if len(preamble) == len(lines):
        return None
    mark, width, rival = separator.choose(lines[len(preamble) :], is_whole, wanted, given)
    return Layout(numbered(width), mark, len(preamble), sum(map(len, preamble)), rival)


def refuse_doubtful_header(
    data: bytes, found: Layout, name: str, wanted: Wanted, places: dict[str, int]
) -> None:
    """For a user who has not said that there is a header."""
    if all(re.fullmatch(NUMBER, title) for title in wanted.needed):
        raise FormatError(
            f"{name}, line {found.lines}: {quoted(found.delimiter.join(found.titles))} may be the "
            "header or a row. Pass --header or --no-header (in Python, header=True or False)"
        )
    for number, line in enumerate(data[: found.size].splitlines()[:-1], 1):
        cells = next((row.cells for row in records(line, found.delimiter)), [])
        if len(cells) == len(found.titles) and _is_a_row(cells, wanted, places):
            raise FormatError(
                f"{name}, line {number}: {quoted(line.decode())} looks like a row, but the header "
                f"is on line {found.lines}. Move the header up, or to drop the lines above it, "
                "pass --header (in Python, header=True)"
            )


def _is_a_row(cells: list[str], wanted: Wanted, places: dict[str, int]) -> bool:
    if re.fullmatch(comments.LIKELY, cells[0].strip()) or cells[0].lower().startswith("sep="):
        return False
    labels = [cells[places[title]].strip() for title in wanted.labels]
    weights = [cells[places[title]].strip() for title in wanted.weights]
    if not weights:
        return all(labels)
    are_weights = all(is_weight(cell, wanted.format.missing) for cell in weights)
    return any(labels) and any(weights) and are_weights
