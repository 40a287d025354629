"""The options of read_tables, checked and in one form."""

import csv
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from traffic._base.errors import TrafficError, quoted
from traffic._input.foreign import to_list
from traffic._input.validate import check_choice, check_subtotals

_SEPARATORS_BY_NAME = {"tab": "\t", "\\t": "\t", "space": " "}
_NEEDS = [
    ("roads", "ends"),
    ("ends", "roads"),
    ("id", "cities"),
    ("parent", "cities"),
    ("path", "cities"),
    ("fans", "cities"),
]


class Options(NamedTuple):
    ends: list[str]
    id: str | None
    parent: str | None
    path: list[str]
    path_separator: str
    fans: list[str]
    skip: dict[str, list[str]]
    skip_fans: dict[str, list[str]]
    decimal: str | None
    encoding: str | None
    separator: str | None
    header: bool
    merge_repeats: bool
    subtotals: bool | None
    fill_down: bool | None

    @property
    def whole_paths(self) -> str | None:
        """The column of paths, if there is one, and not a column for each level."""
        return self.path[0] if len(self.path) == 1 else None


def checked(**given: object) -> Options:
    """The options, from the arguments of read_tables."""
    if problem := misuse(given, ""):
        raise TrafficError(problem)
    check_subtotals(given["subtotals"], given["fans"])
    check_choice(given["fill_down"], "fill_down")

    def title(column: object) -> str:
        if not isinstance(column, str) and (given["header"] or type(column) is not int):
            raise TypeError(f"a column is given by its name, not by {quoted(column)}")
        return str(column)

    def rules(option: str) -> dict[str, list[str]]:
        found = given[option] or {}
        if not isinstance(found, Mapping):
            raise TypeError(f"{option} must map columns to values, not be a {type(found).__name__}")
        return {title(column): _values(values) for column, values in found.items()}

    def text(option: str) -> str | None:
        return str(given[option]) if given[option] else None

    def mark(option: str) -> str | None:
        return _SEPARATORS_BY_NAME.get(str(given[option]), text(option))

    def choice(option: str) -> bool | None:
        return None if given[option] is None else bool(given[option])

    return Options(
        ends=list(map(title, _columns(given["ends"]))),
        id=None if given["id"] is None else title(given["id"]),
        parent=None if given["parent"] is None else title(given["parent"]),
        path=list(map(title, _columns(given["path"]))),
        path_separator=mark("path_separator") or "/",
        fans=list(map(title, _columns(given["fans"]))),
        skip=rules("skip"),
        skip_fans=rules("skip_fans"),
        decimal=text("decimal"),
        encoding=text("encoding"),
        separator=mark("separator"),
        header=bool(given["header"]),
        merge_repeats=bool(given["merge_repeats"]),
        subtotals=choice("subtotals"),
        fill_down=choice("fill_down"),
    )


def _values(values: object) -> list[str]:
    several = isinstance(values, Iterable) and getattr(values, "ndim", 1) > 0
    several = several and not isinstance(values, (str, bytes))
    return [str(value) for value in (to_list(values) if several else [values])]


def misuse(options: Mapping[str, object], dashes: str) -> str:
    """What is wrong with this set of options, if anything. Names are shown after `dashes`."""
    given = {option for option, value in options.items() if value is not None}
    if options["skip_fans"] and "cities" not in given:
        return f"{dashes}skip{'-' if dashes else '_'}fans needs {dashes}cities"
    if options["subtotals"] and "fans" not in given:
        return f"{dashes}subtotals needs {dashes}fans"
    if len(given & {"roads", "parent", "path"}) != 1:
        return f"give the roads by either {dashes}roads or {dashes}parent or {dashes}path"
    if problem := _misuse_of_paths(options, dashes):
        return problem
    if "cities" in given and not given & {"id", "path"}:
        return f"{dashes}cities needs {dashes}id"
    for option, needed in _NEEDS:
        if option in given and needed not in given:
            return f"{dashes}{option} needs {dashes}{needed}"
    ends, fans = _columns(options["ends"]), _columns(options["fans"])
    if "ends" in given and not len(ends) == len(set(ends)) == 2:
        return f"{dashes}ends must name two different columns"
    if "fans" in given and not _are_different(fans):
        return f"{dashes}fans must name one or more different columns"
    if "parent" in given and options["parent"] == options["id"]:
        return f"{dashes}id and {dashes}parent must be different columns"
    if options["decimal"] not in (None, "point", "comma"):
        return f'{dashes}decimal must be "point" or "comma"'
    if "separator" in given and not _can_separate(options["separator"]):
        return f"{dashes}separator must be some text with no line break, or tab, or space"
    try:
        "".encode(str(options["encoding"] or "utf-8"))
    except (LookupError, ValueError):
        return f"{dashes}encoding is {quoted(options['encoding'])}, which is not a text encoding"
    return ""


def _misuse_of_paths(options: Mapping[str, object], dashes: str) -> str:
    separator, name = options["path_separator"], f"{dashes}path{'-' if dashes else '_'}separator"
    if options["path"] is None and options["fill_down"]:
        return f"{dashes}fill{'-' if dashes else '_'}down needs {dashes}path"
    if options["path"] is None:
        return "" if separator in (None, "/") else f"{name} needs {dashes}path"
    if not _are_different(_columns(options["path"])):
        return f"{dashes}path must name one or more different columns"
    if options["id"] is not None:
        return f"{dashes}path names the cities, and does not go with {dashes}id"
    if separator is not None and not _can_separate(separator):
        return f"{name} must be some text with no line break"
    return ""


def _are_different(names: list[object]) -> bool:
    """Whether they are one or more columns, and none is named twice."""
    return 0 < len(names) == len({str(name).casefold() for name in names})


def _can_separate(separator: object) -> bool:
    if not isinstance(separator, str) or not separator:
        return False
    return not any(mark in "\r\n\0" or "\ud800" <= mark <= "\udfff" for mark in separator)


def _columns(names: object) -> list[object]:
    """A list of names, from one or from "a,b". A name with a comma goes in double quotes."""
    if isinstance(names, str):
        return [name.strip() for row in csv.reader(names.splitlines()) for name in row]
    if names is None:
        return []
    return list(names) if isinstance(names, Iterable) else [names]
