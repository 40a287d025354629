"""solve, explain and plot."""

from __future__ import annotations

import sys
from argparse import ArgumentParser

from traffic._cli import inputs
from traffic._errors import printable
from traffic._network.analysis import analyse, best_city


def _define_choices(parser: ArgumentParser, *, arena: bool, each: bool) -> None:
    group = parser.add_mutually_exclusive_group()
    if arena:
        group.add_argument("--arena", metavar="CITY", help="put the arena here, not in the best")
    if each:
        group.add_argument("--each", action="store_true", help="one result for each tree")


def define_solve(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    _define_choices(parser, arena=False, each=True)
    parser.set_defaults(run=_solve)


def _solve(parser: ArgumentParser, argv: list[str]) -> int:
    args = parser.parse_args(argv)
    network = inputs.load(parser, args)
    for tree in network.components() if args.each else [network]:
        print(printable(best_city(tree)))
    return 0


def define_explain(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    _define_choices(parser, arena=True, each=True)
    parser.add_argument("--json", action="store_true", help="print JSON, with every road's load")
    parser.set_defaults(run=_explain)


def _explain(parser: ArgumentParser, argv: list[str]) -> int:
    from traffic._tables import reports

    args = parser.parse_args(argv)
    network = inputs.load(parser, args)
    trees = network.components() if args.each else [network]
    analyses = [analyse(tree, inputs.arena(tree, args.arena)) for tree in trees]
    if args.json:
        reports.write_json(analyses if args.each else analyses[0], sys.stdout)
    else:
        print("\n\n".join(map(reports.as_text, analyses)))
    return 0


def define_plot(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    _define_choices(parser, arena=True, each=True)
    parser.add_argument("-o", "--output", required=True, help="a .png, .svg or .pdf file")
    parser.set_defaults(run=_plot)


def _plot(parser: ArgumentParser, argv: list[str]) -> int:
    args = parser.parse_args(argv)
    stem, _, kind = args.output.rpartition(".")
    if not stem or kind.lower() not in ("png", "svg", "pdf"):
        parser.error(f"the output's name must end in .png, .svg or .pdf, not {args.output!r}")

    from traffic.plot._picture import save

    network = inputs.load(parser, args)
    for index, tree in enumerate(network.components() if args.each else [network], 1):
        path = f"{stem}-{index}.{kind}" if args.each else args.output
        save(analyse(tree, inputs.arena(tree, args.arena)), path, kind.lower())
    return 0
