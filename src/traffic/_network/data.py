"""What a Network is made of."""

from typing import NamedTuple

from traffic._arrays import Columns, Ints
from traffic._diagnose import Wording
from traffic._network.labels import Labels
from traffic._network.weights import Weights
from traffic._origin import Hints, Origin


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
