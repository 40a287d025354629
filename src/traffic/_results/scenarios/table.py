"""Scenarios as blocks of rows, whose columns know their cities."""

from __future__ import annotations

import functools
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from traffic._base.arrays import Array, Ints, first_true, objects
from traffic._base.errors import TrafficError, quoted
from traffic._input import foreign
from traffic._model.labels import IntLabels, Labels, ObjectLabels

_BLOCK = 2**16  # values. Between two blocks, Ctrl-C gets through.
_LARGEST_BLOCK = 2**22  # values


@dataclass
class Scenarios:
    rows: int
    cities: Ints  # of each column
    titles: Sequence[object]
    read: Callable[[slice], Array]  # some rows, as ints or floats of any type
    city_count: int  # in the network. Each costs time in every scenario.
    names: Any = None  # of the rows: Labels, or a pandas index
    least_rows: int = 0  # of a block, where memory allows
    source: str = "scenarios"

    @functools.cached_property
    def first_row(self) -> Array:
        return self.read(slice(0, 1))

    def blocks(self, lanes: int) -> Iterator[tuple[int, Array]]:
        """Each with the number of its first row. The kernel takes `lanes` rows at a time."""
        width = max(len(self.cities), self.city_count)
        rows = max(_BLOCK // width, min(self.least_rows, _LARGEST_BLOCK // width))
        rows = lanes * max(rows // lanes, 1)
        for start in range(0, self.rows, rows):
            yield start, self.read(slice(start, start + rows))

    def label(self, row: int) -> Hashable:
        label: Hashable = named(self.names, np.array([row], np.int64))[0]
        return label

    def place(self, row: int, column: int) -> str:
        return f"{self.source}, row {quoted(self.label(row))}, column {quoted(self.titles[column])}"

    def check_finite(self, block: Array, start: int) -> None:
        if (entry := first_true(~np.isfinite(block).ravel())) is not None:
            row, place = divmod(entry, block.shape[1])
            kind = "missing" if np.isnan(block[row, place]) else "infinite or too large"
            raise TrafficError(
                f"{self.place(start + row, place)}: the value is {kind}. Put a number there, such "
                "as 0, or drop the row"
            )


def named(names: Any, rows: Ints) -> Labels:
    """What these scenarios are called. With no names, they go by their numbers."""
    if names is None:
        return IntLabels(rows.copy())
    if isinstance(names, Labels):
        return names.take(rows)
    some, places = np.unique(rows, return_inverse=True)
    return ObjectLabels(objects(foreign.to_list(names.take(some)))).take(places)
