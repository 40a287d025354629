"""Weights that already include everything below them."""

from functools import partial

import numpy as np

from traffic._base.arrays import Ints, first_true
from traffic._base.errors import counted, quoted
from traffic._building.join.columns import Column
from traffic._building.join.rounding import Rounding
from traffic._model import precision
from traffic._model.data import NetworkData
from traffic._model.forest import scaled_by_city
from traffic._model.rooted import as_given, leading_up
from traffic._model.weights import Rows, Weights, from_floats

_IF_TOO_LIGHT = (
    "If the weights were rounded up, as by du -m, give them in a smaller unit. If they are no "
    "subtotals, pass --no-subtotals (in Python, subtotals=False)"
)


def subtracted(
    data: NetworkData,
    fans: Rows,
    ids: Column,
    owners: Ints,
    cut_roads: tuple[Ints, Ints] | None = None,
) -> NetworkData:
    """The data with each city's own fans. Row `i` of `ids` and `fans` belongs to `owners[i]`.

    `cut_roads` are the sources and the destinations of skipped roads that the data lacks.
    """
    uncut = _with_roads_back(data, *cut_roads) if cut_roads and len(cut_roads[0]) else data
    return data._replace(weights=_own_fans(uncut, fans, ids, owners), had_subtotals=True)


def _with_roads_back(data: NetworkData, sources: Ints, destinations: Ints) -> NetworkData:
    """A subtotal includes a child whose road is skipped, unless that is a second way up."""
    is_the_way_up = ~np.isin(sources, data.sources) & (sources != destinations)
    sources = np.append(data.sources, sources[is_the_way_up])
    destinations = np.append(data.destinations, destinations[is_the_way_up])
    if leading_up(len(data.labels), sources, destinations) is None:  # a loop
        return data
    return data._replace(sources=sources, destinations=destinations)


def _own_fans(data: NetworkData, fans: Rows, ids: Column, owners: Ints) -> Weights:
    tree, kept, count = as_given(data), data.weights, len(data.labels)
    # The rows that are skipped are in the subtotals above them, and may be negative.
    sizes = kept if ids.skipped is None else fans.sizes.gather(fans.for_entries(owners), count)
    if sizes.unrounded is None:
        scale, in_units = sizes.counts, sizes.in_units
    else:  # each tree on its own scale, so that a light one keeps its digits
        scaled, tree_of = scaled_by_city(data._replace(weights=sizes))
        scale, in_units = scaled.counts, partial(scaled.in_units, trees=tree_of)
        if len(data.sources) == count - 1:
            precision.check_congestion(data._replace(weights=sizes), int(scale.sum() - scale.max()))

    counts, has_weight = scale, fans.has_weight(owners, count)
    if ids.skipped is None:
        below = tree.sums_below(counts, has_weight)
    else:
        everything = _signed_counts(fans, owners, sizes, scale)
        below = tree.sums_below(everything, has_weight)
        fans, left = fans.only(~ids.skipped), owners[~ids.skipped]
        counts, has_weight = _signed_counts(fans, left, sizes, scale), fans.has_weight(left, count)
        # A city that has lost a row, such as that of another year, is compared with what is left.
        has_lost = np.bincount(owners[ids.skipped], minlength=count) > 0
        below = np.where(has_lost, tree.sums_below(counts, has_weight), below)

    if len(light := np.flatnonzero(has_weight & (counts < below))):
        terms = tree.sums_below(has_weight.astype(np.int64), has_weight)[light]
        light = light[~Rounding(sizes).explains(counts[light], below[light], terms)]
    if (row := first_true(np.isin(owners, light))) is not None:
        city = owners[row]
        raise ids.origin.error(
            f"{ids.where(row)} is {quoted(data.labels[city])}, which weighs "
            f"{in_units(counts)[city]}, but its children weigh {in_units(below)[city]} "
            f"({counted(len(light), 'such city', 'such cities')}). {_IF_TOO_LIGHT}"
        )
    own = np.maximum(counts - below, 0) * has_weight
    return sizes._replace(counts=own) if sizes.unrounded is None else from_floats(in_units(own))


def _signed_counts(fans: Rows, owners: Ints, sizes: Weights, scale: Ints) -> Ints:
    """Each city's sum of these rows. All its rows have the `sizes`, which count as `scale`."""
    signs = 1 if fans.negative is None else 1 - 2 * fans.negative
    cities = fans.for_entries(owners)
    if fans.sizes.unrounded is None:
        counts = np.zeros(len(scale), np.int64)
        np.add.at(counts, cities, signs * fans.sizes.counts)
        return counts
    sums = np.bincount(cities, signs * fans.sizes.unrounded, len(scale))
    whole = sizes.in_units(scale) if sizes.unrounded is None else sizes.unrounded
    share = np.divide(sums, whole, out=np.zeros(len(scale)), where=whole > 0)
    return np.rint(scale * share).astype(np.int64)
