"""A forest hung from its roots, and the passes over it."""

from __future__ import annotations

import functools

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._base.errors import TrafficError, quoted
from traffic._kernels import passes, rooting
from traffic._model.data import NetworkData
from traffic._model.numbering import first_repeat, number_keys
from traffic._solver import locate
from traffic._solver.diagnose import refuse, search

_NAME_THE_ROOT = (
    "For the totals of one tree whichever way its roads lead, use subtrees(network, root=CITY), "
    "or explain --arena CITY --table subtrees on the command line"
)


class Rooted:
    """Each city goes by its *place*. Make one with `in_preorder` or `of_roads`."""

    order: Array | None = None  # the city at each place, if the two differ
    parents: Array  # only in a preorder: the place of each parent. A root has its own.
    uplinks: Ints  # only in a preorder: the number of each road to a parent. A root has -1.

    @classmethod
    def in_preorder(cls, parents: Array) -> Rooted:
        """Or in any other order in which a parent stands before its children."""
        forest = cls()
        forest.parents = parents
        return forest

    @classmethod
    def of_roads(cls, children: Array, parents: Array, order: Array | None = None) -> Rooted:
        forest = cls()
        forest.roads, forest.order = (np.asarray(children), np.asarray(parents)), order
        return forest

    @functools.cached_property
    def roads(self) -> tuple[Array, Array]:
        """Their lower and their upper ends. A city's road comes after those of its children."""
        children = np.arange(len(self.parents) - 1, 0, -1, dtype=np.uint32)
        parents = self.parents[:0:-1].copy()
        is_a_road = children != parents
        return (children, parents) if is_a_road.all() else (children[is_a_road], parents[is_a_road])

    def cities_at(self, places: Array) -> Array:
        return places if self.order is None else self.order[places]

    @property
    def cities(self) -> Array:
        """Only in a preorder: the city at each place."""
        return np.arange(len(self.parents)) if self.order is None else self.order

    def by_place(self, by_city: Array) -> Array:
        return by_city if self.order is None else by_city[self.order]

    def by_city(self, by_place: Array) -> Array:
        moved = np.empty_like(by_place)
        moved[... if self.order is None else self.order] = by_place
        return moved

    def by_road(self, by_place: Array) -> Array:
        """Each city's value, moved to the road to its parent."""
        moved = np.empty(self.uplinks.max() + 2, by_place.dtype)
        moved[self.uplinks] = by_place  # the roots' go to the spare place at the end
        return moved[:-1]

    def only(self, is_kept: Array) -> Rooted:
        """With only the roads up from these places."""
        children, parents = self.roads
        return Rooted.of_roads(children[kept := is_kept[children]], parents[kept], self.order)

    def add_up(self, values: Ints) -> Ints:
        """In place, each city's value becomes the sum of its own and of all those below it."""
        passes.add_up(values, *self.roads)
        return values

    def add_down(self, values: Ints) -> Ints:
        """In place, each city's value becomes the sum of its own and of all those above it."""
        passes.add_down(values, *self.roads)
        return values

    def pass_down(self, values: Ints) -> Ints:
        """In place, each city's value becomes that of its root."""
        passes.pass_down(values, *self.roads)
        return values

    def sums_below(self, values: Ints, is_subtotal: Array) -> Ints:
        """The sum of all that is below each city. A subtotal stands for all below its own city."""
        children, parents = self.roads
        if not is_subtotal.take(parents).any():
            return self.add_up(values.copy()) - values
        below = np.zeros(len(values), np.int64)
        # To NumPy a kernel's "long long" is not "long", and mixing them is ten times slower.
        np.add.at(below, parents, values[children].view(np.int64))
        return self.only(~is_subtotal).add_up(below)


def rooted(data: NetworkData, root: int = 0) -> Rooted:
    """In preorder, tree by tree. Raises NotATreeError if the roads close a loop."""
    cities, found = len(data.labels), None
    if cities >= locate.PEEL_FROM:
        found = rooting.rooted(cities, data.sources, data.destinations, root)
    found = found or search(data.sources, data.destinations, data.wording, root).rooted()
    forest = Rooted()
    forest.order, forest.parents, forest.uplinks = map(np.asarray, found)
    return forest


def one_tree(data: NetworkData, root: int) -> Rooted:
    """In preorder. Raises NotATreeError unless the network is one tree."""
    if len(data.sources) != len(data.labels) - 1:
        refuse(data.columns, data.wording, has_arena=True)
    return rooted(data, root)


def leading_up(count: int, sources: Ints, destinations: Ints) -> Rooted | None:
    """The forest of so many cities, if each road leads from its source towards a root."""
    found = passes.children_first(count, sources, destinations)
    return found and Rooted.of_roads(*map(np.asarray, found))


def as_given(data: NetworkData) -> Rooted:
    """The same, with an error that says why not."""
    if forest := leading_up(len(data.labels), data.sources, data.destinations):
        return forest
    raise _refusal(data)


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
