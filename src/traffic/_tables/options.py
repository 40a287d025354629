"""The options of read_tables, checked and in one form."""

import csv
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from traffic._errors import TrafficError, quoted
from traffic._foreign import to_list


class Options(NamedTuple):
    ends: list[str]
    id: str | None
    parent: str | None
    fans: list[str]
    skip: dict[str, list[str]]
    skip_fans: dict[str, list[str]]
    decimal: str | None
    encoding: str | None
    header: bool
    merge_repeats: bool


def checked(given: Mapping[str, Any]) -> Options:
    """The options, from the arguments of read_tables."""
    if problem := misuse(given, ""):
        raise TrafficError(problem)

    def title(column: Any) -> str:
        if not isinstance(column, str) and (given["header"] or type(column) is not int):
            raise TypeError(f"a column is given by its name, not by {quoted(column)}")
        return str(column)

    options = {option: given[option] for option in Options._fields}
    for option in ("id", "parent"):
        options[option] = None if given[option] is None else title(given[option])
    for option in ("ends", "fans"):
        options[option] = list(map(title, _columns(given[option])))
    for option in ("skip", "skip_fans"):
        rules = given[option] or {}
        if not isinstance(rules, Mapping):
            raise TypeError(f"{option} must map columns to values, not be a {type(rules).__name__}")
        options[option] = {title(column): _values(values) for column, values in rules.items()}
    return Options(**options)


def _values(values: Any) -> list[str]:
    several = isinstance(values, Iterable) and getattr(values, "ndim", 1) > 0
    several = several and not isinstance(values, (str, bytes))
    return [str(value) for value in (to_list(values) if several else [values])]


def misuse(options: Mapping[str, Any], dashes: str) -> str:
    """What is wrong with this set of options, if anything. Names are shown after `dashes`."""
    given = {option for option, value in options.items() if value is not None}
    if options["skip_fans"] and "fans" not in given:
        return f"{dashes}skip{'-' if dashes else '_'}fans needs {dashes}fans"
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
    if "fans" in given and not 0 < len(fans) == len({str(name).casefold() for name in fans}):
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


def _columns(names: Any) -> list[Any]:
    """A list of names, from one or from "a,b". A name with a comma goes in double quotes."""
    if isinstance(names, str):
        return [name.strip() for row in csv.reader(names.splitlines()) for name in row]
    return [] if names is None else list(names) if isinstance(names, Iterable) else [names]
