"""Python's columns, and other libraries' graphs, as the data of a Network."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

import traffic._validate as _validate
from traffic._arrays import Array, Ints, first_true, objects
from traffic._diagnose import check_ids
from traffic._errors import TrafficError, note, quoted
from traffic._foreign import is_pandas
from traffic._network import join
from traffic._network import weights as _weights
from traffic._network.columns import Column, column
from traffic._network.data import NetworkData
from traffic._network.labels import IntLabels, Labels, ObjectLabels, RangeLabels
from traffic._origin import Hints


def from_numbers(fans: object, sources: object, destinations: object) -> NetworkData:
    cities = _validate.city_count(_validate.length(fans, "fans"), "the length of fans")
    roads = _validate.length(sources, "sources")
    _validate.city_count(roads + 1, "the length of sources, plus 1,")
    weights = _by_position(fans, cities, None, sources, destinations)
    starts = _validate.integers(sources, "sources", roads, "one for each road")
    ends = _validate.integers(destinations, "destinations", roads, "one for each source")
    check_ids(cities, starts, ends)
    # Views keep their shape and type, whatever the caller does to the arrays.
    weights = weights._replace(counts=weights.counts.view())
    return NetworkData(weights, starts.view(), ends.view(), RangeLabels(range(cities)))


def from_edges(sources: object, destinations: object, fans: object, merge: bool) -> NetworkData:
    starts = column(sources, "sources")
    _validate.check_length(destinations, "destinations", len(starts.labels), "one for each source")
    ends, hints = column(destinations, "destinations"), Hints(can_merge=True)
    if fans is None:
        return join.by_roads(starts, ends, None, None, merge, hints)
    keys, weights = _keyed(fans)

    def weigh(cities: Ints, labels: Labels) -> _weights.Weights:
        return weights.gather(cities, len(labels))

    return join.by_roads(starts, ends, keys, weigh, merge, hints)


def from_parents(ids: object, parents: object, fans: object) -> NetworkData:
    own = column(ids, "ids")
    count = _validate.city_count(len(own.labels), "the number of ids")
    _validate.check_length(parents, "parents", count, "one for each id")

    def weigh(_: Ints, labels: Labels) -> _weights.Weights:
        if not (isinstance(fans, Mapping) or _is_keyed(fans, own, (ids, parents))):
            numbers = labels.values if isinstance(labels, IntLabels) else np.full(count, -1)
            return _by_position(fans, count, numbers, ids, parents)
        keys, weights = _keyed(fans)
        cities = join.number([own, keys]).cities[count:]
        if (entry := first_true(cities >= count)) is not None:
            raise TrafficError(f"{keys.says(entry)}, which is not among the ids")
        return weights.gather(cities, count)

    parent_column = column(parents, "parents", blanks=True)
    return join.by_parents(own, parent_column, None if fans is None else weigh, Hints())


def _by_position(
    fans: object, count: int, cities: Array | None, *others: object
) -> _weights.Weights:
    weights = _weights.convert(fans, "fans", count)
    if is_pandas(fans):
        _validate.note_order(fans, "fans", cities, others)
    return weights


def _is_keyed(fans: Any, ids: Column, others: tuple[Any, ...]) -> bool:
    """Whether this is a Series whose index says which id each weight belongs to."""
    if not is_pandas(fans) or fans.ndim != 1 or fans.index.dtype.kind in "iu":
        return False
    if any(is_pandas(other) and other.index.equals(fans.index) for other in others):
        return False  # columns of one frame
    known = fans.index.to_flat_index().isin(ids.labels.array())
    if len(fans) != len(ids.labels) or (known.all() and fans.index.is_unique):
        return bool(known.any())
    if known.any():
        note(
            f"fans is read by position, because its index is not just the ids: {known.sum():,} of "
            f"its {len(known):,} entries are ids, such as {quoted(fans.index[known.argmax()])}"
        )
    return False


def _keyed(fans: object) -> tuple[Column, _weights.Weights]:
    """The labels of a dict or a Series, and the weight beside each."""
    if isinstance(fans, Mapping):
        keys, fans = column(list(fans), "the keys of fans"), list(fans.values())
    elif hasattr(fans, "items") and hasattr(fans, "index"):
        keys = column(fans.index, "fans.index")
        join.check_unique(keys, join.number([keys]).cities, Hints())
    else:
        raise TypeError(
            "fans must map each label to its weight, as a dict or a pandas Series does, "
            f"not be a {type(fans).__name__}"
        )
    return keys, _weights.convert(fans, "fans", len(keys.labels), keys.labels)


def from_networkx(graph: Any, weight: Hashable | None) -> NetworkData:
    if not hasattr(graph, "is_directed") or not hasattr(graph, "nodes"):
        raise TypeError(f"graph must be a NetworkX graph, not {type(graph).__name__}")
    # A graph has already decided what its nodes are, so they need no checks.
    labels = ObjectLabels(objects(list(graph)))
    ends = ObjectLabels(objects([end for edge in graph.edges() for end in edge]))
    count = _validate.city_count(len(labels), "the number of nodes")
    cities = join.number([Column("nodes", labels), Column("edges", ends)]).cities
    sources, destinations = cities[count:].reshape(-1, 2).T.copy()
    if graph.is_directed():
        sources, destinations = join.two_way(sources, destinations, count)
    if weight is None:
        return NetworkData(_weights.ones(count), sources, destinations, labels)
    nodes = [attributes for _, attributes in graph.nodes(data=True)]
    if not any(weight in attributes for attributes in nodes):
        known = ", ".join(sorted({quoted(key) for attributes in nodes for key in attributes}))
        raise TrafficError(f"no node has the attribute {quoted(weight)}; found: {known or 'none'}")
    fans = [attributes.get(weight, 0) for attributes in nodes]
    weights = _weights.convert(fans, f"the {quoted(weight)} of nodes", count, labels)
    return NetworkData(weights, sources, destinations, labels)


def from_scipy(matrix: Any, fans: object) -> NetworkData:
    if not hasattr(matrix, "nonzero") or not hasattr(matrix, "shape"):
        raise TypeError(f"matrix must be a SciPy sparse matrix, not {type(matrix).__name__}")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise TrafficError(f"matrix must be square, but its shape is {matrix.shape}")
    count = _validate.city_count(matrix.shape[0], "the size of matrix")
    if hasattr(matrix, "tocsr"):
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
    rows, columns = (np.array(ends, np.int64) for ends in matrix.nonzero())
    weights = _weights.ones(count) if fans is None else _by_position(fans, count, None)
    return NetworkData(weights, *join.two_way(rows, columns, count), RangeLabels(range(count)))
