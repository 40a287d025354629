"""The argument `scenarios`, in each form that it may have."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from traffic._base.arrays import Array
from traffic._base.errors import TrafficError, counted, quoted
from traffic._building.join.columns import column
from traffic._files.arrow_streams import in_memory
from traffic._input import foreign, series, validate
from traffic._model.data import NetworkData
from traffic._model.labels import Labels
from traffic._model.scenario_table import ScenarioTable
from traffic._results.scenarios.frames import as_arrays, axes_and_columns, name_of, view_of
from traffic._results.scenarios.lines import Columns, stacked
from traffic._results.scenarios.table import Scenarios
from traffic._results.scenarios.titles import TRANSPOSED, cities_of, refuse_transposed

_TALL_TO_STACK, _TALL_TO_SLICE = 16, 512  # rows of a block, to pay for the visit to each column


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
        return stacked([rows[row] for row in wanted], lambda at, x: f"scenarios[{wanted[at]}][{x}]")

    return Scenarios(len(rows), np.arange(width, dtype=np.int64), labels, read, width)


def _by_titles(table: Any, data: NetworkData) -> Scenarios:
    matrix = view_of(table) if foreign.is_pandas(table) else None
    axes, columns = axes_and_columns(table, with_columns=matrix is None)
    if not len(axes.titles):
        raise TrafficError("scenarios has no columns; give it one for each city that has fans")
    keys = column(axes.titles, "the titles of scenarios").labels
    count = len(table) if matrix is not None else validate.length(columns[0], name_of(keys[0]))
    refuse_transposed(axes, keys, count, data.labels)
    cities = cities_of(keys, data, "scenarios")
    if matrix is not None:
        return Scenarios(count, cities, keys, matrix.__getitem__, len(data.labels), axes.index)
    columns = as_arrays(columns)
    for entry, each in enumerate(columns):
        if type(each) is not np.ndarray or each.shape != (count,):
            reason = f"as many as {quoted(keys[0])}"
            validate.check_length(each, name_of(keys[entry]), count, reason)
    lines = Columns(columns, count, lambda entry, row: f"{name_of(keys[entry])}, row {row},")
    tall = _TALL_TO_SLICE if lines.others else _TALL_TO_STACK
    return Scenarios(count, cities, keys, lines.read, len(data.labels), axes.index, tall)


def _unmasked(block: Array) -> Array:
    if foreign.is_masked_array(block) and np.ma.is_masked(block):
        return np.ma.filled(block.astype(np.float64), np.nan)
    return np.asarray(block)
