"""One tree as it hangs from a city, for the picture and the page."""

from collections.abc import Hashable

import numpy as np

from traffic._base.arrays import Array
from traffic._model import hierarchy
from traffic._model.forest import rooted
from traffic._network.network import data_of
from traffic._results.analysis import Analysis
from traffic._views.folding.heavy_paths import HeavyPaths


class Tree:
    """Cities go by their places in a preorder, and `top` is at 0."""

    def __init__(self, analysis: Analysis, top: Hashable) -> None:
        self.data = data = data_of(analysis.network)
        self.order, self.parents, self.uplinks = rooted(data, data.labels.position(top))
        fans = data.weights.counts[self.order]
        self.paths = HeavyPaths(fans, hierarchy.of_preorder(self.parents))
        self.place_of = np.empty(len(fans), np.int64)
        self.place_of[self.order] = np.arange(len(fans))
        self.arena = int(self.place_of[data.labels.position(analysis.arena)])
        self.root = None if (root := data.root()) is None else int(self.place_of[root])
        self.counts_cities = not data.weights.are_floats and bool((fans == 1).all())
        # What every view of it shows: the arena, the best city, and the ends of the busiest road.
        cities = [data.labels.position(analysis.best_cities[0])]
        if (road := analysis.busiest_road) is not None:
            cities += [data.sources[road], data.destinations[road]]
        self.pinned: list[int] = [self.arena, *self.place_of[cities].tolist()]

    def cities_at(self, places: Array) -> Array:
        cities: Array = self.order[places]
        return cities
