"""Networks and scenarios from tables. PyArrow is imported only when one is read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Literal, Protocol, TypeAlias

from traffic._base.types import File, Names
from traffic._model.scenario_table import ScenarioTable
from traffic._network.network import Network, assemble
from traffic._tables.options import Options, long_columns, text_format


class _Frame(Protocol):
    """A pandas, Polars, Arrow or DuckDB table."""

    @property
    def columns(self) -> object: ...


class _Stream(Protocol):
    def __arrow_c_stream__(self) -> object: ...


class _Dataset(Protocol):
    def to_table(self) -> object: ...


TableLike: TypeAlias = File | Mapping[str, Names] | _Frame | _Stream | _Dataset
Texts: TypeAlias = str | Sequence[str]
Rules: TypeAlias = Mapping[str, object]  # from a column to one value, or to several


def read_tables(
    roads: TableLike | None = None,
    cities: TableLike | None = None,
    *,
    ends: Texts | None = None,
    id: str | None = None,
    parent: str | None = None,
    fans: Texts | None = None,
    skip: Rules | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    merge_repeats: bool = False,
    skip_fans: Rules | None = None,
    separator: str | None = None,
    path: Texts | None = None,
    path_separator: str | None = None,
    subtotals: bool | None = None,
    fill_down: bool | None = None,
    total_rows: Texts | None = None,
    name: str | None = None,
    as_written: bool = False,
    missing: object = None,
) -> Network:
    """Read a network from tables: `roads` with `ends`, or `cities` with `parent` or `path`.

    A table is delimited text or Parquet, as a path or an open file. It may also be a folder of
    Parquet files, a pandas, Polars, Arrow or DuckDB table, or a dict of columns. A table that can
    be read in two ways is refused, and the error names the argument that settles it.

    Args:
        roads: a table with a row for each road.
        cities: a table with a row for each city. Beside `roads`, a city may have several rows.
        ends: the two columns of `roads` that name a road's cities, as a list or as "a,b".
        id: the column of `cities` that names the city.
        parent: the column of `cities` that names its parent, in place of `roads`.
        fans: the column or columns of `cities` to add up. By default every city has 1.
        skip: maps a column to the value, or the values, whose roads are dropped.
        decimal: "point" or "comma", the decimal mark of weights that are text. It is needed only
            if no weight shows whether 1,234 is a thousand or about one.
        encoding: that of a text file, if it is not UTF-8.
        header: False if the first row is data. The columns are then called "1", "2"... True if
            there is a header, even below lines that look like rows.
        merge_repeats: whether roads between the same two cities become the first of them.
        skip_fans: as `skip`, but for rows of fans.
        separator: the text between cells, or "tab", or "space". By default it is found from the
            text. In a pipeline, give it for a table with no header.
        path: the column of `cities` whose paths name the cities, in place of `id` and `parent`, or
            a column for each level. `Network.from_paths` has the rules.
        path_separator: the text between the steps of a path, or "tab", or "space". By default it
            is "/", and it is an error if most paths have another mark.
        subtotals: True if each weight includes all below it, and False if it is the city's own.
            By default it is the city's own, and it is an error if the weights may be subtotals.
            With True and `path`, rows that have a total's name are checked and dropped.
        fill_down: True if a row of `path` takes its leading blank levels from the rows above, or
            if indents show each name's parent. By default it is an error if the rows look so.
        total_rows: shell patterns, such as "* Total". A row is dropped if one of its steps
            matches, and no other total is looked for. An empty list says that there is none.
        name: the column of `cities` that says what the views call each city. Labels stay the ids.
        as_written: True if names mean what they say, and rows are data.
        missing: a text, or several, that stand for a blank cell, such as "-9999".

    Returns:
        A network whose labels are ints if all are plain integers, or else text. Paths are text.

    Raises:
        FormatError: a table cannot be read, or is ambiguous.
        TrafficError: the arguments do not go together.
        ImportError: PyArrow is not installed.

    >>> import io
    >>> read_tables(io.StringIO("From;To\\nBanff;Calgary"), ends=["from", "to"]).labels
    ('Banff', 'Calgary')
    """
    options = Options(locals())

    from traffic._tables import networks

    if path is not None:
        return assemble(networks.by_paths(cities, options))
    if parent is not None:
        return assemble(networks.by_parents(cities, options))
    return assemble(networks.by_roads(roads, cities, options))


def read_scenarios(
    table: TableLike,
    *,
    when: str,
    long: Texts | None = None,
    separator: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    missing: object = None,
    as_written: bool = False,
) -> ScenarioTable:
    """Read the scenarios for `peaks`, from any table that `read_tables` takes.

    Args:
        table: by default it is wide, with a row for each scenario and a column for each city.
            Columns of one city are added, and two rows may have one time.
        when: the column that names each scenario.
        long: the columns of a city and of its load, as a list or as "bus,kW", if the table has a
            row for each time and city. Rows of one time and city are added, if that city has as
            many at every time.
        separator: as in `read_tables`.
        decimal: as in `read_tables`.
        encoding: as in `read_tables`.
        header: as in `read_tables`. A wide table needs a header.
        missing: a text, or several, that stand for a blank cell, such as "-9999".
        as_written: True if gaps are 0, repeats are added, and no row is a total.

    Returns:
        The scenarios, in the order in which they first appear.

    Raises:
        FormatError: the table cannot be read, is ambiguous, or has a gap.
        ImportError: PyArrow is not installed.

    >>> read_scenarios({"hour": [1, 2], "Mill": [9.5, 2], "Farm": [1, -4]}, when="hour")
    <2 scenarios of 2 columns>
    """
    form, columns = text_format(locals()), long_columns(when, long, "")

    from traffic._tables import scenarios

    if columns:
        return scenarios.long(table, when.strip(), columns[0], columns[1], form)
    return scenarios.wide(table, when.strip(), form)
