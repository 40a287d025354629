"""Named cities, tables, forests and partitions."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd
import peers
from measure import Contest, figure, medians, table, versus
from scipy import sparse
from solver import SHAPES, N, arrays

from traffic import Network, analyse, arenas, partition, read_tables
from traffic.judge import generate


def analysed(make: Callable[..., Network], *columns: object) -> Callable[[], object]:
    return lambda: analyse(make(*columns))


def from_upper_triangle(matrix: sparse.csr_array) -> Network:
    upper = sparse.triu(matrix)
    return Network(np.ones(matrix.shape[0], np.int64), upper.row, upper.col)


def labels() -> None:
    tree, rng = generate("random-parent", N), np.random.default_rng(0)
    _, sources, destinations = arrays(tree)
    scattered = rng.choice(10**12, N, replace=False)
    kinds = {
        "int64": pd.Series(scattered),
        "multiples of 2**32": pd.Series(rng.permutation(N) << 32),
        "pandas text": pd.Series([f"city{label}" for label in scattered.tolist()], dtype="str"),
    }
    contests = []
    for name, ids in kinds.items():
        ends = ids.take(sources), ids.take(destinations)
        call, peer = analysed(Network.from_edges, *ends), partial(pd.factorize, pd.concat(ends))
        contests.append(Contest(f"`from_edges`, {name}", call, "`pandas.factorize`", peer, 9))

    rows = rng.permutation(N)
    ids, parents = scattered[rows], scattered[rng.integers(0, np.maximum(rows, 1))]
    matrix = sparse.csr_array((np.ones(N - 1), (sources, destinations)), shape=(N, N))
    matrix += matrix.T
    contests += [
        Contest(
            "`from_parents`, int64",
            analysed(Network.from_parents, ids, parents),
            "`Index.get_indexer`",
            lambda: pd.Index(ids).get_indexer(parents),
        ),
        Contest(
            "`from_scipy`, symmetric",
            partial(Network.from_scipy, matrix),
            "`sparse.triu`, then `Network`",
            partial(from_upper_triangle, matrix),
        ),
    ]
    versus("Named cities", contests)


def tables() -> None:
    rng = np.random.default_rng(0)
    ids, rows = rng.choice(10**9, N, replace=False), rng.permutation(N)
    parents = ids[rng.integers(0, np.maximum(rows, 1))]
    frame = pd.DataFrame({"id": ids[rows], "up": parents, "w": rng.integers(0, 10**6, N) / 1000})
    peers.BUILD.mkdir(parents=True, exist_ok=True)
    frame.to_csv(csv := peers.BUILD / "cities.csv", index=False)
    frame.to_parquet(parquet := peers.BUILD / "cities.parquet")
    named = frame.assign(id="city" + frame.id.astype(str), up="city" + frame.up.astype(str))
    keyed = named.set_index("id").w.sample(frac=1, random_state=0)

    def read(table: object) -> Callable[[], Network]:
        return partial(read_tables, cities=table, id="id", parent="up", fans="w")

    def by_hand(frame: pd.DataFrame) -> Network:
        return Network.from_parents(frame.id, frame.up, frame.w)

    contests = [
        Contest("`read_tables`, a frame", read(frame), "`from_parents`", partial(by_hand, frame)),
        Contest(
            "`read_tables`, Parquet",
            read(parquet),
            "pandas, then `from_parents`",
            lambda: by_hand(pd.read_parquet(parquet)),
        ),
        Contest(
            "`read_tables`, CSV",
            read(csv),
            "`pandas.read_csv`, then `from_parents`",
            lambda: by_hand(pd.read_csv(csv)),
            rounds=31,
        ),
        Contest(
            "`from_parents`, a Series keyed by text",
            partial(Network.from_parents, named.id, named.up, keyed),
            "`reindex`, then by position",
            lambda: Network.from_parents(named.id, named.up, keyed.reindex(named.id).to_numpy()),
        ),
    ]
    versus("Tables", contests)


def small_networks() -> None:
    """A pipeline calls us once for each feeder or neuron, and there the fixed costs decide."""
    rng, (fans, *ends) = np.random.default_rng(0), arrays(generate("random-parent", 128))
    decimals, ids = rng.integers(0, 10**5, 128) / 100, rng.choice(10**6, 128, replace=False)
    parents = np.append(-1, ids[rng.integers(0, np.arange(1, 128))])
    calls = {
        "`analyse(Network(...))`, whole fans": analysed(Network, fans, *ends),
        "the same, decimal fans": analysed(Network, decimals, *ends),
        "the same, long floats": analysed(Network, rng.random(128), *ends),
        "`analyse(from_parents(...))`, int ids": analysed(Network.from_parents, ids, parents, fans),
    }
    ms = medians(calls, 31, repeat=200)
    first = next(iter(ms.values()))
    rows = ([name, figure(1e3 * time), f"{time / first:.1f}"] for name, time in ms.items())
    table("128 cities", ["call", "µs", "times as long as the first"], rows)
    tree = generate("random-parent", N)
    one_tree = Contest("`arenas`", partial(arenas, tree), "`analyse`", partial(analyse, tree))
    versus("One tree", [one_tree])


def forests() -> None:
    rng = np.random.default_rng(0)
    ids, children = rng.permutation(N), rng.permutation(np.flatnonzero(np.arange(N) % 4))
    ends = ids[children], ids[children - rng.integers(1, children % 4 + 1)]
    graph = sparse.csr_array((np.ones(len(children)), ends), shape=(N, N))
    peer = partial(sparse.csgraph.connected_components, graph, directed=False)
    kinds = {"whole fans": rng.integers(1, 1000, N), "long floats": rng.random(N)}
    contests = [
        Contest(f"`arenas`, {name}", partial(arenas, Network(fans, *ends)), "SciPy", peer)
        for name, fans in kinds.items()
    ]
    versus("Forests", contests)


def partitions() -> None:
    def rows() -> Iterator[list[str]]:
        for shape in SHAPES[1:]:
            network = generate(shape, N)
            cut = partial(partition, network, parts=64)
            peer = peers.with_metis(*arrays(network), 64)
            lighter = np.bincount(peer(), network.fans).max() / cut().fans.max()
            ours, metis = medians({"ours": cut, "peer": peer}, 5).values()
            yield [shape, figure(ours), figure(metis), f"{metis / ours:.1f}", f"{lighter:.3f}"]

    columns = ["ours, ms", "PyMetis, ms", "times as fast", "its heaviest part / ours"]
    table("Partitions", ["tree", *columns], rows())
