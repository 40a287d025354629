"""Paths with spaces in them, in a table whose cells are separated by spaces.

A path in the first or the last column takes the rest of its line.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from traffic._base import comments
from traffic._base.errors import FormatError, quoted
from traffic._base.origin import Origin
from traffic._tables.parse_weights import is_weight
from traffic._tables.sheet import Wanted
from traffic._tables.text.records import QUOTED

_WORD = re.compile(rb"%b(?![^ \t])|[^ \t]+" % QUOTED)
_NO_ROW = re.compile(rf"\s*({comments.CLEAR})?".encode())
_DATE = re.compile(r"[\W\d]*\d([\W\d]+[A-Za-z]{3})?[\W\dTZ]*")  # as 2026/12/25 or 25/Dec/2026
_FILE = re.compile(r"[^@]*\w\.[a-z][a-z0-9]{0,3}")


class Shape(NamedTuple):
    """The places of the columns in a table of so many."""

    width: int
    path: int
    weights: Sequence[int]
    missing: str | None

    def spans(self, line: bytes) -> list[tuple[int, int]]:
        """Where each cell starts and stops. A line that is too short has fewer."""
        words = [word.span() for word in _WORD.finditer(line)]
        last = self.path + len(words) - self.width
        if last > self.path:
            words[self.path : last + 1] = [(words[self.path][0], words[last][1])]
        return words

    def fits(self, lines: Iterable[bytes]) -> bool:
        for line in lines:
            cells = [line[start:stop] for start, stop in self.spans(line)]
            if len(cells) != self.width:
                return False
            weights = (cells[place].decode(errors="replace") for place in self.weights)
            if not all(is_weight(cell, self.missing) for cell in weights):
                return False
        return True


def rows_of(lines: Iterable[bytes]) -> list[bytes]:
    return [line.rstrip() for line in lines if not _NO_ROW.fullmatch(line.rstrip())]


def shape_of(
    rows: Sequence[bytes], places: dict[str, int], wanted: Wanted, titles: int | None
) -> Shape | None:
    """The shape that fits these rows, if there is one. `titles` counts those of a header."""
    if wanted.whole_paths is None:
        return None
    path, last = places[wanted.whole_paths], max(places.values())
    weights = [places[title] for title in wanted.weights]
    fewest = min((len(_WORD.findall(row)) for row in rows), default=0)
    widths = [titles or fewest]
    if not titles and path == 0 and weights:
        widths.append(last + 1)  # every path may have a space, and the weights show where it ends
    shapes = [
        Shape(width, path, weights, wanted.format.missing) for width in widths if last < width
    ]
    at_an_end = [shape for shape in shapes if path in (0, shape.width - 1)]
    return next((shape for shape in at_an_end if shape.fits(rows)), None)


def with_marks(text: bytes, shape: Shape, mark: bytes) -> bytes:
    """The same lines with `mark` between the cells. A path keeps its indent."""
    lines = text.splitlines()
    spans = [[] if _NO_ROW.fullmatch(line.rstrip()) else shape.spans(line) for line in lines]
    marked = []
    for line, row, indent in zip(lines, spans, _indents(spans, shape), strict=True):
        cells = [line[start:stop] for start, stop in row]
        if indent:
            quote = b'"' if cells[shape.path].startswith(b'"') else b""
            cells[shape.path] = quote + b" " * indent + cells[shape.path].removeprefix(quote)
        marked.append(mark.join(cells) + b"\n")
    return b"".join(marked)


def is_plain(rows: Sequence[bytes], shape: Shape) -> bool:
    """Whether no path has a space or an indent."""
    if any(len(_WORD.findall(row)) != shape.width for row in rows):
        return False
    return not any(_indents(list(map(shape.spans, rows)), shape))


def _indents(spans: list[list[tuple[int, int]]], shape: Shape) -> Iterator[int]:
    """Paths may differ in their start because the numbers before them differ in length."""
    whole = [row for row in spans if len(row) == shape.width]
    leftmost = min((row[shape.path][0] for row in whole), default=0)
    is_after_a_straight_edge = not shape.path or len({row[-2][1] for row in whole}) == 1
    for row in spans:
        is_known = is_after_a_straight_edge and len(row) == shape.width
        yield row[shape.path][0] - leftmost if is_known else 0


def refuse_cut_short(
    rows: Sequence[bytes], places: dict[str, int], wanted: Wanted, origin: Origin
) -> None:
    """If every path has as many spaces, the rest of it looks like more columns."""
    path = places[wanted.labels[0]]
    if wanted.header or wanted.format.separator or not rows:
        return
    stop = min((place for place in places.values() if place > path), default=None)
    cut = [
        [word.decode(errors="replace") for word in _WORD.findall(row)[path:stop]] for row in rows
    ]
    goes_on = [_may_go_on(words, wanted.format.path_separator or "/") for words in cut]
    if 2 * sum(goes_on) > len(rows):
        first, *rest = cut[goes_on.index(True)]
        raise FormatError(
            f"{origin.name}: the path {quoted(first)} may go on with {quoted(' '.join(rest))}, and "
            "so may most others. If so, put the paths in double quotes, or a tab between the "
            "cells. If not, pass --separator space"
        )


def _may_go_on(words: list[str], separator: str) -> bool:
    if len(words) < 2 or words[0].startswith('"') or _FILE.fullmatch(words[0]):
        return False
    has_steps = any(separator in word and not _DATE.fullmatch(word) for word in words[1:])
    return (has_steps and separator not in words[0]) or bool(_FILE.fullmatch(words[-1]))
