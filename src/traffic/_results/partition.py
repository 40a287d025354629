"""Balanced partitions of a forest: the goals, and the result in the user's units."""

import math
import sys
from dataclasses import dataclass
from fractions import Fraction
from typing import SupportsFloat, SupportsIndex

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._base.errors import TrafficError, counted, quoted
from traffic._base.limits import MAX_TOTAL
from traffic._input import validate
from traffic._model import fixed_point
from traffic._model.data import NetworkData
from traffic._model.forest import grouped
from traffic._model.numbering import number_keys
from traffic._model.rooted import Rooted, rooted
from traffic._model.weights import Weights
from traffic._network.network import Network, assemble, data_of
from traffic._results import cuts as _cuts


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

    The heaviest part is exactly as light as it can be. The light parts are then made heavier,
    which is not exact.

    Args:
        network: one tree or several.
        parts: the goal of exactly so many parts.
        max_fans: the goal of the fewest parts of which none is heavier than this.

    Returns:
        Each city's part, each part's fans, the roads that were cut, and the forest that is left.

    Raises:
        NotATreeError: the roads close a loop.
        TrafficError: not just one goal is given, or it cannot be met.

    >>> partition(Network([10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3]), parts=2).part.tolist()
    [0, 0, 0, 1, 1]
    """
    data = data_of(network)
    if (parts is None) == (max_fans is None):
        raise TrafficError("partition takes exactly one of parts and max_fans")
    counts = data.weights.counts
    forest = rooted(data)
    fans, parents = forest.by_place(counts), forest.parents
    trees, limit = len(fans) - len(data.sources), math.inf
    if parts is None:
        limit = validate.number(max_fans, "max_fans")
        _check_limit(data, counts, limit)
        found = _cuts.for_bound(fans, parents, trees, _bound(data.weights, limit))
    else:
        wanted = _cuts_for(validate.integer(parts, "parts"), trees, len(fans))
        found = _cuts.for_count(fans, parents, trees, wanted)
    part, sums = _by_first_city(found, forest)
    cut_roads = np.sort(forest.uplinks[found.cuts])
    return Partition(
        part=part,
        fans=_weights_of_parts(data.weights, part, sums, limit),
        cut_roads=cut_roads,
        network=_without(data, cut_roads),
    )


def _cuts_for(parts: int, trees: int, cities: int) -> int:
    if parts > cities:
        has = counted(cities, "city", "cities")
        raise TrafficError(f"parts is {parts}, but the network has only {has}")
    if parts < trees:
        has = f"the network already has {trees:,} pieces" if trees > 1 else "must be at least 1"
        raise TrafficError(f"parts is {parts}, but {has}")
    return parts - trees


def _check_limit(data: NetworkData, counts: Ints, limit: float) -> None:
    """Raise if a city alone is above it."""
    if limit < 0:
        raise TrafficError(f"max_fans is {quoted(limit)}, but fans cannot be negative")
    if data.weights.unrounded is None:
        heavy = np.flatnonzero(counts > _bound(data.weights, limit))
    else:
        heavy = np.flatnonzero(assemble(data).fans > _nearest_float(limit))
    if len(heavy):
        fans = assemble(data).fans[heavy]
        others = f". It is the heaviest of {len(heavy):,} such cities" if len(heavy) > 1 else ""
        raise TrafficError(
            f"city {quoted(data.labels[heavy[fans.argmax()]])} alone has {fans.max()} fans, "
            f"more than the {quoted(limit)} that a part may have{others}"
        )


def _nearest_float(limit: float) -> float:
    try:
        return min(float(limit), sys.float_info.max)
    except OverflowError:
        return sys.float_info.max


def _bound(weights: Weights, limit: float) -> int:
    """The limit on the scale of the counts."""
    if limit == math.inf:
        return MAX_TOTAL
    scale, nearest = 10**weights.places * Fraction(2) ** weights.bits, _nearest_float(limit)
    if weights.unrounded is None:  # a float stands for the decimal that it prints as
        bound = math.floor(scale * Fraction(int(limit) if limit == int(limit) else str(limit)))
    else:
        bound = round(scale * Fraction(nearest))
    as_float = weights.unrounded is not None or (isinstance(limit, float) and weights.are_floats)
    if as_float and bound < MAX_TOTAL:
        # It also stands for every sum that comes back as that float.
        highest = math.floor(scale * (Fraction(nearest) + Fraction(math.ulp(nearest)) / 2))
        bound = max(bound, highest if weights.one_in_units(highest) <= nearest else highest - 1)
    return min(bound, MAX_TOTAL)


def _by_first_city(found: _cuts.Parts, forest: Rooted) -> tuple[Ints, Ints]:
    """Number the parts by their lowest cities. Returns each city's part, and each part's sum."""
    part = forest.by_city(found.part).astype(np.int64)
    numbers, firsts = number_keys(part)
    return numbers.view(np.int64), found.weights[part[firsts]]


def _weights_of_parts(weights: Weights, part: Ints, sums: Ints, limit: float) -> Array:
    """The `sums` of the parts' counts, in the user's units."""
    if weights.unrounded is None:
        return weights.in_units(sums)
    starts, cities = grouped(part, len(sums))
    scaled = weights.by_tree(lambda values: values[cities], starts[:-1].astype(np.int64))
    own_sums = np.add.reduceat(scaled.counts, starts[:-1])
    # Each part is summed on its own grid, but the cuts were chosen on one for all. Where the last
    # digits differ, keep to the limit, and report a heaviest that would allow these parts.
    highest = _nearest_float(limit)
    fans: Array = np.minimum(fixed_point.in_units(own_sums, scaled.places, scaled.bits), highest)
    if sums.max() > _bound(weights, fans.max()):
        fans[sums.argmax()] = min(weights.one_in_units(sums.max()), highest)
    return fans


def _without(data: NetworkData, cut_roads: Ints) -> Network:
    is_kept = np.ones(len(data.sources), bool)
    is_kept[cut_roads] = False
    return assemble(data.with_roads(np.flatnonzero(is_kept)))
