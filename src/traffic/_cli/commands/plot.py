"""plot."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial

from traffic._cli.shared import inputs, loading
from traffic._cli.shared.console import Environment, UsageError
from traffic._files.atomic import written_whole
from traffic._results.analysis import Analysis, analyse
from traffic.plot import page


def define(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    inputs.define_choices(parser, arena=True)
    parser.add_argument("-o", "--output", required=True, help="a .html, .png, .svg or .pdf file")
    parser.add_argument("--title", metavar="TEXT", help="a heading of your own")
    parser.add_argument("--unit", metavar="TEXT", help="what the numbers count, in place of fans")


def run(args: Namespace) -> int:
    stem, _, kind = args.output.rpartition(".")
    if not stem or kind.lower() not in ("html", "png", "svg", "pdf"):
        raise UsageError(
            f"the output's name must end in .html, .png, .svg or .pdf, not {args.output!r}"
        )
    save = _save_page if kind.lower() == "html" else _picture_saver(kind.lower())
    network = loading.load(args)
    for index, tree in enumerate(network.components() if args.each else [network], 1):
        path = f"{stem}-{index}.{kind}" if args.each else args.output
        save(analyse(tree, loading.city(tree, args.arena)), path, title=args.title, unit=args.unit)
    return 0


def _save_page(analysis: Analysis, path: str, title: str | None, unit: str | None) -> None:
    with written_whole(path) as file:
        file.write(page(analysis, title=title, unit=unit).encode())


def _picture_saver(kind: str) -> Callable[..., None]:
    with Environment("MPLBACKEND", "agg"):  # a notebook's own would fail here, and none is needed
        from traffic.plot._picture import save
    return partial(save, kind=kind)
