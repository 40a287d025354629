"""The argument `scenarios`, in each form that it may have."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from traffic._base.arrays import Array, objects
from traffic._base.errors import TrafficError, counted, quoted
from traffic._building.join.columns import column
from traffic._files.arrow_streams import in_memory
from traffic._input import foreign, numbers, series, validate
from traffic._model import fixed_point
from traffic._model.data import NetworkData
from traffic._model.labels import Labels, ObjectLabels, RangeLabels
from traffic._model.scenario_table import ScenarioTable
from traffic._results.scenarios.table import Scenarios
from traffic._results.scenarios.titles import TRANSPOSED, Axes, cities_of, refuse_transposed

_MANY_COLUMNS = 256  # To slice more of them in their own library costs more than a copy.
_PLAIN_IN_POLARS = ("Int32", "Int64", "Float32", "Float64")


def scenarios_of(given: Any, data: NetworkData) -> Scenarios:
    given = foreign.unwrapped(given)
    if isinstance(given, ScenarioTable):
        shape = len(given.names), cities_of(given.titles, data, given.source), given.titles
        read = given.values.__getitem__
        return Scenarios(*shape, read, len(data.labels), given.names, source=given.source)
    if isinstance(given, (Sequence, np.ndarray)):
        found = _by_position(given, data.labels)
    elif foreign.is_frame(given):
        found = _by_titles(given, data)
    elif foreign.is_stream(given) and not hasattr(type(given), "dtype"):  # as a Series has
        found = _by_titles(in_memory(given, "scenarios"), data)
    else:
        found = _by_position(given, data.labels)
    if not found.rows:
        raise TrafficError("scenarios has no rows; give it one for each scenario")
    return found


def _by_position(rows: Any, labels: Labels) -> Scenarios:
    is_nested = isinstance(rows, Sequence) and not isinstance(rows, (str, bytes))
    if not is_nested and not isinstance(rows, np.ndarray) and hasattr(rows, "__array__"):
        rows = np.asarray(rows)
    if not is_nested and not isinstance(rows, np.ndarray):
        kind = type(rows).__name__
        raise TypeError(
            f"scenarios must be a 2-D array, nested lists or a table, not {kind}. To read a file, "
            "use read_scenarios"
        )
    if is_nested and len(rows) and not np.isscalar(rows[0]):
        width = validate.length(rows[0], "scenarios[0]")
    elif not is_nested and rows.ndim == 2:
        width = rows.shape[1]
    elif is_nested and not len(rows):
        width = len(labels)
    else:
        raise TypeError("scenarios must have two dimensions. For one scenario, pass [fans]")
    if width != len(labels):
        cure = TRANSPOSED if len(rows) == len(labels) else "Give each city a column"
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

    return Scenarios(len(rows), np.arange(width, dtype=np.int64), labels, read, width)


def _by_titles(table: Any, data: NetworkData) -> Scenarios:
    matrix = _view_of(table) if foreign.is_pandas(table) else None
    axes, columns = _parts(table, with_columns=matrix is None)
    if not len(axes.titles):
        raise TrafficError("scenarios has no columns; give it one for each city that has fans")
    keys = column(axes.titles, "the titles of scenarios").labels
    count = len(table) if matrix is not None else validate.length(columns[0], _name(keys[0]))
    refuse_transposed(axes, keys, count, data.labels)
    cities = cities_of(keys, data, "scenarios")
    if matrix is not None:
        return Scenarios(count, cities, keys, matrix.__getitem__, len(data.labels), axes.index)
    columns = [_quick_to_slice(each, len(columns) > _MANY_COLUMNS) for each in columns]
    for entry, each in enumerate(columns):
        if type(each) is not np.ndarray or each.shape != (count,):
            validate.check_length(each, _name(keys[entry]), count, f"as many as {quoted(keys[0])}")
    are_arrays = all(type(each) is np.ndarray and each.dtype.kind in "if" for each in columns)

    def read(part: slice) -> Array:
        def place(entry: int, row: int) -> str:
            return f"{_name(keys[entry])}, row {part.start + row},"

        stacked = _on_one_type if are_arrays else _stacked
        return stacked([each[part] for each in columns], place).T

    return Scenarios(count, cities, keys, read, len(data.labels), axes.index, is_sliced=True)


def _parts(table: Any, with_columns: bool) -> tuple[Axes, list[Any]]:
    if foreign.is_pandas(table):
        axes = Axes(table.columns, table.index, table.index.name, table.columns.name)
        return axes, [_cells(each) for _, each in table.items()] if with_columns else []
    pairs = list(table.items() if isinstance(table, Mapping) else foreign.columns_of(table))
    is_arrow = not isinstance(table, Mapping) and not foreign.is_polars(table)
    if is_arrow and (about := table.schema.pandas_metadata):
        return _stored_by_pandas(pairs, about)
    titles, columns = [title for title, _ in pairs], [each for _, each in pairs]
    if not isinstance(table, Mapping) or not columns:
        return Axes(titles), columns
    series.check_order(zip(map(_name, titles), columns, strict=True))
    index = series.index_of(columns[0])
    return Axes(titles, index, getattr(index, "name", None)), columns


def _cells(series: Any) -> Any:
    dtype = series.dtype
    return series.to_numpy() if isinstance(dtype, np.dtype) and dtype.kind in "if" else series.array


def _stored_by_pandas(pairs: list[Any], about: Any) -> tuple[Axes, list[Any]]:
    """An Arrow table has the index among its columns, or as three numbers if it is a range."""
    levels = [(title, each) for title, each in pairs if title in about["index_columns"]]
    pairs = [(title, each) for title, each in pairs if title not in about["index_columns"]]
    axes = Axes([title for title, _ in pairs])
    if levels:
        cells = [each.to_pylist() for _, each in levels]
        names = cells[0] if len(cells) == 1 else list(zip(*cells, strict=True))
        axes = axes._replace(index=ObjectLabels(objects(names)), index_name=levels[0][0])
    for level in about["index_columns"]:
        if isinstance(level, dict) and pairs:
            rows = range(level["start"], level["stop"], level["step"])
            if len(rows) == len(pairs[0][1]):
                index = RangeLabels(rows) if rows.step == 1 else ObjectLabels(objects(list(rows)))
                axes = axes._replace(index=index, index_name=level["name"])
    if about["column_indexes"]:
        axes = axes._replace(titles_name=about["column_indexes"][0]["name"])
    return axes, [each for _, each in pairs]


def _name(title: object) -> str:
    return f"the column {quoted(title)} of scenarios"


def _view_of(frame: Any) -> Array | None:
    """The numbers of a pandas frame, if it holds them in one array."""
    head = frame.iloc[:1]
    if not head.size or (sample := head.to_numpy()).dtype.kind not in "iuf":
        return None
    matrix: Array | None = None
    if np.may_share_memory(sample, head.iloc[:, 0].to_numpy()):
        matrix = frame.to_numpy()
    return matrix


def _quick_to_slice(cells: Any, may_copy: bool) -> Any:
    """A NumPy array, if the column holds plain numbers."""
    if type(cells) is np.ndarray:
        return cells
    is_polars = foreign.is_polars(cells)
    chunks = cells.n_chunks() if is_polars else getattr(cells, "num_chunks", 1)
    if chunks > 1 and not may_copy:
        return cells
    if is_polars and type(cells.dtype).__name__ in _PLAIN_IN_POLARS:  # a short way to the same
        return cells.to_numpy()
    cells = cells.array if foreign.is_pandas(cells) else cells
    known = foreign.machine_numbers(cells)
    return cells if known is None else known


def _unmasked(block: Array) -> Array:
    if foreign.is_masked_array(block) and np.ma.is_masked(block):
        return np.ma.filled(block.astype(np.float64), np.nan)
    return np.asarray(block)


def _stacked(lines: list[Any], place: Callable[[int, int], str]) -> Array:
    parts = [numbers.as_numbers(line, partial(place, at)) for at, line in enumerate(lines)]
    return _on_one_type(parts, place)


def _on_one_type(parts: list[Array], place: Callable[[int, int], str]) -> Array:
    """Float32 beside other types is widened all at once, since one part at a time is slow."""
    singles = [at for at, part in enumerate(parts) if part.dtype.char == "f"]
    if 0 < len(singles) < len(parts):
        wide = fixed_point.as_doubles(np.array([parts[at] for at in singles]))
        for at, part in zip(singles, wide, strict=True):
            parts[at] = part
    return np.array(numbers.on_one_type(parts, place))
