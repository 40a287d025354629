"""Networks from tables of roads and cities. PyArrow is imported only when one is read."""

from __future__ import annotations

import csv
import itertools
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal

from traffic._errors import TrafficError, quoted
from traffic._files import streams
from traffic._network.network import Network, assemble

if TYPE_CHECKING:
    from traffic._tables.sheet import Sheet


def read_tables(
    roads: streams.File | None = None,
    cities: streams.File | None = None,
    *,
    ends: str | Sequence[str] | None = None,
    id: str | None = None,
    parent: str | None = None,
    fans: str | Sequence[str] | None = None,
    skip: Mapping[str, object] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
) -> Network:
    """Read CSV, TSV or Parquet: `roads` with `ends`, or `cities` with `id` and `parent`.

    `fans` names the columns of `cities` to add up. `skip` maps a column to the value, or list
    of values, whose roads are dropped. Labels are ints if all are plain integers, or else text.

    Raises:
        FormatError: a table cannot be read, or is ambiguous.
        TrafficError: the arguments do not go together.
        ImportError: PyArrow is not installed.

    >>> import io
    >>> read_tables(io.StringIO("From;To\\nBanff;Calgary"), ends=["from", "to"]).labels
    ('Banff', 'Calgary')
    """
    given = {"roads": roads, "cities": cities, "ends": ends, "id": id, "parent": parent}
    if problem := misuse(given | {"fans": fans, "decimal": decimal, "encoding": encoding}, ""):
        raise TrafficError(problem)
    if not isinstance(skip or {}, Mapping):
        raise TypeError(f"skip must map columns to values, not be a {type(skip).__name__}")
    rules = {
        column: [str(v) for v in (value if isinstance(value, (list, tuple, set)) else [value])]
        for column, value in (skip or {}).items()
    }

    from traffic._tables import joining

    ends, fans = _columns(ends), _columns(fans)
    if id is not None and parent is not None:
        sheet = _read(cities, [id, parent], [*fans, *rules], encoding)
        return assemble(joining.by_parents(sheet, id, parent, fans, rules, decimal))
    road_sheet = _read(roads, ends, list(rules), encoding)
    city_sheet = None if id is None else _read(cities, [id], fans, encoding)
    return assemble(joining.by_roads(road_sheet, ends, rules, city_sheet, id or "", fans, decimal))


def misuse(options: Mapping[str, Any], dashes: str) -> str:
    """What is wrong with this set of options, if anything. Names are shown after `dashes`."""
    given = {option for option, value in options.items() if value is not None}
    if ("roads" in given) == ("parent" in given):
        return f"give the roads by either {dashes}roads or {dashes}parent"
    pairs = [("roads", "ends"), ("cities", "id")]
    needs = [*pairs, *(pair[::-1] for pair in pairs), ("parent", "cities"), ("fans", "cities")]
    for option, needed in needs:
        if option in given and needed not in given:
            return f"{dashes}{option} needs {dashes}{needed}"
    ends, fans = _columns(options["ends"]), _columns(options["fans"])
    if "ends" in given and not len(ends) == len(set(ends)) == 2:
        return f"{dashes}ends must name two different columns"
    if "fans" in given and not 0 < len(fans) == len({name.casefold() for name in fans}):
        return f"{dashes}fans must name one or more different columns"
    if "parent" in given and options["parent"] == options["id"]:
        return f"{dashes}id and {dashes}parent must be different columns"
    if options["decimal"] not in (None, "point", "comma"):
        return f'{dashes}decimal must be "point" or "comma"'
    try:
        "".encode(options["encoding"] or "utf-8")
    except (LookupError, ValueError):
        return f"{dashes}encoding is {quoted(options['encoding'])}, which is not a text encoding"
    return ""


def _columns(names: str | Sequence[str] | None) -> list[str]:
    """A list of names, from one or from "a,b". A name with a comma goes in double quotes."""
    if isinstance(names, str):
        return [name.strip() for row in csv.reader(names.splitlines()) for name in row]
    return [] if names is None else list(names)


def _read(file: Any, labels: list[str], others: list[str], encoding: str | None) -> Sheet:
    from traffic._tables import delimited, parquet

    wanted = [*labels, *others]
    for column in wanted:
        if not isinstance(column, str):
            raise TypeError(f"a column is given by its name, not by {quoted(column)}")
    name, chunks = streams.name_of(file), streams.chunks(file)
    head = next(chunks)
    whole = itertools.chain([head], chunks)
    if head.startswith(b"PAR1\x15"):
        return parquet.read(whole, name, wanted, labels)
    return delimited.read(whole, name, wanted, encoding)
