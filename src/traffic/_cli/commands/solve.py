"""solve. The way from grader text to the city uses plain buffers, and loads no NumPy."""

from __future__ import annotations

from traffic._base.errors import printable
from traffic._base.origin import Origin
from traffic._cli.shared import inputs
from traffic._cli.shared.console import source
from traffic._files import grader, streams
from traffic._kernels.problem import Problem
from traffic._solver.answer import find_centre
from traffic._solver.diagnose import Wording

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace


def define(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    inputs.define_scenarios(parser)
    inputs.define_choices(parser, arena=False)


def run(args: Namespace) -> int:
    if inputs.names_scenarios(args):
        from traffic._cli.shared.scenarios import load_peaks

        print(printable(load_peaks(args).arena))
        return 0
    if not (inputs.names_tables(args) or args.each):
        return run_on_grader_file(args.file, args.one_based, args.encoding)

    from traffic._cli.shared.loading import load
    from traffic._results.analysis import best_city
    from traffic._results.arenas import arenas

    network = load(args)
    cities = arenas(network)["arena"].tolist() if args.each else [best_city(network)]
    print("\n".join(map(printable, cities)))
    return 0


def run_on_grader_file(
    path: str | None, one_based: bool = False, encoding: str | None = None
) -> int:
    file, first = source(path), int(one_based)
    columns = grader.read(file, first, encoding)
    labels = range(first, first + len(columns[0]))
    print(labels[find_centre(Problem(columns), Wording(labels, Origin(streams.name_of(file))))])
    return 0
