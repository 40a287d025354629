"""What grade and run share: their options, and the report of one test."""

import textwrap
from argparse import ArgumentParser, Namespace

from traffic._base.errors import printable
from traffic._cli.shared.console import UsageError
from traffic.judge import CaseResult, Verdict
from traffic.judge._message import parts_of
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


def describe(test: CaseResult, shown: dict[str, str], always_city: bool = False) -> str:
    """`shown` has the inputs that were printed, each with the test under which it stands."""
    used = f"{test.seconds:6.2f} s {test.megabytes:6.1f} MB"
    line = f"test {printable(test.name):3} {test.verdict:13} {used}"
    details = [f"it returned city {test.city}"] if always_city else []
    if test.verdict != Verdict.ACCEPTED:
        details = _details(test, test.name, shown)
    if test.verdict == Verdict.TIME_LIMIT:
        message = parts_of(test.message)
        line, details[:1] = f"{line}  {message.ending}", message.details
    if test.smaller:
        smaller = _details(test.smaller, test.name, shown)
        details += [f"it also fails at {test.smaller.name}:", _indented(smaller, 2)]
    if test.output is not None:
        details += (
            ["it printed:", _indented([test.output], 2)] if test.output else ["it printed nothing"]
        )
    return f"{line}\n{_indented(details, 4)}".rstrip()


def _details(test: CaseResult, under: str, shown: dict[str, str]) -> list[str]:
    returned = "no city" if test.city is None else f"city {test.city}"
    details = [test.message, f"it returned {returned}; a best city is {test.best_city}"]
    if test.input in shown:
        return [*details, f"input: as under test {printable(shown[test.input])}"]
    if test.input:
        shown[test.input] = under
        return [*details, "input:", _indented([test.input.rstrip()], 2)]
    if not test.command:  # it came on standard input
        return details
    return [*details, f"to make the input again: {printable(test.command)}"]


def _indented(lines: list[str], width: int) -> str:
    return textwrap.indent("\n".join(filter(None, lines)), " " * width)
