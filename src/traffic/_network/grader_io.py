"""A Network from and to a grader file."""

import numpy as np

from traffic._base.arrays import Columns
from traffic._base.errors import TrafficError
from traffic._base.origin import Origin
from traffic._base.types import File, Target
from traffic._files import grader, grader_writer, streams
from traffic._network.data import NetworkData
from traffic._network.labels import RangeLabels
from traffic._network.network import Network, assemble, data_of
from traffic._network.weights import Weights
from traffic._solver.diagnose import check_ids, total_fans


def read_network(path_or_file: File, *, one_based: bool = False) -> Network:
    """Read a grader file, which may be gzipped. With `one_based`, the cities are 1 to N.

    Raises:
        FormatError: the text is not in the format, or an id is out of range.
        OSError: the file cannot be opened.

    >>> import io
    >>> read_network(io.StringIO("2  10 20  0 1"))
    <Network: 2 cities, 1 road>
    """
    first = int(one_based)
    fans, sources, destinations = map(np.asarray, grader.read(path_or_file, first))
    labels = RangeLabels(range(first, first + len(fans)))
    origin = Origin(streams.name_of(path_or_file))
    return assemble(NetworkData(Weights(fans), sources, destinations, labels, origin))


def write_network(network: Network, path_or_file: Target) -> None:
    """Write a grader file, gzipped if the path ends in .gz. A path is written whole or not at all.

    The format has no labels: each city is written as its position in `network.labels`.

    Raises:
        TrafficError: the fans are not whole, or there are not N - 1 roads.

    >>> import sys
    >>> write_network(Network([10, 20], [0], [1]), sys.stdout)
    2
    10
    20
    0 1
    """
    grader_writer.write(_writable(network), path_or_file)


def _writable(network: Network) -> Columns:
    weights, sources, destinations, labels, *_ = data_of(network)
    if not weights.whole:
        unit = 10**weights.places
        if weights.unrounded is not None or any(count % unit for count in weights.counts.tolist()):
            raise TrafficError("the grader format holds whole fans only; use a smaller unit")
        weights = Weights(np.array([count // unit for count in weights.counts.tolist()], np.int64))
    if len(sources) != len(labels) - 1:
        raise TrafficError(f"the grader format holds one tree with N - 1 roads, not {network!r}")
    total_fans(weights.counts)
    check_ids(len(labels), sources, destinations)
    return weights.counts, sources, destinations
