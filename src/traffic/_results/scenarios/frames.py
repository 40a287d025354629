"""What pandas, Polars and Arrow tables, and dicts of columns, hold. They may be very wide."""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np

from traffic._base.arrays import Array, objects
from traffic._base.errors import quoted
from traffic._input import foreign, series
from traffic._model.labels import ObjectLabels, RangeLabels
from traffic._results.scenarios.titles import Axes

_MANY_COLUMNS = 256  # To slice more of them in their own library costs more than a copy.
# For these types, `to_numpy` is a short way to what `foreign.machine_numbers` gives.
_PLAIN_IN_POLARS = {"Int32", "Int64", "Float32", "Float64"}
_PLAIN_IN_ARROW = {"int32", "int64", "float", "double"}


def axes_and_columns(table: Any, with_columns: bool) -> tuple[Axes, list[Any]]:
    if foreign.is_pandas(table):
        axes = Axes(table.columns, table.index, table.index.name, table.columns.name)
        return axes, _columns_of_pandas(table) if with_columns else []
    pairs = list(table.items() if isinstance(table, Mapping) else foreign.columns_of(table))
    is_arrow = not isinstance(table, Mapping) and not foreign.is_polars(table)
    if is_arrow and (about := table.schema.pandas_metadata):
        return _stored_by_pandas(pairs, about)
    titles, columns = [title for title, _ in pairs], [each for _, each in pairs]
    if not isinstance(table, Mapping) or not columns:
        return Axes(titles), columns
    series.check_order(zip(map(name_of, titles), columns, strict=True))
    index = series.index_of(columns[0])
    return Axes(titles, index, getattr(index, "name", None)), columns


def name_of(title: object) -> str:
    return f"the column {quoted(title)} of scenarios"


def view_of(frame: Any) -> Array | None:
    """The numbers of a pandas frame, if it holds them in one array."""
    if frame.shape[1] > _MANY_COLUMNS and not _may_be_one_array(frame, 0):
        return None
    matrix: Array | None = frame.to_numpy() if _is_one_array(frame) else None
    return matrix


def _may_be_one_array(frame: Any, start: int) -> bool:
    """A look at two columns. It is quick, also if each column is an array, as from `read_csv`."""
    return _is_one_array(frame.iloc[:, start : start + 2])


def _is_one_array(frame: Any) -> bool:
    head = frame.iloc[:1]
    if not head.size or (sample := head.to_numpy()).dtype.kind not in "iuf":
        return False
    return np.may_share_memory(sample, head.iloc[:, 0].to_numpy())


def _columns_of_pandas(frame: Any) -> list[Any]:
    """Of a frame that is not one array."""
    if not (runs := _long_runs(frame)):
        return _one_by_one(frame)
    columns = []
    for run in runs:
        matrix = view_of(run)
        columns += _one_by_one(run) if matrix is None else list(matrix.T)
    return columns


def _long_runs(frame: Any) -> list[Any]:
    """Cut where the type changes, if that gives a few arrays. A Series for each column is slow."""
    lengths = [len(list(run)) for _, run in itertools.groupby(frame.dtypes)]
    starts = list(itertools.accumulate(lengths, initial=0))
    are_few = 1 < len(lengths) < frame.shape[1] / _MANY_COLUMNS
    if are_few and _may_be_one_array(frame, starts[np.argmax(lengths)]):
        return [frame.iloc[:, start:stop] for start, stop in itertools.pairwise(starts)]
    return []


def _one_by_one(frame: Any) -> list[Any]:
    return [_cells(each) for _, each in frame.items()]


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


def as_arrays(columns: list[Any]) -> list[Any]:
    """NumPy's, for those that hold plain numbers."""
    may_copy = len(columns) > _MANY_COLUMNS
    return [each if type(each) is np.ndarray else _as_array(each, may_copy) for each in columns]


def _as_array(cells: Any, may_copy: bool) -> Any:
    is_polars = foreign.is_polars(cells)
    if not may_copy and (cells.n_chunks() if is_polars else getattr(cells, "num_chunks", 1)) > 1:
        return cells
    if is_polars and type(cells.dtype).__name__ in _PLAIN_IN_POLARS:
        return cells.to_numpy()
    if hasattr(cells, "num_chunks") and str(cells.type) in _PLAIN_IN_ARROW:
        return cells.to_numpy()
    cells = cells.array if foreign.is_pandas(cells) else cells
    known = foreign.machine_numbers(cells)
    return cells if known is None else known
