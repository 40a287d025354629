"""A quick way through text that needs no rule. Any doubt leaves the table to body.py.

A column whose numbers are all plain comes out with its type, as that of a frame does.
"""

from __future__ import annotations

import numpy as np

from traffic._base.origin import Origin
from traffic._input.arrow import text_column, to_arrow
from traffic._kernels.text import rows as _rows
from traffic._tables.cells import pa, trimmed
from traffic._tables.sheet import Sheet, Wanted
from traffic._tables.text.layout import Layout
from traffic._tables.text.records import MARKS, with_one_line_end

_UNWANTED, _TEXT, _INTEGER, _WHOLE, _DECIMAL = range(5)
_MOST_COLUMNS = 8  # a column of text sets aside as many bytes as the table has


def sheet(
    data: bytes, found: Layout, name: str, wanted: Wanted, places: dict[str, int]
) -> Sheet | None:
    if not _may_be_plain(data, found, wanted, places):
        return None
    kinds = _first_kinds(found, wanted, places)
    text = with_one_line_end(memoryview(data)[found.size :])
    count = _rows.count_lines(text)
    while isinstance(cut := _rows.cut(text, ord(found.delimiter), kinds, count), int):
        kinds = _widened(kinds, cut, _may_have_points(found, wanted))
    if cut is None:
        return None
    written = {title: _in_arrow(*cut[place], kinds[place]) for title, place in places.items()}
    cells = {
        title: trimmed(written[title]) if kinds[place] == _TEXT else written[title]
        for title, place in places.items()
    }
    first_line, path = found.lines + 1, wanted.whole_paths
    origin = Origin(name, "line", np.arange(first_line, first_line + count))
    padded = None if path is None else written[path]
    return wanted.sheet(origin, cells, found.delimiter == ",", padded)


def _may_be_plain(data: bytes, found: Layout, wanted: Wanted, places: dict[str, int]) -> bool:
    if found.delimiter not in MARKS or data.find(b'"', found.size) >= 0:
        return False
    if found.delimiter == " " and (wanted.whole_paths is not None or b"\t" in data):
        return False
    return len(set(places.values())) == len(places) <= _MOST_COLUMNS


def _first_kinds(found: Layout, wanted: Wanted, places: dict[str, int]) -> list[int]:
    """The narrowest that each column may have. The weights are all numbers, or all text."""
    kinds = [_UNWANTED] * len(found.titles)
    only_weights = wanted.compared.isdisjoint(wanted.weights)
    for title, place in places.items():
        is_id = title in wanted.labels and not wanted.has_paths
        if title in wanted.weights:
            kinds[place] = _WHOLE if only_weights else _TEXT
        else:
            kinds[place] = _INTEGER if is_id else _TEXT
    return kinds


def _may_have_points(found: Layout, wanted: Wanted) -> bool:
    """Elsewhere 1.234 may be a thousand."""
    decimal = wanted.format.decimal
    return decimal == "point" or (decimal is None and found.delimiter == ",")


def _widened(kinds: list[int], misfit: int, may_have_points: bool) -> list[int]:
    narrow = kinds[misfit]
    wider = _DECIMAL if narrow == _WHOLE and may_have_points else _TEXT
    return [wider if kind == narrow else kind for kind in kinds]


def _in_arrow(values: bytearray, text: bytearray, kind: int) -> pa.Array:
    if kind == _TEXT:
        return text_column(np.frombuffer(values, np.int64), memoryview(text))
    numbers = np.frombuffer(values, np.float64 if kind == _DECIMAL else np.int64)[:-1]
    return to_arrow(numbers, np.frombuffer(text, bool))
