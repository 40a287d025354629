"""Weights that already include everything below them."""

import numpy as np

from traffic._base.arrays import Array, Ints, first_true
from traffic._base.errors import counted, note, quoted
from traffic._network.join import subtotal_signs
from traffic._network.join.columns import Column
from traffic._network.model import hierarchy
from traffic._network.model.data import NetworkData
from traffic._network.model.forest import scaled_by_city
from traffic._network.model.hierarchy import Hierarchy
from traffic._network.model.labels import Labels
from traffic._network.model.weights import Rows, Weights, from_floats


def settled(data: NetworkData, fans: Rows | None, ids: Column, owners: Ints) -> NetworkData:
    """The data with each city's own fans. Row `i` of `ids` and `fans` belongs to `owners[i]`."""
    if fans is None or fans.subtotals is False:
        return data
    if fans.subtotals is None:
        subtotal_signs.note_if_likely(data, fans.has_weight(owners, len(data.labels)), ids)
        return data
    return data._replace(weights=_own_fans(data, fans, ids, owners))


def _own_fans(data: NetworkData, fans: Rows, ids: Column, owners: Ints) -> Weights:
    tree, weights = hierarchy.as_given(data), data.weights
    has_weight = fans.has_weight(owners, len(data.labels))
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
    if (row := first_true(is_short[owners])) is None or growth < subtotal_signs.ROUNDING * total:
        return
    share = f" ({growth / total:.1%})" if total > 0 else ""
    count = counted(int(is_short.sum()), "such city", "such cities")
    note(
        f"{ids.where(row)} is {quoted(labels[owners[row]])}, which weighs less than its children, "
        f"so it has no fans of its own ({count}). The total grows by {growth:,.12g}{share}. "
        "If the weights are no subtotals, leave out --subtotals (in Python, subtotals=)"
    )
