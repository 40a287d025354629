"""plot."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial

from traffic._cli.shared import inputs, loading
from traffic._cli.shared.console import Environment, UsageError
from traffic._cli.shared.scenarios import load_peaks
from traffic._files.atomic import refuse_inputs, written_whole
from traffic._results.analysis import Analysis, analyse
from traffic._results.peaks import Peaks
from traffic.plot import page


def define(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    inputs.define_scenarios(parser)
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
    given = [args.file or "-", args.roads, args.cities, args.scenarios]
    words = {"title": args.title, "unit": args.unit}
    if inputs.names_scenarios(args):
        refuse_inputs(args.output, given)
        save(load_peaks(args), args.output, **words)
        return 0
    network = loading.load(args)
    trees = network.components() if args.each else [network]
    numbered = (f"{stem}-{number}.{kind}" for number in range(1, len(trees) + 1))
    paths = list(numbered) if args.each else [args.output]
    for path in paths:
        refuse_inputs(path, given)
    for path, tree in zip(paths, trees, strict=True):
        save(analyse(tree, loading.city(tree, args.arena)), path, **words)
    return 0


def _save_page(analysis: Analysis | Peaks, path: str, title: str | None, unit: str | None) -> None:
    with written_whole(path) as file:
        file.write(page(analysis, title=title, unit=unit).encode())


def _picture_saver(kind: str) -> Callable[..., None]:
    with Environment("MPLBACKEND", "agg"):  # a notebook's own would fail here, and none is needed
        from traffic.plot._picture import save
    return partial(save, kind=kind)
