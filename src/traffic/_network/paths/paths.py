"""A network from paths or levels."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, first_true
from traffic._base.errors import counted, note
from traffic._input import validate
from traffic._network.join import join, subtotals
from traffic._network.join.columns import Column
from traffic._network.model.data import NetworkData
from traffic._network.model.weights import Rows
from traffic._network.paths import path_notes, total_notes, total_rows
from traffic._network.paths.parent_table import ParentTable
from traffic._network.paths.steps import Paths


class PathRows(NamedTuple):
    """All that is known of each row."""

    paths: Paths
    place: Column  # their name and origin, and which of them lose their fans
    fans: Rows | None  # by default a row has 1
    roadless: Array | None = None  # the rows whose city has no road to its parent

    def only(self, kept: Array) -> PathRows:
        return PathRows(
            self.paths.only(kept),
            self.place.without(~kept),
            self.fans and self.fans.only(kept),
            None if self.roadless is None else self.roadless[kept],
        )


def network(rows: PathRows, separator: str, are_subtotals: bool | None) -> NetworkData:
    table = ParentTable(rows.paths, separator, rows.place)
    if are_subtotals and rows.fans:
        rows, table = _without_totals(rows, rows.fans, table)
    count = validate.city_count(len(table.labels), "the number of cities")
    path_notes.about_steps(table)
    fans = rows.fans
    if fans and are_subtotals is None and len(totals := total_rows.found_in(table, fans).rows):
        total_notes.counted_twice(table, totals)
        are_subtotals = False  # one note is enough
    elif are_subtotals is not False:
        total_notes.by_name(table, fans)

    if fans:
        weights = fans.by_city(table.owners, table.labels)
    else:
        weights = join.counted_rows(rows.place, table.owners, count)
    origin = rows.place.origin
    if origin.unit:
        origin = origin.only(rows.place.all_rows[table.first_rows()[1:]])
    cities = np.arange(1, count, dtype=np.int64)
    data = NetworkData(
        weights, cities, table.parents, table.labels, origin, None, separator, is_hierarchy=True
    )
    data = subtotals.settled(data, fans, rows.place, table.owners, are_subtotals)
    if rows.roadless is None or not rows.roadless.any():
        return data
    return data.with_roads(np.flatnonzero(_has_road(table, rows.roadless)[1:]))


def _without_totals(rows: PathRows, fans: Rows, table: ParentTable) -> tuple[PathRows, ParentTable]:
    found = total_rows.found_in(table, fans)
    total_notes.misfits(table, found.misfits if found.leave_own_fans else found.misfits[:0])
    dropped, is_own = found.rows, np.full(table.count, found.leave_own_fans)
    if not found.leave_own_fans and not found.is_footer:
        dropped = total_rows.unlike_subtotals(table, fans, found)
        is_own[table.owners[dropped]] = True
    if not len(dropped):
        return rows, table
    blank = is_own[table.owners] if fans.blank is None else is_own[table.owners] | fans.blank
    kept = np.ones(len(table.owners), bool)
    kept[dropped] = False
    rows = rows._replace(fans=fans._replace(blank=blank)).only(kept)
    return rows, ParentTable(rows.paths, table.separator, rows.place)


def _has_road(table: ParentTable, roadless: Array) -> Array:
    """A city keeps its road while one of its rows does."""
    has_road = np.ones(table.count, bool)
    has_road[table.owners[roadless]] = False
    has_road[table.owners[~roadless]] = True
    in_vain = roadless & has_road[table.owners] & (table.owners > 0)
    if (row := first_true(in_vain)) is not None:
        note(
            f"{table.gives(row, table.owners[row])} and is skipped, but another row keeps its road "
            f"({counted(int(in_vain.sum()), 'such row')}). --skip drops only roads, so its fans "
            "count. To drop them, pass --skip-fans in its place (in Python, skip_fans=)"
        )
    return has_road
