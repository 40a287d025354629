"""One small table, and ways to read it."""

import io

import pytest

from traffic import read_tables

pa = pytest.importorskip("pyarrow")
parquet = pytest.importorskip("pyarrow.parquet")

TABLE = "id,parent,kW\nZoë,,0.1\nNA,Zoë,0.2\n007,NA,\n7,007,0.3\n"
EXPECTED = (("Zoë", "NA", "007", "7"), [0.1, 0.2, 0, 0.3], [1, 2, 3], [0, 1, 2])
COLUMNS = {"id": [0, 1, 2], "up": [None, 0, 1], "w": [1.125, 2.0, 3.0]}

# Options for the files of the fixture `solve`.
ROADS = "--roads r.csv --ends a,b"
CITIES = f"{ROADS} --cities l.csv --id bus --fans kw"
PARENTS = "--cities r.csv --id id --parent up"


def read(data, **options):
    file = io.BytesIO(data.encode() if isinstance(data, str) else data)
    return read_tables(cities=file, **{"id": "id", "parent": "parent", "fans": "kW"} | options)


def parent_table(table, **options):
    return read_tables(cities=table, id="id", parent="up", fans="w", **options)


def contents(network):
    return network.labels, *(
        a.tolist() for a in (network.fans, network.sources, network.destinations)
    )


def stored(table):
    parquet.write_table(pa.table(table), file := io.BytesIO())
    return io.BytesIO(file.getvalue())


def as_parquet(**columns):
    return stored(columns).getvalue()
