"""Why roads are not a tree."""

from __future__ import annotations

from typing import NoReturn

import numpy as np

from traffic._core import Forest
from traffic._errors import NotATreeError, changed, quoted
from traffic._types import Ints, Labels


def rooted(labels: Labels, sources: Ints, destinations: Ints, root: int = 0) -> tuple[Ints, Ints]:
    """The cities in preorder, piece by piece, and each one's road to its parent (-1: a root).

    Raises NotATreeError if the roads close a loop.
    """
    forest = Forest(len(labels), sources, destinations, root)
    if not forest.in_range:
        raise changed()
    order, uplinks = forest.rooted()
    if len(sources) == len(labels) - forest.pieces:
        return order, uplinks

    unused = np.ones(len(sources), bool)
    unused[uplinks[uplinks >= 0]] = False
    road = unused.argmax()
    source, destination = int(sources[road]), int(destinations[road])
    if not (0 <= source < len(labels) and 0 <= destination < len(labels)):
        raise changed()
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
        raise changed()
    raise NotATreeError(
        f"the network has {pieces} pieces: {_cut_off(labels, order, uplinks)}. "
        "To solve each piece, use network.components(), or --each on the command line."
    )
