"""The options of read_tables, checked and in one form."""

import csv
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from traffic._base.errors import TrafficError, quoted
from traffic._files.unicode import check_encoding
from traffic._input.validate import check_choice, check_subtotals, missing, patterns, texts

_SEPARATORS_BY_NAME = {"tab": "\t", "\\t": "\t", "space": " "}
SAME_ENDS = "ends must name two different columns"
SAME_PARENT = "{dashes}id and {dashes}parent must be different columns"
_NEEDS = [
    ("roads", "ends"),
    ("ends", "roads"),
    ("id", "cities"),
    ("parent", "cities"),
    ("path", "cities"),
    ("fans", "cities"),
    ("name", "cities"),
]


class TextFormat(NamedTuple):
    """What the user has said of a table's text."""

    header: bool | None
    separator: str | None
    path_separator: str | None
    decimal: str | None
    encoding: str | None
    missing: str | None  # a pattern for the cells that are blank
    as_written: bool


class Options:
    """The arguments of read_tables, by their names."""

    def __init__(self, given: Mapping[str, object]) -> None:
        if problem := misuse(given, ""):
            raise TrafficError(problem)
        check_subtotals(given["subtotals"], given["fans"])
        check_choice(given["fill_down"], "fill_down")
        self.format = text_format(given)
        self.ends = self._titles(given["ends"])
        self.id = None if given["id"] is None else self._title(given["id"])
        self.parent = None if given["parent"] is None else self._title(given["parent"])
        self.name = [] if given["name"] is None else [self._title(given["name"])]
        self.path = self._titles(given["path"])
        self.fans = self._titles(given["fans"])
        # "Ely, UK" may be two titles or one. Only the header can tell.
        self.uncut_titles = {
            tuple(self._titles(text)): text.strip()
            for text in (given["path"], given["fans"])
            if isinstance(text, str) and len(_columns(text)) > 1
        }
        self.skip = self._rules(given["skip"], "skip")
        self.skip_fans = self._rules(given["skip_fans"], "skip_fans")
        self.merge_repeats = bool(given["merge_repeats"])
        self.subtotals = _choice(given["subtotals"])
        self.fill_down = _choice(given["fill_down"])
        self.total_rows = patterns(given["total_rows"], "total_rows")

    def _title(self, column: object) -> str:
        if not isinstance(column, str) and (
            self.format.header is not False or type(column) is not int
        ):
            raise TypeError(f"a column is given by its name, not by {quoted(column)}")
        return str(column)

    def _titles(self, columns: object) -> list[str]:
        return list(map(self._title, _columns(columns)))

    def _rules(self, rules: object, option: str) -> dict[str, list[str]]:
        rules = rules or {}
        if not isinstance(rules, Mapping):
            raise TypeError(f"{option} must map columns to values, not be a {type(rules).__name__}")
        return {self._title(column): texts(values) for column, values in rules.items()}


def text_format(given: Mapping[str, object]) -> TextFormat:
    if problem := misuse_of_text(given, ""):
        raise TrafficError(problem)
    check_encoding(_text(given["encoding"]))
    return TextFormat(
        header=_choice(given["header"]),
        separator=_mark(given["separator"]),
        path_separator=_mark(given.get("path_separator")),
        decimal=_text(given["decimal"]),
        encoding=_text(given["encoding"]),
        missing=missing(given["missing"]),
        as_written=bool(given["as_written"]),
    )


def long_columns(when: object, long: object, dashes: str) -> list[str]:
    """Those of the city and of its load, or none if the table is wide."""
    names = _columns(long)
    for name in [when, *names]:
        if not isinstance(name, str):
            raise TypeError(f"a column is given by its name, not by {quoted(name)}")
    if long is not None and not (len(names) == 2 and _are_different([when, *names])):
        raise TrafficError(
            f"{dashes}long must name the column of the city and that of its load, as in bus,kW, "
            f"and neither may be that of {dashes}when"
        )
    return list(map(str, names))


def _text(value: object) -> str | None:
    return str(value) if value else None


def _mark(value: object) -> str | None:
    return _SEPARATORS_BY_NAME.get(str(value), _text(value))


def _choice(value: object) -> bool | None:
    return None if value is None else bool(value)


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
        return dashes + SAME_ENDS
    if "fans" in given and not _are_different(fans):
        return f"{dashes}fans must name one or more different columns"
    if "parent" in given and options["parent"] == options["id"]:
        return SAME_PARENT.format(dashes=dashes)
    return misuse_of_text(options, dashes)


def misuse_of_text(options: Mapping[str, object], dashes: str) -> str:
    if options["decimal"] not in (None, "point", "comma"):
        return f'{dashes}decimal must be "point" or "comma"'
    if options["separator"] is not None and not _can_separate(options["separator"]):
        return f"{dashes}separator must be some text with no line break, or tab, or space"
    return ""


def _misuse_of_paths(options: Mapping[str, object], dashes: str) -> str:
    separator, name = options["path_separator"], f"{dashes}path{'-' if dashes else '_'}separator"
    if options["path"] is None and options["fill_down"]:
        return f"{dashes}fill{'-' if dashes else '_'}down needs {dashes}path"
    if options["path"] is None and options["total_rows"] is not None:
        return f"{dashes}total{'-' if dashes else '_'}rows needs {dashes}path"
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
