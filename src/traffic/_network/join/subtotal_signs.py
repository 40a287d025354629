"""Whether weights look like subtotals, when the user has not said.

Among subtotals, a city's parent is its heaviest neighbour, unless all are lighter than it. So the
direction of the roads does not matter. A junction is a city with two or more children with fans.
"""

from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._base.errors import note
from traffic._network.join.columns import Column
from traffic._network.model.data import NetworkData
from traffic._network.model.weights import Rows

ROUNDING = 0.001  # the share by which rounded subtotals may fall short
WAY_OUT = "(in Python, subtotals=True or False)"
_LEAST_JUNCTIONS = 5
_FITS_FOR_A_MISFIT = 9
# What is left of a subtotal is the city's own weight. It is about a leaf's, or a small share.
_LEAVES_IN_A_REST, _SHARE_OF_A_REST = 2, 0.01
_SAMPLE = 2000  # roads


class _Evidence(NamedTuple):
    junctions: int  # that weigh as much as their children
    fits: int  # those of them that weigh little more
    too_light: int  # cities that weigh less than their children
    extra_roots: int  # cities that are heavier than all their neighbours, beyond one in each tree


def note_if_likely(data: NetworkData, fans: Rows, ids: Column, owners: Ints) -> None:
    counts, sources, destinations = data.weights.counts, data.sources, data.destinations
    if len(sources) < 2 * _LEAST_JUNCTIONS:
        return
    if data.path_separator:  # a path with no fans is only a step on the way to others
        roads = np.flatnonzero(counts[destinations])
        sources, destinations = sources[roads], destinations[roads]
    if len(sources) > 2 * _SAMPLE and _sample_rules_out(counts, sources, destinations):
        return
    has_weight = fans.has_weight(owners, len(counts))
    if not has_weight.all():
        sources, destinations = _without_a_blank_root(has_weight, sources, destinations)
    if _has_many_roots(counts, sources, destinations):
        return
    found = _evidence(counts, sources, destinations)
    misfits = max(found.junctions - found.fits, found.too_light, found.extra_roots)
    if found.fits >= max(_LEAST_JUNCTIONS, _FITS_FOR_A_MISFIT * misfits):
        fault = (
            f"the weights look like subtotals, since {found.fits:,} of "
            f"{found.junctions + found.too_light:,} junctions weigh as much as all their branches. "
            "They are read as the cities' own fans. If each includes all below it, pass "
            f"--subtotals, and if not, pass --no-subtotals {WAY_OUT}"
        )
        note(ids.origin.blame(fault))


def _without_a_blank_root(
    has_weight: Array, sources: Ints, destinations: Ints
) -> tuple[Ints, Ints]:
    """Subtotals often leave out the grand total. Several blank cities in a row are a trunk."""
    roads = np.bincount(np.concatenate([sources, destinations]), minlength=len(has_weight))
    blanks = np.flatnonzero(~has_weight & (roads > 1))
    if len(blanks) != 1:
        return sources, destinations
    kept = (sources != blanks[0]) & (destinations != blanks[0])
    return sources[kept], destinations[kept]


def _has_many_roots(counts: Ints, sources: Ints, destinations: Ints) -> bool:
    """A quick way to rule subtotals out, since each junction takes two roads or more."""
    is_root, growth = np.zeros(len(counts), bool), counts[destinations] - counts[sources]
    is_root[sources] = is_root[destinations] = True
    trees = np.count_nonzero(is_root) - len(sources)
    is_root[sources[growth >= 0]] = is_root[destinations[growth <= 0]] = False
    return bool(_FITS_FOR_A_MISFIT * (np.count_nonzero(is_root) - trees) > len(sources) / 2)


def _sample_rules_out(counts: Ints, sources: Ints, destinations: Ints) -> bool:
    """It has the first roads, which show hubs, and all the roads of one city in 256."""
    is_taken = (sources.astype(np.uint8) == 0) | (destinations.astype(np.uint8) == 0)
    is_taken[:_SAMPLE] = True
    roads = np.flatnonzero(is_taken)[: 10 * _SAMPLE]
    cities, ends = np.unique([sources[roads], destinations[roads]], return_inverse=True)
    found = _evidence(counts[cities], *ends.reshape(2, -1))
    return found.too_light > found.junctions  # more roads could not make a light city fit


def _evidence(counts: Ints, sources: Array, destinations: Array) -> _Evidence:
    if not len(sources):
        return _Evidence(0, 0, 0, 0)
    weights, count = counts.astype(np.float64), len(counts)
    cities = np.concatenate([sources, destinations])
    neighbours = weights[np.concatenate([destinations, sources])]
    parents = np.zeros(count)  # their weights
    np.maximum.at(parents, cities, neighbours)
    parents[parents < weights] = 0
    children = np.bincount(cities, neighbours > 0, count) - (parents > 0)
    below = np.bincount(cities, neighbours, count) - parents

    is_heavy_enough = weights >= (1 - ROUNDING) * below
    is_junction = is_heavy_enough & (children >= 2)
    heaviest_leaf = weights[(children == 0) & (parents > 0)].max(initial=0)
    usual_rest = np.maximum(_LEAVES_IN_A_REST * heaviest_leaf, _SHARE_OF_A_REST * weights)
    has_road = np.bincount(cities, minlength=count) > 0
    roots, trees = has_road & (weights > 0) & (parents == 0), has_road.sum() - len(sources)
    return _Evidence(
        junctions=int(is_junction.sum()),
        fits=int((is_junction & (weights - below <= usual_rest)).sum()),
        too_light=int((~is_heavy_enough).sum()),
        extra_roots=int(roots.sum() - trees),
    )
