"""What a Network is made of."""

from typing import NamedTuple

from traffic._base.arrays import Columns, Ints
from traffic._base.origin import Hints, Origin
from traffic._network.labels import Labels
from traffic._network.weights import Weights
from traffic._solver.diagnose import Wording


class NetworkData(NamedTuple):
    """Checked columns. Roads end at positions in `labels`."""

    weights: Weights
    sources: Ints
    destinations: Ints
    labels: Labels
    origin: Origin = Origin()  # of the roads
    hints: Hints | None = None

    @property
    def columns(self) -> Columns:
        return self.weights.counts, self.sources, self.destinations

    @property
    def wording(self) -> Wording:
        return Wording(self.labels, self.origin, self.hints)
