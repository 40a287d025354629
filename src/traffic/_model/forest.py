"""The trees of a forest."""

from collections.abc import Iterator

import numpy as np

from traffic._base.arrays import Array
from traffic._kernels.preorder import group
from traffic._model.data import NetworkData
from traffic._model.fixed_point import Scaled, is_near_another_scale
from traffic._model.labels import from_array
from traffic._model.rooted import rooted
from traffic._model.weights import Weights


def grouped(keys: Array, count: int) -> tuple[Array, Array]:
    """Sort keys below `count`, stably: key `k` stands at places[starts[k]:starts[k + 1]]."""
    starts, places = group(keys.astype(np.uint32, copy=False), count)
    return np.asarray(starts), np.asarray(places)


def has_one_scale(data: NetworkData) -> bool:
    """Whether the weights are already as `scaled_by_city` would give them."""
    if data.weights.unrounded is None:
        return True
    is_one_tree = len(data.sources) == len(data.labels) - 1
    return is_one_tree and not is_near_another_scale(data.weights.counts)


def scaled_by_city(data: NetworkData) -> tuple[Scaled, Array]:
    """Each tree's scale, with the counts in the order of the cities. Also each city's tree."""
    forest = rooted(data)
    is_root = forest.uplinks < 0
    scaled = data.weights.by_tree(forest.by_place, np.flatnonzero(is_root))
    tree_of = forest.by_city(np.cumsum(is_root, dtype=np.uint32) - 1)
    return scaled._replace(counts=forest.by_city(scaled.counts)), tree_of


def split(data: NetworkData) -> Iterator[NetworkData]:
    """Each tree, with its cities and roads in the order given."""
    sources, destinations = data.sources, data.destinations
    scaled, tree_of = scaled_by_city(data)

    trees = len(tree_of) - len(sources)
    city_starts, cities = grouped(tree_of, trees)
    road_starts, roads = grouped(tree_of[sources], trees)
    new_id = np.empty(len(cities), np.int64)
    new_id[cities] = np.arange(len(cities)) - city_starts[tree_of[cities]]
    sources, destinations = new_id[sources[roads]], new_id[destinations[roads]]
    labels, counts = data.labels.take(cities).array(), scaled.counts[cities]
    names = None if data.names is None else data.names.take(cities).array()
    floats = np.empty(0) if data.weights.unrounded is None else data.weights.unrounded[cities]

    units = zip(scaled.places.tolist(), scaled.bits.tolist(), scaled.rounded, strict=True)
    for tree, (places, bits, is_rounded) in enumerate(units):
        own_cities = slice(city_starts[tree], city_starts[tree + 1])
        own_roads = slice(road_starts[tree], road_starts[tree + 1])
        unrounded = floats[own_cities] if is_rounded else None
        yield NetworkData(
            Weights(counts[own_cities], places, bits, unrounded, data.weights.are_floats),
            sources[own_roads],
            destinations[own_roads],
            from_array(labels[own_cities]),
            data.origin.only(roads[own_roads]),
            path_separator=data.path_separator,
            is_hierarchy=data.is_hierarchy,
            has_fans=data.has_fans,
            had_subtotals=data.had_subtotals,
            names=None if names is None else from_array(names[own_cities]),
        )
