"""grade."""

from __future__ import annotations

import dataclasses
import json
import os
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from traffic._base.errors import counted, printable
from traffic._cli.judging import case_report, class_table, options
from traffic._cli.shared.console import UsageError
from traffic._cli.shared.signals import interrupted_by_termination
from traffic.judge import SUBTASKS, CaseResult, Report, Verdict, grade
from traffic.judge._folders import is_input
from traffic.judge._rules import FULL_SCORE

_FORMS: dict[str, str] = {
    "function": "a function: LocateCentre was called",
    "program": "a whole program, on standard input and output",
}


def define(parser: ArgumentParser) -> None:
    parser.set_defaults(files_among_options=True)
    add = parser.add_argument
    several = "several files, or a folder of them, give a row each"
    add("solutions", nargs="*", metavar="SOLUTION", help=f"{options.SOLUTION_HELP}; {several}")
    add("--command", help='a program to run on each input in its place, such as "node a.js"')
    add("--only", metavar="TEST", help="run just this test, and show what the solution printed")
    add("--tests", metavar="DIR", help="grader.in.* or *.in files (default: standard tests)")
    options.define_terms(parser)
    add("--jobs", type=int, default=1, metavar="N", help="grade so many files at once (default: 1)")
    add("--unconfined", action="store_true", help="run a class with your rights, as on macOS")
    either = parser.add_mutually_exclusive_group().add_argument
    either("--json", action="store_true", help="print the report as JSON, and progress to stderr")
    either("--csv", action="store_true", help="print a mark for each student, and rows to stderr")


def run(args: Namespace) -> int:
    options.check_terms(args)
    if bool(args.solutions) == (args.command is not None):
        raise UsageError("give either a SOLUTION or --command")
    if args.jobs < 1:
        raise UsageError("--jobs must be at least 1")
    if args.csv and (args.command is not None or args.only is not None):
        raise UsageError("--csv gives marks for files, and does not go with --command or --only")
    is_one = len(args.solutions) < 2 and not any(map(os.path.isdir, args.solutions))
    if is_one:
        args.solutions = list(map(options.solution_meant, args.solutions))
    if is_one and not args.csv:
        return _grade_one(args)
    if is_one:
        os.stat(args.solutions[0])  # a class folder with a mistyped name must not become a student
    if args.only is not None:
        raise UsageError("--only takes one solution")
    if any(is_input(Path(path)) for path in args.solutions):
        raise UsageError("to run a solution on an input: traffic-centre run SOLUTION INPUT")
    with interrupted_by_termination():
        return class_table.run(args, is_a_class=not is_one)


def _grade_one(args: Namespace) -> int:
    progress = sys.stderr if args.json else sys.stdout
    shown: dict[str, str] = {}
    listed: set[tuple[object, ...]] = set()

    def show(test: CaseResult) -> None:
        # One of the user's tests may count in several subtasks.
        key = test.name, test.verdict, test.seconds, test.megabytes
        if key not in listed:
            listed.add(key)
            causes = case_report.causes(test)
            most = None if args.only else max(case_report.MOST_LINES - 1 - len(causes), 2)
            lines = [case_report.first_line(test), *case_report.evidence(test, shown, most)]
            print("\n".join(lines), file=progress, flush=True)

    with interrupted_by_termination():
        report = grade(
            args.solutions[0] if args.solutions else None,
            command=args.command,
            only=args.only,
            form=args.form,
            tests=args.tests,
            time_limit=args.time_limit,
            memory_limit=args.memory_limit,
            on_test=show,
        )
    if args.json:
        print(json.dumps(dataclasses.asdict(report)))
    else:
        _print_score(report, args, len(listed))
    tests = [test for result in report.subtasks for test in result.tests]
    if report.compiler_message and not args.json:
        print(f"\n{report.compiler_message}")
    elif causes := case_report.distinct_causes(tests):
        print("\n".join(["", "what may be the cause:", *causes]), file=progress)
    if args.only is not None:
        return 0 if any(result.verdict == Verdict.ACCEPTED for result in report.subtasks) else 1
    return 0 if report.score == FULL_SCORE else 1


def _print_score(report: Report, args: Namespace, tests: int) -> None:
    if report.form:
        print(f"\ngraded as {_FORMS[report.form]}")
    if args.only is not None:
        return
    if args.tests is not None and tests:
        print(f"the score rests on {counted(tests, 'test')} in {printable(args.tests)}")
    for result, subtask in zip(report.subtasks, SUBTASKS, strict=True):
        print(f"subtask {subtask.number}: {result.points:2}/{subtask.points}  {result.verdict}")
    print(f"score: {report.score}/{FULL_SCORE}")
