"""Python's columns, and other libraries' graphs, as the data of a Network."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from traffic._base.arrays import Ints, objects
from traffic._base.errors import TrafficError, quoted
from traffic._building import keyed
from traffic._building.join import join
from traffic._building.join.columns import NO_LABELS, Column, column
from traffic._building.paths import paths
from traffic._building.paths.python_paths import as_paths
from traffic._building.paths.reading import Reading
from traffic._input import foreign, series, validate
from traffic._kernels import symmetric
from traffic._model import weights as _weights
from traffic._model.data import NetworkData
from traffic._model.labels import ObjectLabels, RangeLabels
from traffic._solver.diagnose import check_ids


def from_numbers(fans: object, sources: object, destinations: object) -> NetworkData:
    cities = validate.city_count(validate.length(fans, "fans"), "the length of fans")
    roads = validate.length(sources, "sources")
    validate.city_count(roads + 1, "the length of sources, plus 1,")
    series.check_order([("sources", sources), ("destinations", destinations)], allows_shifts=True)
    weights = _weights.convert(
        series.by_city(fans, "fans", cities, (sources, destinations)), "fans", cities
    )
    starts = validate.integers(sources, "sources", roads, "one for each road").copy()
    ends = validate.integers(destinations, "destinations", roads, "one for each source").copy()
    check_ids(cities, starts, ends)
    return NetworkData(weights, starts, ends, RangeLabels(range(cities)))


def from_edges(
    sources: object,
    destinations: object,
    fans: object,
    merge: bool,
    subtotals: bool | None,
    as_written: bool,
    missing: str | None,
) -> NetworkData:
    validate.check_subtotals(subtotals, fans)
    starts = column(sources, "sources", missing=missing)
    validate.check_length(destinations, "destinations", len(starts.labels), "one for each source")
    series.check_order([("sources", sources), ("destinations", destinations)], allows_shifts=True)
    ends = column(destinations, "destinations", missing=missing)
    keys, rows = NO_LABELS, None
    if fans is not None:
        keys, values = keyed.keys_and_values(fans, starts.labels)
        rows = _weights.rows(values, len(keys.labels), subtotals, missing, keys.labels)
    return join.by_roads(starts, ends, keys, rows, merge, subtotals, as_written)


def from_parents(
    ids: object,
    parents: object,
    fans: object,
    subtotals: bool | None,
    as_written: bool,
    missing: str | None,
) -> NetworkData:
    validate.check_subtotals(subtotals, fans)
    own = column(ids, "ids", missing=missing)
    count = validate.city_count(len(own.labels), "the number of ids")
    validate.check_length(parents, "parents", count, "one for each id")
    order = keyed.rows_among_ids(parents, "parents", ids, fans, own)
    in_order = parents if order is None else foreign.unwrapped(parents).iloc[np.argsort(order)]
    above, rows = column(in_order, "parents", blanks=True, missing=missing), None
    if isinstance(fans, Mapping):
        join.check_unique(own, join.number([own]).cities)
        keys, values = keyed.keys_and_values(fans, own.labels)
        rows = _weights.rows(values, len(keys.labels), subtotals, missing, keys.labels)
        rows = rows.moved(keyed.cities_of(keys, own.labels), count)
    elif fans is not None:
        order = keyed.rows_among_ids(fans, "fans", ids, parents, own)
        rows = _rows(fans, order, count, subtotals, missing)
    return join.by_parents(own, above, rows, subtotals, as_written)


def from_paths(
    values: object,
    fans: object,
    separator: str | None,
    subtotals: bool | None,
    fill_down: bool | None,
    total_rows: object,
    as_written: bool,
    missing: str | None,
) -> NetworkData:
    validate.check_subtotals(subtotals, fans)
    validate.check_choice(fill_down, "fill_down")
    patterns = validate.patterns(total_rows, "total_rows")
    if separator is not None and not (isinstance(separator, str) and separator):
        raise TrafficError(f"separator must be some text, not {quoted(separator)}")
    reading = Reading(separator, fill_down, subtotals, patterns, as_written)
    count = validate.city_count(validate.length(values, "paths"), "the number of paths")
    cells, rows = as_paths(values, reading.separator, missing), None
    if fans is not None:
        order = keyed.rows_among_paths(fans, values, cells, reading.separator)
        if order is None:
            validate.check_length(fans, "fans", count, "one for each path")
        rows = _rows(fans, order, count, subtotals, missing)
    place = Column("paths", RangeLabels(range(count)))
    cells, is_left = paths.whole_paths(cells, None, place, reading)
    if patterns:
        place, rows = place.without(~is_left), rows and rows.only(is_left)
    path_rows = paths.PathRows(cells, place, rows)
    return paths.network(path_rows, reading)


def _rows(
    fans: object, order: Ints | None, count: int, subtotals: bool | None, missing: str | None
) -> _weights.Rows:
    """The fans of so many rows. If there is an `order`, weight `i` belongs to row `order[i]`."""
    if order is None:
        return _weights.rows(fans, count, subtotals, missing)
    return _weights.rows(fans, len(order), subtotals, missing).moved(order, count)


def with_fans(data: NetworkData, fans: object) -> NetworkData:
    labels, data = data.labels, data._replace(has_fans=True)
    if not keyed.is_keyed(fans):
        return data._replace(weights=_weights.convert(fans, "fans", len(labels), labels))
    keys, values = keyed.keys_and_values(fans, labels)
    cities = keyed.cities_of(keys, labels)
    weights = _weights.convert(values, "fans", len(cities), keys.labels)
    return data._replace(weights=weights.gather(cities, len(labels)))


def from_networkx(graph: Any, weight: Hashable | None) -> NetworkData:
    if not hasattr(graph, "is_directed") or not hasattr(graph, "nodes"):
        raise TypeError(f"graph must be a NetworkX graph, not {type(graph).__name__}")
    # A graph has already decided what its nodes are, so they need no checks.
    labels = ObjectLabels(objects(list(graph)))
    ends = ObjectLabels(objects([end for edge in graph.edges() for end in edge]))
    count = validate.city_count(len(labels), "the number of nodes")
    cities = join.number([Column("nodes", labels), Column("edges", ends)]).cities
    sources, destinations = cities[count:].reshape(-1, 2).T.copy()
    if graph.is_directed():
        sources, destinations = join.two_way(sources, destinations, count)
    if weight is None:
        return NetworkData(_weights.ones(count), sources, destinations, labels, has_fans=False)
    nodes = [attributes for _, attributes in graph.nodes(data=True)]
    defaults = graph.graph.get("node_default")  # GraphML's
    defaults = defaults if isinstance(defaults, Mapping) else {}
    if not any(weight in attributes for attributes in [defaults, *nodes]):
        known = ", ".join(sorted({quoted(key) for attributes in nodes for key in attributes}))
        raise TrafficError(f"no node has the attribute {quoted(weight)}; found: {known or 'none'}")
    fans = [attributes.get(weight, defaults.get(weight, 0)) for attributes in nodes]
    weights = _weights.convert(fans, f"the {quoted(weight)} of nodes", count, labels)
    return NetworkData(weights, sources, destinations, labels)


def from_scipy(matrix: Any, fans: object) -> NetworkData:
    if not hasattr(matrix, "nonzero") or not hasattr(matrix, "shape"):
        raise TypeError(f"matrix must be a SciPy sparse matrix, not {type(matrix).__name__}")
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise TrafficError(f"matrix must be square, but its shape is {matrix.shape}")
    count = validate.city_count(matrix.shape[0], "the size of matrix")
    roads = _roads_of(matrix, count)
    weights = (
        _weights.ones(count)
        if fans is None
        else _weights.convert(series.by_city(fans, "fans", count, ()), "fans", count)
    )
    return NetworkData(weights, *roads, RangeLabels(range(count)), has_fans=fans is not None)


def _roads_of(matrix: Any, count: int) -> tuple[Ints, Ints]:
    if hasattr(matrix, "tocsr"):
        matrix = matrix.tocsr()
        if not matrix.has_canonical_format:
            matrix = matrix.copy()
            matrix.sum_duplicates()
        if half := _upper_half(matrix):
            return np.asarray(half[0]), np.asarray(half[1])
    rows, columns = (np.array(each, np.int64) for each in matrix.nonzero())
    return join.two_way(rows, columns, count)


def _upper_half(matrix: Any) -> tuple[memoryview, memoryview] | None:
    """A quick way to the same roads, if the matrix is symmetric and stores no zero."""
    if not (len(matrix.data) == matrix.nnz < 2**31 and matrix.data.all()):
        return None
    starts = np.ascontiguousarray(matrix.indptr, np.int32)
    return symmetric.upper_half(starts, np.ascontiguousarray(matrix.indices, np.int32))
