"""Which cities a view shows first: those where the heavy branches part, as many as fit."""

from collections.abc import Callable, Iterable

from traffic._base.arrays import Array
from traffic._views.folding.fold import Shown, fold
from traffic._views.folding.heavy_paths import NONE, HeavyPaths, heaviest

_BRANCHES, _HEAVY_CITIES = 120, 40  # candidates
# Of all fans. A lighter branch is shown only if its parent is, and a city that is no junction only
# if it has many fans of its own.
_LEAST_BRANCH, _LEAST_OWN = 0.005, 0.02
_TIMES_THE_MEAN = 3

Comparable = Callable[[Array], Array]  # makes a count for each city comparable between trees


def ranked(paths: HeavyPaths, comparable: Comparable) -> list[tuple[int, float]]:
    """The starts of heavy paths, and the heavy cities, each with its share. The heaviest first."""
    totals, own = comparable(paths.start_totals), comparable(paths.fans)
    whole = float(own.sum()) or 1.0
    found = [(city, totals[city] / whole) for city in heaviest(totals, _BRANCHES)]
    many = whole * max(_LEAST_OWN, _TIMES_THE_MEAN / len(own))
    heavy = [city for city in heaviest(own, _HEAVY_CITIES) if own[city] > many]
    found += [(city, own[city] / whole) for city in heavy]
    return sorted(found, key=lambda pair: (-pair[1], paths.depth[pair[0]]))


def chosen(
    paths: HeavyPaths,
    pinned: Iterable[int],
    fits: Callable[[list[Shown]], bool],
    comparable: Comparable = lambda counts: counts,
    with_root: Callable[[int], int] = lambda root: root,
    opens_leaves: bool = True,
    is_full: Callable[[list[Shown]], bool] = lambda roots: False,
) -> set[int]:
    """The pinned cities, and more while the view `fits`. A root brings the city `with_root`.

    Each try costs a fold, so none follows once the view `is_full`.
    """
    wanted, takes_trees = set(pinned), True
    roots = set(map(paths.root_of, wanted))
    for city, share in ranked(paths, comparable):
        parent = int(paths.parent[city])
        if parent == NONE:
            more = {city, with_root(city)}
            takes_trees = takes_trees and fits(fold(paths, wanted | more, opens_leaves))
            if takes_trees:  # once one tree is refused, no lighter one is shown
                wanted |= more
                roots.add(city)
        elif paths.root_of(city) in roots and (share >= _LEAST_BRANCH or parent in wanted | roots):
            more = {city, parent} if paths.start[city] == city else {city}
            view = fold(paths, wanted | more, opens_leaves)
            if fits(view):
                wanted |= more
                if is_full(view):
                    break
    return wanted
