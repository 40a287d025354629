"""LocateCentre and analyse on numbered cities."""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from unittest import mock

import charts
import numpy as np
import peers
import trees
from measure import Contest, figure, medians, scratch_bytes, table, versus

from traffic import LocateCentre, Network, analyse, arenas
from traffic._solver import locate
from traffic.judge import generate

N = 1_000_000
SHAPES = ["line", "random-parent", "uniform-random", "path", "caterpillar", "binary", "star"]
SWEPT_SHAPES = ["random-parent", "path", "binary", *trees.OWN_SHAPES, "star"]
SIZES = [100, 1000, 10_000, 40_000, 100_000, 300_000, N, 3 * N, 10 * N]
C_PEERS = {"dfs": "C DFS", "peel": "C peel", "peel_prefetching": "C peel, prefetching"}
CITIES_A_ROUND = 400_000  # small trees take turns, so that the processor learns none of them


def arrays(network: Network) -> peers.Arrays:
    return network.fans, network.sources, network.destinations


def ours(network: Network) -> Callable[[], int]:
    return partial(LocateCentre, len(network.labels), *arrays(network))


def check(name: str, call: Callable[[], int], network: Network) -> None:
    if (city := call()) not in analyse(network).best_cities:
        sys.exit(f"{name} gives city {city}, which is not a best one")


def against_c(networks: list[Network]) -> charts.Times:
    """The median milliseconds for one tree."""
    solvers = {name: peers.in_c(name, list(map(arrays, networks))) for name in C_PEERS}
    solvers["ours"] = list(map(ours, networks))
    for name, calls in solvers.items():
        for call, network in zip(calls, networks, strict=True):
            check(name, call, network)
    rounds = 41 if len(networks[0].labels) <= N else 9
    ms = medians({name: partial(run_all, calls) for name, calls in solvers.items()}, rounds)
    return {name: time / len(networks) for name, time in ms.items()}


def run_all(calls: list[Callable[[], object]]) -> None:
    for call in calls:
        call()


def a_round_of(shape: str, cities: int) -> list[Network]:
    count = min(max(CITIES_A_ROUND // cities, 1), 200)
    return [trees.tree(shape, cities, seed) for seed in range(count)]


@cache
def generated_against_c(shape: str, cities: int) -> charts.Times:
    return against_c(a_round_of(shape, cities))


def times_as_fast(ms: charts.Times) -> str:
    return f"{min(ms[peer] for peer in C_PEERS) / ms['ours']:.2f}"


def c_table(title: str, results: dict[str, charts.Times]) -> None:
    times = [f"{name}, ms" for name in ("ours", *C_PEERS.values())]
    rows = (
        [case, *(figure(ms[name]) for name in ("ours", *C_PEERS)), times_as_fast(ms)]
        for case, ms in results.items()
    )
    table(title, ["tree", *times, "times as fast as the best C"], rows)


def shapes() -> None:
    results = {shape: generated_against_c(shape, N) for shape in [*SHAPES, *trees.OWN_SHAPES]}
    c_table("A million cities", results)


def sizes() -> None:
    results = {
        shape: {cities: generated_against_c(shape, cities) for cities in SIZES}
        for shape in SWEPT_SHAPES
    }
    rows = ([f"{n:,}", *(times_as_fast(results[shape][n]) for shape in results)] for n in SIZES)
    table("Other sizes, times as fast as the best C", ["cities", *results], rows)
    charts.by_size(results)


def scattered() -> None:
    """The tour makes three such accesses for each city of a random tree, and two for a star."""
    steps, rng, calls = 10 * N, np.random.default_rng(0), {}
    columns = {cities: rng.integers(0, cities, steps) for cities in (N, 3 * N, 10 * N, 40 * N)}
    for cities, ends in columns.items():
        calls[f"{4 * cities // N}"] = peers.in_c("count_ends", [(ends, ends, ends)], cities)[0]
    rows = ([size, figure(1e6 * ms / steps)] for size, ms in medians(calls).items())
    table("One scattered access, with prefetching", ["table, MB", "ns"], rows)


def kernels() -> None:
    """The sweep that sets the switch-overs in _solver/locate.py."""

    def peel_against_tour(use: Callable[[Network], object], shape: str, cities: int) -> str:
        calls = [partial(use, network) for network in a_round_of(shape, cities)]

        def with_limits(limit: int) -> None:
            with mock.patch.multiple(locate, TOUR_FROM=limit, NARROW_BELOW=limit):
                run_all(calls)

        sides = {"peel": partial(with_limits, 10 * N), "tour": partial(with_limits, 0)}
        peel, tour = medians(sides, 41).values()
        return f"{tour / peel:.2f}"

    for name, use in {"LocateCentre": lambda tree: ours(tree)(), "analyse": analyse}.items():
        rows = (
            [f"{cities:,}", *(peel_against_tour(use, shape, cities) for shape in SWEPT_SHAPES)]
            for cities in (20_000, 33_000, 65_000, 110_000, 150_000, 300_000)
        )
        table(f"`{name}`: the peel, times as fast as the tour", ["cities", *SWEPT_SHAPES], rows)


def special() -> None:
    fans, sources, destinations = arrays(generate("random-parent", N))
    children = np.arange(1, N)
    parents = np.random.default_rng(0).integers(0, children)
    # A line with every other road turned has its ring in line order. With every 512th id first,
    # cuts at fixed ids would leave one lane to walk nearly the whole ring alone.
    shuffled = np.random.default_rng(0).permutation(N)
    ids = shuffled[np.argsort(shuffled % 512 != 0, kind="stable")]
    starts, ends = ids[:-1].copy(), ids[1:].copy()
    starts[::2], ends[::2] = ends[::2].copy(), starts[::2].copy()
    halves = np.zeros(N, np.int64)
    halves[:2] = 1
    cases = {
        "total above 2**32": Network(fans << 30, sources, destinations),
        "parents first": Network(fans, parents, children),
        "path numbered against fixed cuts": Network(fans, starts, ends),
        "star, one city with most fans": generate("star", N, fans="heavy-last"),
        "no fans at all": Network(0 * fans, sources, destinations),
        "two cities with half each": Network(halves, sources, destinations),
    }
    c_table("Special cases", {name: against_c([network]) for name, network in cases.items()})


def libraries() -> None:
    import networkx

    def rows() -> Iterator[list[str]]:
        for shape in SHAPES:
            network = generate(shape, N, fans="equal")
            roads = np.column_stack(arrays(network)[1:]).astype(np.uint32)
            graph = networkx.Graph(roads.tolist())
            calls = {
                "navis-fastcore and higra": partial(
                    peers.with_navis_and_higra, network.fans, roads
                ),
                "SciPy": partial(peers.with_scipy, *arrays(network)),
                "NetworkX": lambda graph=graph: networkx.tree.centroid(graph)[0],
            }
            for name, call in calls.items():
                check(name, call, network)
            ms = medians({"ours": ours(network), **calls}, rounds=3)
            yield [shape, *(f"{ms[name] / ms['ours']:,.0f}" for name in calls)]

    header = ["tree", "navis-fastcore and higra", "SciPy", "NetworkX"]
    table("Other libraries, times as fast", header, rows())


def calls() -> None:
    tree, other = generate("random-parent", N), generate("random-parent", N, seed=1)
    lists = [array.tolist() for array in arrays(tree)]
    contests = [
        Contest(
            "`LocateCentre` on lists", partial(LocateCentre, N, *lists), "on arrays", ours(tree)
        ),
        Contest("`analyse`", partial(analyse, tree), "`LocateCentre`", ours(tree)),
        Contest(
            "`Network(...)`, two decimals",
            partial(Network, tree.fans / 100, tree.sources, tree.destinations),
            "`LocateCentre`",
            ours(tree),
        ),
    ]
    for shape in SWEPT_SHAPES[:3]:
        network = generate(shape, N)
        call, peer = partial(arenas, network), partial(analyse, network)
        contests.append(Contest(f"`arenas`, {shape}", call, "`analyse`", peer))

    def solve_on(each: Callable) -> None:
        list(each(lambda network: [ours(network)() for _ in range(10)], [tree, other]))

    with ThreadPoolExecutor(2) as pool:
        both, one = partial(solve_on, pool.map), partial(solve_on, map)
        contests.append(Contest("20 solves on two threads", both, "on one", one))
        versus("Our other calls", contests, own_peer=True)

    five = (5, [10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3])
    small = {"ours": partial(LocateCentre, *five), "python": partial(peers.with_python, *five)}
    check("the Python DFS", small["python"], Network(*five[1:]))
    call, python = medians(small, repeat=5000).values()
    row = [figure(1e3 * call), figure(1e3 * python), f"{python / call:.2f}"]
    table("Five cities in lists", ["ours, µs", "plain Python DFS, µs", "times as fast"], [row])


def memory() -> None:
    def rows() -> Iterator[list[str]]:
        for cities in (10_000, N):
            tree = generate("random-parent", cities)
            for name, shift in {"below 2**32": 0, "above 2**32": 30}.items():
                network = Network(tree.fans << shift, tree.sources, tree.destinations)
                uses = ours(network), partial(analyse, network)
                yield [f"{cities:,}", name, *(f"{scratch_bytes(use) / cities:.1f}" for use in uses)]

    uses = ["`LocateCentre`, bytes a city", "`analyse` with its result, bytes a city"]
    table("Peak memory", ["cities", "total of fans", *uses], rows())
