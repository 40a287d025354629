"""The totals of a forest, as an outline gives them."""

from __future__ import annotations

import decimal
import functools
from collections.abc import Hashable

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._base.errors import TrafficError
from traffic._model import fixed_point, precision
from traffic._model.data import NetworkData
from traffic._model.forest import grouped, scaled_by_city
from traffic._model.rooted import Rooted, leading_up, one_tree, rooted
from traffic._network.network import Network, data_of
from traffic._results.analysis import measures
from traffic._results.arenas import ForestAnalysis, trees
from traffic._views.folding import figures
from traffic._views.folding.heavy_paths import NONE, HeavyPaths


class Totals:
    """Cities go by their places in `tree`."""

    def __init__(self, network: Network, root: Hashable | None, below: Hashable | None) -> None:
        self.data = data = data_of(network)
        self.trees = len(data.labels) - len(data.sources)
        tree = None if root is None else one_tree(data, data.position(root, "root"))
        tree = tree or _by_direction(data, must_be_clear=below is not None)
        self.hangs_from_arenas = tree is None
        if tree is None:
            arenas = ForestAnalysis(network)
            tree = _from_arenas(arenas.rooted, arenas.arenas)
        elif data.weights.unrounded is not None:
            trees(network)  # raises if one weight takes the digits of the others
        # Rounded weights have a scale for each tree, the same one as in `arenas`.
        has_scales = data.weights.unrounded is not None and self.trees > 1
        self._scales = scaled_by_city(data) if has_scales else None
        self.is_a_branch = below is not None
        if below is not None:
            tree = _branch(tree, data.position(below, "below"), len(data.labels))
            self.trees, self.hangs_from_arenas = 1, False
        counts = self._scales[0].counts if self._scales else data.weights.counts
        self.tree, self.paths = tree, HeavyPaths(tree.by_place(counts), tree)

    def in_units(self, counts: Array, places: Array | None = None) -> Array:
        """Sums of fans, which belong to these places or else to each in turn."""
        if self._scales is None:
            return self.data.weights.in_units(counts)
        scaled, tree_of = self._scales
        cities = self.tree.cities_at(np.arange(len(counts)) if places is None else places)
        return fixed_point.in_units(
            counts, scaled.places[tree_of[cities]], scaled.bits[tree_of[cities]]
        )

    def own_and_total(self) -> tuple[Array, Array]:
        """Of each place, in the user's units."""
        unrounded, totals = self.data.weights.unrounded, self.in_units(self.paths.total)
        if unrounded is None:
            return self.in_units(self.paths.fans), totals
        own = unrounded[self.tree.cities_at(np.arange(len(totals)))]
        return own.astype(float), precision.refined(totals, self.paths.total, own, self.tree)

    def comparable(self, counts: Array) -> Array:
        """A sum for each place, in a form that can be compared between trees."""
        return counts if self._scales is None else self.in_units(counts)

    def exactly(self, count: int, place: int) -> decimal.Decimal:
        """One sum, which belongs to this place."""
        if self._scales is None:
            return figures.exactly(self.data.weights, count)
        return decimal.Decimal(float(self.in_units(np.array([count]), np.array([place]))[0]))

    @functools.cached_property
    def whole(self) -> decimal.Decimal:
        """The fans of all trees."""
        if self._scales is None:
            return self.exactly(self.paths.fans.sum(), 0)
        return decimal.Decimal(float(self.in_units(self.paths.fans).sum()))

    def arena_of(self, root: int) -> int:
        return root if self.hangs_from_arenas else int(self._arenas[root])

    def congestion_of(self, root: int) -> int:
        paths, arena = self.paths, self.arena_of(root)
        below = 0 if paths.heavy[arena] == NONE else paths.total[paths.heavy[arena]]
        return int(max(below, paths.total[root] - paths.total[arena]))

    def busiest_ends(self) -> list[int]:
        """Of the road that `analyse` gives, if the network is one tree."""
        data = self.data
        if self.trees > 1 or self.is_a_branch or not len(data.sources):
            return []
        road = measures(data).busiest_road
        ends = [int(data.sources[road]), int(data.destinations[road])]
        order = self.tree.order
        return ends if order is None else [int((order == end).argmax()) for end in ends]

    @functools.cached_property
    def _arenas(self) -> dict[int, int] | Array:
        """By root. Of several best cities, it is the first in the labels."""
        best = np.flatnonzero(self.paths.is_best)
        if self.trees == 1:
            root = self.paths.root_of(best[0])
            return {root: best[self.tree.cities_at(best).argmin()]}
        roots = self.tree.pass_down(np.arange(len(self.paths.fans), dtype=np.int64))
        roots[roots[best[::-1]]] = best[::-1]  # a forest's places are those of its labels
        return roots

    def rows(self, depth: int | None, top: int | None) -> Ints:
        """A city before its branches, and the heaviest branch first."""
        totals = self.comparable(self.paths.total)
        rows = self._in_preorder(totals)
        if depth is not None:
            rows = rows[self.paths.depth[rows] <= min(depth, NONE)]
        if top is not None:  # a parent is no lighter than its child, and stands before it
            rows = rows[np.sort(np.argsort(-totals[rows], kind="stable")[: min(top, NONE)])]
        return rows

    def _in_preorder(self, totals: Array) -> Ints:
        paths, count = self.paths, len(totals)
        by_label = np.argsort(self.tree.cities_at(np.arange(count)), kind="stable")
        by_weight = by_label[np.argsort(-totals[by_label], kind="stable")]
        starts, ranks = grouped(np.minimum(paths.parent[by_weight], count), count + 1)
        sisters = by_weight[ranks]  # each city's children stand together, and the roots come last
        sizes = paths.cities[sisters].astype(np.int64)
        before = np.append(0, np.cumsum(sizes))
        offsets = np.empty(count, np.int64)  # from the parent's row
        offsets[sisters] = before[:-1] - before[starts[:-1]].repeat(np.diff(starts))
        rows = np.empty(count, np.int64)
        rows[self.tree.add_down(offsets) + paths.depth] = np.arange(count)
        return rows


def _by_direction(data: NetworkData, must_be_clear: bool) -> Rooted | None:
    """The trees, if all roads lead towards their roots, or else all away from them."""
    count, ends = len(data.labels), (data.sources, data.destinations)
    towards = leading_up(count, *ends)
    if towards and (data.is_hierarchy or data.had_subtotals or not must_be_clear):
        return towards
    away = leading_up(count, *ends[::-1])
    if must_be_clear and len(data.sources) and bool(towards) == bool(away):
        rooted(data)  # a loop comes first
        cause = "form a line, whose root may be at either end" if away else "have no direction"
        raise TrafficError(
            f"the roads {cause}, so it is not known what is below a city. Name the root with "
            "--root (in Python, root=)"
        )
    return towards or away


def _branch(tree: Rooted, city: int, count: int) -> Rooted:
    """Only this city and those below it."""
    cities = tree.cities_at(np.arange(count))
    is_kept = tree.add_down((cities == city).astype(np.int64)) > 0
    places = (np.cumsum(is_kept) - 1).astype(np.uint32)
    children, parents = tree.only(is_kept & (cities != city)).roads
    return Rooted.of_roads(places[children], places[parents], cities[is_kept])


def _from_arenas(forest: Rooted, arenas: Ints) -> Rooted:
    """The roads between each tree's first city and its arena are turned round."""
    has_arena = np.zeros(len(forest.parents), np.int64)
    has_arena[arenas] = 1
    is_turned = forest.add_up(has_arena) > 0
    (children, parents), (lower, upper) = (
        forest.only(~is_turned).roads,
        forest.only(is_turned).roads,
    )
    return Rooted.of_roads(
        np.append(children, upper[::-1]), np.append(parents, lower[::-1]), forest.order
    )
