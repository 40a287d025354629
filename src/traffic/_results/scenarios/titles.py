"""The cities that the titles of scenarios name."""

import re
from typing import Any, NamedTuple

import numpy as np

from traffic._base.arrays import Ints, first_true
from traffic._base.errors import TrafficError, counted, quoted
from traffic._building.join import lookup
from traffic._model.data import NetworkData
from traffic._model.labels import Labels, ObjectLabels
from traffic._results.scenarios.table import named

TRANSPOSED = (
    "The table seems to be transposed: give each scenario a row, and each city a column, as with "
    "scenarios.T"
)
_CITIES = re.compile(r"(?i)(bus|node|cit(y|ie)|site|meter|load|station|junction)(e?s)?([ _]?id)?")
_TIMES = re.compile(r"(?i).*(time|hour|date|day|month|year|scenario|snapshot|step|period|case).*|t")


class Axes(NamedTuple):
    """What a table in memory says of its columns and rows."""

    titles: Any
    index: Any = None
    index_name: object = None
    titles_name: object = None


def cities_of(titles: Labels, data: NetworkData, source: str) -> Ints:
    labels = data.labels
    cities = lookup.cities_of(titles, labels)
    if (entry := first_true(cities < 0)) is not None:
        raise TrafficError(
            f"the column {quoted(titles[entry])} of {source} is no city; the cities are "
            f"{labels.described()}. Drop it, or if it holds times, make it the index of a pandas "
            "frame, or the `when` of read_scenarios. For a row for each time and city, see --long"
        )
    if data.has_fans:
        weights = data.weights
        is_lost = (weights.counts if weights.unrounded is None else weights.unrounded) != 0
        is_lost[cities] = False
        if (city := first_true(is_lost)) is not None:
            label, count = quoted(labels[city]), int(is_lost.sum())
            raise TrafficError(
                f"the city {label} was given fans, but has no column in {source} "
                f"({counted(count, 'such city', 'such cities')}). Add one with its constant load "
                f"or with 0, as in scenarios[{label}] = 0. If the network's own fans play no part, "
                "use network.with_fans({})"
            )
    return cities


def refuse_transposed(axes: Axes, titles: Labels, rows: int, labels: Labels) -> None:
    """Rows that are cities, and columns that are scenarios, may both go by 0, 1, 2..."""
    is_said = _is(_TIMES, axes.index_name) or _is(_CITIES, axes.titles_name)
    if is_said or axes.index is None or not 0 < rows <= len(labels):
        return
    index = ObjectLabels(named(axes.index, np.arange(rows)).array().astype(object))
    is_numbered = list(index) == list(range(rows))
    by_names = _is(_CITIES, axes.index_name) or _is(_TIMES, axes.titles_name)
    by_titles = not is_numbered and (lookup.cities_of(titles, labels) < 0).any()
    by_shape = rows == len(labels) != len(titles) and (not is_numbered or _are_counted(titles))
    if (by_names or by_titles or by_shape) and (lookup.cities_of(index, labels) >= 0).all():
        raise TrafficError(
            f"scenarios has a row for each of {counted(rows, 'city', 'cities')}. {TRANSPOSED}. If "
            "the rows are scenarios, say so with scenarios.rename_axis('scenario')"
        )


def _are_counted(titles: Labels) -> bool:
    """Whether they go 0, 1, 2... or 1, 2, 3..."""
    spelled = list(map(str, titles))
    return any(spelled == list(map(str, range(first, first + len(titles)))) for first in (0, 1))


def _is(pattern: re.Pattern[str], name: object) -> bool:
    return isinstance(name, str) and bool(pattern.fullmatch(name))
