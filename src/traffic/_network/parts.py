"""What a Network is made of."""

from typing import NamedTuple

from traffic._diagnose import Origin
from traffic._network.labels import Labels
from traffic._network.weights import Weights
from traffic._types import Ints


class Parts(NamedTuple):
    """Checked columns. Roads end at positions in `labels`."""

    weights: Weights
    sources: Ints
    destinations: Ints
    labels: Labels
    origin: Origin  # of the roads
