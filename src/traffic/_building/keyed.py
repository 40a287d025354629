"""Arguments that name their cities: dicts, and the Series that go by label."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from traffic._base.arrays import Ints, first_true
from traffic._base.errors import TrafficError
from traffic._building.join import join, lookup
from traffic._building.join.columns import Column, column
from traffic._building.paths.python_paths import as_column, as_paths
from traffic._building.paths.steps import Paths
from traffic._input import foreign, series, validate
from traffic._model.labels import Labels


def is_keyed(fans: object) -> bool:
    return isinstance(fans, Mapping) or series.index_of(fans) is not None


def keys_and_values(fans: Any, labels: Labels) -> tuple[Column, object]:
    """Of a dict or a Series, for cities with such labels."""
    if isinstance(fans, Mapping):
        return column(list(fans), "the keys of fans"), list(fans.values())
    if (index := series.index_of(fans)) is None:
        raise TypeError(
            "fans must map each label to its weight, as a dict or a pandas Series does, "
            f"not be a {type(fans).__name__}"
        )
    fans = foreign.unwrapped(fans)
    named_by_tuples = len(labels) and isinstance(labels[0], tuple)
    keys = column(fans.index if named_by_tuples else index, "fans.index")
    join.check_unique(keys, join.number([keys]).cities)
    return keys, fans


def cities_of(keys: Column, labels: Labels) -> Ints:
    """Raises unless each key is a city of its own."""
    cities = lookup.cities_of(keys.labels, labels)
    if (entry := first_true(cities < 0)) is not None:
        raise TrafficError(f"{keys.says(entry)}, but the cities are {labels.described()}")
    if twins := lookup.first_twins(cities):
        raise TrafficError(f"{keys.says(twins[0])} and {keys.says(twins[1])}, which are one city")
    return cities


def rows_among_ids(
    values: object, name: str, given: object, third: object, ids: Column
) -> Ints | None:
    """The rule for a Series, beside the `given` column of ids and a `third` one."""

    def find(index: object) -> Ints:
        join.check_unique(ids, join.number([ids]).cities)
        keys, found = column(index, name, blanks=True), np.full(validate.length(index, name), -1)
        found[keys.all_rows] = lookup.cities_of(keys.labels, ids.labels)
        return found

    if (index := series.index_of(values)) is None:
        return None
    # To share an index with the third column says nothing of the ids, if the index holds them.
    has_index = series.index_of(given) is not None
    beside = (
        given
        if has_index or (series.has_labels(index) and find(index).min(initial=0) >= 0)
        else third
    )
    return series.rows_by_label(values, name, [beside], find, len(ids.labels))


def rows_among_paths(fans: object, given: object, paths: Paths, separator: str) -> Ints | None:
    """The rule for a Series, beside a column of paths. A path's fans go to its first row."""
    if series.index_of(fans) is None:
        return None
    numbered = join.number([as_column(paths, separator, "paths")])

    def find(index: Any) -> Ints:
        names = [each if isinstance(each, (str, tuple)) else str(each) for each in index]
        keys = as_column(as_paths(names, separator), separator, "fans.index")
        found = lookup.cities_of(keys.labels, numbered.labels)
        return np.where(found < 0, -1, numbered.firsts[found])

    return series.rows_by_label(fans, "fans", [given], find, numbered.firsts[numbered.cities])
