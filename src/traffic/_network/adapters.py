"""Labelled edges, parent columns and other libraries' graphs, translated to numbered cities."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

import traffic._validate as _validate
from traffic._errors import TrafficError, quoted
from traffic._network import weights as _weights
from traffic._network.parts import Parts
from traffic._types import Array, Ints


def from_numbers(fans: Any, sources: Any, destinations: Any) -> Parts:
    cities = _validate.city_count(_validate.length(fans, "fans"), "the length of fans")
    roads = _validate.length(sources, "sources")
    _validate.city_count(roads + 1, "the length of sources, plus 1,")
    weights = _weights.convert(fans, "fans", cities)
    sources = _validate.integers(sources, "sources", roads, "one for each road")
    destinations = _validate.integers(destinations, "destinations", roads, "one for each source")
    _validate.check_ids(cities, sources, destinations, ("sources", "destinations"))
    # Views keep their shape and type, whatever the caller does to the arrays.
    weights = weights._replace(counts=weights.counts.view())
    return Parts(weights, sources.view(), destinations.view(), range(cities))


def from_edges(sources: Any, destinations: Any, fans: Any) -> Parts:
    sources = _labels(sources, "sources")
    _validate.check_length(destinations, "destinations", len(sources), "one for each source")
    ends: list[Any] = [None] * (2 * len(sources))
    ends[0::2], ends[1::2] = sources, _labels(destinations, "destinations")
    ids: dict[Hashable, int] = {}
    numbered = _number(ends, ids)
    if fans is None:
        weights = _weights.ones(len(ids))
    else:
        if isinstance(fans, Mapping):
            keys, fans = _labels(list(fans), "the keys of fans"), list(fans.values())
        elif hasattr(fans, "items") and hasattr(fans, "index"):
            keys = _labels(fans.index, "fans.index")
            _unique(keys, "fans.index")
        else:
            raise TypeError(
                "fans must map each label to its weight, as a dict or a pandas Series does, "
                f"not be a {type(fans).__name__}"
            )
        cities = _number(keys, ids)
        weights = _weights.convert(fans, "fans", len(keys), keys).gather(cities, len(ids))
    _validate.city_count(len(ids), "the number of cities")
    return Parts(weights, numbered[0::2].copy(), numbered[1::2].copy(), tuple(ids))


def from_parents(ids: Any, parents: Any, fans: Any) -> Parts:
    labels = _labels(ids, "ids")
    count = _validate.city_count(len(labels), "the number of ids")
    _validate.check_length(parents, "parents", count, "one for each id")
    city_of = _unique(labels, "ids")
    above = np.empty(count, np.int64)
    for city, parent in enumerate(_items(parents, "parents")):
        if isinstance(parent, float) and abs(parent) >= 2**53 and type(labels[city]) is int:
            raise TrafficError(
                f"parents[{city}] is the float {parent}, too long to be an exact id. "
                "Use a column of nullable integers."
            )
        try:
            above[city] = -1 if _validate.is_missing(parent) else city_of.get(parent, -1)
        except TypeError:
            raise TypeError(f"parents[{city}] is {quoted(parent)}, which is unhashable") from None
    weights = _weights.ones(count) if fans is None else _weights.convert(fans, "fans", count)
    return Parts(weights, *roads_to_parents(above), tuple(labels))


def roads_to_parents(parents: Ints) -> tuple[Ints, Ints]:
    """A road from each city to its parent, unless that is negative or the city itself."""
    children = np.flatnonzero((parents >= 0) & (parents != np.arange(len(parents))))
    return children.astype(np.int64, copy=False), parents[children]


def from_networkx(graph: Any, weight: Hashable | None) -> Parts:
    if not hasattr(graph, "is_directed") or not hasattr(graph, "nodes"):
        raise TypeError(f"graph must be a NetworkX graph, not {type(graph).__name__}")
    ids = {node: city for city, node in enumerate(graph)}
    count = _validate.city_count(len(ids), "the number of nodes")
    ends = _number([end for edge in graph.edges() for end in edge], ids)
    sources, destinations = ends[0::2].copy(), ends[1::2].copy()
    if graph.is_directed():
        sources, destinations = _without_returns(sources, destinations, count)
    labels = tuple(ids)
    if weight is None:
        return Parts(_weights.ones(count), sources, destinations, labels)
    nodes = [attributes for _, attributes in graph.nodes(data=True)]
    if not any(weight in attributes for attributes in nodes):
        known = ", ".join(sorted({quoted(key) for attributes in nodes for key in attributes}))
        raise TrafficError(f"no node has the attribute {quoted(weight)}; found: {known or 'none'}")
    fans = [attributes.get(weight, 0) for attributes in nodes]
    weights = _weights.convert(fans, f"the {quoted(weight)} of nodes", count, labels)
    return Parts(weights, sources, destinations, labels)


def from_scipy(matrix: Any, fans: Any) -> Parts:
    if not hasattr(matrix, "nonzero") or not hasattr(matrix, "shape"):
        raise TypeError(f"matrix must be a SciPy sparse matrix, not {type(matrix).__name__}")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise TrafficError(f"matrix must be square, but its shape is {matrix.shape}")
    count = _validate.city_count(matrix.shape[0], "the size of matrix")
    if hasattr(matrix, "tocsr"):
        matrix = matrix.tocsr(copy=True)
        matrix.sum_duplicates()
    rows, columns = (np.array(ends, np.int64) for ends in matrix.nonzero())
    weights = _weights.ones(count) if fans is None else _weights.convert(fans, "fans", count)
    return Parts(weights, *_without_returns(rows, columns, count), range(count))


def _without_returns(sources: Ints, destinations: Ints, count: int) -> tuple[Ints, Ints]:
    """An arc and its reverse are one two-way road: keep the one that leaves the lower city."""
    returns = np.isin(destinations * count + sources, sources * count + destinations)
    keep = ~(returns & (sources > destinations))
    return sources[keep], destinations[keep]


def _items(column: Any, name: str) -> list[Any]:
    """A column as plain Python values."""
    _validate.length(column, name)
    if not (isinstance(column, np.ndarray) and column.dtype.kind in "mM"):
        for method in ("to_pylist", "to_list", "tolist"):
            if hasattr(column, method):
                return list(getattr(column, method)())
    return list(column)


def _labels(column: Any, name: str) -> list[Any]:
    labels = _items(column, name)
    if set(map(type, labels)) <= {int, str} and "" not in labels:
        return labels
    for index, label in enumerate(labels):
        try:
            missing = _validate.is_missing(label) or label in {""}
            hash(label)
        except TypeError:
            raise TypeError(f"{name}[{index}] is {quoted(label)}, which is unhashable") from None
        if missing:
            raise TrafficError(f"{name}[{index}] is missing ({quoted(label)})")
    return labels


def _number(labels: list[Any], ids: dict[Hashable, int]) -> Array:
    """The id of each label. New labels join `ids` in the order they appear."""
    return np.array([ids.setdefault(label, len(ids)) for label in labels], np.int64)


def _unique(labels: list[Any], name: str) -> dict[Hashable, int]:
    ids: dict[Hashable, int] = {}
    for index, label in enumerate(labels):
        if ids.setdefault(label, index) != index:
            raise TrafficError(f"{name}[{index}] is {quoted(label)}, as is {name}[{ids[label]}]")
    return ids
