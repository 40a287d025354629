"""What a Network is made of."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Columns, Ints
from traffic._base.origin import Origin
from traffic._model.labels import Labels
from traffic._model.weights import Weights
from traffic._solver.diagnose import Wording


class NetworkData(NamedTuple):
    """Checked columns. Roads end at positions in `labels`."""

    weights: Weights
    sources: Ints
    destinations: Ints
    labels: Labels
    origin: Origin = Origin()  # of the roads
    path_separator: str = ""  # if the labels are paths
    is_hierarchy: bool = False  # each road is known to lead from a city to its parent
    names: Labels | None = None  # what the views call each city; "" if it has no name
    can_merge: bool = False  # the function that read it takes merge_repeats
    has_fans: bool = True  # they were given, and are no mere count
    had_subtotals: bool = False  # the fans were given as such

    @property
    def columns(self) -> Columns:
        return self.weights.counts, self.sources, self.destinations

    def position(self, label: Hashable, argument: str = "arena") -> int:
        """Where a city stands. A path may end with its separator, as a shell completes it."""
        if self.path_separator and isinstance(label, str) and label not in self.labels.public:
            plain = label.removesuffix(self.path_separator)
            label = plain if plain in self.labels.public else label
        return self.labels.position(label, argument)

    def root(self) -> int | None:
        """Of one tree, if it is a hierarchy. It is the one city that is the source of no road."""
        count = len(self.labels)
        return count * (count - 1) // 2 - int(self.sources.sum()) if self.is_hierarchy else None

    def with_roads(self, kept: Ints) -> "NetworkData":
        ends = self.sources[kept], self.destinations[kept]
        return self._replace(sources=ends[0], destinations=ends[1], origin=self.origin.only(kept))

    def first_cities(self, count: int) -> "NetworkData":
        """Without the later cities, which have no road."""
        if count == len(self.labels):
            return self
        weights = self.weights.take(np.arange(count))
        return self._replace(weights=weights, labels=self.labels.head(count))

    @property
    def wording(self) -> Wording:
        return Wording(self.labels, self.origin, can_merge=self.can_merge)
