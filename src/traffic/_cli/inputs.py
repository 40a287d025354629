"""The arguments that say which network to read."""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Hashable

from traffic._cli.console import nothing_to_clean_up, source
from traffic._errors import TrafficError, listener
from traffic._network.network import Network, parts_of
from traffic._network.storage import read_network
from traffic._tables.options import misuse
from traffic._tables.read import read_tables

_TABLE_OPTIONS = (
    "ends",
    "id",
    "parent",
    "fans",
    "skip",
    "skip_fans",
    "decimal",
    "encoding",
    "merge_repeats",
)


def define_input(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a grader file (default: stdin)")
    parser.add_argument("--one-based", action="store_true", help="its cities count from 1")
    parser.add_argument("--strict", action="store_true", help="treat every note as an error")
    add = parser.add_argument_group("tables (text or Parquet) in place of FILE").add_argument
    add("--roads", metavar="TABLE", help="a row for each road")
    add("--ends", metavar="A,B", help="the columns of a road's two cities")
    add("--cities", metavar="TABLE", help="a row for each city")
    add("--id", metavar="COLUMN", help="the column of a city's name")
    add("--parent", metavar="COLUMN", help="the column of its parent, in place of --roads")
    add("--fans", metavar="A[,B...]", help="the columns whose sum is its fans (default: 1 each)")
    add("--skip", metavar="COLUMN=VALUE", action="append", help="drop such roads; may be repeated")
    add("--skip-fans", metavar="COLUMN=VALUE", action="append", help="drop such rows of fans")
    add("--no-header", action="store_true", help="the columns are called 1, 2, 3...")
    add("--merge-repeats", action="store_true", help="roads between the same two cities are one")
    add("--decimal", choices=["point", "comma"], help="the decimal mark, if the file leaves doubt")
    add("--encoding", metavar="NAME", help="if not Unicode or Windows-1252")


def load(parser: ArgumentParser, args: Namespace) -> Network:
    if args.strict:
        listener.set(_refuse)
    if args.roads is None and args.cities is None:
        for option in (*_TABLE_OPTIONS, "no_header"):
            if getattr(args, option) not in (None, False):
                parser.error(f"--{option.replace('_', '-')} goes with --roads or --cities")
        return read_network(source(args.file), one_based=args.one_based)

    if args.file is not None or args.one_based:
        parser.error("FILE and --one-based are for grader files, and do not go with tables")
    if problem := misuse(vars(args), "--"):
        parser.error(problem)
    options = {option: getattr(args, option) for option in _TABLE_OPTIONS}
    for option in ("skip", "skip_fans"):
        options[option] = {}
        for rule in getattr(args, option) or []:
            column, equals, value = rule.partition("=")
            if not equals:
                parser.error(f"--{option.replace('_', '-')} takes COLUMN=VALUE, not {rule!r}")
            options[option].setdefault(column, []).append(value)
    roads, cities = (None if path is None else source(path) for path in (args.roads, args.cities))
    with nothing_to_clean_up():
        return read_tables(roads, cities, header=not args.no_header, **options)


def _refuse(text: str) -> None:
    raise TrafficError(f"{text} (a note, which --strict makes an error)")


def arena(network: Network, text: str | None) -> Hashable | None:
    """The label that the text spells. Labels from files are all ints, or all text."""
    if text is None:
        return None
    labels, plain = parts_of(network).labels, re.sub(r"^(-?\d+)[.,]0+$", r"\1", text)
    if not labels.integers:
        return plain if text not in labels.public and plain in labels.public else text
    try:
        return int(plain)
    except ValueError:
        return text
