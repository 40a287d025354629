"""The commands that work on a Network: explain, partition, plot, and solve for any input."""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Hashable

from traffic._cli import inputs, loading
from traffic._cli.console import environment
from traffic._errors import counted
from traffic._network.analysis import analyse, best_city
from traffic._network.network import Network, parts_of
from traffic._network.partition import partition
from traffic._network.survey import Survey, arenas
from traffic._tables import reports
from traffic._tables.spreadsheet import write_csv
from traffic._types import Table


def solve(parser: ArgumentParser, args: Namespace) -> list[Hashable]:
    network = loading.load(parser, args)
    return arenas(network)["arena"].tolist() if args.each else [best_city(network)]


def define_explain(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    inputs.define_choices(parser, arena=True, each=True)
    add = parser.add_mutually_exclusive_group().add_argument
    add("--json", action="store_true", help="print JSON, with every road's load")
    add("--table", choices=["roads", "cities", "trees"], help="print CSV, for a forest too")
    parser.set_defaults(run=_explain)


def _explain(parser: ArgumentParser, argv: list[str]) -> int:
    args = parser.parse_args(argv)
    if args.table == "trees" and args.arena is not None:
        parser.error("--table trees gives each tree's best arena, and does not go with --arena")
    network = loading.load(parser, args)
    if args.table:
        write_csv(_table(network, args.table, args.arena), sys.stdout)
        return 0
    trees = network.components() if args.each else [network]
    analyses = [analyse(tree, loading.arena(tree, args.arena)) for tree in trees]
    if args.json:
        reports.write_json(analyses if args.each else analyses[0], sys.stdout)
    else:
        print("\n\n".join(map(reports.as_text, analyses)))
    return 0


def _table(network: Network, name: str, arena: str | None) -> Table:
    if arena is None:
        table: Table = getattr(Survey(network), name)()
        return table
    analysis = analyse(network, loading.arena(network, arena))
    return analysis.road_table() if name == "roads" else analysis.city_table()


def define_partition(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--parts", type=int, metavar="K", help="so many, with the heaviest as light as can be")
    add("--max-fans", type=number, metavar="X", help="the fewest parts with none heavier")
    parser.set_defaults(run=_partition)


def number(text: str) -> float:
    try:
        return int(text)
    except ValueError:
        return float(text)


def _partition(parser: ArgumentParser, argv: list[str]) -> int:
    args = parser.parse_args(argv)
    result = partition(loading.load(parser, args), parts=args.parts, max_fans=args.max_fans)
    write_csv({"city": parts_of(result.network).labels.array(), "part": result.part}, sys.stdout)
    sys.stdout.flush()
    weights = f"the heaviest has {result.fans.max()} fans, and the lightest {result.fans.min()}"
    print(f"{counted(len(result.fans), 'part')}: {weights}", file=sys.stderr)
    return 0


def define_plot(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    inputs.define_choices(parser, arena=True, each=True)
    parser.add_argument("-o", "--output", required=True, help="a .png, .svg or .pdf file")
    parser.set_defaults(run=_plot)


def _plot(parser: ArgumentParser, argv: list[str]) -> int:
    args = parser.parse_args(argv)
    stem, _, kind = args.output.rpartition(".")
    if not stem or kind.lower() not in ("png", "svg", "pdf"):
        parser.error(f"the output's name must end in .png, .svg or .pdf, not {args.output!r}")

    with environment("MPLBACKEND", "agg"):  # a notebook's own would fail here, and none is needed
        from traffic.plot._picture import save

    network = loading.load(parser, args)
    for index, tree in enumerate(network.components() if args.each else [network], 1):
        path = f"{stem}-{index}.{kind}" if args.each else args.output
        save(analyse(tree, loading.arena(tree, args.arena)), path, kind.lower())
    return 0
