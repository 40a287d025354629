"""validate, generate, suite and export."""

from __future__ import annotations

import sys
from argparse import ArgumentParser

import traffic.judge as judge
from traffic._cli.console import source
from traffic._cli.signals import nothing_to_clean_up
from traffic._errors import TrafficError, printable
from traffic._network.storage import read_network, write_network


def define_validate(parser: ArgumentParser) -> None:
    numbers = [subtask.number for subtask in judge.SUBTASKS]
    parser.add_argument("file", nargs="?", metavar="FILE", help="a grader file (default: stdin)")
    parser.add_argument("--subtask", type=int, choices=numbers, help="it must fit this one")
    parser.set_defaults(run=_validate)


def _validate(parser: ArgumentParser, argv: list[str]) -> int:
    args = parser.parse_args(argv)
    fits = judge.validate(read_network(source(args.file)), args.subtask)
    print(f"fits subtask{'s' * (len(fits) > 1)} {', '.join(map(str, fits))}")
    return 0


def define_generate(parser: ArgumentParser) -> None:
    parser.add_argument("--shape", required=True, choices=judge.SHAPES)
    parser.add_argument("--cities", required=True, type=int, metavar="N")
    parser.add_argument("--fans", default="even", choices=judge.FANS, help="default: even")
    parser.add_argument("--seed", default=0, type=int, metavar="K", help="default: 0")
    parser.set_defaults(run=_generate)


def _generate(parser: ArgumentParser, argv: list[str]) -> int:
    args = parser.parse_args(argv)
    try:
        with nothing_to_clean_up():
            network = judge.generate(args.shape, args.cities, args.seed, args.fans)
    except TrafficError as error:
        parser.error(str(error))
    write_network(network, sys.stdout.buffer)
    return 0


def define_suite(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="made if need be; no file is overwritten")
    parser.set_defaults(run=_suite)


def _suite(parser: ArgumentParser, argv: list[str]) -> int:
    folder = parser.parse_args(argv).folder
    paths = judge.write_suite(folder)
    print(f"{len(paths) // 2} tests are in {printable(folder)}", file=sys.stderr)
    return 0


def define_export(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="made if need be; no file is overwritten")
    parser.set_defaults(run=_export)


def _export(parser: ArgumentParser, argv: list[str]) -> int:
    folder = parser.parse_args(argv).folder
    judge.export(folder)
    print(f"the problem package is in {printable(folder)}", file=sys.stderr)
    return 0
