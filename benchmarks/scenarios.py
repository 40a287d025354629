"""`peaks`, beside the ways in which one could find each road's peak without it."""

import sys
from collections.abc import Callable, Iterator
from functools import partial

import higra
import numpy as np
import pandas as pd
from measure import figure, medians, table

from traffic import Network, analyse, peaks

SIZES = [(128, 8768), (10_000, 2048), (1_000_000, 16)]
MOST_BY_HAND = 10_000  # cities; a million vector additions take seconds
Peer = Callable[[], np.ndarray]  # the peak of each city's road up, with the arena at the root


def peers_for(network: Network, parents: np.ndarray, given: object) -> dict[str, Peer]:
    """The roots and orders are made beforehand, and the arena is not searched for."""
    cities, is_inner = len(parents), np.isin(np.arange(len(parents)), parents)
    # higra wants the leaves first and the root last.
    order = np.concatenate([np.flatnonzero(~is_inner), np.flatnonzero(is_inner)[::-1]])
    place = np.argsort(order)
    tree, leaves = higra.Tree(place[parents[order]]), np.count_nonzero(~is_inner)
    steps = list(zip(range(cities - 1, 0, -1), parents[:0:-1].tolist(), strict=True))

    def both_sides(sums: np.ndarray, root: int) -> np.ndarray:
        above = np.abs(sums[root] - sums).max(axis=1)
        return np.array([np.abs(sums).max(axis=1), above])

    def by_hand() -> np.ndarray:
        sums = np.array(np.asarray(given).T, order="C")
        for city, parent in steps:
            sums[parent] += sums[city]
        return both_sides(sums, 0)[0, 1:]

    def with_higra() -> np.ndarray:
        own = np.asarray(given).T[order]
        add = higra.accumulate_and_add_sequential
        return both_sides(add(tree, own, own[:leaves], higra.Accumulators.sum), -1)[0, place[1:]]

    def in_a_loop() -> np.ndarray:
        loads, congestion = np.zeros(cities - 1), np.zeros(cities)
        for fans in np.asarray(given):
            found = analyse(network.with_fans(fans), 0)
            np.maximum(loads, found.road_loads, out=loads)
            np.maximum(congestion, found.city_congestion, out=congestion)
        return loads

    found = {"higra": with_higra, "a loop of `analyse`": in_a_loop}
    return found | {"NumPy": by_hand} if cities <= MOST_BY_HAND else found


def scenarios() -> None:
    def rows() -> Iterator[list[str]]:
        for cities, count in SIZES:
            rng = np.random.default_rng(0)
            parents = np.append(0, rng.integers(0, np.arange(1, cities)))
            network = Network(np.zeros(cities, np.int64), np.arange(1, cities), parents[1:])
            whole = rng.integers(0, 10**5, (count, cities))
            for kind, values in {"whole": whole, "decimals": whole / 1000}.items():
                forms = {"rows": values, "columns": np.asfortranarray(values)}
                for form, given in (forms | {"pandas": pd.DataFrame(values)}).items():
                    others = peers_for(network, parents, given)
                    loads = peaks(network, given, 0).road_loads
                    if not all(np.allclose(peer(), loads) for peer in others.values()):
                        sys.exit("peaks: the answers differ")
                    ms = medians({"ours": partial(peaks, network, given), **others}, 5)
                    ours, best = ms.pop("ours"), min(ms, key=ms.__getitem__)
                    each = figure(1e6 * ours / values.size)
                    yield [
                        f"{cities:,}, {count:,}",
                        kind,
                        form,
                        each,
                        best,
                        f"{ms[best] / ours:.1f}",
                    ]

    header = ["cities, scenarios", "fans", "order", "ns a weight", "fastest peer", "times as fast"]
    table("Peaks", header, rows())
