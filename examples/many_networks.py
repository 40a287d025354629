"""Solve every network of a partitioned Parquet table on a Dask cluster.

    python many_networks.py INPUT OUTPUT [--scheduler ADDRESS]

INPUT has a row for each city: network, id, parent, fans. OUTPUT gets a row for each network.
Without an address, a local cluster is started. Workers need traffic-centre installed.
"""

import argparse

import dask.dataframe as dd
import pandas as pd
from dask.distributed import Client

from traffic import Network, TrafficError, analyse

COLUMNS = {
    "network": "string",
    "arena": "string",
    "congestion": "float64",
    "total_fans": "float64",
    "error": "string",
}


def solve_all(cities: pd.DataFrame) -> pd.DataFrame:
    """A row for each network. A bad one gets its error, and does not stop the others."""
    rows = []
    for name, own in cities.groupby("network", observed=True, dropna=False):
        try:
            result = analyse(Network.from_parents(own["id"], own["parent"], own["fans"]))
            rows.append((str(name), str(result.arena), result.congestion, result.total_fans, None))
        except TrafficError as error:
            rows.append((str(name), None, None, None, str(error)))
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS)


def solve_partition(cities: pd.DataFrame) -> pd.DataFrame:
    # A shuffle leaves rows in any order, and the order decides ties.
    return solve_all(cities.sort_values("id"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input")
    parser.add_argument("output")
    parser.add_argument("--scheduler", metavar="ADDRESS")
    args = parser.parse_args()
    local = {} if args.scheduler else {"host": "127.0.0.1", "dashboard_address": None}
    with Client(args.scheduler, **local):
        cities = dd.read_parquet(args.input, dtype_backend="pyarrow").shuffle("network")
        empty = pd.DataFrame(columns=list(COLUMNS)).astype(COLUMNS)
        results = cities.map_partitions(solve_partition, meta=empty)
        results.to_parquet(args.output, write_index=False)


if __name__ == "__main__":
    main()
