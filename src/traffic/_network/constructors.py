"""Python's columns, and other libraries' graphs, as the data of a Network."""

from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from traffic._base.arrays import Ints, first_true, objects
from traffic._base.errors import TrafficError, quoted
from traffic._input import series, validate
from traffic._input.foreign import is_pandas
from traffic._kernels import symmetric
from traffic._network.join import join, lookup
from traffic._network.join.columns import NO_LABELS, Column, column
from traffic._network.model import weights as _weights
from traffic._network.model.data import NetworkData
from traffic._network.model.labels import Labels, ObjectLabels, RangeLabels
from traffic._network.model.numbering import first_repeat
from traffic._network.paths import paths
from traffic._network.paths.python_paths import as_column, as_paths
from traffic._network.paths.reading import Reading
from traffic._network.paths.steps import Paths
from traffic._solver.diagnose import check_ids

if TYPE_CHECKING:
    import pandas as pd


def from_numbers(fans: object, sources: object, destinations: object) -> NetworkData:
    cities = validate.city_count(validate.length(fans, "fans"), "the length of fans")
    roads = validate.length(sources, "sources")
    validate.city_count(roads + 1, "the length of sources, plus 1,")
    weights = _by_position(fans, cities, sources, destinations)
    starts = validate.integers(sources, "sources", roads, "one for each road")
    ends = validate.integers(destinations, "destinations", roads, "one for each source")
    check_ids(cities, starts, ends)
    # Views keep their shape and type, whatever the caller does to the arrays.
    weights = _weights.Weights(weights.counts.view(), *weights[1:])
    return NetworkData(weights, starts.view(), ends.view(), RangeLabels(range(cities)))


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
    ends = column(destinations, "destinations", missing=missing)
    keys, rows = NO_LABELS, None
    if fans is not None:
        keys, values = _keyed(fans, starts.labels)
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
    above = column(parents, "parents", blanks=True, missing=missing)
    if fans is None:
        rows = None
    elif isinstance(fans, Mapping):
        keys, values = _keyed(fans, own.labels)
        rows = _by_label(keys, _cities_of(keys, own), values, count, subtotals, missing)
    elif is_pandas(fans) and fans.ndim == 1 and series.has_own_labels(fans, (ids, parents)):
        rows = _by_series(fans, own, (ids, parents), subtotals, missing)
    else:
        rows = _weights.rows(fans, count, subtotals, missing)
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
    if is_pandas(fans) and fans.ndim == 1 and series.has_own_labels(fans, [values]):
        rows = _by_path(fans, cells, reading.separator, subtotals, missing)
    if fans is not None and rows is None:
        validate.check_length(fans, "fans", count, "one for each path")
        rows = _weights.rows(fans, count, subtotals, missing)
    place = Column("paths", RangeLabels(range(count)))
    cells, is_left = paths.whole_paths(cells, None, place, reading)
    if patterns:
        place, rows = place.without(~is_left), rows and rows.only(is_left)
    path_rows = paths.PathRows(cells, place, rows)
    return paths.network(path_rows, reading)


def _by_path(
    fans: "pd.Series", cells: Paths, separator: str, subtotals: bool | None, missing: str | None
) -> _weights.Rows | None:
    """As `_by_series`. Gives None if the index holds no paths, or holds them in their order."""
    if fans.index.dtype.kind != "O":
        return None
    try:
        index = as_paths(fans.index, separator)
    except TypeError:
        return None
    if index.is_same(cells):
        return None
    keys, ids = as_column(index, separator, "fans.index"), as_column(cells, separator, "paths")
    own, named = join.number([ids, keys]).by_column()
    known = named <= own.max()
    if not known.any():
        return None
    is_one_to_one = known.all() and np.bincount(named).max() == 1
    if first_repeat(own) is None and (is_one_to_one or len(fans) != cells.size):
        join.check_unique(keys, join.number([keys]).cities)
        return _by_label(keys, np.where(known, named, -1), fans, cells.size, subtotals, missing)
    validate.check_length(fans, "fans", cells.size, "one for each path")
    rows = _weights.rows(fans, cells.size, subtotals, missing)
    labels = ids.labels.take(np.unique(own, return_index=True)[1])
    series.note_order("fans", rows.sizes.counts, np.where(known, named, -1), labels, own)
    return rows


def _by_position(fans: object, count: int, *others: object) -> _weights.Weights:
    """The fans of cities that are numbered. `others` may be columns of the same frame."""
    weights = _weights.convert(fans, "fans", count)
    if is_pandas(fans):
        series.note_numbered(fans, "fans", weights.counts, others)
    return weights


def _by_label(
    keys: Column,
    cities: Ints,
    values: object,
    count: int,
    subtotals: bool | None,
    missing: str | None,
) -> _weights.Rows:
    rows = _weights.rows(values, len(keys.labels), subtotals, missing, keys.labels)
    if (entry := first_true(cities < 0)) is not None:
        raise TrafficError(f"{keys.says(entry)}, which is not among the ids")
    return rows.moved(cities, count)


def _by_series(
    fans: "pd.Series",
    ids: Column,
    others: tuple[object, ...],
    subtotals: bool | None,
    missing: str | None,
) -> _weights.Rows:
    """By label if the index can only be meant as ids. Else by position, perhaps with a note."""
    index, count = _index(fans, ids.labels), len(ids.labels)
    keys = column(index, "fans.index", blanks=True)
    cities = np.full(len(index), -1)
    cities[keys.all_rows] = _cities_of(keys, ids)
    known = cities >= 0
    same_index = any(is_pandas(other) and other.index.equals(fans.index) for other in others)
    if known.any() and index.dtype.kind not in "iu" and not same_index:
        if known.all() and np.bincount(cities).max() == 1:
            return _by_label(keys, cities, fans, count, subtotals, missing)
        if len(fans) != count:  # neither way will do, so name the fault in the index
            return _by_label(_keyed(fans, ids.labels)[0], cities, fans, count, subtotals, missing)
    rows = _weights.rows(fans, count, subtotals, missing)
    series.note_order("fans", rows.sizes.counts, cities, ids.labels)
    return rows


def _cities_of(keys: Column, ids: Column) -> Ints:
    """Where each key stands among the ids, or -1."""
    count = len(ids.labels)
    own, cities = join.number([ids, keys]).by_column()
    join.check_unique(ids, own)
    return np.where(cities < count, cities, -1)


def _index(fans: "pd.Series", labels: Labels) -> "pd.Index":
    named_by_tuples = len(labels) and isinstance(labels[0], tuple)
    return fans.index if named_by_tuples or not is_pandas(fans) else series.labels_of(fans)


def _keyed(fans: object, labels: Labels) -> tuple[Column, object]:
    """The keys of a dict or a Series, and the weights beside them."""
    if isinstance(fans, Mapping):
        return column(list(fans), "the keys of fans"), list(fans.values())
    if not (hasattr(fans, "items") and hasattr(fans, "index")):
        raise TypeError(
            "fans must map each label to its weight, as a dict or a pandas Series does, "
            f"not be a {type(fans).__name__}"
        )
    keys = column(_index(fans, labels), "fans.index")
    join.check_unique(keys, join.number([keys]).cities)
    return keys, fans


def with_fans(data: NetworkData, fans: object) -> NetworkData:
    labels = data.labels
    if not (isinstance(fans, Mapping) or (is_pandas(fans) and fans.ndim == 1)):
        weights = _weights.convert(fans, "fans", len(labels), labels)
        return data._replace(weights=weights._replace(counts=weights.counts.view()))
    keys, values = _keyed(fans, labels)
    cities = lookup.cities_of(keys.labels, labels)
    if (entry := first_true(cities < 0)) is not None:
        raise TrafficError(f"{keys.says(entry)}, but the cities are {labels.described()}")
    if twins := lookup.first_twins(cities):
        raise TrafficError(f"{keys.says(twins[0])} and {keys.says(twins[1])}, which are one city")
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
        return NetworkData(_weights.ones(count), sources, destinations, labels)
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
    weights = _weights.ones(count) if fans is None else _by_position(fans, count)
    return NetworkData(weights, *roads, RangeLabels(range(count)))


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
