"""A forest whose roads lead towards the roots, and the passes over it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._base.errors import TrafficError, quoted
from traffic._kernels import passes
from traffic._model.data import NetworkData
from traffic._model.forest import one_rooted_tree, rooted
from traffic._model.numbering import first_repeat, number_keys

_NAME_THE_ROOT = (
    "For the totals of one tree whichever way its roads lead, use subtrees(network, root=CITY), "
    "or explain --arena CITY --table subtrees on the command line"
)


class Hierarchy(NamedTuple):
    """The roads with children first: a city's road comes after the roads of its children."""

    children: Array
    parents: Array

    def add_up(self, values: Ints) -> Ints:
        """In place, each city's value becomes the sum of its own and of all those below it."""
        passes.add_up(values, *self)
        return values

    def add_down(self, values: Ints) -> Ints:
        """In place, each city's value becomes the sum of its own and of all those above it."""
        passes.add_down(values, *self)
        return values

    def sums_below(self, values: Ints, is_subtotal: Array) -> Ints:
        """The sum of all that is below each city. A subtotal stands for all below its own city."""
        if not is_subtotal.take(self.parents).any():
            return self.add_up(values.copy()) - values
        below = np.zeros(len(values), np.int64)
        # To NumPy a kernel's "long long" is not "long", and mixing them is ten times slower.
        np.add.at(below, self.parents, values[self.children].view(np.int64))
        return self.only(~is_subtotal[self.children]).add_up(below)

    def only(self, roads: Array) -> Hierarchy:
        return Hierarchy(self.children[roads], self.parents[roads])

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


def towards(data: NetworkData, root: int) -> Hierarchy:
    """One tree, with its roads turned towards `root`."""
    order, parents, _ = one_rooted_tree(data, root)
    return Hierarchy(*map(order.take, of_preorder(parents)))


def _refusal(data: NetworkData) -> TrafficError:
    sources, destinations = data.sources, data.destinations
    rooted(data)  # a loop comes first
    again = first_repeat(number_keys(sources)[0]) or 0
    city, first = sources[again], int((sources == sources[again]).argmax())
    roads = " and ".join(
        f"{data.origin.where(road)} (to {quoted(data.labels[destinations[road]])})"
        for road in (first, again)
    )
    advice = _NAME_THE_ROOT
    if first_repeat(number_keys(destinations)[0]) is None:
        advice = f"The roads lead away from the roots, so swap the two ends. {advice}"
    fault = f"city {quoted(data.labels[city])} is the source of two roads, {roads}"
    return TrafficError(data.origin.blame(f"{fault}, but only one can lead to its root. {advice}."))
