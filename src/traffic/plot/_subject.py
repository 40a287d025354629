"""What a picture or a page shows: one tree as it hangs from a city, and its special cities."""

from collections.abc import Hashable

import numpy as np

from traffic._base.arrays import Ints
from traffic._model.rooted import Rooted, rooted
from traffic._network.network import data_of
from traffic._results.analysis import Analysis
from traffic._results.peaks import Peaks, record_of
from traffic._views.folding.fold import Shown
from traffic._views.folding.heavy_paths import HeavyPaths

Result = Analysis | Peaks
_TOTAL_RANK = 2.0**50


class Subject:
    """Cities go by their places in `tree`, which is in preorder from `top`.

    Peaks do not add up. For them, the fans of `paths` only say which branches are heavy.
    """

    def __init__(self, result: Result, top: Hashable) -> None:
        self.result = result
        self.data = data = data_of(result.network)
        self.tree = rooted(data, data.labels.position(top))
        self.sides: Ints | None = None  # of Peaks, as in their Record
        if isinstance(result, Peaks):
            self.scale, self.sides = record_of(result).scale, _sides(result, self.tree)
            fans = _ranks(self.sides[:, 0], self.tree)
        else:
            self.scale, fans = data.weights, self.tree.by_place(data.weights.counts)
        self.count, self.paths = len(fans), HeavyPaths(fans, self.tree)
        place_of = self.tree.by_city(np.arange(len(fans)))
        self.arena = int(place_of[data.labels.position(result.arena)])
        self.root = None if (root := data.root()) is None else int(place_of[root])
        self.has_fans = self.sides is None
        self.counts_cities = self.has_fans and not self.scale.are_floats and bool((fans == 1).all())
        # What every view of it shows: the arena, the best city, and the ends of the busiest road.
        cities = [data.labels.position(result.best_cities[0])]
        if (road := result.busiest_road) is not None:
            cities += [data.sources[road], data.destinations[road]]
        self.pinned: list[int] = [self.arena, *place_of[cities].tolist()]

    def load(self, shown: Shown) -> int:
        """The largest on the run down to a city, with the arena at the top."""
        if self.sides is None:
            return int(self.paths.total[shown.first])
        run = [shown.city]
        while run[-1] != shown.first:
            run.append(int(self.tree.parents[run[-1]]))
        return int(self.sides[run, 0].max())


def _sides(found: Peaks, tree: Rooted) -> Ints:
    """The two sides of a road change places if it leads the other way in this tree."""
    record, sides = record_of(found), np.zeros((len(tree.parents), 4), np.int64)
    places = record.tree.by_road(np.arange(len(sides)))[tree.uplinks[1:]]
    is_turned = record.tree.cities[places] != tree.cities[1:]
    given = record.sides[places]
    sides[1:] = np.where(is_turned[:, np.newaxis], np.roll(given, 2, axis=1), given)
    return sides


def _ranks(peaks: Ints, tree: Rooted) -> Ints:
    """Fans whose totals follow the peaks, as far as any can."""
    below = np.bincount(tree.parents[1:], peaks[1:], len(peaks))
    own = np.maximum(peaks - below, 0)
    ranks: Ints = np.ceil(own * (_TOTAL_RANK / (own.sum() or 1))).astype(np.int64)
    return ranks
