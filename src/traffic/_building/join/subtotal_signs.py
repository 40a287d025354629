"""Signs that the weights of parents or roads are subtotals, or that a city is a total.

Among subtotals, a city's parent is its heaviest neighbour, unless all are lighter than it. So the
direction of the roads does not matter. A junction is a city with two or more children with fans.
"""

import re
from typing import NamedTuple

import numpy as np

from traffic._base import total_words
from traffic._base.arrays import Array, Ints, first_true
from traffic._base.spelling import AS_WRITTEN
from traffic._building.join.columns import Column
from traffic._model.data import NetworkData
from traffic._model.labels import IntLabels
from traffic._model.weights import Rows

SAY_WHICH = "Pass --subtotals or --no-subtotals (in Python, subtotals=True or False)"
_ROUNDING = 0.001  # the share by which rounded subtotals may fall short
_LEAST_JUNCTIONS = 5
_FITS_FOR_A_MISFIT = 9
# What is left of a subtotal is the city's own weight. It is about a leaf's, or a small share.
_LEAVES_IN_A_REST, _SHARE_OF_A_REST = 2, 0.01
_SAMPLE = 2000  # roads
_HEAVIEST = 50  # cities


class _Evidence(NamedTuple):
    junctions: int  # that weigh as much as their children
    fits: int  # those of them that weigh little more
    exact: int  # those of them that weigh no more
    example: int  # one of those
    too_light: int  # cities that weigh less than their children
    extra_roots: int  # cities that are heavier than all their neighbours, beyond one in each tree


def refuse_doubts(
    data: NetworkData,
    fans: Rows,
    ids: Column,
    owners: Ints,
    are_subtotals: bool | None,
    as_written: bool,
) -> None:
    """Row `i` of `ids` and `fans` belongs to the city `owners[i]`."""
    if are_subtotals is None and (city := _subtotal(data, fans, owners)) is not None:
        raise ids.origin.error(may_be_subtotals(ids.says(first_true(owners == city) or 0)))
    if (city := _total(data, bool(are_subtotals), as_written)) is not None:
        cure = f"or if it is a city, {AS_WRITTEN}" if are_subtotals else "or pass --no-subtotals"
        raise ids.doubt(
            first_true(owners == city) or 0,
            f"which may be the sum of other rows. --subtotals drops such rows only among paths, so "
            f"remove it, {cure}",
        )


def may_be_subtotals(says: str) -> str:
    return f"{says}, whose weight may be a subtotal that includes all below it. {SAY_WHICH}"


def _total(data: NetworkData, lead_to_roots: bool, as_written: bool) -> int | None:
    """A heavy leaf that is called Total, or Ely Total beside Ely."""
    counts, sources, destinations = data.weights.counts, data.sources, data.destinations
    if isinstance(data.labels, IntLabels):
        return None
    heaviest = np.flatnonzero(counts > counts.max() // 4)[:_HEAVIEST]
    for city, label in zip(heaviest.tolist(), data.labels.take(heaviest), strict=True):
        if not (isinstance(label, str) and re.fullmatch(total_words.HAS_A_WORD, label)):
            continue
        above, below = destinations[sources == city], sources[destinations == city]
        if len(above) + len(below) != 1 or (len(below) and (lead_to_roots or data.is_hierarchy)):
            continue
        parent = np.append(above, below)[0]
        sisters = np.append(sources[destinations == parent], destinations[sources == parent])
        family = map(str, data.labels.take(np.append(sisters, parent)))
        is_named = re.fullmatch(total_words.TOTAL, label) or any(
            name in total_words.groups_in(label) for name in family
        )
        sums = counts[sources[destinations == parent]].sum(), counts.sum()
        if 2 * int(counts[city]) in sums or (is_named and not as_written):
            return int(city)
    return None


def _subtotal(data: NetworkData, fans: Rows, owners: Ints) -> int | None:
    """A city that shows the weights to be subtotals."""
    counts, sources, destinations = data.weights.counts, data.sources, data.destinations
    if len(sources) < 2:
        return None
    if data.is_hierarchy and fans.blank is not None and (root := _grand_total(data)) is not None:
        return root
    if len(sources) > 2 * _SAMPLE and _sample_rules_out(counts, sources, destinations):
        return None
    has_weight = fans.has_weight(owners, len(counts))
    if not has_weight.all():
        sources, destinations = _without_a_blank_root(has_weight, sources, destinations)
    if _has_many_roots(counts, sources, destinations):
        return None
    found = _evidence(counts, sources, destinations)
    misfits = max(found.too_light, found.extra_roots)
    if data.is_hierarchy:
        misfits = max(misfits, int(np.count_nonzero(counts[sources] > counts[destinations])))
    too_heavy = found.junctions - found.fits
    many_fit = found.fits >= max(_LEAST_JUNCTIONS, _FITS_FOR_A_MISFIT * max(misfits, too_heavy))
    return found.example if many_fit or found.exact >= max(1, 2 * misfits) else None


def _grand_total(data: NetworkData) -> int | None:
    """A root that is the sum of all leaves, with blanks between."""
    counts = data.weights.counts
    root = int(counts.argmax())
    if 2 * int(counts[root]) != counts.sum() or np.count_nonzero(counts) < 3:
        return None
    is_alone = (data.destinations[counts[data.destinations] > 0] == root).all()
    return root if is_alone and root not in data.sources else None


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
        return _Evidence(0, 0, 0, 0, 0, 0)
    weights, count = counts.astype(np.float64), len(counts)
    cities = np.concatenate([sources, destinations])
    neighbours = weights[np.concatenate([destinations, sources])]
    parents = np.zeros(count)  # their weights
    np.maximum.at(parents, cities, neighbours)
    parents[parents < weights] = 0
    children = np.bincount(cities, neighbours > 0, count) - (parents > 0)
    below = np.bincount(cities, neighbours, count) - parents

    is_heavy_enough = weights >= (1 - _ROUNDING) * below
    is_junction = is_heavy_enough & (children >= 2)
    heaviest_leaf = weights[(children == 0) & (parents > 0)].max(initial=0)
    usual_rest = np.maximum(_LEAVES_IN_A_REST * heaviest_leaf, _SHARE_OF_A_REST * weights)
    has_road = np.bincount(cities, minlength=count) > 0
    roots, trees = has_road & (weights > 0) & (parents == 0), has_road.sum() - len(sources)
    is_exact = is_junction & np.isclose(weights, below, rtol=1e-9, atol=0)
    return _Evidence(
        junctions=int(is_junction.sum()),
        fits=int((is_junction & (weights - below <= usual_rest)).sum()),
        exact=int(is_exact.sum()),
        example=int((is_exact if is_exact.any() else is_junction).argmax()),
        too_light=int((~is_heavy_enough).sum()),
        extra_roots=int(roots.sum() - trees),
    )
