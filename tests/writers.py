"""A forest written by real libraries and read back. The tests and the fuzzer both run this."""

import csv
import importlib.util
import random
import tempfile
import uuid
import warnings
from collections import Counter
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import reference
from pyarrow import csv as arrow_csv
from pyarrow import parquet

from traffic import TrafficError, TrafficWarning, read_tables

AWKWARD = [
    "St Ives",
    "a,b",
    "a;b",
    "a|b",
    'say "hi"',
    "O'Neil",
    "Zoë",
    "東京",
    "a\tb",
    "two\nlines",
]
AWKWARD += ["007", "1e5", "1.10", "=A1", "#7", "x y, z", "True", "0x1F", "2024-01-31", "+7"]
LABELS = {
    "from 0": lambda rng, count: rng.sample(range(count), count),
    "scattered": lambda rng, count: rng.sample(range(1, 10**12), count),
    "long": lambda rng, count: rng.sample(range(2**62, 2**62 + 1000), count),
    "words": lambda rng, count: [f"n{city}" for city in rng.sample(range(1000), count)],
    "zeros": lambda rng, count: [f"{city:04}" for city in rng.sample(range(1000), count)],
    "uuids": lambda rng, count: [str(uuid.UUID(int=rng.getrandbits(128))) for _ in range(count)],
    "awkward": lambda rng, count: rng.sample(AWKWARD, count),
}
WEIGHTS = [
    lambda rng: rng.randrange(10**6),
    lambda rng: rng.randrange(10**6) / 1000,
    lambda rng: rng.random() * 10 ** rng.randint(-8, 8),
]


def with_pandas(rng, columns, path, defaults):
    # Beside a null, pandas would turn long ints into floats and lose them before we see the file.
    frame = pd.DataFrame({name: pd.array(cells) for name, cells in columns.items()})
    if all(type(cell) is int and cell < 2**53 for cell in next(iter(columns.values()))):
        frame = pd.DataFrame(columns)
    form = rng.choice(["csv", "csv", "csv", "parquet", "frame"])
    if form == "frame":
        return frame, {}
    if form == "parquet":
        frame.to_parquet(path)
        return path, {}
    options = {}
    if not defaults:
        options = {
            "sep": rng.choice(",;\t| "),
            "index": False,
            "header": rng.random() < 0.5,
            "na_rep": rng.choice(["", "NA", "null", "\\N"]),
            "quoting": rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC]),
            "encoding": rng.choice(["utf-8", "utf-8-sig", "utf-16"]),
            "lineterminator": rng.choice(["\n", "\r\n"]),
        }
        options["decimal"] = rng.choice(".,") if options["sep"] in ";\t" else "."
    frame.to_csv(path, **options)
    return path, {"header": options.get("header", True), "encoding": options.get("encoding")}


def with_polars(rng, columns, path, defaults):
    import polars as pl

    frame = pl.DataFrame(columns)
    form = rng.choice(["csv", "csv", "parquet", "frame", "lazy"])
    if form in ("frame", "lazy"):
        return frame.lazy() if form == "lazy" else frame, {}
    if form == "parquet":
        frame.write_parquet(path)
        return path, {}
    options = {}
    if not defaults:
        options = {
            "separator": rng.choice(",;\t|"),
            "include_header": rng.random() < 0.5,
            "null_value": rng.choice(["", "null"]),
            "quote_style": rng.choice(["necessary", "always"]),
            "float_scientific": rng.choice([None, True]),
        }
    frame.write_csv(path, **options)
    return path, {"header": options.get("include_header", True)}


def with_pyarrow(rng, columns, path, defaults):
    table = pa.table(columns)
    form = rng.choice(["csv", "csv", "parquet", "reader"])
    if form == "reader":
        return table.to_reader(max_chunksize=3), {}
    if form == "parquet":
        parquet.write_table(table, path, row_group_size=None if defaults else 2)
        return path, {}
    header, delimiter = (True, ",") if defaults else (rng.random() < 0.5, rng.choice(",;\t|"))
    arrow_csv.write_csv(
        table, path, arrow_csv.WriteOptions(include_header=header, delimiter=delimiter)
    )
    return path, {"header": header}


def with_duckdb(rng, columns, path, defaults):
    import duckdb

    relation = duckdb.from_arrow(pa.table(columns))
    form = rng.choice(["csv", "csv", "parquet", "relation"])
    if form == "relation":
        return relation, {}
    if form == "parquet":
        relation.write_parquet(str(path))
        return path, {}
    options = {}
    if not defaults:
        options = {
            "sep": rng.choice(",;\t|"),
            "header": rng.random() < 0.5,
            "na_rep": rng.choice(["", "NULL", "\\N"]),
        }
    relation.write_csv(str(path), **options)
    return path, {"header": options.get("header", True)}


def with_csv(rng, columns, path, defaults):
    dialect = "excel" if defaults else rng.choice(["excel", "excel-tab", "unix"])
    header = defaults or rng.random() < 0.5
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, dialect)
        if header:
            writer.writerow(columns)
        writer.writerows(zip(*columns.values(), strict=True))
    return path, {"header": header}


def with_savetxt(rng, columns, path, defaults):
    options = {}
    if not defaults:
        delimiter = rng.choice(" ,\t")
        options = {"delimiter": delimiter, "fmt": rng.choice(["%.18e", "%.17g", "%s"])}
        if rng.random() < 0.5:
            options["header"] = delimiter.join(columns)
    np.savetxt(path, np.array(list(columns.values()), float).T, **options)
    return path, {"header": "header" in options}


def with_networkx(rng, columns, path, defaults):
    graph = nx.DiGraph()
    for a, b in zip(*columns.values(), strict=True):
        attributes = [{}, {"weight": 1.5}, {"weight": 2, "kind": "a, 'b'; c"}]
        graph.add_edge(a, b, **rng.choice(attributes))
    options = {} if defaults else {"delimiter": rng.choice(" ,\t;"), "data": rng.random() < 0.5}
    nx.write_edgelist(graph, path, **options)
    return path, {"header": False}


# Each writer, and the kinds of label that its format can hold.
WRITERS = dict.fromkeys([with_pandas, with_polars, with_pyarrow, with_duckdb, with_csv], (*LABELS,))
WRITERS[with_savetxt] = ("from 0", "scattered")
WRITERS[with_networkx] = tuple(kind for kind in LABELS if kind != "awkward")
for library, writer in (("polars", with_polars), ("duckdb", with_duckdb)):
    if not importlib.util.find_spec(library):
        del WRITERS[writer]


def one_round_trip(rng: random.Random):
    writer, defaults = rng.choice(list(WRITERS)), rng.random() < 0.5
    count, weight = rng.randint(4, 16), rng.choice(WEIGHTS)
    labels = LABELS[rng.choice(WRITERS[writer])](rng, count)
    fans = [weight(rng) for _ in labels]
    if writer is not with_networkx and rng.random() < 0.6:
        parents = [None, labels[0], labels[1]]
        parents += [rng.choice([*labels[:city], None]) for city in range(3, count)]
        columns = {"id": labels, "parent": parents, "fans": fans}
        roads = [road for road in zip(labels, parents, strict=True) if road[1] is not None]
        weights = dict(zip(labels, fans, strict=True))
    else:
        roads = [(labels[a], labels[b]) for a, b in reference.random_roads(rng, count)]
        roads = roads[: rng.choice([count, count, 3])]
        columns = dict(zip(["from", "to"], map(list, zip(*roads, strict=True)), strict=True))
        weights = {city: 1 for road in roads for city in road}

    with tempfile.TemporaryDirectory() as folder:
        table, options = writer(rng, columns, path := Path(folder) / "table", defaults)
        written = path.read_bytes() if path.exists() else table
        titles = list(columns) if options.get("header", True) else ["1", "2", "3"]
        if "id" in columns:
            options |= {"cities": table, "id": titles[0], "parent": titles[1], "fans": titles[2]}
        else:
            options |= {"roads": table, "ends": titles[:2]}
        try:
            with warnings.catch_warnings(action="error", category=TrafficWarning):
                network = read_tables(**options)
        except (TrafficError, TrafficWarning) as error:
            # In "#7,#7" and in a row that NetworkX starts with "#7", nothing tells a comment.
            assert not defaults or "'#7'" in str(error), (writer.__name__, written, error)
            return "written table questioned"

    names = list(map(str, network.labels))
    ends = zip(network.sources, network.destinations, strict=True)
    found = Counter((names[a], names[b]) for a, b in ends)
    assert found == Counter((str(a), str(b)) for a, b in roads), (writer.__name__, written)
    found = dict(zip(names, network.fans.tolist(), strict=True))
    assert found == {str(city): each for city, each in weights.items()}, (writer.__name__, written)
    return "written table read"
