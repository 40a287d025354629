"""Weights that already include everything below them."""

from collections.abc import Callable
from functools import partial

import numpy as np

from traffic._base.arrays import Array, Ints, first_true
from traffic._base.errors import counted, note, quoted
from traffic._kernels import passes
from traffic._network.join import subtotal_signs
from traffic._network.join.columns import Column
from traffic._network.model import hierarchy
from traffic._network.model.data import NetworkData
from traffic._network.model.forest import scaled_by_city
from traffic._network.model.hierarchy import Hierarchy
from traffic._network.model.labels import Labels
from traffic._network.model.weights import Rows, Weights, from_floats


def settled(
    data: NetworkData,
    fans: Rows | None,
    ids: Column,
    owners: Ints,
    are_subtotals: bool | None,
    cut_roads: tuple[Ints, Ints] | None = None,
) -> NetworkData:
    """The data with each city's own fans. Row `i` of `ids` and `fans` belongs to `owners[i]`.

    `cut_roads` are the sources and the destinations of skipped roads that the data lacks.
    """
    if fans is None or are_subtotals is False:
        return data
    if are_subtotals is None:
        subtotal_signs.note_if_likely(data, fans, ids, owners)
        return data
    uncut = _with_roads_back(data, *cut_roads) if cut_roads and len(cut_roads[0]) else data
    return data._replace(weights=_own_fans(uncut, fans, ids, owners))


def _with_roads_back(data: NetworkData, sources: Ints, destinations: Ints) -> NetworkData:
    """A subtotal includes a child whose road is skipped, unless that is a second way up."""
    is_the_way_up = ~np.isin(sources, data.sources) & (sources != destinations)
    sources = np.append(data.sources, sources[is_the_way_up])
    destinations = np.append(data.destinations, destinations[is_the_way_up])
    if passes.children_first(len(data.labels), sources, destinations) is None:  # a loop
        return data
    return data._replace(sources=sources, destinations=destinations)


def _own_fans(data: NetworkData, fans: Rows, ids: Column, owners: Ints) -> Weights:
    tree, weights = hierarchy.as_given(data), data.weights
    if weights.unrounded is None:
        counts, in_units = weights.counts, weights.in_units
    else:  # each tree on its own scale, so that a light one keeps its digits
        scaled, tree_of = scaled_by_city(data)
        counts, in_units = scaled.counts, partial(scaled.in_units, trees=tree_of)
    own = _less_children(counts, fans.has_weight(owners, len(counts)), tree)
    if ids.skipped is not None:
        kept = fans.only(~ids.skipped)
        kept_counts = np.zeros_like(counts)
        if not ids.skipped.all():
            kept_counts = _counts_like(data, counts, kept, owners[~ids.skipped])
        has_weight = kept.has_weight(owners[~ids.skipped], len(counts))
        # A city that has lost no row still includes the skipped rows below it.
        has_lost = np.bincount(owners[ids.skipped], minlength=len(counts)) > 0
        own = np.where(has_lost, _less_children(kept_counts, has_weight, tree), own)
    differences = in_units(own)
    _note_growth(differences, data.labels, ids, owners, lambda: _is_rounding(counts, own, tree))
    if weights.unrounded is None:
        return Weights(np.maximum(own, 0), weights.places)
    return from_floats(np.maximum(differences, 0))


def _counts_like(data: NetworkData, counts: Ints, kept: Rows, owners: Ints) -> Ints:
    """The weights of the kept rows, on the scale of `counts`, which are those of all rows."""
    some, whole = kept.by_city(owners, data.labels), data.weights
    if whole.unrounded is None and some.unrounded is None and some.places == whole.places:
        return some.counts
    part, total = some.in_units(some.counts), whole.in_units(whole.counts)
    share = np.divide(part, total, out=np.zeros(len(counts)), where=total > 0)
    return np.rint(counts * share).astype(np.int64)


def _less_children(counts: Ints, has_weight: Array, tree: Hierarchy) -> Ints:
    """Each subtotal less the city's children. A city with none passes their sum on."""
    own: Ints = np.where(has_weight, counts - tree.sums_below(counts, has_weight), counts)
    return own


def _is_rounding(counts: Ints, own: Ints, tree: Hierarchy) -> bool:
    """Whether no city lacks more than 1 in the last digit for each child, as with `du -m`."""
    children = np.bincount(tree.parents, minlength=len(counts))
    outweighs = (counts[tree.children] > counts[tree.parents]) & (own[tree.parents] < 0)
    return bool((-own <= children).all() and not outweighs.any())


def _note_growth(
    differences: Array, labels: Labels, ids: Column, owners: Ints, is_rounding: Callable[[], bool]
) -> None:
    is_short = differences < 0
    growth, total = -differences[is_short].sum().item(), differences.sum().item()
    if (row := first_true(is_short[owners])) is None or growth < subtotal_signs.ROUNDING * total:
        return
    share = f" ({growth / total:.1%})" if total > 0 else ""
    count = counted(int(is_short.sum()), "such city", "such cities")
    advice = "If the weights are no subtotals, leave out --subtotals (in Python, subtotals=)"
    if is_rounding():
        advice = "The likely cause is rounding, so give the weights in a smaller unit"
    note(
        f"{ids.where(row)} is {quoted(labels[owners[row]])}, which weighs less than its children, "
        f"so it has no fans of its own ({count}). The total grows by {growth:,.12g}{share}. "
        f"{advice}"
    )
