"""The trees of a forest."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from traffic._diagnose import search
from traffic._kernels.trees import group
from traffic._network.labels import Labels
from traffic._network.parts import Parts
from traffic._network.weights import Weights
from traffic._types import Array, Ints


class Rooted(NamedTuple):
    """The cities in preorder, tree by tree. The other columns run beside `order`."""

    order: Array
    above: Array  # the parent's place; a root has its own
    uplinks: Ints  # the road to the parent; a root has -1


def rooted(parts: Parts, root: int = 0) -> Rooted:
    """Raises NotATreeError if the roads close a loop."""
    forest = search(parts.labels, parts.sources, parts.destinations, parts.origin, root)
    return Rooted(np.array(forest.preorder), *map(np.asarray, forest.rooted()))


def split(parts: Parts) -> Iterator[Parts]:
    """Each tree, with its cities and roads in the order given."""
    # Checked once, and used twice.
    parts = parts._replace(sources=parts.sources.copy(), destinations=parts.destinations.copy())
    weights, sources, destinations, labels, origin = parts
    order, _, uplinks = rooted(parts)
    scaled, counts = weights.by_tree(order, np.flatnonzero(uplinks < 0)), np.empty_like(uplinks)
    counts[order] = scaled.counts
    piece = np.empty(len(order), np.uint32)
    piece[order] = np.cumsum(uplinks < 0) - 1
    count = len(order) - len(sources)
    city_starts, cities = map(np.asarray, group(piece, count))
    road_starts, roads = map(np.asarray, group(piece[sources], count))
    new_id = np.empty(len(order), np.int64)
    new_id[cities] = np.arange(len(order)) - city_starts[piece[cities]]
    sources, destinations = new_id[sources[roads]], new_id[destinations[roads]]
    names = labels.take(cities).array()
    counts = counts[cities]
    floats = np.empty(0) if weights.unrounded is None else weights.unrounded[cities]
    units = zip(scaled.places.tolist(), scaled.bits.tolist(), scaled.rounded, strict=True)
    for index, (places, bits, rounded) in enumerate(units):
        own = slice(city_starts[index], city_starts[index + 1])
        ways = slice(road_starts[index], road_starts[index + 1])
        yield Parts(
            Weights(counts[own], places, bits, floats[own] if rounded else None),
            sources[ways],
            destinations[ways],
            Labels(names[own]),
            origin.only(roads[ways]) if origin.unit else origin,
        )
