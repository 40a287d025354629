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
