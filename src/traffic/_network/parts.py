"""What a Network is made of."""

from typing import NamedTuple

from traffic._network.weights import Weights
from traffic._types import Ints, Labels


class Parts(NamedTuple):
    """Checked columns. Roads end at positions in `labels`."""

    weights: Weights
    sources: Ints
    destinations: Ints
    labels: Labels
