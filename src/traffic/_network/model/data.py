"""What a Network is made of."""

from typing import NamedTuple

from traffic._base.arrays import Columns, Ints
from traffic._base.origin import Hints, Origin
from traffic._network.model.labels import Labels
from traffic._network.model.weights import Weights
from traffic._solver.diagnose import Wording


class NetworkData(NamedTuple):
    """Checked columns. Roads end at positions in `labels`."""

    weights: Weights
    sources: Ints
    destinations: Ints
    labels: Labels
    origin: Origin = Origin()  # of the roads
    hints: Hints | None = None
    path_separator: str = ""  # if the labels are paths

    @property
    def columns(self) -> Columns:
        return self.weights.counts, self.sources, self.destinations

    def with_roads(self, kept: Ints) -> "NetworkData":
        ends = self.sources[kept], self.destinations[kept]
        return self._replace(sources=ends[0], destinations=ends[1], origin=self.origin.only(kept))

    @property
    def wording(self) -> Wording:
        return Wording(self.labels, self.origin, self.hints)
