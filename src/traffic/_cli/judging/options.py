"""The options that grade and run share."""

from argparse import ArgumentParser, Namespace

from traffic._cli.shared.console import UsageError
from traffic.judge._rules import MEMORY_LIMIT, TIME_LIMIT

SOLUTION_HELP = "a .c, .cpp, .java, .pas or .py file"


def define_terms(parser: ArgumentParser) -> None:
    parser.epilog = "These are resource limits, not a sandbox: the solution runs with your rights."
    add = parser.add_argument
    add("--form", choices=["function", "program"], help="how to run it (default: found out)")
    add("--time-limit", type=float, default=TIME_LIMIT, metavar="S", help="CPU (%(default)g s)")
    add("--memory-limit", type=float, default=MEMORY_LIMIT, metavar="MB", help="(%(default)g MB)")


def check_terms(args: Namespace) -> None:
    if not (args.time_limit > 0 and args.memory_limit > 0):
        raise UsageError("the limits must be above 0")
