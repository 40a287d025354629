"""plot."""

from argparse import ArgumentParser, Namespace

from traffic._cli.shared import inputs, loading
from traffic._cli.shared.console import Environment, UsageError
from traffic._network.analysis import analyse


def define(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    inputs.define_choices(parser, arena=True)
    parser.add_argument("-o", "--output", required=True, help="a .png, .svg or .pdf file")


def run(args: Namespace) -> int:
    stem, _, kind = args.output.rpartition(".")
    if not stem or kind.lower() not in ("png", "svg", "pdf"):
        raise UsageError(f"the output's name must end in .png, .svg or .pdf, not {args.output!r}")

    with Environment("MPLBACKEND", "agg"):  # a notebook's own would fail here, and none is needed
        from traffic.plot._picture import save

    network = loading.load(args)
    for index, tree in enumerate(network.components() if args.each else [network], 1):
        path = f"{stem}-{index}.{kind}" if args.each else args.output
        save(analyse(tree, loading.city(tree, args.arena)), path, kind.lower())
    return 0
