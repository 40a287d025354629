"""The argument `scenarios`, as blocks of rows whose columns know their cities."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from traffic._base.arrays import Array, Ints, first_true
from traffic._base.errors import TrafficError, counted, quoted
from traffic._building.join import lookup
from traffic._building.join.columns import column
from traffic._input import foreign, numbers, series, validate
from traffic._model.labels import Labels

_BLOCK = 2**16  # values, so that a block stays in the cache
_TRANSPOSED = "The table seems to be transposed: give each scenario a row, and each city a column"


class Scenarios(NamedTuple):
    rows: int
    cities: Ints  # of each column
    titles: Sequence[object]
    read: Callable[[slice], Array]  # some rows, as ints or floats of any type
    row_labels: Any = None  # of a pandas frame

    def blocks(self, lanes: int) -> Iterator[tuple[int, Array]]:
        """Each with the number of its first row. The kernel takes `lanes` rows at a time."""
        size = lanes * max(_BLOCK // lanes // len(self.cities), 1)
        for start in range(0, self.rows, size):
            yield start, self.read(slice(start, start + size))

    def label(self, row: int) -> object:
        return (
            row if self.row_labels is None else foreign.to_list(self.row_labels[row : row + 1])[0]
        )

    def place(self, row: int, column: int) -> str:
        return f"scenarios, row {quoted(self.label(row))}, column {quoted(self.titles[column])}"

    def check_finite(self, block: Array, start: int) -> None:
        if (entry := first_true(~np.isfinite(block).ravel())) is not None:
            row, place = divmod(entry, block.shape[1])
            kind = "missing" if np.isnan(block[row, place]) else "infinite or too large"
            raise TrafficError(
                f"{self.place(start + row, place)}: the value is {kind}. Put a number there, such "
                "as 0, or drop the row"
            )


def scenarios_of(given: Any, labels: Labels) -> Scenarios:
    given = foreign.unwrapped(given)
    if not isinstance(given, (Sequence, np.ndarray)) and foreign.is_frame(given):
        found = _by_titles(given, labels)
    else:
        found = _by_position(given, labels)
    if not found.rows:
        raise TrafficError("scenarios has no rows; give it one for each scenario")
    return found


def _by_position(rows: Any, labels: Labels) -> Scenarios:
    is_nested = isinstance(rows, Sequence) and not isinstance(rows, (str, bytes))
    if not is_nested and not isinstance(rows, np.ndarray) and hasattr(rows, "__array__"):
        rows = np.asarray(rows)
    if not is_nested and not isinstance(rows, np.ndarray):
        kind = type(rows).__name__
        raise TypeError(f"scenarios must be a 2-D array, nested lists or a table, not {kind}")
    if is_nested and len(rows) and not np.isscalar(rows[0]):
        width = validate.length(rows[0], "scenarios[0]")
    elif not is_nested and rows.ndim == 2:
        width = rows.shape[1]
    elif is_nested and not len(rows):
        width = len(labels)
    else:
        raise TypeError("scenarios must have two dimensions. For one scenario, pass [fans]")
    if width != len(labels):
        cure = _TRANSPOSED if len(rows) == len(labels) else "Give each city a column"
        cities = counted(len(labels), "city", "cities")
        raise TrafficError(f"scenarios has {counted(width, 'column')}, for {cities}. {cure}")

    def read(part: slice) -> Array:
        if not is_nested and rows.dtype.kind in "iuf":
            return _unmasked(rows[part])
        wanted = range(len(rows))[part]
        for row in wanted:
            if (index := series.index_of(rows[row])) is not None and not series.is_default(index):
                raise TrafficError(
                    f"scenarios[{row}] is a Series, but a list goes by position. To read it by "
                    "label, pass pandas.DataFrame(scenarios)"
                )
            validate.check_length(rows[row], f"scenarios[{row}]", width, "one for each city")
        return _stacked(
            [rows[row] for row in wanted], lambda at, x: f"scenarios[{wanted[at]}][{x}]"
        )

    return Scenarios(len(rows), np.arange(width, dtype=np.int64), labels, read)


def _by_titles(table: Any, labels: Labels) -> Scenarios:
    if foreign.is_pandas(table):
        titles, index, matrix = table.columns, table.index, _view_of(table)
        columns = [] if matrix is not None else [each.array for _, each in table.items()]
    else:
        pairs = table.items() if isinstance(table, Mapping) else foreign.columns_of(table)
        titles, columns = [title for title, _ in pairs], [each for _, each in pairs]
        series.check_order(zip(map(_name, titles), columns, strict=True))
        index, matrix = series.index_of(columns[0]) if columns else None, None
    if not len(titles):
        raise TrafficError("scenarios has no columns; give it one for each city that has fans")
    keys = column(titles, "the titles of scenarios").labels
    count = len(index) if index is not None else validate.length(columns[0], _name(keys[0]))
    cities = _cities_of(keys, labels, count, table)
    if matrix is not None:
        return Scenarios(count, cities, keys, matrix.__getitem__, index)
    for title, each in zip(keys, columns, strict=True):
        validate.check_length(each, _name(title), count, f"as many as {quoted(keys[0])}")
    columns = list(map(_quick_to_slice, columns))

    def read(part: slice) -> Array:
        def place(entry: int, row: int) -> str:
            return f"{_name(keys[entry])}, row {part.start + row},"

        return _stacked([each[part] for each in columns], place).T

    return Scenarios(count, cities, keys, read, index)


def _name(title: object) -> str:
    return f"the column {quoted(title)} of scenarios"


def _cities_of(titles: Labels, labels: Labels, rows: int, table: Any) -> Ints:
    cities, has_a_row_each = lookup.cities_of(titles, labels), rows == len(labels) != len(titles)
    is_frame = foreign.is_pandas(table)
    if (entry := first_true(cities < 0)) is not None:
        cure = "Drop it, or if it holds times, make it the index of a pandas frame"
        index = column(table.index, "index", blanks=True).labels if is_frame else titles
        names_cities = is_frame and not _is_untitled(table.index)
        if names_cities and len(index) and (lookup.cities_of(index, labels) >= 0).all():
            cure = _TRANSPOSED
        elif has_a_row_each:
            cure += f". Or else: {_TRANSPOSED.lower()}"
        raise TrafficError(
            f"{_name(titles[entry])} is no city; the cities are {labels.described()}. {cure}"
        )
    if has_a_row_each and is_frame and _is_untitled(table.columns):
        raise TrafficError(f"scenarios has a row for each city, and no titles. {_TRANSPOSED}")
    if twins := lookup.first_twins(cities):
        first, second = (quoted(titles[entry]) for entry in twins)
        raise TrafficError(
            f"the city {quoted(labels[cities[twins[0]]])} has two columns in scenarios, {first} "
            f"and {second}. Add them up, or drop one"
        )
    return cities


def _is_untitled(index: Any) -> bool:
    return type(index).__name__ == "RangeIndex" and index.start == 0 and index.name is None


def _view_of(frame: Any) -> Array | None:
    """The numbers of a pandas frame, if it holds them in one array."""
    head = frame.iloc[:1]
    if not head.size or (sample := head.to_numpy()).dtype.kind not in "iuf":
        return None
    matrix: Array | None = None
    if np.may_share_memory(sample, head.iloc[:, 0].to_numpy()):
        matrix = frame.to_numpy()
    return matrix


def _quick_to_slice(cells: Any) -> Any:
    """A NumPy array, unless that would be a copy."""
    cells = cells.array if foreign.is_pandas(cells) else cells
    chunks = cells.n_chunks() if foreign.is_polars(cells) else getattr(cells, "num_chunks", 1)
    known = foreign.machine_numbers(cells) if chunks == 1 else None
    return cells if known is None else known


def _unmasked(block: Array) -> Array:
    if np.ma.is_masked(block):
        return np.ma.filled(block.astype(np.float64), np.nan)
    return np.asarray(block)


def _stacked(lines: list[Any], place: Callable[[int, int], str]) -> Array:
    parts = [numbers.as_numbers(line, partial(place, at)) for at, line in enumerate(lines)]
    return np.array(numbers.on_one_type(parts, place))
