"""The pieces of a network, and why it is not a tree."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NoReturn

import numpy as np

from traffic import _core, _validate
from traffic._errors import NotATreeError, quoted
from traffic._types import Array, Ints, Labels


def rooted(labels: Labels, sources: Ints, destinations: Ints, root: int = 0) -> tuple[Ints, Ints]:
    """The cities in preorder, piece by piece, and each one's road to its parent (-1: a root).

    Raises NotATreeError if the roads close a loop.
    """
    forest = _core.Forest(len(labels), sources, destinations, root)
    if not forest.in_range:
        raise _validate.changed()
    order, uplinks = forest.rooted()
    if len(sources) == len(labels) - forest.pieces:
        return order, uplinks

    unused = np.ones(len(sources), bool)
    unused[uplinks[uplinks >= 0]] = False
    road = unused.argmax()
    source, destination = int(sources[road]), int(destinations[road])
    if not (0 <= source < len(labels) and 0 <= destination < len(labels)):
        raise _validate.changed()
    twins = np.flatnonzero(
        ((sources == source) & (destinations == destination))
        | ((sources == destination) & (destinations == source))
    )
    if source == destination:
        fault = "joins a city to itself"
    elif len(twins) > 1:
        road, fault = twins[1], f"repeats road {twins[0]}"
    else:
        fault = "closes a loop"
    message = f"road {road} ({quoted(labels[source])}-{quoted(labels[destination])}) {fault}"
    if forest.pieces > 1:
        joint = "so" if len(sources) == len(labels) - 1 else "and"
        message += f", {joint} {_cut_off(labels, order, uplinks)}"
    raise NotATreeError(message)


def _cut_off(labels: Labels, order: Ints, uplinks: Ints) -> str:
    first, second = order[uplinks < 0][:2]
    return f"city {quoted(labels[second])} cannot be reached from city {quoted(labels[first])}"


def refuse(labels: Labels, sources: Ints, destinations: Ints) -> NoReturn:
    """Say why roads that a kernel turned down are not a tree."""
    order, uplinks = rooted(labels, sources, destinations)
    pieces = np.count_nonzero(uplinks < 0)
    if pieces == 1:
        raise _validate.changed()
    raise NotATreeError(
        f"the network has {pieces} pieces: {_cut_off(labels, order, uplinks)}. "
        "To solve each piece, use network.components(), or --each on the command line."
    )


def split(labels: Labels, sources: Ints, destinations: Ints) -> Iterator[tuple[Array, Ints, Ints]]:
    """Each tree's cities, and its roads with their ends numbered anew, all in the order given."""
    sources, destinations = sources.copy(), destinations.copy()  # checked once, used twice
    order, uplinks = rooted(labels, sources, destinations)
    piece = np.empty(len(order), np.uint32)
    piece[order] = np.cumsum(uplinks < 0) - 1
    count = len(order) - len(sources)
    city_starts, cities = _core.group(piece, count)
    road_starts, roads = _core.group(piece[sources], count)
    new_id = np.empty(len(order), np.int64)
    new_id[cities] = np.arange(len(order)) - city_starts[piece[cities]]
    sources, destinations = new_id[sources[roads]], new_id[destinations[roads]]
    for index in range(count):
        own = slice(road_starts[index], road_starts[index + 1])
        yield cities[city_starts[index] : city_starts[index + 1]], sources[own], destinations[own]
