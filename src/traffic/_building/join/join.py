"""The one join: columns of labels to numbered cities and roads.

A row that the user skips is joined too, since a subtotal includes it. It is dropped at the end.
"""

import itertools
import os
from collections.abc import Sequence

import numpy as np

from traffic._base.arrays import Ints
from traffic._base.errors import FormatError, TrafficError
from traffic._building.join import road_doubts, root_doubts, subtotal_signs, subtotals
from traffic._building.join.columns import Column, Numbering
from traffic._input import validate
from traffic._input.arrow import concatenated, from_arrow, has_text, text_buffers, text_column
from traffic._kernels.text import names
from traffic._model.data import NetworkData
from traffic._model.labels import Labels, TextLabels, from_array
from traffic._model.numbering import first_repeat, number_keys
from traffic._model.weights import Rows, Weights, ones


def by_roads(
    sources: Column,
    destinations: Column,
    ids: Column,
    fans: Rows | None,
    merge: bool,
    are_subtotals: bool | None,
    as_written: bool,
) -> NetworkData:
    """A road for each row of two columns. `ids` runs beside the fans, and may add lone cities."""
    joined = _Joined(sources, destinations, ids)
    count, owners = joined.count, joined.owners
    weights = weights_of(fans, ids, owners, joined.labels) if fans else joined.one_each()
    data = NetworkData(
        weights, *joined.roads, joined.labels, joined.origin, can_merge=True, has_fans=bool(fans)
    )
    if merge:
        data = data.with_roads(number_keys(road_keys(*joined.roads, count))[1])
    if not as_written:
        listed = owners if ids.skipped is None else owners[owners < count]
        cut_off = np.concatenate(joined.skipped_roads)
        road_doubts.refuse_doubts(data.first_cities(count), joined.kept, listed, cut_off)
    if fans and are_subtotals is not False:
        subtotal_signs.refuse_doubts(data, fans, ids, owners, are_subtotals, as_written)
    if fans and are_subtotals:
        data = subtotals.subtracted(data, fans, ids, owners, joined.cut_roads())
    return data.first_cities(count)


class _Joined:
    """The cities of the kept rows come first, and are the network's. Skipped ones follow."""

    def __init__(self, sources: Column, destinations: Column, ids: Column) -> None:
        kept = [column.only_kept() for column in (sources, destinations, ids)]
        skipped = [column.only_skipped() for column in (ids, sources, destinations)]
        self.whole = number([*kept, *skipped], pairs=len(kept[0].labels))
        self.kept, self.labels = self.whole.head(len(kept)), self.whole.labels
        self.count = validate.city_count(len(self.kept.firsts), "the number of cities")
        starts, ends, self.listed, self.unlisted, *self.skipped_roads = self.whole.by_column()
        self.roads = starts, ends
        self.origin = sources.origin if kept[0].rows is None else sources.origin.only(kept[0].rows)
        self.owners = self.listed  # the city of each row of the ids
        if ids.skipped is not None:
            self.owners = np.empty(len(ids.labels), np.int64)
            self.owners[~ids.skipped], self.owners[ids.skipped] = self.listed, self.unlisted

    def one_each(self) -> Weights:
        """Every city has 1, unless all its rows are skipped."""
        weights = ones(len(self.labels))
        weights.counts[self.unlisted], weights.counts[self.listed] = 0, 1
        return weights

    def cut_roads(self) -> tuple[Ints, Ints]:
        """The skipped roads between cities. What only skipped roads name, such as NA, is none."""
        starts, ends = self.skipped_roads
        is_a_road = np.maximum(starts, ends) < len(
            self.whole.head(len(self.kept.columns) + 1).firsts
        )
        return starts[is_a_road], ends[is_a_road]


def by_parents(
    ids: Column, parents: Column, fans: Rows | None, are_subtotals: bool | None, as_written: bool
) -> NetworkData:
    """A road from each id to its parent, unless that is itself or not among the ids.

    A skipped id loses its fans, and a skipped parent its road.
    """
    count = validate.city_count(len(ids.labels), "the number of ids")
    kept, skipped = parents.only_kept(), parents.only_skipped()
    numbered = number([ids, kept, skipped])
    own, parent_of, skipped_parents = numbered.by_column()
    check_unique(ids, own)
    children = kept.all_rows
    joined = (parent_of < count) & (parent_of != children)
    starts, ends = children[joined], parent_of[joined]
    is_text = isinstance(numbered.entries, TextLabels)
    labels = (ids.labels if is_text else numbered.entries).head(count)
    weights = weights_of(fans, ids, own, labels)
    data = NetworkData(
        weights,
        starts,
        ends,
        labels,
        ids.origin.only(starts),
        is_hierarchy=True,
        has_fans=bool(fans),
    )
    if count - len(starts) > 1 and not as_written:
        root_doubts.refuse_doubts(data, ids, kept.without(parent_of < count), len(skipped.labels))
    if fans and are_subtotals is not False:
        subtotal_signs.refuse_doubts(data, fans, ids, own, are_subtotals, as_written)
    if fans and are_subtotals:
        is_a_road = skipped_parents < count
        cut_roads = skipped.all_rows[is_a_road], skipped_parents[is_a_road]
        data = subtotals.subtracted(data, fans, ids, own, cut_roads)
    return data


def names_by_city(names: TextLabels, owners: Ints, count: int) -> Labels:
    """Each city's first name that is not blank. A row of no city has the owner -1."""
    rows = np.flatnonzero(has_text(names.values) & (owners >= 0))
    firsts = np.full(count, len(owners))
    np.minimum.at(firsts, owners[rows], rows)
    offsets, text = text_buffers(names.values)
    return TextLabels(text_column(np.append(offsets, offsets[-1]), text)).take(firsts)


def weights_of(fans: Rows | None, rows: Column, owners: Ints, labels: Labels) -> Weights:
    """Each city's sum of the rows that are not skipped. Where no fans are given, a row has 1."""
    if rows.skipped is not None:
        fans, owners = fans and fans.only(~rows.skipped), owners[~rows.skipped]
    if fans and len(owners):
        return fans.by_city(owners, labels)
    return Weights(np.bincount(owners, minlength=len(labels)).astype(np.int64, copy=False))


def number(columns: Sequence[Column], pairs: int = 0) -> Numbering:
    """Number the labels as they first appear, column after column.

    If there are `pairs`, the first two columns are that long, and are read row by row.
    """
    filled = [column.labels for column in columns if len(column.labels)] or [columns[0].labels]
    entries: Labels
    if all(isinstance(labels, TextLabels) for labels in filled):
        entries = TextLabels(concatenated([labels.values for labels in filled]))
        return Numbering(columns, *_number_text(entries, pairs), entries)
    keys = np.concatenate([labels.array() for labels in filled])
    entries = from_array(keys)
    if keys.dtype == object:
        seen: dict[object, int] = {}
        places = map(seen.setdefault, keys.tolist(), itertools.count())
        keys = np.fromiter(places, np.int64, len(keys))
    return Numbering(columns, *number_keys(keys, pairs), entries)


def _number_text(entries: TextLabels, pairs: int) -> tuple[Ints, Ints]:
    """By their hashes. The seed is random, so that no set of names always has two alike."""
    buffers = text_buffers(entries.values)
    keys = names.hashes(*buffers, int.from_bytes(os.urandom(8)))
    numbers, firsts = number_keys(np.asarray(keys), pairs)
    if names.all_match(*buffers, numbers, firsts):
        return numbers, firsts
    exact = from_arrow(entries.values.dictionary_encode().indices)
    return number_keys(exact.astype(np.int64), pairs)


def check_unique(ids: Column, cities: Ints) -> None:
    """Raise if an id comes twice. `cities` are its numbers, as the first column of a join."""
    row = first_repeat(cities)
    if row is None:
        return
    origin, label, earlier = ids.origin, ids.shown(row), int(cities[row])
    if not origin.unit:
        raise TrafficError(f"{ids.where(row)} is {label}, as is {ids.where(earlier)}")
    fault = origin.blame_row(row, f"the id {label} is also on {origin.where(earlier)}")
    raise FormatError(fault)


def road_keys(sources: Ints, destinations: Ints, cities: int) -> Ints:
    """One number for a road, whichever way round it is given."""
    keys: Ints = np.minimum(sources, destinations) * cities + np.maximum(sources, destinations)
    return keys


def two_way(sources: Ints, destinations: Ints, cities: int) -> tuple[Ints, Ints]:
    """An arc and its reverse are one road: keep the one that leaves the lower city."""
    codes, firsts = number_keys(road_keys(sources, destinations, cities))
    rising = sources <= destinations
    has_rising = np.zeros(len(firsts), bool)
    has_rising[codes.compress(rising)] = True
    keep = rising | ~has_rising[codes]
    return sources.compress(keep), destinations.compress(keep)
