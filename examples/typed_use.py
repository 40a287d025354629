"""A user's script. `make lint` checks it with strict mypy, where an unused ignore is an error."""

import gzip
import io
from pathlib import Path

import numpy as np
import polars as pl

import traffic


def centre() -> int:
    fans = pl.Series([10, 10, 20])
    return traffic.LocateCentre(np.int64(3), fans, np.arange(2), range(1, 3))


def repack(path: Path) -> None:
    with gzip.open(path) as packed:
        network = traffic.read_network(packed)
    with gzip.open(path, "wb") as packed:
        traffic.write_network(network, packed)
    traffic.write_network(network, io.StringIO())


def districts(network: traffic.Network) -> pl.DataFrame:
    parts: traffic.Partition = traffic.partition(network, max_fans=2.5)
    return pl.DataFrame(traffic.arenas(parts.network))


def mistakes() -> None:
    traffic.LocateCentre(2, "ab", [0], [1])  # type: ignore[arg-type]
    traffic.LocateCentre(2, [1, 1], None, [1])  # type: ignore[arg-type]
    traffic.LocateCentre(2, [1, 1], [0], 3.5)  # type: ignore[arg-type]
    traffic.read_network(7)  # type: ignore[arg-type]
    traffic.no_such_name()  # type: ignore[attr-defined]
