"""What a report says of a tree, taken from an analysis or from a whole forest at once."""

import itertools
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array
from traffic._network.analysis import Analysis
from traffic._network.arenas import ForestAnalysis
from traffic._network.model.forest import grouped
from traffic._network.network import data_of

_SHOWN_ROADS = 5
_Road = tuple[int, float, Hashable, Hashable]  # its number, its load and its ends


class Summary(NamedTuple):
    arena: Hashable
    cities: int
    congestion: float
    total_fans: float
    least: float  # the congestion of the best cities
    best_cities: list[Hashable]
    busiest_roads: list[_Road]
    road_loads: Array


def of_analysis(analysis: Analysis) -> Summary:
    data, loads = data_of(analysis.network), analysis.road_loads
    remaining, road = loads.copy(), analysis.busiest_road
    busiest: list[_Road] = []
    while road is not None and len(busiest) < min(_SHOWN_ROADS, len(loads)):
        ends = data.labels[data.sources[road]], data.labels[data.destinations[road]]
        busiest.append((road, loads[road].item(), *ends))
        remaining[road] = -1
        road = int(remaining.argmax())
    return Summary(
        analysis.arena,
        len(data.labels),
        analysis.congestion,
        analysis.total_fans,
        analysis.city_congestion.min().item(),
        analysis.best_cities,
        busiest,
        loads,
    )


def of_forest(forest: ForestAnalysis) -> Iterator[Summary]:
    """The same as for each of `components()`, where a tree's roads count from 0."""
    data, trees = forest.data, len(forest.starts)
    tree_of = np.empty(len(forest.order), np.int64)
    tree_of[forest.order] = np.arange(trees).repeat(forest.sizes)

    is_best = np.empty(len(tree_of), bool)
    is_best[forest.order] = forest.congestion == forest.congestion[forest.arenas].repeat(
        forest.sizes
    )
    best = np.flatnonzero(is_best)
    best_starts, by_tree = grouped(tree_of[best], trees)
    best_cities = list(data.labels.take(best[by_tree]))

    road_starts, roads = grouped(tree_of[data.sources], trees)
    road_counts = forest.sizes - 1
    counts = forest.by_road(forest.lighter_sides())[roads]
    loads = _each_in_its_type(forest, counts, road_counts)
    owners = np.arange(trees).repeat(road_counts)
    own_numbers = np.arange(len(roads)) - road_starts[owners]
    shown = np.lexsort((-counts, owners))[own_numbers < _SHOWN_ROADS]
    busiest = zip(
        own_numbers[shown].tolist(),
        loads[shown].tolist(),
        data.labels.take(data.sources[roads[shown]]),
        data.labels.take(data.destinations[roads[shown]]),
        strict=True,
    )

    rows = zip(
        forest.sizes.tolist(),
        _each_in_its_type(forest, forest.congestion[forest.arenas], 1).tolist(),
        _each_in_its_type(forest, forest.below[forest.starts], 1).tolist(),
        _slices(best_starts),
        _slices(road_starts),
        strict=True,
    )
    for cities, least, total, own_best, own_roads in rows:
        tied = best_cities[own_best]
        own_busiest = list(itertools.islice(busiest, min(cities - 1, _SHOWN_ROADS)))
        yield Summary(tied[0], cities, least, total, least, tied, own_busiest, loads[own_roads])


def _each_in_its_type(forest: ForestAnalysis, counts: Array, each: Array | int) -> Array:
    """Sums in the user's units. A tree of whole fans has ints, whatever the other trees have."""
    units = forest.in_units(counts, each)
    whole = ((forest.places == 0) & ~forest.rounded).repeat(each)
    if forest.data.weights.whole or not whole.any():
        return units
    return np.where(whole, counts.astype(object), units.astype(object))


def _slices(starts: Array) -> Iterator[slice]:
    return map(slice, starts[:-1].tolist(), starts[1:].tolist())
