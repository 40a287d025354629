"""outline."""

import sys
from argparse import ArgumentParser, Namespace

from traffic._cli.output.csv_output import write_csv
from traffic._cli.shared import inputs, loading
from traffic._cli.shared.console import UsageError
from traffic._views.outline.outline import draft_of, outline


def define(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    add = parser.add_argument
    add("--root", metavar="CITY", help="hang the tree from here, whichever way its roads lead")
    add("--below", metavar="CITY", help="only this city's branch, as a tree of its own")
    add("--depth", type=int, metavar="D", help="only the levels down to D; a root is at 0")
    add("--top", type=int, metavar="N", help="only the N cities with the heaviest totals")
    add("--csv", action="store_true", help="print CSV, with every city unless there is a limit")


def run(args: Namespace) -> int:
    if (args.depth or 0) < 0 or (args.top is not None and args.top < 1):
        raise UsageError("--depth must be at least 0, and --top at least 1")
    network = loading.load(args)
    root = loading.city(network, args.root, "--root")
    below = loading.city(network, args.below, "--below")
    found = outline(network, root, depth=args.depth, top=args.top, below=below)
    if args.csv:
        write_csv(draft_of(found), sys.stdout)
    else:
        print(found)
    return 0
