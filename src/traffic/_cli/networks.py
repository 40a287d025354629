"""solve, explain and plot."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Hashable

from traffic._cli.console import blaming, nothing_to_clean_up, source
from traffic._errors import printable
from traffic._files import streams
from traffic._network.analysis import analyse, best_city
from traffic._network.network import Network
from traffic._network.storage import read_network
from traffic._tables import read as tables

_TABLE_OPTIONS = ("ends", "id", "parent", "fans", "skip", "decimal", "encoding")


def _define_input(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a grader file (default: stdin)")
    parser.add_argument("--one-based", action="store_true", help="its cities count from 1")
    add = parser.add_argument_group("tables (CSV, TSV or Parquet) in place of FILE").add_argument
    add("--roads", metavar="TABLE", help="a row for each road")
    add("--ends", metavar="A,B", help="the columns of a road's two cities")
    add("--cities", metavar="TABLE", help="a row for each city")
    add("--id", metavar="COLUMN", help="the column of a city's name")
    add("--parent", metavar="COLUMN", help="the column of its parent, in place of --roads")
    add("--fans", metavar="A[,B...]", help="the columns whose sum is its fans (default: 1 each)")
    add("--skip", metavar="COLUMN=VALUE", action="append", help="drop such roads; may be repeated")
    add("--decimal", choices=["point", "comma"], help="the decimal mark, if the file leaves doubt")
    add("--encoding", metavar="NAME", help="if not Unicode or Windows-1252")


def _define_choices(parser: ArgumentParser, *, arena: bool, each: bool) -> None:
    group = parser.add_mutually_exclusive_group()
    if arena:
        group.add_argument("--arena", metavar="CITY", help="put the arena here, not in the best")
    if each:
        group.add_argument("--each", action="store_true", help="one result for each tree")


def _load(parser: ArgumentParser, args: Namespace) -> tuple[Network, streams.File]:
    if args.roads is None and args.cities is None:
        for option in _TABLE_OPTIONS:
            if getattr(args, option) is not None:
                parser.error(f"--{option} goes with --roads or --cities")
        file = source(args.file)
        return read_network(file, one_based=args.one_based), file

    if args.file is not None or args.one_based:
        parser.error("FILE and --one-based are for grader files, and do not go with tables")
    if misuse := tables.misuse(vars(args), "--"):
        parser.error(misuse)
    skip: dict[str, list[str]] = {}
    for rule in args.skip or []:
        column, equals, value = rule.partition("=")
        if not equals:
            parser.error(f"--skip takes COLUMN=VALUE, not {rule!r}")
        skip.setdefault(column, []).append(value)
    roads, cities = (None if path is None else source(path) for path in (args.roads, args.cities))
    options = {option: getattr(args, option) for option in _TABLE_OPTIONS}
    options["skip"] = skip
    with nothing_to_clean_up():
        return tables.read_tables(roads=roads, cities=cities, **options), roads or cities or "-"


def _arena(network: Network, text: str | None) -> Hashable | None:
    """The label that the text spells. Labels from files are all ints, or all text."""
    if text is None or isinstance(network.labels[0], str):
        return text
    try:
        return int(text)
    except ValueError:
        return text


def define_solve(parser: ArgumentParser) -> None:
    _define_input(parser)
    _define_choices(parser, arena=False, each=True)
    parser.set_defaults(run=_solve)


def _solve(parser: ArgumentParser, argv: list[str]) -> int:
    args = parser.parse_args(argv)
    network, file = _load(parser, args)
    with blaming(file):
        for tree in network.components() if args.each else [network]:
            print(printable(best_city(tree)))
    return 0


def define_explain(parser: ArgumentParser) -> None:
    _define_input(parser)
    _define_choices(parser, arena=True, each=True)
    parser.add_argument("--json", action="store_true", help="print JSON, with every road's load")
    parser.set_defaults(run=_explain)


def _explain(parser: ArgumentParser, argv: list[str]) -> int:
    from traffic._tables import reports

    args = parser.parse_args(argv)
    network, file = _load(parser, args)
    with blaming(file):
        trees = network.components() if args.each else [network]
        analyses = [analyse(tree, _arena(tree, args.arena)) for tree in trees]
    if args.json:
        reports.write_json(analyses if args.each else analyses[0], sys.stdout)
    else:
        print("\n\n".join(map(reports.as_text, analyses)))
    return 0


def define_plot(parser: ArgumentParser) -> None:
    _define_input(parser)
    _define_choices(parser, arena=True, each=True)
    parser.add_argument("-o", "--output", required=True, help="a .png, .svg or .pdf file")
    parser.set_defaults(run=_plot)


def _plot(parser: ArgumentParser, argv: list[str]) -> int:
    args = parser.parse_args(argv)
    stem, _, kind = args.output.rpartition(".")
    if not stem or kind.lower() not in ("png", "svg", "pdf"):
        parser.error(f"the output's name must end in .png, .svg or .pdf, not {args.output!r}")

    from traffic.plot._picture import save

    network, file = _load(parser, args)
    with blaming(file):
        for index, tree in enumerate(network.components() if args.each else [network], 1):
            path = f"{stem}-{index}.{kind}" if args.each else args.output
            save(analyse(tree, _arena(tree, args.arena)), path, kind.lower())
    return 0
