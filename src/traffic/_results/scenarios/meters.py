"""Scenarios whose readings include those below them."""

import itertools

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._base.errors import TrafficError, quoted
from traffic._input import validate
from traffic._model.data import NetworkData
from traffic._model.rooted import as_given
from traffic._results.scenarios.table import Scenarios

_ROUNDING = 0.01  # of the readings below, by which a meter may fall short of them
_SAY = (
    "If each reading includes all below it, pass --subtotals, and if it is the city's own, "
    "--no-subtotals (in Python, subtotals=True or False)"
)


def includers(data: NetworkData, scenarios: Scenarios, subtotals: bool | None) -> Ints | None:
    """For subtotals: the nearest city above each column that has a column too, or -1."""
    validate.check_choice(subtotals, "subtotals")
    if subtotals is None and data.had_subtotals:
        raise TrafficError(f"the network was read with subtotals, so its scenarios may be. {_SAY}")
    if not subtotals and not (subtotals is None and data.is_hierarchy):
        return None
    above = _nearest_above(data, scenarios.cities)
    if subtotals:
        return above
    if (city := _heaviest_subtotal(scenarios, above)) is not None:
        raise TrafficError(
            f"{scenarios.source} may hold subtotals: in every scenario, each city such as "
            f"{quoted(data.labels[city])} weighs at least as much as those below it. {_SAY}"
        )
    return None


def _nearest_above(data: NetworkData, cities: Ints) -> Ints:
    tree, count = as_given(data), len(data.labels)
    is_metered, parents = np.zeros(count, bool), np.full(count, -1, np.int64)
    is_metered[cities], parents[data.sources] = True, data.destinations
    nearest = tree.only(~is_metered).pass_down(np.where(is_metered, np.arange(count), -1))
    return np.append(nearest, -1)[parents[cities]]


def _heaviest_subtotal(scenarios: Scenarios, above: Ints) -> int | None:
    """None if a city is ever lighter than those below it, or if those never weigh anything."""
    included, count = np.flatnonzero(above >= 0), scenarios.city_count
    if not len(included):
        return None
    is_parent, heaviest = np.bincount(above[included], minlength=count) > 0, np.zeros(count)

    def sums(block: Array, cities: Ints) -> Array:
        slots = cities + count * np.arange(len(block))[:, np.newaxis]
        weights = block.astype(float, copy=False).ravel()
        return np.bincount(slots.ravel(), weights, count * len(block)).reshape(-1, count)

    # The first row settles most tables.
    for _, block in itertools.chain([(0, scenarios.first_row)], scenarios.blocks(1)):
        own, below = sums(block, scenarios.cities), sums(block[:, included], above[included])
        with np.errstate(invalid="ignore"):  # a value that is no number is refused later
            if not (own >= below - _ROUNDING * np.abs(below))[:, is_parent].all():
                return None
        np.maximum(heaviest, np.abs(below).max(axis=0), out=heaviest)
    return int(heaviest.argmax()) if heaviest.any() else None
