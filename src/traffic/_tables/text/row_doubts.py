"""Rows of delimited text that may be no data: comments and headers."""

from __future__ import annotations

import re

import numpy as np

from traffic._base import comments
from traffic._base.arrays import Array, first_true
from traffic._base.errors import FormatError, counted, quoted
from traffic._base.spelling import AS_WRITTEN, NUMBER, fold
from traffic._input.arrow import flags, matching, packed, starts_with, taken, text_buffers, to_arrow
from traffic._kernels.text import names
from traffic._tables.cells import pa, pc
from traffic._tables.sheet import Sheet, Wanted
from traffic._tables.text.body import Body

_SAMPLE = 100  # rows


def refuse_comments(body: Body, label_places: list[int], is_data: Array) -> None:
    """A row that has all its cells, but starts like a comment."""
    starts = body.column(0)
    rows = np.flatnonzero(starts_with(starts, comments.MARKS) & is_data)
    if not len(rows):
        return
    cells = starts.take(to_arrow(rows))
    marked = np.full(len(rows), len(rows) < is_data.sum())  # or else all names are spelled so
    for place in label_places:
        if place and marked.any():  # a city that another row names is a city
            marked &= ~flags(pc.is_in(cells, body.column(place)))
    marked |= matching(cells, rf"{comments.PLAIN}([\r\n](?s:.*))?")
    if (index := first_true(marked)) is not None:
        fault = (
            f"the row that starts {quoted(cells[index].as_py())} has all its cells "
            f"({counted(int(marked.sum()), 'such row')}). If it is a comment, remove it, and if it "
            f"is data, {AS_WRITTEN}"
        )
        raise FormatError(body.origin.blame_row(int(rows[index]), fault))


def refuse_a_header(sheet: Sheet) -> None:
    """Under --no-header: a first row of words that no other row has, above numbers."""
    columns = [sheet.columns[title] for title in sheet.labels]
    words = [cells[0].as_py() for cells in columns if len(cells) > 1]
    if not words or not all(word and not re.fullmatch(NUMBER, word) for word in words):
        return
    below = [cells[1:_SAMPLE].to_pylist() for cells in columns]
    is_named_again = any(word in cells for word in words for cells in below)
    if not is_named_again and any(all(re.fullmatch(NUMBER, x) for x in cells) for cells in below):
        raise FormatError(
            f"{sheet.says(sheet.labels[0], 0)}, in a row of words above numbers. If it is a "
            f"header, leave out --no-header, and if it is data, {AS_WRITTEN}"
        )


def repeated_headers(body: Body, places: dict[str, int], wanted: Wanted) -> Array:
    """The rows that are the header again, because files were put one after another."""
    titles = [title.strip() for title in body.layout.titles]
    if wanted.rest:
        return _repeated_wide_headers(body, places[wanted.labels[0]], titles)
    has_words_for_weights = any(not re.fullmatch(NUMBER, title) for title in wanted.weights)
    if wanted.format.as_written and not has_words_for_weights:
        return np.empty(0, np.int64)
    compared = sorted({0, *places.values()}, reverse=True)
    rows = None
    for place in compared[:-1] or compared:  # the first cell may have a byte-order mark
        rows = _rows_with_a_title(body.column(place), titles, rows)
        if not len(rows):
            return rows
    assert rows is not None
    own, headers = [fold(titles[place]) for place in compared], []
    for row in rows.tolist():
        cells = [fold(body.column(place)[row].as_py().strip('\ufeff#" ')) for place in compared]
        if cells == own:
            headers.append(row)
        elif len(set(cells)) == len(cells) and set(cells) <= set(map(fold, titles)):
            raise _header_doubt(body, row, "has the header's titles in another order")
    if headers and not has_words_for_weights:
        _refuse_titles_as_names(body, [places[title] for title in wanted.labels], headers, wanted)
    return np.array(headers, np.int64)


def _repeated_wide_headers(body: Body, when: int, titles: list[str]) -> Array:
    """The titles may be numbers like any others, so only that of the time shows a header."""

    def plain(cell: str) -> str:
        return fold(cell.strip('\ufeff" '))

    own, times = list(map(plain, titles)), body.column(when).to_pylist()
    rows = [row for row, time in enumerate(times) if own[when] and plain(time) == own[when]]
    for row in rows:
        if [plain(body.column(place)[row].as_py()) for place in range(len(own))] != own:
            fault = "this is a header with other titles. Make the files one table"
            raise FormatError(body.origin.blame_row(row, fault))
    return np.array(rows, np.int64)


def _rows_with_a_title(cells: pa.Array, titles: list[str], among: Array | None) -> Array:
    """Each such row, and perhaps a few more."""
    if among is None:
        letters = "".join(title[:1] + title[:1].swapcase() for title in titles)
        among = np.flatnonzero(starts_with(cells, letters))
    if not len(among):
        return among
    hashes = names.rough_hashes(*taken(text_buffers(cells), among))
    return among[np.isin(hashes, names.rough_hashes(*packed([each.encode() for each in titles])))]


def _refuse_titles_as_names(body: Body, places: list[int], rows: list[int], wanted: Wanted) -> None:
    """If another row has a city with a title's name, this row may be a road of that city."""
    titles = "|".join(re.escape(body.layout.titles[place].strip()) for place in places)
    later_steps = f"({re.escape(wanted.format.path_separator or '/')}.*)?"
    for place in places:
        if np.delete(matching(body.column(place), f"({titles}){later_steps}"), rows).any():
            raise _header_doubt(body, rows[0], "repeats the header, whose titles are also cities")


def _header_doubt(body: Body, row: int, cause: str) -> FormatError:
    cure = f"If it is a header, make the files one table, and if it is data, {AS_WRITTEN}"
    return FormatError(body.origin.blame_row(row, f"this row {cause}. {cure}"))
