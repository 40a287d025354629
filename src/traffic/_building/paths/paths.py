"""A network from paths or levels."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, first_true
from traffic._base.errors import TrafficError, counted
from traffic._building.join import join, subtotals
from traffic._building.join.columns import Column
from traffic._building.paths import fill_down, path_doubts, total_names, total_rows
from traffic._building.paths.parent_table import ParentTable
from traffic._building.paths.reading import Reading
from traffic._building.paths.steps import Paths
from traffic._input import validate
from traffic._model.data import NetworkData
from traffic._model.labels import TextLabels
from traffic._model.weights import Rows


class PathRows(NamedTuple):
    """All that is known of each row."""

    paths: Paths
    place: Column  # their name and origin, and which of them lose their fans
    fans: Rows | None  # by default a row has 1
    roadless: Array | None = None  # the rows whose city has no road to its parent
    names: TextLabels | None = None

    def only(self, kept: Array) -> PathRows:
        return PathRows(
            self.paths.only(kept),
            self.place.without(~kept),
            self.fans and self.fans.only(kept),
            None if self.roadless is None else self.roadless[kept],
            None if self.names is None else TextLabels(self.names.without(~kept).values),
        )


def whole_paths(
    paths: Paths, padded: Paths | None, place: Column, reading: Reading
) -> tuple[Paths, Array]:
    """The paths filled down, less the rows that the user calls totals. Also which rows are left.

    `padded` has the last column with its indents, if they have been trimmed.
    """
    separator, patterns, is_left = reading.separator, reading.total_rows, np.ones(paths.size, bool)
    if padded and paths.has_levels and reading.fill_down:
        fill_down.refuse_indented_level(padded, separator, place)
    if padded is None or paths.has_levels:
        padded = paths
    if reading.fill_down:
        paths = fill_down.filled(padded, place, reading.as_written)
    if patterns:
        is_left = ~total_names.matching_rows(ParentTable(paths, separator, place), patterns)
        if not is_left.any():
            fault = "--total-rows matches every row, so there is no city"
            raise TrafficError(place.origin.blame(fault))
        paths, padded, place = paths.only(is_left), padded.only(is_left), place.without(~is_left)
    if reading.fill_down is None:
        fill_down.refuse_if_likely(padded, separator, place)
    return paths, is_left


def network(rows: PathRows, reading: Reading) -> NetworkData:
    separator = reading.separator
    table = ParentTable(rows.paths, separator, rows.place)
    if reading.given_separator is None and not rows.paths.has_levels:
        path_doubts.refuse_other_separator(table)
    if not (is_kept := total_rows.kept_rows(table, rows.fans, reading)).all():
        rows = rows.only(is_kept)
        table = ParentTable(rows.paths, separator, rows.place)
    count = validate.city_count(len(table.labels), "the number of cities")
    if not reading.as_written:
        path_doubts.refuse_doubts(table)
    weights = join.weights_of(rows.fans, rows.place, table.owners, table.labels)
    origin = rows.place.origin
    if origin.unit:
        origin = origin.only(rows.place.all_rows[table.first_rows()[1:]])
    cities = np.arange(1, count, dtype=np.int64)
    data = NetworkData(
        weights,
        cities,
        table.parents,
        table.labels,
        origin,
        separator,
        is_hierarchy=True,
        has_fans=bool(rows.fans),
    )
    if rows.fans and reading.subtotals:
        data = subtotals.subtracted(data, rows.fans, rows.place, table.owners)
    if rows.names is not None:
        data = data._replace(names=join.names_by_city(rows.names, table.owners, count))
    if rows.roadless is None or not rows.roadless.any():
        return data
    return data.with_roads(np.flatnonzero(_has_road(table, rows.roadless)[1:]))


def _has_road(table: ParentTable, roadless: Array) -> Array:
    """A city keeps its road while one of its rows does."""
    has_road = np.ones(table.count, bool)
    has_road[table.owners[roadless]] = False
    has_road[table.owners[~roadless]] = True
    in_vain = roadless & has_road[table.owners] & (table.owners > 0)
    if table.rows.skipped is not None:
        in_vain &= ~table.rows.skipped
    if (row := first_true(in_vain)) is not None:
        raise table.rows.origin.error(
            f"{table.gives(row, table.owners[row])} and is skipped, but another row keeps its road "
            f"({counted(int(in_vain.sum()), 'such row')}). --skip drops only roads. To drop the "
            "fans, pass --skip-fans in its place (in Python, skip_fans=)"
        )
    return has_road
