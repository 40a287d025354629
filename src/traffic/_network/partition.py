"""Exact balanced partitions of a forest. docs/partitions.md gives the method."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, SupportsFloat, SupportsIndex

import numpy as np

import traffic._validate as _validate
from traffic._arrays import Array, Ints
from traffic._diagnose import total_fans
from traffic._errors import TrafficError, counted, quoted
from traffic._kernels import numbering
from traffic._kernels.preorder import Cutter, find_roots, group
from traffic._limits import MAX_TOTAL
from traffic._network import fixed_point
from traffic._network.data import NetworkData
from traffic._network.forest import rooted
from traffic._network.network import Network, assemble, data_of


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Partition:
    """What `partition` returns.

    Attributes:
        part: each city's part. Parts count from 0, in order of first appearance.
        fans: each part's fans, in the user's units.
        cut_roads: the indices of the roads that were cut, in rising order.
        network: the forest that is left. Its tree `i` is part `i`.
    """

    __module__ = "traffic"

    part: Ints
    fans: Array
    cut_roads: Ints
    network: Network

    def __repr__(self) -> str:
        parts = counted(len(self.fans), "part")
        return f"<Partition: {parts}, heaviest {self.fans.max()}, lightest {self.fans.min()}>"


def partition(
    network: Network, *, parts: SupportsIndex | None = None, max_fans: SupportsFloat | None = None
) -> Partition:
    """Cut roads so that the network falls into connected parts. Give one of two goals.

    With `parts`, exactly that many, and the heaviest as light as can be.
    With `max_fans`, the fewest parts of which none is heavier than that.

    Raises:
        NotATreeError: the roads close a loop.
        TrafficError: not just one goal is given, or it cannot be met.

    >>> partition(Network([10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3]), parts=2).part.tolist()
    [0, 0, 0, 1, 1]
    """
    data = data_of(network)
    if (parts is None) == (max_fans is None):
        raise TrafficError("partition takes exactly one of parts and max_fans")
    counts = data.weights.counts.copy()  # checked once, and used many times
    total = total_fans(counts)
    order, parents, uplinks = rooted(data)
    fans = counts[order]
    if parts is None:
        cuts = np.asarray(
            Cutter(fans, parents).at_most(_bound(data, counts, max_fans), len(fans))[0]
        )
    else:
        trees = len(fans) - len(data.sources)
        wanted = _cuts_for(_validate.integer(parts, "parts"), trees, len(fans))
        cuts = _lightest_heaviest(fans, parents, total, trees, wanted)
        while len(cuts) < wanted:
            parents[cuts] = cuts
            cuts = np.concatenate([cuts, _even_splits(fans, parents, total, wanted - len(cuts))])
    parents[cuts] = cuts
    roots = np.empty(len(order), np.int64)
    roots[order] = np.asarray(find_roots(parents))
    return _result(data, np.asarray(numbering.number(roots, 0)[0]), np.sort(uplinks[cuts]))


def _cuts_for(parts: int, trees: int, cities: int) -> int:
    if parts > cities:
        has = counted(cities, "city", "cities")
        raise TrafficError(f"parts is {parts}, but the network has only {has}")
    if parts < trees:
        has = f"the network already has {trees:,} pieces" if trees > 1 else "must be at least 1"
        raise TrafficError(f"parts is {parts}, but {has}")
    return parts - trees


def _bound(data: NetworkData, counts: Ints, max_fans: Any) -> int:
    """`max_fans` on the scale of the counts. No city may be above it."""
    weights, limit = data.weights, _validate.number(max_fans, "max_fans")
    if limit < 0:
        raise TrafficError(f"max_fans is {quoted(limit)}, but fans cannot be negative")
    if limit == math.inf:
        return MAX_TOTAL
    if weights.unrounded is None:  # a float stands for the decimal that it prints as
        exact = Fraction(int(limit) if limit == int(limit) else str(limit))
        bound = min(math.floor(exact * 10**weights.places), MAX_TOTAL)
        heavy = np.flatnonzero(counts > bound)
    else:
        nearest = float(min(limit, float(np.finfo(float).max)))
        bound = min(round(Fraction(nearest) * Fraction(2) ** weights.bits), MAX_TOTAL)
        heavy = np.flatnonzero(weights.unrounded > nearest)
    if len(heavy):
        fans = assemble(data).fans[heavy]
        others = f". It is the heaviest of {len(heavy):,} such cities" if len(heavy) > 1 else ""
        raise TrafficError(
            f"city {quoted(data.labels[heavy[fans.argmax()]])} alone has {fans.max()} fans, "
            f"more than the {quoted(limit)} that a part may have{others}"
        )
    return bound


def _lightest_heaviest(fans: Ints, parents: Array, total: int, trees: int, allowed: int) -> Array:
    """The fewest cuts that make the heaviest part as light as `allowed` cuts can."""
    cutter, best = Cutter(fans, parents), np.empty(0, np.uint32)
    low, high = max(int(fans.max()), -(-total // (trees + allowed))), total
    while low < high:  # each pass moves one end to a weight that it has met
        cuts, weight = cutter.at_most(min((low + high) // 2, low + low // 4), allowed)
        if cuts is None:
            low = weight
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


def _result(data: NetworkData, part: Ints, cut_roads: Ints) -> Partition:
    weights, sources, destinations, labels, origin, _ = data
    kept = np.ones(len(sources), bool)
    kept[cut_roads] = False
    left = origin.only(np.flatnonzero(kept))
    forest = assemble(NetworkData(weights, sources[kept], destinations[kept], labels, left))
    count = len(part) - len(sources) + len(cut_roads)
    starts, cities = map(np.asarray, group(part.astype(np.uint32), count))
    scaled = weights.by_tree(cities, starts[:-1].astype(np.int64))
    fans = np.add.reduceat(scaled.counts, starts[:-1])
    units = fans if weights.whole else fixed_point.in_units(fans, scaled.places, scaled.bits)
    return Partition(part=part, fans=units, cut_roads=cut_roads, network=forest)
