"""Lines of numbers as one array. A line is a column of a table, or a row of nested lists."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._input import numbers
from traffic._kernels.stack import Stack
from traffic._model import fixed_point

Place = Callable[[int, int], str]  # what an error calls an entry of a line


class _Group(NamedTuple):
    """Lines of one type. They are checked and converted at once, since one at a time is slow."""

    lines: Ints
    values: Array  # a row for each

    def place(self, place: Place, entry: int) -> str:
        line, entry = divmod(entry, self.values.shape[1])
        return place(int(self.lines[line]), entry)


class Columns:
    """So many rows of each. Arrays of numbers are read in compiled code, and others are sliced."""

    def __init__(self, columns: list[Any], rows: int, place: Place) -> None:
        self.rows, self.place = rows, place
        self.others = {at: each for at, each in enumerate(columns) if not _is_plain(each)}
        plain = {at: each for at, each in enumerate(columns) if at not in self.others}
        self.stacks = [
            (dtype, np.array(lines), Stack([plain[at] for at in lines], rows, dtype.itemsize))
            for dtype, lines in _by_type(plain).items()
        ]

    def read(self, part: slice) -> Array:
        def place(column: int, row: int) -> str:
            return self.place(column, part.start + row)

        rows = len(range(self.rows)[part])
        groups = _converted({at: each[part] for at, each in self.others.items()}, place)
        for dtype, lines, stack in self.stacks:
            values = np.frombuffer(stack.take(part.start, rows), dtype)
            groups.append(_Group(lines, values.reshape(len(lines), rows)))
        return _joined(groups, place).T


def stacked(lines: list[Any], place: Place) -> Array:
    """A row for each line."""
    return _joined(_converted(dict(enumerate(lines)), place), place)


def _is_plain(line: Any) -> bool:
    return type(line) is np.ndarray and line.dtype.kind in "iuf"


def _by_type(arrays: dict[int, Array]) -> dict[np.dtype[Any], list[int]]:
    lines = defaultdict(list)
    for at, each in arrays.items():
        lines[each.dtype].append(at)
    return lines


def _converted(given: dict[int, Any], place: Place) -> list[_Group]:
    arrays = {at: numbers.as_numbers(line, partial(place, at)) for at, line in given.items()}
    return [
        _Group(np.array(lines), np.array([arrays[at] for at in lines]))
        for lines in _by_type(arrays).values()
    ]


def _joined(groups: list[_Group], place: Place) -> Array:
    parts, is_mixed = [], len({group.values.dtype for group in groups}) > 1
    for group in groups:
        part = group.values.ravel()
        if part.dtype.kind == "u":  # which may not fit an int64
            part = numbers.as_numbers(part, partial(group.place, place))
        elif part.dtype.char == "f" and is_mixed:
            part = fixed_point.as_doubles(group.values).ravel()
        parts.append(part)
    length = groups[0].values.shape[1]
    if len(groups) == 1:
        return parts[0].reshape(-1, length)
    alike = numbers.on_one_type(parts, lambda at, entry: groups[at].place(place, entry))
    block = np.empty((sum(len(group.lines) for group in groups), length), np.result_type(*alike))
    for group, part in zip(groups, alike, strict=True):
        block[group.lines] = part.reshape(-1, length)
    return block
