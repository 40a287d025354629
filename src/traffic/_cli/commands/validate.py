"""validate."""

from argparse import ArgumentParser, Namespace

from traffic._cli.shared.console import source
from traffic._network.grader_io import read_test
from traffic.judge import SUBTASKS, validate


def define(parser: ArgumentParser) -> None:
    numbers = [subtask.number for subtask in SUBTASKS]
    parser.add_argument("file", nargs="?", metavar="FILE", help="a grader file (default: stdin)")
    parser.add_argument("--subtask", type=int, choices=numbers, help="it must fit this one")


def run(args: Namespace) -> int:
    fits = validate(read_test(source(args.file)), args.subtask)
    print("fits subtasks" if len(fits) > 1 else "fits subtask", ", ".join(map(str, fits)))
    return 0
