"""grade."""

from __future__ import annotations

import dataclasses
import json
import signal
import sys
import textwrap
from argparse import ArgumentParser

from traffic._cli.console import handling
from traffic._errors import printable
from traffic.judge import SUBTASKS, CaseResult, Verdict, grade
from traffic.judge._rules import FULL_SCORE, MEMORY_LIMIT, TIME_LIMIT


def define_grade(parser: ArgumentParser) -> None:
    parser.epilog = "These are resource limits, not a sandbox: the solution runs with your rights."
    add = parser.add_argument
    add("solution", metavar="SOLUTION", help="a .c, .cpp, .pas or .py file")
    add("--tests", metavar="DIR", help="a folder of grader.in.* files (default: standard tests)")
    add("--time-limit", type=float, default=TIME_LIMIT, metavar="S", help="CPU (%(default)g s)")
    add("--memory-limit", type=float, default=MEMORY_LIMIT, metavar="MB", help="(%(default)g MB)")
    add("--json", action="store_true", help="print the report as JSON, and progress to stderr")
    parser.set_defaults(run=_grade)


def _grade(parser: ArgumentParser, argv: list[str]) -> int:
    args = parser.parse_args(argv)
    if not (args.time_limit > 0 and args.memory_limit > 0):
        parser.error("the limits must be above 0")
    progress = sys.stderr if args.json else sys.stdout
    with handling(signal.SIGTERM, signal.default_int_handler):  # clean up as for Ctrl-C
        report = grade(
            args.solution,
            tests=args.tests,
            time_limit=args.time_limit,
            memory_limit=args.memory_limit,
            on_test=lambda test: print(_describe(test), file=progress, flush=True),
        )
    if args.json:
        print(json.dumps(dataclasses.asdict(report)))
    else:
        print(report.compiler_message)
        for result, subtask in zip(report.subtasks, SUBTASKS, strict=True):
            print(f"subtask {subtask.number}: {result.points:2}/{subtask.points}  {result.verdict}")
        print(f"score: {report.score}/{FULL_SCORE}")
    return 0 if report.score == FULL_SCORE else 1


def _describe(test: CaseResult) -> str:
    used = f"{test.seconds:6.2f} s {test.megabytes:6.1f} MB"
    line = f"test {printable(test.name):3} {test.verdict:13} {used}"
    if test.verdict == Verdict.ACCEPTED:
        return line
    returned = "no city" if test.city is None else f"city {test.city}"
    details = [test.message, f"it returned {returned}; a best city is {test.best_city}"]
    if test.input:
        details += ["input:", textwrap.indent(test.input.rstrip(), "  ")]
    else:
        details.append(f"to make the input again: {printable(test.command)}")
    return line + "\n" + textwrap.indent("\n".join(details), "    ")
