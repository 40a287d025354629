"""Weights that already include everything below them."""

import numpy as np

from traffic._base.arrays import Array, Ints, first_true
from traffic._base.errors import counted, note, quoted
from traffic._network.join.columns import Column
from traffic._network.model import hierarchy
from traffic._network.model.data import NetworkData
from traffic._network.model.forest import scaled_by_city
from traffic._network.model.hierarchy import Hierarchy
from traffic._network.model.labels import Labels
from traffic._network.model.weights import Rows, Weights, from_floats

_ROUNDING = 0.001  # the share by which rounded subtotals may fall short
_LEAST_JUNCTIONS = 5
_JUNCTIONS_A_MISFIT = 9
_SAMPLE = 2000  # roads


def settled(data: NetworkData, fans: Rows | None, ids: Column, owners: Ints) -> NetworkData:
    """The data with each city's own fans. Row `i` of `ids` and `fans` belongs to `owners[i]`."""
    if fans is not None and fans.subtotals:
        has_weight = np.zeros(len(data.labels), bool)
        has_weight[owners if fans.blank is None else owners[~fans.blank]] = True
        return data._replace(weights=_own_fans(data, has_weight, ids, owners))
    if fans is not None and fans.subtotals is None:
        _note_if_likely(data, ids)
    return data


def _own_fans(data: NetworkData, has_weight: Array, ids: Column, owners: Ints) -> Weights:
    tree, weights = hierarchy.as_given(data), data.weights
    if weights.unrounded is None:
        counts = _less_children(weights.counts, has_weight, tree)
        differences, own = weights.in_units(counts), Weights(np.maximum(counts, 0), weights.places)
    else:  # each tree on its own scale, so that a light one keeps its digits
        scaled, tree_of = scaled_by_city(data)
        counts = _less_children(scaled.counts, has_weight, tree)
        differences = scaled.in_units(counts, tree_of)
        own = from_floats(np.maximum(differences, 0))
    _note_growth(differences, data.labels, ids, owners)
    return own


def _less_children(counts: Ints, has_weight: Array, tree: Hierarchy) -> Ints:
    """Each weight less those of the city's children. A city with none passes their sum on."""
    is_blank = ~has_weight[tree.children]
    passed_on = tree.only(is_blank)
    below = np.zeros(len(counts), np.int64)
    np.add.at(below, tree.parents, counts[tree.children])
    own: Ints = np.where(has_weight, counts - passed_on.add_up(below), 0)
    return own


def _note_growth(differences: Array, labels: Labels, ids: Column, owners: Ints) -> None:
    is_short = differences < 0
    growth, total = -differences[is_short].sum().item(), differences.sum().item()
    if (row := first_true(is_short[owners])) is None or growth < _ROUNDING * total:
        return
    share = f" ({growth / total:.1%})" if total > 0 else ""
    count = counted(int(is_short.sum()), "such city", "such cities")
    note(
        f"{ids.where(row)} is {quoted(labels[owners[row]])}, which weighs less than its children, "
        f"so it has no fans of its own ({count}). The total grows by {growth:,.12g}{share}. "
        "If the weights are no subtotals, leave out --subtotals (in Python, subtotals=)"
    )


def _note_if_likely(data: NetworkData, ids: Column) -> None:
    counts, sources, destinations = data.weights.counts, data.sources, data.destinations
    if len(sources) < 2 * _LEAST_JUNCTIONS:
        return
    if len(sources) > 2 * _SAMPLE and _sample_rules_out(counts, sources, destinations):
        return
    junctions, misfits = _evidence(counts, sources, destinations)
    if junctions >= max(_LEAST_JUNCTIONS, _JUNCTIONS_A_MISFIT * misfits):
        fault = (
            f"the weights look like subtotals, since {junctions:,} of {junctions + misfits:,} "
            "junctions weigh as much as all their branches. They are read as the cities' own fans. "
            "If each includes all below it, pass --subtotals, and if not, pass --no-subtotals "
            "(in Python, subtotals=True or False)"
        )
        note(ids.origin.blame(fault))


def _sample_rules_out(counts: Ints, sources: Ints, destinations: Ints) -> bool:
    """It has the first roads, which show hubs, and all the roads of one city in 256."""
    is_taken = (sources.astype(np.uint8) == 0) | (destinations.astype(np.uint8) == 0)
    is_taken[:_SAMPLE] = True
    roads = np.flatnonzero(is_taken)[: 10 * _SAMPLE]
    cities, ends = np.unique([sources[roads], destinations[roads]], return_inverse=True)
    junctions, misfits = _evidence(counts[cities], *ends.reshape(2, -1))
    return misfits > junctions  # more roads could not make a misfit fit


def _evidence(counts: Ints, sources: Array, destinations: Array) -> tuple[int, int]:
    """How many junctions weigh as much as their children, and how many cities weigh less.

    A junction has two or more children with fans. Among subtotals, a city's parent is its heaviest
    neighbour, unless all are lighter than it. So the direction of the roads does not matter.
    """
    weights, count = counts.astype(np.float64), len(counts)
    cities = np.concatenate([sources, destinations])
    neighbours = weights[np.concatenate([destinations, sources])]
    parents = np.zeros(count)
    np.maximum.at(parents, cities, neighbours)
    parents[parents < weights] = 0
    children = np.bincount(cities, neighbours > 0, count) - (parents > 0)
    fits = weights >= (1 - _ROUNDING) * (np.bincount(cities, neighbours, count) - parents)
    return int((fits & (children >= 2)).sum()), int((~fits).sum())
