"""Networks from tables of roads and cities. PyArrow is imported only when one is read."""

from collections.abc import Mapping, Sequence
from typing import Literal, Protocol, TypeAlias

from traffic._base.types import File, Names
from traffic._network.network import Network, assemble
from traffic._tables.options import checked


class _Frame(Protocol):
    """A pandas, Polars, Arrow or DuckDB table."""

    @property
    def columns(self) -> object: ...


class _Stream(Protocol):
    def __arrow_c_stream__(self) -> object: ...


class _Dataset(Protocol):
    def to_table(self) -> object: ...


_Table: TypeAlias = File | Mapping[str, Names] | _Frame | _Stream | _Dataset


def read_tables(
    roads: _Table | None = None,
    cities: _Table | None = None,
    *,
    ends: str | Sequence[str] | None = None,
    id: str | None = None,
    parent: str | None = None,
    fans: str | Sequence[str] | None = None,
    skip: Mapping[str, object] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    header: bool = True,
    merge_repeats: bool = False,
    skip_fans: Mapping[str, object] | None = None,
    separator: str | None = None,
) -> Network:
    """Read text, Parquet or frames: `roads` with `ends`, or `cities` with `id` and `parent`.

    `fans` names the columns of `cities` to add up. `skip` maps a column to the value, or the
    values, whose roads are dropped; `skip_fans` does the same for rows of fans. With no `header`,
    the columns are called "1", "2"... With `merge_repeats`, roads between the same two cities
    become one. `separator` is the text between cells, or "tab" or "space"; it is found if it is
    not given. Labels are ints if all are plain integers, or else text.

    Raises:
        FormatError: a table cannot be read, or is ambiguous.
        TrafficError: the arguments do not go together.
        ImportError: PyArrow is not installed.

    >>> import io
    >>> read_tables(io.StringIO("From;To\\nBanff;Calgary"), ends=["from", "to"]).labels
    ('Banff', 'Calgary')
    """
    options = checked(
        roads=roads,
        cities=cities,
        ends=ends,
        id=id,
        parent=parent,
        fans=fans,
        skip=skip,
        decimal=decimal,
        encoding=encoding,
        header=header,
        merge_repeats=merge_repeats,
        skip_fans=skip_fans,
        separator=separator,
    )

    from traffic._tables import networks

    if parent is not None:
        return assemble(networks.by_parents(cities, options))
    return assemble(networks.by_roads(roads, cities, options))
