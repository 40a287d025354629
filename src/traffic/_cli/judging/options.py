"""The options that grade and run share."""

import sys
from argparse import ArgumentParser, Namespace

from traffic._cli.shared.console import UsageError
from traffic._files.streams import name_of
from traffic.judge._rules import MEMORY_LIMIT, TIME_LIMIT
from traffic.judge._students import solution_beside

SOLUTION_HELP = "a .c, .cpp, .java, .pas or .py file"


def define_terms(parser: ArgumentParser) -> None:
    parser.epilog = (
        "A solution runs from a copy. On Linux, it cannot read or change your other files."
    )
    add = parser.add_argument
    add("--form", choices=["function", "program"], help="how to run it (default: found out)")
    add("--time-limit", type=float, default=TIME_LIMIT, metavar="S", help="CPU (%(default)g s)")
    add("--memory-limit", type=float, default=MEMORY_LIMIT, metavar="MB", help="(%(default)g MB)")


def check_terms(args: Namespace) -> None:
    if not (args.time_limit > 0 and args.memory_limit > 0):
        raise UsageError("the limits must be above 0")


def solution_meant(given: str) -> str:
    meant = solution_beside(given)
    if meant != given:
        print(
            f"{name_of(given)} stands for the solution beside it, {name_of(meant)}", file=sys.stderr
        )
    return meant
