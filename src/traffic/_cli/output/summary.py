"""What a report says of each tree, taken from an analysis or from a whole forest at once."""

from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, objects
from traffic._model.forest import grouped
from traffic._model.labels import Labels, ObjectLabels
from traffic._network.network import data_of
from traffic._results.analysis import Analysis
from traffic._results.arenas import ForestAnalysis

SHOWN_ROADS = 5


class Roads(NamedTuple):
    """The busiest roads of each tree, with the busiest first."""

    starts: Array  # of each tree's, and the end of the last
    numbers: Array  # within the tree
    loads: Array
    sources: Labels
    destinations: Labels


class Summaries(NamedTuple):
    """A row for each tree."""

    arenas: Labels
    cities: Array
    congestions: Array
    total_fans: Array
    least: Array  # the congestion of the best cities
    best_starts: Array
    best_cities: Labels
    busiest: Roads
    load_starts: Array
    road_loads: Array


def of_analysis(analysis: Analysis) -> Summaries:
    data, loads = data_of(analysis.network), analysis.road_loads
    remaining, road = loads.copy(), analysis.busiest_road
    busiest: list[int] = []
    while road is not None and len(busiest) < min(SHOWN_ROADS, len(loads)):
        busiest.append(road)
        remaining[road] = -1
        road = int(remaining.argmax())
    roads = np.array(busiest, np.int64)
    ends = (data.labels.take(each[roads]) for each in (data.sources, data.destinations))
    return Summaries(
        arenas=ObjectLabels(objects([analysis.arena])),
        cities=np.array([len(data.labels)]),
        congestions=np.array([analysis.congestion]),
        total_fans=np.array([analysis.total_fans]),
        least=analysis.city_congestion.min(keepdims=True),
        best_starts=np.array([0, len(analysis.best_cities)]),
        best_cities=ObjectLabels(objects(analysis.best_cities)),
        busiest=Roads(np.array([0, len(roads)]), roads, loads[roads], *ends),
        load_starts=np.array([0, len(loads)]),
        road_loads=loads,
    )


def of_forest(forest: ForestAnalysis) -> Summaries:
    """The same as for each of `components()`, where a tree's roads count from 0."""
    data, trees = forest.data, len(forest.starts)
    tree_of = forest.rooted.by_city(np.arange(trees).repeat(forest.sizes))

    least = forest.congestion[forest.arenas]
    best = np.flatnonzero(forest.rooted.by_city(forest.congestion == least.repeat(forest.sizes)))
    best_starts, by_tree = grouped(tree_of[best], trees)
    best_cities = data.labels.take(best[by_tree])

    road_starts, roads = grouped(tree_of[data.sources], trees)
    road_counts = forest.sizes - 1
    counts = forest.rooted.by_road(forest.lighter_sides())[roads]
    loads = forest.in_units(counts, road_counts)
    starts = np.append(0, np.cumsum(np.minimum(road_counts, SHOWN_ROADS)))
    shown = _heaviest_of_each(counts, road_starts.astype(np.int64), starts)
    ends = (data.labels.take(each[roads[shown]]) for each in (data.sources, data.destinations))
    congestions = forest.in_units(least, 1)
    return Summaries(
        arenas=best_cities.take(best_starts[:-1]),
        cities=forest.sizes,
        congestions=congestions,
        total_fans=forest.in_units(forest.below[forest.starts], 1),
        least=congestions,
        best_starts=best_starts.astype(np.int64),
        best_cities=best_cities,
        busiest=Roads(
            starts, shown - road_starts[:-1].repeat(np.diff(starts)), loads[shown], *ends
        ),
        load_starts=road_starts,
        road_loads=loads,
    )


def _heaviest_of_each(counts: Array, group_starts: Array, starts: Array) -> Array:
    """The places of the greatest counts of each group, as many as `starts` has room for."""
    found, left = np.empty(starts[-1], np.int64), counts.copy()
    sizes, places = np.diff(group_starts), np.arange(len(counts))
    groups = np.flatnonzero(sizes)
    for rank in range(min(SHOWN_ROADS, sizes.max())):
        is_top = left == np.maximum.reduceat(left, group_starts[groups]).repeat(sizes[groups])
        firsts = np.minimum.reduceat(np.where(is_top, places, len(places)), group_starts[groups])
        has_room = sizes[groups] > rank
        found[starts[groups[has_room]] + rank] = firsts[has_room]
        left[firsts] = -1
    return found
