"""grade."""

from __future__ import annotations

import dataclasses
import json
import sys
import textwrap
from argparse import ArgumentParser, Namespace

from traffic._base.errors import printable
from traffic._cli.console import UsageError
from traffic._cli.signals import interrupted_by_termination
from traffic.judge import SUBTASKS, CaseResult, Verdict, grade
from traffic.judge._rules import FULL_SCORE, MEMORY_LIMIT, TIME_LIMIT

_FORMS: dict[str | None, str] = {
    "function": "a function: LocateCentre was called",
    "program": "a whole program, on standard input and output",
}


def define(parser: ArgumentParser) -> None:
    parser.epilog = "These are resource limits, not a sandbox: the solution runs with your rights."
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("solution", nargs="?", metavar="SOLUTION", help="a .c, .cpp, .java, .pas or .py file")
    add("--command", help='a program to run on each input in its place, such as "node a.js"')
    add = parser.add_argument
    add("--only", metavar="TEST", help="run just this test, and show what the solution printed")
    add("--tests", metavar="DIR", help="grader.in.* or *.in files (default: standard tests)")
    add("--form", choices=["function", "program"], help="how to run it (default: found out)")
    add("--time-limit", type=float, default=TIME_LIMIT, metavar="S", help="CPU (%(default)g s)")
    add("--memory-limit", type=float, default=MEMORY_LIMIT, metavar="MB", help="(%(default)g MB)")
    add("--json", action="store_true", help="print the report as JSON, and progress to stderr")


def run(args: Namespace) -> int:
    if not (args.time_limit > 0 and args.memory_limit > 0):
        raise UsageError("the limits must be above 0")
    progress = sys.stderr if args.json else sys.stdout
    shown: dict[str, str] = {}
    with interrupted_by_termination():
        report = grade(
            args.solution,
            command=args.command,
            only=args.only,
            form=args.form,
            tests=args.tests,
            time_limit=args.time_limit,
            memory_limit=args.memory_limit,
            on_test=lambda test: print(_describe(test, shown), file=progress, flush=True),
        )
    if args.json:
        print(json.dumps(dataclasses.asdict(report)))
    else:
        print(report.compiler_message or f"\ngraded as {_FORMS[report.form]}")
    if args.only is not None:
        return 0 if any(result.verdict == Verdict.ACCEPTED for result in report.subtasks) else 1
    if not args.json:
        for result, subtask in zip(report.subtasks, SUBTASKS, strict=True):
            print(f"subtask {subtask.number}: {result.points:2}/{subtask.points}  {result.verdict}")
        print(f"score: {report.score}/{FULL_SCORE}")
    return 0 if report.score == FULL_SCORE else 1


def _describe(test: CaseResult, shown: dict[str, str]) -> str:
    """`shown` has the inputs that were printed, each with the test under which it stands."""
    used = f"{test.seconds:6.2f} s {test.megabytes:6.1f} MB"
    line = f"test {printable(test.name):3} {test.verdict:13} {used}"
    details = [] if test.verdict == Verdict.ACCEPTED else _details(test, test.name, shown)
    if test.verdict == Verdict.TIME_LIMIT:
        cause, _, details[0] = details[0].partition("\n")
        line += f"  {cause}"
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
    return [*details, f"to make the input again: {printable(test.command)}"]


def _indented(lines: list[str], width: int) -> str:
    return textwrap.indent("\n".join(filter(None, lines)), " " * width)
