"""Networks from tables of roads and cities. PyArrow is imported only when one is read."""

from collections.abc import Mapping, Sequence
from typing import Literal, Protocol

from traffic._network.network import Network, assemble
from traffic._tables.options import checked
from traffic._types import File


class _Frame(Protocol):
    """A pandas, Polars or Arrow table."""

    @property
    def columns(self) -> object: ...
    def __len__(self) -> int: ...


def read_tables(
    roads: File | _Frame | None = None,
    cities: File | _Frame | None = None,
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
) -> Network:
    """Read text, Parquet or frames: `roads` with `ends`, or `cities` with `id` and `parent`.

    `fans` names the columns of `cities` to add up. `skip` maps a column to the value, or the
    values, whose roads are dropped; `skip_fans` does the same for rows of fans. With no `header`,
    the columns are called "1", "2"... With `merge_repeats`, roads between the same two cities
    become one. Labels are ints if all are plain integers, or else text.

    Raises:
        FormatError: a table cannot be read, or is ambiguous.
        TrafficError: the arguments do not go together.
        ImportError: PyArrow is not installed.

    >>> import io
    >>> read_tables(io.StringIO("From;To\\nBanff;Calgary"), ends=["from", "to"]).labels
    ('Banff', 'Calgary')
    """
    options = checked(locals())

    from traffic._tables import networks

    if parent is not None:
        return assemble(networks.by_parents(cities, options))
    return assemble(networks.by_roads(roads, cities, options))
