"""A network from paths or levels."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, first_true
from traffic._base.errors import TrafficError, counted, note
from traffic._input import validate
from traffic._network.join import join, subtotals
from traffic._network.join.columns import Column
from traffic._network.model.data import NetworkData
from traffic._network.model.labels import TextLabels
from traffic._network.model.weights import Rows
from traffic._network.paths import fill_down, path_notes, total_names, total_notes
from traffic._network.paths.parent_table import ParentTable
from traffic._network.paths.steps import Paths
from traffic._network.paths.total_rows import Totals, may_have_totals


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
    paths: Paths,
    padded: Paths | None,
    place: Column,
    separator: str,
    fills_down: bool | None,
    patterns: Sequence[str] | None,
) -> tuple[Paths, Array]:
    """The paths filled down, less the rows that the `patterns` name. Also which rows are left.

    `padded` has the paths with their indents, if they have been trimmed.
    """
    padded, is_left = padded or paths, np.ones(paths.size, bool)
    if fills_down:
        paths = fill_down.filled(padded, place)
    if patterns:
        is_left = ~total_names.named_rows(ParentTable(paths, separator, place), patterns)
        if not is_left.any():
            fault = "--total-rows matches every row, so there is no city"
            raise TrafficError(place.origin.blame(fault))
        paths, padded, place = paths.only(is_left), padded.only(is_left), place.without(~is_left)
    if fills_down is None:
        fill_down.note_if_likely(padded, separator, place)
    return paths, is_left


def network(
    rows: PathRows, separator: str, are_subtotals: bool | None, totals_are_named: bool
) -> NetworkData:
    table = ParentTable(rows.paths, separator, rows.place)
    if are_subtotals and rows.fans and not totals_are_named:
        found = Totals(table, rows.fans, rows.fans.by_row(len(table.owners)))
        total_notes.doubts(found)
        rows, table = _without_totals(rows, rows.fans, found)
    count = validate.city_count(len(table.labels), "the number of cities")
    path_notes.about_steps(table)
    fans = rows.fans
    if are_subtotals is None and not totals_are_named and _note_totals(table, fans):
        are_subtotals = False  # one note is enough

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
    if rows.names is not None:
        data = data._replace(names=join.names_by_city(rows.names, table.owners, count))
    if rows.roadless is None or not rows.roadless.any():
        return data
    return data.with_roads(np.flatnonzero(_has_road(table, rows.roadless)[1:]))


def _without_totals(rows: PathRows, fans: Rows, found: Totals) -> tuple[PathRows, ParentTable]:
    table, ledger = found.table, found.ledger
    if ledger.is_kept.all():
        return rows, table
    # A blank row is no subtotal, but its weight counts.
    blank = ledger.has_own_fans[table.owners] | (False if fans.blank is None else fans.blank)
    rows = rows._replace(fans=fans._replace(blank=blank)).only(ledger.is_kept)
    return rows, ParentTable(rows.paths, table.separator, rows.place)


def _note_totals(table: ParentTable, fans: Rows | None) -> bool:
    """For a user who has not spoken of totals. Says whether the weights showed some."""
    weights = fans.by_row(len(table.owners)) if fans else None
    if fans and weights is not None and may_have_totals(table, fans, weights):
        found = Totals(table, fans, weights)
        if found.dropped or found.headings:
            total_notes.counted_twice(found)
            return True
    total_notes.by_name(table, weights)
    return False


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
