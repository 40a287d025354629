"""solve. The way from grader text to the city stands on buffers alone, and loads no NumPy."""

import importlib
from argparse import ArgumentParser

from traffic._cli import inputs
from traffic._cli.console import source
from traffic._errors import printable
from traffic._files import grader


def define_solve(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    inputs.define_choices(parser, arena=False, each=True)
    parser.set_defaults(run=_solve)


def _solve(parser: ArgumentParser, argv: list[str]) -> int:
    args = parser.parse_args(argv)
    if inputs.names_tables(parser, args) or args.each:
        cities = importlib.import_module("traffic._cli.networks").solve(parser, args)
    else:
        cities = [grader.solve(source(args.file), int(args.one_based))]
    print("\n".join(map(printable, cities)))
    return 0
