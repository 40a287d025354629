"""The peers: C from peers.c, SciPy, higra, navis-fastcore, METIS, NetworkX and plain Python."""

import ctypes
import functools
import os
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np

Arrays = tuple[np.ndarray, np.ndarray, np.ndarray]  # the fans, sources and destinations
BUILD = Path(__file__).parent.parent / "build" / "bench"
SCRATCH = {"dfs": 32, "peel": 16, "peel_prefetching": 20, "count_ends": 4}


@functools.cache
def build(name: str, *flags: str) -> Path:
    BUILD.mkdir(parents=True, exist_ok=True)
    source = Path(__file__).with_suffix(".c")
    compiler = os.environ.get("CC", "cc")
    subprocess.run([compiler, "-O3", *flags, source, "-o", BUILD / name], check=True)
    return BUILD / name


def in_c(name: str, trees: list[Arrays], room: int = 0) -> list[Callable[[], int]]:
    """A call for each tree. Its pointers and its scratch are made beforehand, and not timed.

    The scratch has `room` for so many cities, if that is more than the trees have.
    """
    function = getattr(ctypes.CDLL(build("peers.so", "-shared", "-fPIC")), name)
    function.restype = ctypes.c_int64
    cities = len(trees[0][0])
    scratch = np.empty(SCRATCH[name] * max(cities, room) + 4, np.uint8)
    calls = []
    for arrays in trees:
        pointers = [array.ctypes.data_as(ctypes.c_void_p) for array in (*arrays, scratch)]
        calls.append(functools.partial(function, ctypes.c_int64(cities), *pointers))
    return calls


def with_scipy(fans: np.ndarray, sources: np.ndarray, destinations: np.ndarray) -> int:
    from scipy.sparse import csgraph, csr_array

    graph = csr_array((np.ones(len(sources)), (sources, destinations)), shape=(len(fans),) * 2)
    order, parents = csgraph.breadth_first_order(graph, 0, directed=False)
    # Renumbered in BFS order, the fold runs through its lists in sequence.
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    below, above = fans[order].tolist(), [0, *place[parents[order[1:]]].tolist()]
    total = int(fans.sum())
    for city in range(len(order) - 1, 0, -1):
        if 2 * below[city] >= total:
            return int(order[city])
        below[above[city]] += below[city]
    return 0


def sums_by_higra(parents: np.ndarray, fans: np.ndarray) -> np.ndarray:
    """The leaves must come first, and each city before its parent."""
    import higra

    tree = higra.Tree(parents)
    leaves = fans[: tree.num_leaves()]
    return higra.accumulate_and_add_sequential(tree, fans, leaves, higra.Accumulators.sum)


def with_navis_and_higra(fans: np.ndarray, roads: np.ndarray) -> int:
    """`roads` has a row for each road, as navis-fastcore needs."""
    from navis_fastcore import parents_from_edges

    parents, downwards = parents_from_edges(roads, len(fans))
    has_children = np.zeros(len(fans), bool)
    has_children[parents[downwards[1:]]] = True
    upwards, is_inner = downwards[::-1], has_children[downwards[::-1]]
    order = np.concatenate([upwards[~is_inner], upwards[is_inner]])
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    parents[downwards[0]] = downwards[0]
    below = sums_by_higra(place[parents[order]], fans[order])
    return int(order[(2 * below >= below[-1]).argmax()])


def with_metis(
    fans: np.ndarray, sources: np.ndarray, destinations: np.ndarray, parts: int
) -> Callable[[], object]:
    """A call that gives each city's part. The adjacency is built beforehand, and not timed."""
    import pymetis
    from scipy.sparse import csr_array

    graph = csr_array((np.ones(len(sources)), (sources, destinations)), shape=(len(fans),) * 2)
    graph, kind = graph + graph.T, pymetis.zero_copy_dtype()
    adjacency = pymetis.CSRAdjacency(graph.indptr.astype(kind), graph.indices.astype(kind))
    settings = {"vweights": fans.astype(kind), "options": pymetis.Options(contig=True)}
    return lambda: pymetis.part_graph(parts, adjacency, recursive=False, **settings).vertex_part


def with_python(cities: int, fans: list[int], sources: list[int], destinations: list[int]) -> int:
    adjacent = [[] for _ in range(cities)]
    for source, destination in zip(sources, destinations):  # noqa: B905 (strict is slower)
        adjacent[source].append(destination)
        adjacent[destination].append(source)
    parent, order, stack = [0] * cities, [], [0]
    while stack:
        city = stack.pop()
        order.append(city)
        for neighbour in adjacent[city]:
            if neighbour != parent[city]:
                parent[neighbour] = city
                stack.append(neighbour)
    below, total = list(fans), sum(fans)
    for city in reversed(order):
        if 2 * below[city] >= total:
            break
        below[parent[city]] += below[city]
    return city


if __name__ == "__main__":  # pandas and NetworkX on a table of roads, as a whole process
    import networkx
    import pandas

    graph = networkx.from_pandas_edgelist(pandas.read_csv(sys.argv[1]), "from", "to")
    print(networkx.tree.centroid(graph)[0])
