"""A forest whose roads lead towards the roots, and the two passes over it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._base.errors import TrafficError, changed, quoted
from traffic._kernels import passes
from traffic._network import join
from traffic._network.columns import Column
from traffic._network.data import NetworkData
from traffic._network.forest import rooted
from traffic._network.labels import IntLabels


class Hierarchy(NamedTuple):
    """The roads with children first: a city's road comes after the roads of its children."""

    children: Array
    parents: Array

    def add_up(self, values: Ints) -> Ints:
        """In place, each city's value becomes the sum of its own and of all those below it."""
        passes.add_up(values, *self)
        return values

    def pass_down(self, values: Ints) -> Ints:
        """In place, each city's value becomes that of its root."""
        passes.pass_down(values, *self)
        return values


def of_preorder(parents: Array) -> Hierarchy:
    """One tree, whose cities go by their places in a preorder."""
    return Hierarchy(np.arange(len(parents) - 1, 0, -1, dtype=np.uint32), parents[:0:-1].copy())


def as_given(data: NetworkData) -> Hierarchy:
    """Each road leads from its source towards the root."""
    found = passes.children_first(len(data.labels), data.sources, data.destinations)
    if found is None:
        raise _refusal(data)
    return Hierarchy(*map(np.asarray, found))


def _refusal(data: NetworkData) -> TrafficError:
    sources, destinations = data.sources.copy(), data.destinations.copy()
    rooted(data._replace(sources=sources, destinations=destinations))  # a loop comes first
    again = _first_repeat(sources)
    if again is None:
        return changed()
    city, first = sources[again], int((sources == sources[again]).argmax())
    roads = " and ".join(
        f"{data.origin.where(road)} (to {quoted(data.labels[destinations[road]])})"
        for road in (first, again)
    )
    advice = "For the loads from one city, use analyse with an arena, or explain --arena"
    if _first_repeat(destinations) is None:
        advice = "The roads lead away from the roots, so swap the two ends"
    fault = f"city {quoted(data.labels[city])} is the source of two roads, {roads}"
    return TrafficError(data.origin.blame(f"{fault}, but only one can lead to its root. {advice}."))


def _first_repeat(ends: Ints) -> int | None:
    return join.first_repeat(join.number([Column("", IntLabels(ends))]).cities)
