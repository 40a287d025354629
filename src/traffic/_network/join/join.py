"""The one join: columns of labels to numbered cities and roads."""

import itertools
import os
from collections.abc import Sequence

import numpy as np

from traffic._base.arrays import Ints
from traffic._base.errors import FormatError, TrafficError
from traffic._base.origin import Hints
from traffic._input import validate
from traffic._input.arrow import concatenated, from_arrow, text_buffers
from traffic._kernels import passes
from traffic._kernels.text import names
from traffic._network.join import notes, roots, subtotals
from traffic._network.join.columns import Column, Numbering
from traffic._network.model.data import NetworkData
from traffic._network.model.labels import Labels, TextLabels, from_array
from traffic._network.model.numbering import first_repeat, number_keys
from traffic._network.model.weights import Rows, ones


def by_roads(
    sources: Column,
    destinations: Column,
    ids: Column | None,
    fans: Rows | None,
    merge: bool,
    hints: Hints,
    cut: Sequence[Column] | None = None,
) -> NetworkData:
    """A road for each row of two columns. `ids` runs beside the fans, and may add lone cities.

    Among subtotals, `cut` has the two ends of the roads that are skipped.
    """
    roads = len(sources.labels)
    numbered = number([sources, destinations, ids] if ids else [sources, destinations], roads)
    count = validate.city_count(len(numbered.labels), "the number of cities")
    cities = numbered.cities
    starts, ends, listed = cities[:roads], cities[roads : 2 * roads], cities[2 * roads :]
    weights = fans.by_city(listed, numbered.labels) if fans else ones(count)
    data = NetworkData(weights, starts, ends, numbered.labels, sources.origin, hints)
    if merge:
        _, kept = number_keys(road_keys(starts, ends, count))
        data = data.with_roads(kept)
    notes.about_roads(data, numbered, fans is not None, hints)
    return _settled(data, fans, ids, listed, cut) if ids else data


def by_parents(
    ids: Column,
    parents: Column,
    fans: Rows | None,
    hints: Hints,
    no_parent: str = "blank",
    cut: Sequence[Column] | None = None,
) -> NetworkData:
    """A road from each id to its parent, unless that is itself or not among the ids.

    `no_parent` is what an error calls the parent of a row that has none. `cut` is as in `by_roads`.
    """
    count = validate.city_count(len(ids.labels), "the number of ids")
    numbered = number([ids, parents])
    own, parent_of = np.split(numbered.cities, [count])
    check_unique(ids, own, hints)
    children = parents.all_rows
    joined = (parent_of < count) & (parent_of != children)
    starts, ends = children[joined], parent_of[joined]
    is_text = isinstance(numbered.entries, TextLabels)
    labels = (ids.labels if is_text else numbered.entries).head(count)
    weights = fans.by_city(own, labels) if fans else ones(count)
    data = NetworkData(
        weights, starts, ends, labels, ids.origin.only(starts), hints, is_hierarchy=True
    )
    if count - len(starts) > 1:
        strangers = parents.without(parent_of < count)
        own_parents = children[parent_of == children]
        hints.roots = roots.described(data, ids, strangers, own_parents, no_parent)
        roots.note_slips(data, ids, strangers, fans is not None, hints)
    return _settled(data, fans, ids, own, cut)


def _settled(
    data: NetworkData, fans: Rows | None, ids: Column, owners: Ints, cut: Sequence[Column] | None
) -> NetworkData:
    """A subtotal includes a child whose road is skipped, so it is subtracted before the cut."""
    if cut:
        count = len(data.labels)
        ends = number([Column("", data.labels), *cut]).cities[count:].reshape(2, -1)
        # Any other skipped road is a second way up, such as an open switch.
        ends = ends[:, (ends < count).all(axis=0) & ~np.isin(ends[0], data.sources)]
        ends = ends[:, ends[0] != ends[1]]
        sources, destinations = (
            np.append(data.sources, ends[0]),
            np.append(data.destinations, ends[1]),
        )
        if passes.children_first(count, sources, destinations) is not None:  # there is no loop
            uncut = data._replace(sources=sources, destinations=destinations)
            return data._replace(weights=subtotals.settled(uncut, fans, ids, owners).weights)
    return subtotals.settled(data, fans, ids, owners)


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


def check_unique(ids: Column, cities: Ints, hints: Hints) -> None:
    """Raise if an id comes twice. `cities` are its numbers, as the first column of a join."""
    row = first_repeat(cities)
    if row is None:
        return
    origin, label, earlier = ids.origin, ids.shown(row), int(cities[row])
    if not origin.unit:
        raise TrafficError(f"{ids.where(row)} is {label}, as is {ids.where(earlier)}")
    fault = origin.blame_row(row, f"the id {label} is also on {origin.where(earlier)}")
    raise FormatError(". ".join([fault, *hints.loops]))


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
