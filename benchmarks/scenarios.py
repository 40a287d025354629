"""`peaks`, beside the ways in which one could find each road's peak without it."""

import gc
import sys
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from unittest import mock

import higra
import numba
import numpy as np
import pandas as pd
import polars as pl
from measure import figure, medians, table

from traffic import Network, peaks
from traffic._kernels.peaks import BUILDS

SIZES = [(128, 8768), (10_000, 2048), (1_000_000, 16)]
MOST_BY_HAND = 10_000  # cities; a million vector additions take seconds
BUILD = BUILDS[:2][-1]  # not AVX-512, which many machines lack
Peer = Callable[[], np.ndarray]  # the peak of each city's road up, with the arena at the root


@numba.njit(fastmath=True)
def row_by_row(rows: np.ndarray, parents: np.ndarray) -> np.ndarray:
    """The peaks below and above each city. It checks nothing, and floats are not exact."""
    found, sums = np.zeros((2, len(parents)), rows.dtype), np.empty(len(parents), rows.dtype)
    for row in range(len(rows)):
        for city in range(len(parents)):
            sums[city] = rows[row, city]
        for city in range(len(parents) - 1, 0, -1):
            sums[parents[city]] += sums[city]
        total = sums[0]
        for city in range(len(parents)):
            found[0, city] = max(found[0, city], abs(sums[city]))
            found[1, city] = max(found[1, city], abs(total - sums[city]))
    return found


@numba.njit(fastmath=True)
def in_batches(rows: np.ndarray, parents: np.ndarray) -> np.ndarray:
    """The same, with 64 scenarios side by side, which suits a table that is stored by columns."""
    found = np.zeros((2, len(parents)), rows.dtype)
    sums = np.empty((len(parents), min(len(rows), 64)), rows.dtype)
    for start in range(0, len(rows), 64):
        lanes = min(len(rows) - start, 64)
        for city in range(len(parents)):
            given, own = rows[start : start + lanes, city], sums[city]
            for lane in range(lanes):
                own[lane] = given[lane]
        for city in range(len(parents) - 1, 0, -1):
            own, parent = sums[city], sums[parents[city]]
            for lane in range(lanes):
                parent[lane] += own[lane]
        for city in range(len(parents)):
            own, totals, below, above = sums[city], sums[0], found[0, city], found[1, city]
            for lane in range(lanes):
                below, above = max(below, abs(own[lane])), max(above, abs(totals[lane] - own[lane]))
            found[0, city], found[1, city] = below, above
    return found


def peers_for(parents: np.ndarray, given: object) -> dict[str, Peer]:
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

    found = {"higra": with_higra}
    found["Numba"] = lambda: row_by_row(np.asarray(given), parents.astype(np.uint32))[0, 1:]
    found["Numba, in batches"] = lambda: in_batches(np.asarray(given), parents.astype(np.uint32))[
        0, 1:
    ]
    return found | {"NumPy": by_hand} if cities <= MOST_BY_HAND else found


def scenarios() -> None:
    def rows() -> Iterator[list[str]]:
        for cities, count in SIZES:
            rng = np.random.default_rng(0)
            parents = np.append(0, rng.integers(0, np.arange(1, cities)))
            network = Network(np.zeros(cities, np.int64), np.arange(1, cities), parents[1:])
            whole = rng.integers(0, 10**5, (count, cities))
            kinds = {"whole": whole, "decimals": whole / 1000, "long floats": whole / 7}
            for kind, values in kinds.items():
                for form, given in {"rows": values, "columns": np.asfortranarray(values)}.items():
                    yield [f"{cities:,}, {count:,}", kind, form, *ratios(network, parents, given)]

    header = ["cities, scenarios", "fans", "order", "ns a weight"]
    header += [f"times as fast as {peer}" for peer in ("NumPy or higra", "Numba")]
    table(f"Peaks, with {BUILD}", header, rows())


def ratios(network: Network, parents: np.ndarray, given: np.ndarray) -> list[str]:
    others, loads = peers_for(parents, given), peaks(network, given, 0).road_loads
    if not all(np.allclose(peer(), loads) for peer in others.values()):
        sys.exit("peaks: the answers differ")
    with mock.patch("traffic._results.peaks.BUILDS", [BUILD]):
        ms = medians({"ours": partial(peaks, network, given), **others}, 7)
    ours, compiled = ms.pop("ours"), min(ms.pop("Numba"), ms.pop("Numba, in batches"))
    leads = (f"{each / ours:.1f}" for each in (min(ms.values()), compiled))
    return [figure(1e6 * ours / given.size), *leads]


def frames() -> None:
    """800 scenarios of 20,000 cities, beside the time that their library needs to give them."""
    rng, cities = np.random.default_rng(0), np.arange(1, 20_000)
    network = Network(np.zeros(20_000, np.int64), cities, rng.integers(0, cities))
    values = rng.integers(0, 10**5, (800, 20_000)) / 100
    polars = pl.DataFrame(values, list(map(str, range(20_000))))
    singles = polars.cast(pl.Float32).with_columns(pl.lit(1).alias("0"))
    mixed = pd.DataFrame(values, dtype="f4")
    mixed[0] = 1
    apart = pd.DataFrame({city: values[:, city].copy() for city in range(20_000)}, copy=False)
    arrow = polars.to_arrow()
    kinds = {
        "Polars": (polars, polars.get_columns),
        "Polars, float32 and one int": (singles, singles.get_columns),
        "pandas, float32 and one int": (mixed, lambda: (each for _, each in mixed.items())),
        "pandas, as from read_csv": (apart, lambda: (each for _, each in apart.items())),
        "Arrow": (arrow, lambda: arrow.columns),
    }

    def row(name: str, frame: object, columns: Callable[[], Iterable[pd.Series]]) -> list[str]:
        calls = {
            "frame": partial(peaks, network, frame),
            "columns": lambda: [each.to_numpy() for each in columns()],
            "array": partial(peaks, network, values),
        }
        ms = medians(calls, 9)
        beyond = (ms["frame"] - ms["columns"]) / ms["array"]
        return [name, *map(figure, ms.values()), f"{beyond:.1f}"]

    gc.freeze()  # or else a collection of all these frames falls on one call or on another
    header = [
        "frame",
        "ms",
        "only its columns, ms",
        "an array, ms",
        "beyond its columns, in arrays",
    ]
    table("Frames", header, (row(name, *each) for name, each in kinds.items()))
    gc.unfreeze()
