"""Which roads a partition cuts. docs/partitions.md gives the method.

The cities stand in preorder, and a cut is the place of the city under its road.
"""

import itertools
from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._kernels.preorder import Cutter, find_roots, group
from traffic._kernels.recut import Recutter

# The work of making the parts even, in visits to a city: so many for each city, or so many in all.
_VISITS_A_CITY, _LEAST_VISITS = 4, 2**23
_VISITS_A_ROUND = 2000  # what a round costs before it visits any city
_SECOND_START = _LEAST_VISITS // 64  # cities; its search visits each up to 64 times


class Parts(NamedTuple):
    """Part `i` lies under cut `i`. The parts that hold the roots come last."""

    cuts: Array
    part: Array  # by place
    weights: Ints  # by part


def for_bound(fans: Ints, parents: Array, trees: int, bound: int) -> Parts:
    """The fewest cuts that leave no part above `bound`, with the heaviest as light as can be."""
    cutter = Cutter(fans, parents)
    found, heaviest = cutter.at_most(bound, len(fans))
    cuts = np.array(found)
    return _evened(fans, parents, _lighter(cutter, fans, trees, len(cuts), cuts, heaviest))


def for_count(fans: Ints, parents: Array, trees: int, wanted: int) -> Parts:
    """So many cuts, with the heaviest part as light as can be."""
    total, no_cuts = int(fans.sum()), np.empty(0, np.uint32)
    cuts = _lighter(Cutter(fans, parents), fans, trees, wanted, no_cuts, total)
    while len(cuts) < wanted:
        more = _even_splits(fans, _cut(parents, cuts), total, wanted - len(cuts))
        cuts = np.concatenate([cuts, more])
    return _evened(fans, parents, cuts)


def tops_of(parents: Array, cuts: Array) -> Array:
    """For each place, the first place of its part."""
    return np.asarray(find_roots(_cut(parents, cuts)))


def _cut(parents: Array, cuts: Array) -> Array:
    left = parents.copy()
    left[cuts] = cuts
    return left


def _lighter(cutter: Cutter, fans: Ints, trees: int, allowed: int, best: Array, high: int) -> Array:
    """The fewest cuts that make the heaviest part as light as `allowed` cuts can.

    The cuts `best` leave no part above `high`. They are kept if none do better.
    """
    mean, heaviest_city = -(-int(fans.sum()) // (trees + allowed)), int(fans.max())
    low = max(heaviest_city, mean)
    # The answer is often within one city of `low`: at first, and when a hub has made `low` leap.
    is_near = True
    while low < high:  # each pass moves one end to a weight that it has met
        step = min(heaviest_city, low // 4) if is_near else low // 4
        cuts, weight = cutter.at_most(min((low + high) // 2, low + step), allowed)
        if cuts is None:
            low, is_near = weight, weight > 2 * low
        else:
            high, best = weight, np.array(cuts)
    return best


def _even_splits(fans: Ints, parents: Array, total: int, spare: int) -> Array:
    """Up to `spare` more cuts, with the lightest part that they make as heavy as can be."""
    places = np.asarray(group(np.asarray(find_roots(parents)), len(fans))[1])  # part after part
    moved = np.empty_like(places)
    moved[places] = np.arange(len(places))
    cutter = Cutter(fans[places], moved[parents[places]])
    low, high = 0, total // (spare + 1)
    while low < high:
        bound = (low + high + 1) // 2
        cuts, lightest = cutter.at_least(bound)
        low, high = (min(lightest, high), high) if len(cuts) >= spare else (low, bound - 1)
    # Parts with no fans are made only when no other cut is left.
    found = np.asarray(cutter.at_least(max(low, 1))[0] or cutter.at_least(0)[0])
    kept = min(spare, len(found))
    chosen: Array = places[found[(2 * np.arange(kept) + 1) * len(found) // (2 * kept)]]
    return chosen


def _evened(fans: Ints, parents: Array, cuts: Array) -> Parts:
    """As many cuts, with the light parts heavier. The heaviest part does not grow."""
    best = _recut(fans, parents, cuts)
    if len(cuts) and len(fans) <= _SECOND_START:
        # Begin again, from cuts that care only for the lightest part.
        start = _even_splits(fans, parents, int(fans.sum()), len(cuts))
        if len(start) == len(cuts):
            other = _recut(fans, parents, start)
            is_no_heavier = other.weights.max() <= best.weights.max()
            if is_no_heavier and other.weights.min() > best.weights.min():
                return other
    return best


def _recut(fans: Ints, parents: Array, cuts: Array) -> Parts:
    """Recut pairs of neighbours, the most unequal first."""
    roots = np.flatnonzero(parents == np.arange(len(parents), dtype=parents.dtype))
    tops = np.concatenate([cuts, roots]).astype(np.uint32)
    number_of_top = np.empty(len(fans), np.uint32)
    number_of_top[tops] = np.arange(len(tops))
    part = number_of_top[tops_of(parents, cuts)]
    weights, changed = np.zeros((2, len(tops)), np.int64)
    np.add.at(weights, part, fans)

    recutter, moved = Recutter(fans, parents, part, tops, weights, changed), tops[: len(cuts)]
    budget = max(_VISITS_A_CITY * len(fans), _LEAST_VISITS)
    for finished in itertools.count():
        uppers = part[parents[moved]]
        gaps = np.abs(weights[uppers] - weights[: len(cuts)])
        is_new = np.maximum(changed[uppers], changed[: len(cuts)]) == finished
        lowers = np.flatnonzero(is_new & (gaps > 1))
        if not len(lowers) or recutter.visits > budget:
            break
        recutter.run(lowers[np.argsort(-gaps[lowers], kind="stable")], finished + 1, budget)
        budget -= len(cuts) + _VISITS_A_ROUND
    return Parts(moved, part, weights)
