"""A Network from and to a grader file."""

from __future__ import annotations

import numpy as np

from traffic._base.arrays import Columns
from traffic._base.errors import TrafficError
from traffic._base.origin import Origin
from traffic._base.types import File, Target
from traffic._files import grader, grader_writer, streams
from traffic._model.data import NetworkData
from traffic._model.labels import RangeLabels, TextLabels
from traffic._model.weights import Weights
from traffic._network.network import Network, assemble, data_of


def read_network(
    path_or_file: File, *, one_based: bool = False, encoding: str | None = None
) -> Network:
    """Read a grader file: N, then each city's fans, then the two cities of each road.

    Args:
        path_or_file: a path or an open file, which may be gzipped.
        one_based: whether the cities are 1 to N, and not 0 to N - 1.
        encoding: that of the file, if it is not UTF-8.

    Returns:
        A network whose labels are the cities' numbers in the file.

    Raises:
        FormatError: the text is not in the format, or an id is out of range.
        OSError: the file cannot be opened.

    >>> import io
    >>> read_network(io.StringIO("2  10 20  0 1"))
    <Network: 2 cities, 1 road>
    """
    return _read(path_or_file, int(one_based), encoding, is_test=False)


def read_test(file: File) -> Network:
    """A test of the contest, whose cities always count from 0."""
    return _read(file, 0, None, is_test=True)


def _read(file: File, first: int, encoding: str | None, is_test: bool) -> Network:
    fans, sources, destinations = map(np.asarray, grader.read(file, first, encoding, is_test))
    labels = RangeLabels(range(first, first + len(fans)))
    origin = Origin(streams.name_of(file))
    return assemble(NetworkData(Weights(fans), sources, destinations, labels, origin))


def write_network(network: Network, path_or_file: Target) -> None:
    """Write a grader file. Unless the labels are 0 to N - 1, a city is its position among them.

    Args:
        network: one tree with whole fans.
        path_or_file: a path or an open file. A path is written whole or not at all, and is gzipped
            if it ends in .gz.

    Returns:
        None.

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
    if weights.places or weights.unrounded is not None:
        unit = 10**weights.places
        if weights.unrounded is not None or any(count % unit for count in weights.counts.tolist()):
            raise TrafficError("the grader format holds whole fans only; use a smaller unit")
        weights = Weights(np.array([count // unit for count in weights.counts.tolist()], np.int64))
    if len(sources) != len(labels) - 1:
        raise TrafficError(f"the grader format holds one tree with N - 1 roads, not {network!r}")
    if isinstance(labels, (RangeLabels, TextLabels)):
        return weights.counts, sources, destinations
    ids = labels.column()
    if ids.dtype.kind != "i" or ids.min() != 0 or ids.max() != len(ids) - 1:
        return weights.counts, sources, destinations
    ids, fans = ids.astype(np.int64, copy=False), np.empty_like(weights.counts)
    fans[ids] = weights.counts
    return fans, ids[sources], ids[destinations]
