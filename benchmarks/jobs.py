"""The whole job from a CSV file to a CSV of totals, on the kinds of table that people have."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import peers
import polars as pl
from hierarchies import hierarchy
from measure import figure, medians, output, peak_megabytes, table
from processes import COMMAND
from solver import N

# It does not add anything up. It only reads three columns, joins, and writes as many as we do.
POLARS = """
import sys, polars as pl
rows = pl.read_csv(sys.argv[1], columns=["id", "up", "w"])
places = rows.select(up="id").with_row_index("place")
rows.join(places, on="up", how="left", maintain_order="left").write_csv(sys.stdout.buffer)
"""
CSV = peers.BUILD / "hierarchy.csv"
OURS = [COMMAND, "explain", "--cities", CSV, "--id", "id", "--parent", "up", "--fans", "w"]
OURS += ["--table", "subtrees"]


def writers() -> dict[str, Callable[[Path], None]]:
    tree, rng = hierarchy(), np.random.default_rng(0)
    ids, parents = tree.named()
    names = pl.DataFrame({"id": ids, "up": parents, "w": tree.cents / 100})
    numbers = names.with_columns(id=tree.ids, up=pl.Series(tree.parents).replace(-1, None))
    others = {f"count {index}": rng.integers(0, 10**5, N) for index in range(4)}
    others |= {f"ratio {index}": rng.random(N).round(4) for index in range(4)}
    wide = names.with_columns(**others, address="Mill Lane " + ids.str.slice(-3) + ", Ely")
    accents = names.with_columns(pl.col("id", "up").str.replace("bus", "Zürich"))
    return {
        "names": names.write_csv,
        "int ids": numbers.write_csv,
        "weights with 17 digits": names.with_columns(w=100 * rng.random(N)).write_csv,
        "nine more columns, one quoted": wide.write_csv,
        "names that are not ASCII": accents.write_csv,
        "every name in quotes": partial(names.write_csv, quote_style="non_numeric"),
    }


def jobs() -> None:
    peers.BUILD.mkdir(parents=True, exist_ok=True)
    commands = {"ours": OURS, "peer": [sys.executable, "-c", POLARS, CSV]}

    def rows() -> Iterator[list[str]]:
        for kind, write in writers().items():
            write(CSV)
            ms = medians({name: partial(output, each) for name, each in commands.items()}, 15)
            sizes = [figure(peak_megabytes(each)) for each in commands.values()]
            yield [kind, *map(figure, ms.values()), f"{ms['peer'] / ms['ours']:.2f}", *sizes]

    header = ["table", "ours, ms", "Polars, ms", "times as fast", "ours, MB", "Polars, MB"]
    table("From CSV to a CSV of totals", header, rows())


def hard_jobs() -> None:
    """Long floats on one core and on all, and the refusal of a file that is cut short."""
    peers.BUILD.mkdir(parents=True, exist_ok=True)
    writers()["weights with 17 digits"](CSV)
    (short := CSV.with_name("short.csv")).write_bytes(CSV.read_bytes().rpartition(b",")[0])
    refuse = [short if word == CSV else word for word in OURS]
    run = partial(subprocess.run, capture_output=True)
    calls = {"the whole job": partial(run, OURS), "the last row cut short": partial(run, refuse)}
    if hasattr(os, "sched_setaffinity"):
        one_core = partial(os.sched_setaffinity, 0, [min(os.sched_getaffinity(0))])
        calls["the whole job on one core"] = partial(run, OURS, preexec_fn=one_core)
    rows = ([name, figure(ms)] for name, ms in medians(calls, 9).items())
    table("Weights with 17 digits", ["job", "ms"], rows)


def addresses() -> None:
    """A column that is not asked for has quoted cells of one line, or of two."""
    peers.BUILD.mkdir(parents=True, exist_ok=True)
    tree, calls = hierarchy(), {}
    ids, parents = tree.named()
    for name, gap in {"one line": ", ", "two lines": "\n"}.items():
        file = peers.BUILD / f"{name}.csv"
        address = ids.str.slice(-3) + f" Mill Lane{gap}Ely, UK"
        rows = pl.DataFrame({"id": ids, "up": parents, "w": tree.cents / 100, "address": address})
        rows.write_csv(file)
        calls[name] = partial(output, [file if word == CSV else word for word in OURS])
    times = ([name, figure(ms)] for name, ms in medians(calls, 7).items())
    table("A million addresses", ["cells", "ms"], times)


def hours() -> None:
    """From a CSV of scenarios to the site. Polars only reads the file."""
    peers.BUILD.mkdir(parents=True, exist_ok=True)
    rng, roads = np.random.default_rng(0), peers.BUILD / "roads.csv"
    cities = np.arange(1, 1000)
    pl.DataFrame({"a": cities, "b": rng.integers(0, cities)}).write_csv(roads)
    ours = [COMMAND, "solve", "--roads", roads, "--ends", "a,b", "--scenarios", CSV, "--when", "at"]
    peer = [sys.executable, "-c", "import sys, polars; polars.read_csv(sys.argv[1])", CSV]

    def rows() -> Iterator[list[str]]:
        for count, is_long in [
            (876, False),
            (8760, False),
            (87_600, False),
            (876, True),
            (8760, True),
        ]:
            loads = rng.integers(-999, 10**4, (count, 1000)) / 100
            times = (np.datetime64("2016-01-01T00:00") + 60 * np.arange(count)).astype(str)
            frame = pl.DataFrame(loads, schema=list(map(str, range(1000)))).with_columns(at=times)
            if is_long:
                frame = frame.unpivot(index="at", variable_name="bus", value_name="kW")
            frame.write_csv(CSV)
            del frame, loads
            commands = {"ours": ours + ["--long", "bus,kW"] * is_long, "peer": peer}
            ms = medians({name: partial(output, each) for name, each in commands.items()}, 3)
            ratio = f"{ms['peer'] / ms['ours']:.2f}"
            yield ["long" if is_long else "wide", f"{count:,}", *map(figure, ms.values()), ratio]

    header = ["table", "hours", "ours, ms", "Polars, ms", "times as fast"]
    table("From the hours of 1,000 cities to a site", header, rows())
