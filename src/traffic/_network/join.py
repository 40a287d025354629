"""The one join: columns of labels to numbered cities and roads."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

import traffic._validate as _validate
from traffic._errors import FormatError, TrafficError, quoted
from traffic._kernels import numbering
from traffic._network import doubts
from traffic._network.columns import Column
from traffic._network.labels import Labels, from_arrow
from traffic._network.parts import Parts
from traffic._network.weights import Weights, ones
from traffic._types import Ints

# The weights of the cities, given the city of each row of fans and the cities' labels.
Weigh = Callable[[Ints, Labels], Weights]


def by_roads(
    sources: Column, destinations: Column, ids: Column | None, weigh: Weigh | None, merge: bool
) -> Parts:
    """A road for each row of two columns. `ids` runs beside the fans, and may add lone cities."""
    columns, roads = [sources, destinations, *([ids] if ids else [])], len(sources.labels)
    codes, firsts, labels = number(columns, roads)
    _validate.city_count(len(labels), "the number of cities")
    starts, ends, listed = codes[:roads], codes[roads : 2 * roads], codes[2 * roads :]
    weights = weigh(listed, labels) if weigh else ones(len(labels))
    origin = sources.origin
    origin.mergeable = True
    if merge:
        kept = _number_keys(road_keys(starts, ends, len(labels)))[1]
        starts, ends, origin = starts[kept], ends[kept], origin.only(kept)
    parts = Parts(weights, starts, ends, labels, origin)
    doubts.about_roads(parts, columns, codes, firsts)
    return parts


def by_parents(ids: Column, parents: Column, weigh: Weigh | None) -> Parts:
    """A road from each id to its parent, unless that is itself or not among the ids."""
    count = _validate.city_count(len(ids.labels), "the number of ids")
    codes, _, named = number([ids, parents])
    check_unique(ids, codes[:count])
    labels = named if len(named) == count else named.take(np.arange(count))
    above = codes[count:]
    children = np.arange(count, dtype=np.int64) if parents.rows is None else parents.rows
    joined = (above < count) & (above != children)
    starts, ends = children[joined], above[joined]
    weights = weigh(codes[:count], labels) if weigh else ones(count)
    parts = Parts(weights, starts, ends, labels, ids.origin.only(starts))
    if count - len(starts) > 1:
        doubts.about_roots(parts, ids, parents.without(above < count))
    return parts


def number(columns: Sequence[Column], pairs: int = 0) -> tuple[Ints, Ints, Labels]:
    """The city of each entry, column after column; each city's first entry; and the labels.

    If there are `pairs`, the first two columns are that long, and are read row by row.
    """
    filled = [column.labels for column in columns if len(column.labels)] or [columns[0].labels]
    if all(labels.arrow for labels in filled):
        import pyarrow as pa

        values = pa.concat_arrays([labels.values for labels in filled])
        keys = from_arrow(values.dictionary_encode().indices).astype(np.int64)
    else:
        keys = values = np.concatenate([labels.array() for labels in filled])
        if values.dtype == object:
            seen: dict[Any, int] = {}
            places = map(seen.setdefault, values.tolist(), itertools.count())
            keys = np.fromiter(places, np.int64, len(values))
    codes, firsts = _number_keys(keys, pairs)
    return codes, firsts, Labels(values).take(firsts)


def _number_keys(keys: Ints, pairs: int = 0) -> tuple[Ints, Ints]:
    codes, firsts = numbering.number(keys, pairs)
    return np.asarray(codes), np.asarray(firsts)


def check_unique(ids: Column, codes: Ints) -> None:
    """Raise if an id comes twice. `codes` are its numbers, as the first column of a join."""
    if len(codes) and codes[-1] != len(codes) - 1:
        row = int(np.argmax(codes != np.arange(len(codes))))
        origin, label = ids.origin, quoted(ids.labels[row])
        if not origin.unit:
            raise TrafficError(f"{ids.where(row)} is {label}, as is {ids.where(codes[row])}")
        fault = f"{origin.where(row)}: the id {label} is also on {origin.where(codes[row])}"
        raise FormatError(". ".join([f"{origin.name}, {fault}", *origin.causes["loop"]]))


def road_keys(sources: Ints, destinations: Ints, cities: int) -> Ints:
    """One number for a road, whichever way round it is given."""
    keys: Ints = np.minimum(sources, destinations) * cities + np.maximum(sources, destinations)
    return keys


def two_way(sources: Ints, destinations: Ints, cities: int) -> tuple[Ints, Ints]:
    """An arc and its reverse are one road: keep the one that leaves the lower city."""
    codes, firsts = _number_keys(road_keys(sources, destinations, cities))
    rising = sources <= destinations
    has_rising = np.zeros(len(firsts), bool)
    has_rising[codes.compress(rising)] = True
    keep = rising | ~has_rising[codes]
    return sources.compress(keep), destinations.compress(keep)
