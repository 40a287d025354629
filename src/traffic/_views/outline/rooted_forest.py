"""A forest hung from its roots, with its totals."""

from __future__ import annotations

import decimal
import functools
from collections.abc import Hashable

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._kernels import passes
from traffic._kernels.preorder import find_arenas
from traffic._model import fixed_point, hierarchy, precision
from traffic._model.forest import grouped, one_rooted_tree, rooted, scaled_by_city
from traffic._model.hierarchy import Hierarchy
from traffic._network.network import Network, data_of
from traffic._results.analysis import measures
from traffic._results.arenas import trees
from traffic._views.folding import figures
from traffic._views.folding.heavy_paths import NONE, HeavyPaths


class RootedForest:
    """Cities go by their places here, which `cities_at` turns into positions in the labels."""

    def __init__(self, network: Network, root: Hashable | None, below: Hashable | None) -> None:
        self.data = data = data_of(network)
        count, self.hangs_from_arenas = len(data.labels), False
        self._order: Array | None = None
        if root is not None:
            city = data.labels.position(root, "root")
            self._order, parents, _ = one_rooted_tree(data, city)
            tree = hierarchy.of_preorder(parents)
        elif found := passes.children_first(count, data.sources, data.destinations):
            tree = Hierarchy(*map(np.asarray, found))
        else:
            order, parents, uplinks = rooted(data)
            self._order, self.hangs_from_arenas = order, True
        self.trees = count - len(data.sources)
        if data.weights.unrounded is not None:
            trees(network)  # raises if one weight takes the digits of the others
        # Rounded weights have a scale for each tree, the same one as in `arenas`.
        has_scales = data.weights.unrounded is not None and self.trees > 1
        self._scales = scaled_by_city(data) if has_scales else None
        fans = data.weights.counts if self._order is None else data.weights.counts[self._order]
        if self._scales:
            fans = self._scales[0].counts[self.cities_at(np.arange(count))]
        if self.hangs_from_arenas:
            found_arenas = find_arenas(fans.copy(), parents, order, self.trees)
            tree = _from_arenas(parents, uplinks, np.asarray(found_arenas[1]))
        self.is_a_branch = below is not None
        if below is not None:
            fans, tree = self._branch(data.labels.position(below, "below"), fans, tree)
        self.paths = HeavyPaths(fans, tree)

    def _branch(self, city: int, fans: Ints, tree: Hierarchy) -> tuple[Ints, Hierarchy]:
        """Keep only this city and those below it."""
        cities = self.cities_at(np.arange(len(fans)))
        is_kept = tree.add_down((cities == city).astype(np.int64)) > 0
        places = (np.cumsum(is_kept) - 1).astype(np.uint32)
        self._order, self.trees, self.hangs_from_arenas = cities[is_kept], 1, False
        return fans[is_kept], Hierarchy(*map(places.take, tree.only(is_kept[tree.parents])))

    def cities_at(self, places: Array) -> Array:
        return places if self._order is None else self._order[places]

    def in_units(self, counts: Array, places: Array | None = None) -> Array:
        """Sums of fans, which belong to these places or else to each in turn."""
        if self._scales is None:
            return self.data.weights.in_units(counts)
        scaled, tree_of = self._scales
        cities = self.cities_at(np.arange(len(counts)) if places is None else places)
        return fixed_point.in_units(
            counts, scaled.places[tree_of[cities]], scaled.bits[tree_of[cities]]
        )

    def own_and_total(self) -> tuple[Array, Array]:
        """Of each place, in the user's units."""
        unrounded, totals = self.data.weights.unrounded, self.in_units(self.paths.total)
        if unrounded is None:
            return self.in_units(self.paths.fans), totals
        own = unrounded[self.cities_at(np.arange(len(totals)))]
        return own.astype(float), precision.refined(totals, self.paths.total, own, self.paths.tree)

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
        return ends if self._order is None else [int((self._order == end).argmax()) for end in ends]

    def leads_away(self) -> bool:
        """Whether the roads would lead to the roots, with their ends swapped."""
        data = self.data
        return passes.children_first(len(data.labels), data.destinations, data.sources) is not None

    @functools.cached_property
    def _arenas(self) -> dict[int, int] | Array:
        """By root. Of several best cities, it is the first in the labels."""
        best = np.flatnonzero(self.paths.is_best)
        if self.trees == 1:
            root = self.paths.root_of(best[0])
            return {root: best[self.cities_at(best).argmin()]}
        roots = self.paths.tree.pass_down(np.arange(len(self.paths.fans), dtype=np.int64))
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
        by_label = np.argsort(self.cities_at(np.arange(count)), kind="stable")
        by_weight = by_label[np.argsort(-totals[by_label], kind="stable")]
        starts, ranks = grouped(np.minimum(paths.parent[by_weight], count), count + 1)
        sisters = by_weight[ranks]  # each city's children stand together, and the roots come last
        sizes = paths.cities[sisters].astype(np.int64)
        before = np.append(0, np.cumsum(sizes))
        offsets = np.empty(count, np.int64)  # from the parent's row
        offsets[sisters] = before[:-1] - before[starts[:-1]].repeat(np.diff(starts))
        rows = np.empty(count, np.int64)
        rows[paths.tree.add_down(offsets) + paths.depth] = np.arange(count)
        return rows


def _from_arenas(parents: Array, uplinks: Ints, arenas: Ints) -> Hierarchy:
    """The roads between each tree's first city and its arena are turned round."""
    children = np.flatnonzero(uplinks >= 0)[::-1].astype(np.uint32)
    tree = Hierarchy(children, parents.take(children))
    has_arena = np.zeros(len(parents), np.int64)
    has_arena[arenas] = 1
    is_turned = (tree.add_up(has_arena) > 0).take(children)
    kept, turned = tree.only(~is_turned), tree.only(is_turned)
    return Hierarchy(
        np.append(kept.children, turned.parents[::-1]),
        np.append(kept.parents, turned.children[::-1]),
    )
