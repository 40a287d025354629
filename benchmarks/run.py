"""The benchmarks. `python benchmarks/run.py [SECTION ...]` prints Markdown tables."""

import compileall
import platform
import sys
import sysconfig
import venv
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import peers
from measure import medians, output, peak_megabytes, scratch_bytes, table

import traffic
from traffic import LocateCentre, Network, analyse, write_network
from traffic.judge import generate

N = 1_000_000
SHAPES = ["line", "random-parent", "uniform-random", "path", "caterpillar", "binary", "star"]
C_PEERS = {"dfs": "C DFS", "peel": "C XOR peeling", "peel_prefetching": "C peeling, prefetching"}
COMMAND = Path(sys.executable).with_name("traffic-centre")


def arrays(network: Network) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    return network.fans, network.sources, network.destinations


def ours(network: Network) -> Callable[[], int]:
    return partial(LocateCentre, len(network.labels), *arrays(network))


def race(network: Network, calls: dict[str, Callable[[], int]], rounds: int = 15) -> dict:
    """Check that every call gives a best city, and time them all."""
    best = analyse(network).best_cities
    calls = {"ours": ours(network), **calls}
    for name, call in calls.items():
        if not name.startswith("read") and (city := call()) not in best:
            sys.exit(f"{name} gives city {city}, but the best are {best}")
    return medians(calls, rounds)


def against_c(network: Network) -> dict[str, float]:
    names = [*C_PEERS, "read_all"]
    return race(network, {name: peers.in_c(name, *arrays(network)) for name in names})


def c_table(title: str, results: dict[str, dict[str, float]]) -> None:
    rows = (
        [name, f"{ms['ours']:.1f}"]
        + [f"{ms[peer]:.1f} ({ms[peer] / ms['ours']:.2f}x)" for peer in C_PEERS]
        + [f"{ms['read_all']:.1f}"]
        for name, ms in results.items()
    )
    table(title, ["ms", "LocateCentre", *C_PEERS.values(), "reading the arrays"], rows)


def shapes() -> None:
    results = {shape: against_c(generate(shape, N)) for shape in SHAPES}
    c_table("Against C", results)
    chart(results, peers.BUILD / "speed.svg")


def chart(results: dict[str, dict[str, float]], path: Path) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 5), layout="constrained")
    ax = figure.subplots()
    names = {"ours": "LocateCentre", **dict(reversed(C_PEERS.items()))}
    colours = ["#c8341f", "#2f5d8a", "#7fa3c4", "#c3ccd4"]
    for index, (name, label) in enumerate(names.items()):
        rows = np.arange(len(results)) + 0.21 * (index - 1.5)
        times = [ms[name] for ms in results.values()]
        ax.barh(rows, times, 0.2, label=label, color=colours[index])
    ax.set_yticks(range(len(results)), list(results))
    ax.set_xlabel("median milliseconds for a million cities (shorter is faster)")
    ax.invert_yaxis()
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(frameon=False, loc="upper right")
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None})


def special() -> None:
    tree = generate("random-parent", N)
    fans, sources, destinations = arrays(tree)
    children = np.arange(1, N)
    parents = np.random.default_rng(0).integers(0, children)
    # A line with every other road turned has its ring in line order. With every 512th id first,
    # cuts at fixed ids would leave one lane to walk nearly the whole ring alone.
    shuffled = np.random.default_rng(0).permutation(N)
    ids = shuffled[np.argsort(shuffled % 512 != 0, kind="stable")]
    starts, ends = ids[:-1].copy(), ids[1:].copy()
    starts[::2], ends[::2] = ends[::2].copy(), starts[::2].copy()
    cases = {
        "total above 2**32": Network(fans << 30, sources, destinations),
        "parents first": Network(fans, parents, children),
        "path numbered against fixed cuts": Network(fans, starts, ends),
        "star, one city with most fans": generate("star", N, fans="heavy-last"),
        "no fans at all": Network(0 * fans, sources, destinations),
        "ten million cities": generate("random-parent", 10 * N),
    }
    c_table("Special cases", {name: against_c(network) for name, network in cases.items()})


def libraries() -> None:
    import networkx

    def rows() -> Iterator[list[str]]:
        for shape in SHAPES:
            network = generate(shape, N, fans="equal")
            graph = networkx.Graph(np.column_stack(arrays(network)[1:]).tolist())
            calls = {
                "SciPy": partial(peers.with_scipy, *arrays(network)),
                "NetworkX": lambda graph=graph: networkx.tree.centroid(graph)[0],
            }
            ms = race(network, calls, rounds=3)
            ratios = [f"{ms[name]:.0f} ({ms[name] / ms['ours']:.0f}x)" for name in calls]
            yield [shape, f"{ms['ours']:.1f}", *ratios]

    table("Against libraries", ["ms", "LocateCentre", "SciPy", "NetworkX"], rows())


def pair_table(title: str, pairs: dict[str, tuple[float, float]]) -> None:
    def short(time: float) -> str:
        return np.format_float_positional(time, 4, fractional=False, trim="-")

    rows = ([name, short(a), short(b), f"{a / b:.2f}"] for name, (a, b) in pairs.items())
    table(title, ["A / B", "A", "B", "ratio"], rows)


def calls() -> None:
    tree, other = generate("random-parent", N), generate("random-parent", N, seed=1)
    lists = [array.tolist() for array in arrays(tree)]
    ms = race(
        tree,
        {
            "lists": partial(LocateCentre, N, *lists),
            "analyse": lambda: analyse(tree).arena,
        },
    )
    five = (5, [10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3])
    small = {"ours": partial(LocateCentre, *five), "python": partial(peers.with_python, *five)}
    if small["ours"]() != small["python"]():
        sys.exit("the Python DFS disagrees")
    tiny = medians(small, repeat=5000)

    def work(network: Network) -> None:
        for _ in range(10):
            ours(network)()

    with ThreadPoolExecutor(2) as pool:
        threads = medians(
            {
                "one": lambda: list(map(work, [tree, other])),
                "two": lambda: list(pool.map(work, [tree, other])),
            }
        )
    pairs = {
        "lists / arrays, ms": (ms["lists"], ms["ours"]),
        "`analyse` / `LocateCentre`, ms": (ms["analyse"], ms["ours"]),
        "five cities in lists / plain Python DFS, µs": (1e3 * tiny["ours"], 1e3 * tiny["python"]),
        "20 solves on one thread / on two, ms": (threads["one"], threads["two"]),
    }
    pair_table("Other calls", pairs)


def labels() -> None:
    import pandas as pd
    from scipy import sparse

    tree, rng = generate("random-parent", N), np.random.default_rng(0)
    sources, destinations = arrays(tree)[1:]
    scattered = rng.choice(10**12, N, replace=False)
    text = pd.Series([f"city{label}" for label in scattered.tolist()], dtype="str")
    contests = {}
    for name, ids in {"int64": scattered, "multiples of 2**32": rng.permutation(N) << 32}.items():
        ends = ids[sources], ids[destinations]
        contests[f"`from_edges`, {name} / `pandas.factorize`"] = (
            partial(Network.from_edges, *ends),
            partial(pd.factorize, np.concatenate(ends)),
        )
    ends = text.take(sources), text.take(destinations)
    contests["`from_edges`, pandas text / `pandas.factorize`"] = (
        partial(Network.from_edges, *ends),
        partial(pd.factorize, pd.concat(ends)),
    )
    rows = rng.permutation(N)
    ids, parents = scattered[rows], scattered[rng.integers(0, np.maximum(rows, 1))]
    contests["`from_parents`, int64 / `Index.get_indexer`"] = (
        partial(Network.from_parents, ids, parents),
        lambda: pd.Index(ids).get_indexer(parents),
    )
    matrix = sparse.csr_array((np.ones(N - 1), (sources, destinations)), shape=(N, N))
    matrix += matrix.T
    contests["`from_scipy`, symmetric / `sparse.triu`"] = (
        partial(Network.from_scipy, matrix),
        partial(sparse.triu, matrix),
    )
    pairs = {
        name: tuple(medians({"ours": lambda make=make: analyse(make()), "peer": peer}, 9).values())
        for name, (make, peer) in contests.items()
    }
    pair_table("Labelled input, with `analyse`, ms", pairs)


def tables() -> None:
    import pandas as pd

    rng = np.random.default_rng(0)
    labels, rows = rng.choice(10**9, N, replace=False), rng.permutation(N)
    parents = labels[rng.integers(0, np.maximum(rows, 1))]
    frame = pd.DataFrame({"id": labels[rows], "up": parents, "w": rng.integers(0, 10**6, N) / 1000})
    peers.BUILD.mkdir(parents=True, exist_ok=True)
    frame.to_csv(csv := peers.BUILD / "cities.csv", index=False)
    frame.to_parquet(parquet := peers.BUILD / "cities.parquet")

    def by_hand(frame: pd.DataFrame) -> Network:
        return Network.from_parents(frame.id, frame.up, frame.w)

    read = partial(traffic.read_tables, id="id", parent="up", fans="w")
    named = frame.assign(id="city" + frame.id.astype(str), up="city" + frame.up.astype(str))
    keyed = named.set_index("id").w.sample(frac=1, random_state=0)
    contests = {
        "a frame / `from_parents`": (partial(read, cities=frame), partial(by_hand, frame)),
        "Parquet / pandas, then `from_parents`": (
            partial(read, cities=parquet),
            lambda: by_hand(pd.read_parquet(parquet)),
        ),
        "CSV / pandas, then `from_parents`": (
            partial(read, cities=csv),
            lambda: by_hand(pd.read_csv(csv)),
        ),
        "`from_parents`, Series keyed by text / by position": (
            partial(Network.from_parents, named.id, named.up, keyed),
            partial(by_hand, named),
        ),
    }
    pairs = {
        name: tuple(medians({"ours": call, "peer": peer}).values())
        for name, (call, peer) in contests.items()
    }
    pair_table("`read_tables` on a million rows, ms", pairs)


def forests() -> None:
    from scipy.sparse import csgraph, csr_array

    rng = np.random.default_rng(0)
    ids, children = rng.permutation(N), rng.permutation(np.flatnonzero(np.arange(N) % 4))
    ends = ids[children], ids[children - rng.integers(1, children % 4 + 1)]
    graph = csr_array((np.ones(len(children)), ends), shape=(N, N))
    peer, pairs = partial(csgraph.connected_components, graph, directed=False), {}
    for name, fans in {
        "whole fans": rng.integers(1, 1000, N),
        "long floats": rng.random(N),
    }.items():
        ms = medians({"ours": partial(traffic.arenas, Network(fans, *ends)), "peer": peer})
        pairs[f"`arenas`, {name} / `connected_components`"] = tuple(ms.values())
    pair_table("250,000 trees of four cities, ms", pairs)


def partitions() -> None:
    def rows() -> Iterator[list[str]]:
        for shape in SHAPES[1:]:
            network = generate(shape, N)
            cut = partial(traffic.partition, network, parts=64)
            peer = peers.with_metis(*arrays(network), 64)
            heavier = np.bincount(peer(), network.fans).max() / cut().fans.max()
            ms = medians({"ours": cut, "peer": peer}, 5)
            speed = f"{ms['peer']:.0f} ({ms['peer'] / ms['ours']:.1f}x)"
            yield [shape, f"{ms['ours']:.0f}", speed, f"{heavier:.3f}x"]

    table("64 parts", ["ms", "partition", "PyMetis", "its heaviest part / ours"], rows())


def bare_python() -> Path:
    """A Python that sees our package alone. Other packages' start-up hooks would flatter us."""
    home = peers.BUILD / "bare"
    venv.create(home, clear=True, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": home}))
    (packages / "traffic").symlink_to(Path(traffic.__file__).parent)
    compileall.compile_dir(Path(traffic.__file__).parent, quiet=1)  # as pip install does
    return home / "bin" / "python"


def processes() -> None:
    program, python = peers.build("program", "-DPROGRAM"), bare_python()
    tree, file, csv = generate("random-parent", N), peers.BUILD / "big.in", peers.BUILD / "big.csv"
    write_network(tree, file)
    roads = zip(tree.sources.tolist(), tree.destinations.tolist(), strict=True)
    csv.write_text("from,to\n" + "".join(f"city{s},city{d}\n" for s, d in roads))
    solve = [python, COMMAND, "solve"]
    tables = [COMMAND, "solve", "--roads", csv, "--ends", "from,to"]
    script = [sys.executable, peers.__file__, csv]
    contests = {
        "C with `fread` and XOR peeling / `solve`": ([program], solve, file, 31),
        "pandas and NetworkX / `solve --roads`": (script, tables, None, 5),
    }
    pairs = {}
    for name, (peer, command, stdin, rounds) in contests.items():
        both = {"peer": partial(output, peer, stdin), "ours": partial(output, command, stdin)}
        if both["peer"]() != both["ours"]():
            sys.exit(f"{name}: the answers differ")
        pairs[name] = tuple(medians(both, rounds).values())
    five = Path(__file__).parent.parent / "examples" / "five-cities.in"
    both = {"ours": partial(output, solve, five), "peer": partial(output, [python, "-c", "pass"])}
    pairs["`solve` on five cities / `python -c pass`"] = tuple(medians(both, 31).values())
    pair_table("Whole processes, ms", pairs)
    print(f"\nPeak memory of `solve`: {peak_megabytes([*solve, file]):.0f} MB.")


def memory() -> None:
    def rows() -> Iterator[list[str]]:
        tree = generate("random-parent", N)
        for name, shift in {"total below 2**32": 0, "total above 2**32": 30}.items():
            network = Network(tree.fans << shift, tree.sources, tree.destinations)
            uses = ours(network), partial(analyse, network)
            yield [name, *(f"{scratch_bytes(use) / N:.1f}" for use in uses)]

    table("Peak memory", ["bytes a city", "LocateCentre", "analyse, with its result"], rows())


def huge() -> None:
    """One run in a fresh process. Needs about 8 GB, and 2.4 GB of disk for a moment."""
    peers.BUILD.mkdir(parents=True, exist_ok=True)
    file, report = peers.BUILD / "huge.npz", peers.BUILD / "huge.txt"
    np.savez(file, *arrays(generate("random-parent", 100 * N)))
    script = (
        "import sys, time, numpy, traffic; P, S, D = numpy.load(sys.argv[1]).values();"
        "start = time.perf_counter(); traffic.LocateCentre(len(P), P, S, D);"
        "print(f'{time.perf_counter() - start:.1f}', end='', file=open(sys.argv[2], 'w'))"
    )
    try:
        peak = peak_megabytes([sys.executable, "-c", script, file, report])
    finally:
        file.unlink()
    print(f"\nN = 100,000,000: {report.read_text()} s, peak memory {peak:,.0f} MB with the input.")


if __name__ == "__main__":
    usual = [
        shapes,
        special,
        processes,
        labels,
        tables,
        forests,
        partitions,
        calls,
        libraries,
        memory,
    ]
    sections = {section.__name__: section for section in [*usual, huge]}
    if unknown := set(sys.argv[1:]) - set(sections):
        sys.exit(f"no section {', '.join(unknown)}; there are {', '.join(sections)}")
    print(f"{platform.machine()}, Python {platform.python_version()}, NumPy {np.__version__}")
    for section in [sections[name] for name in sys.argv[1:]] or usual:
        section()
