"""What a picture or a page shows: one tree as it hangs from a city, and its special cities."""

from collections.abc import Hashable

import numpy as np

from traffic._model.rooted import rooted
from traffic._network.network import data_of
from traffic._results.analysis import Analysis
from traffic._views.folding.heavy_paths import HeavyPaths


class Subject:
    """Cities go by their places in `tree`, which is in preorder from `top`."""

    def __init__(self, analysis: Analysis, top: Hashable) -> None:
        self.data = data = data_of(analysis.network)
        self.tree = rooted(data, data.labels.position(top))
        fans = self.tree.by_place(data.weights.counts)
        self.count, self.paths = len(fans), HeavyPaths(fans, self.tree)
        place_of = self.tree.by_city(np.arange(len(fans)))
        self.arena = int(place_of[data.labels.position(analysis.arena)])
        self.root = None if (root := data.root()) is None else int(place_of[root])
        self.counts_cities = not data.weights.are_floats and bool((fans == 1).all())
        # What every view of it shows: the arena, the best city, and the ends of the busiest road.
        cities = [data.labels.position(analysis.best_cities[0])]
        if (road := analysis.busiest_road) is not None:
            cities += [data.sources[road], data.destinations[road]]
        self.pinned: list[int] = [self.arena, *place_of[cities].tolist()]
