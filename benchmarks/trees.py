"""The benchmark's trees: those of `generate`, and two that are numbered as real networks are."""

import math

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from traffic import Network
from traffic.judge import generate

REACH = 20  # in an upstream-first tree, a row's parent is at most so many rows later


def raster(cities: int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """A random spanning tree of a grid, with ids row by row and a road from each cell in turn."""
    cells, width = np.arange(cities), math.isqrt(cities)
    left = cells[:-1][cells[1:] % width != 0]
    ends = np.append(left, cells[:-width]), np.append(left + 1, cells[width:])
    grid = sparse.csr_array((1 + rng.random(len(ends[0])), ends), shape=(cities, cities))
    outlet = rng.integers(cities)
    _, parents = csgraph.breadth_first_order(csgraph.minimum_spanning_tree(grid), outlet, False)
    return np.delete(cells, outlet), np.delete(parents, outlet)


def upstream_first(cities: int, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """A long thin tree whose rows come before their parents' rows."""
    rows = np.arange(cities - 1)
    return rows, np.minimum(rows + rng.integers(1, REACH + 1, cities - 1), cities - 1)


OWN_SHAPES = {"raster": raster, "upstream first": upstream_first}


def tree(shape: str, cities: int, seed: int = 0) -> Network:
    if shape not in OWN_SHAPES:
        return generate(shape, cities, seed)
    roads = OWN_SHAPES[shape](cities, np.random.default_rng(seed))
    return Network(generate("line", cities, seed).fans, *roads)
