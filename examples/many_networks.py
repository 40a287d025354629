"""Solve every network of a partitioned Parquet table on a Dask cluster.

    python many_networks.py INPUT OUTPUT [--scheduler ADDRESS]

INPUT has a row for each city: network, id, parent, fans. OUTPUT gets a row for each network.
Without an address, a local cluster is started. Workers need traffic-centre installed.
"""

import argparse

import dask.dataframe as dd
import pandas as pd
import pyarrow as pa
import pyarrow.dataset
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
        except (TrafficError, TypeError) as error:
            rows.append((str(name), None, None, None, str(error)))
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS)


def solve_partition(cities: pd.DataFrame) -> pd.DataFrame:
    # A shuffle leaves rows in any order, and the order decides ties.
    return solve_all(cities.sort_values("id"))


def read_cities(folder: str) -> dd.DataFrame:
    """The table, with categories as plain columns, and a folder's network=007 as that text."""
    found = pyarrow.dataset.dataset(folder, partitioning="hive")
    keys = set(found.schema.names) - set(next(found.get_fragments()).physical_schema.names)
    layout = {"flavor": "hive", "schema": pa.schema([(key, pa.string()) for key in keys])}
    options = {"dataset": {"partitioning": layout}} if "network" in keys else {}
    cities = dd.read_parquet(folder, dtype_backend="pyarrow", **options)
    for name, dtype in cities.dtypes.items():
        if isinstance(dtype, pd.CategoricalDtype):
            cities[name] = cities[name].astype(dtype.categories.dtype)
        elif pa.types.is_dictionary(getattr(dtype, "pyarrow_dtype", pa.null())):
            cities[name] = cities[name].astype(pd.ArrowDtype(dtype.pyarrow_dtype.value_type))
    return cities


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input")
    parser.add_argument("output")
    parser.add_argument("--scheduler", metavar="ADDRESS")
    args = parser.parse_args()
    local = {} if args.scheduler else {"host": "127.0.0.1", "dashboard_address": None}
    with Client(args.scheduler, **local):
        cities = read_cities(args.input).shuffle("network")
        empty = pd.DataFrame(columns=list(COLUMNS)).astype(COLUMNS)
        results = cities.map_partitions(solve_partition, meta=empty)
        results.to_parquet(args.output, write_index=False)


if __name__ == "__main__":
    main()
