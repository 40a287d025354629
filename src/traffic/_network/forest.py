"""The trees of a forest."""

from collections.abc import Iterator

import numpy as np

from traffic._core import group
from traffic._diagnose import rooted
from traffic._types import Array, Ints, Labels


def split(labels: Labels, sources: Ints, destinations: Ints) -> Iterator[tuple[Array, Ints, Ints]]:
    """Each tree's cities, and its roads with their ends numbered anew, all in the order given."""
    sources, destinations = sources.copy(), destinations.copy()  # checked once, used twice
    order, uplinks = rooted(labels, sources, destinations)
    piece = np.empty(len(order), np.uint32)
    piece[order] = np.cumsum(uplinks < 0) - 1
    count = len(order) - len(sources)
    city_starts, cities = group(piece, count)
    road_starts, roads = group(piece[sources], count)
    new_id = np.empty(len(order), np.int64)
    new_id[cities] = np.arange(len(order)) - city_starts[piece[cities]]
    sources, destinations = new_id[sources[roads]], new_id[destinations[roads]]
    for index in range(count):
        own = slice(road_starts[index], road_starts[index + 1])
        yield cities[city_starts[index] : city_starts[index + 1]], sources[own], destinations[own]
