"""grade on several solutions: a row for each."""

import dataclasses
import json
import sys
from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from traffic._base.errors import TrafficError, printable
from traffic._cli.shared.console import describe
from traffic.judge import SUBTASKS, CaseResult, Report, Verdict
from traffic.judge._class import solutions_in, with_tests_kept
from traffic.judge._grade import Terms, cases_of, scored
from traffic.judge._process.machine import NotJudgedError
from traffic.judge._rules import FULL_SCORE

_CLEAR_LINE = "\r\x1b[K"


def run(args: Namespace) -> int:
    # A row has no room for the cause of a failure, so only the JSON is worth the search.
    terms = Terms(args.time_limit, args.memory_limit, args.form, explain=args.json)
    files, cases = solutions_in(list(map(Path, args.solutions))), cases_of(args.tests)
    terms = with_tests_kept(terms, cases)
    table = _Table(files, to_stderr=args.json)
    entries = []
    for number, file in enumerate(files, 1):
        on_test = partial(_show_progress, f"file {number} of {len(files)}")
        try:
            on_test(None)
            report = scored(file, cases, terms, on_test)
        except (TrafficError, OSError) as error:
            table.add(file, ["-"] * (len(SUBTASKS) + 1), _not_judged(error))
            entries.append(_entry_without_score(file, error))
        else:
            points = [result.points for result in report.subtasks]
            table.add(file, [*points, report.score], _first_failure(report))
            entries.append({"file": str(file), **dataclasses.asdict(report)})
    if args.json:
        print(json.dumps(entries))
    return 0 if all(entry["score"] == FULL_SCORE for entry in entries) else 1


class _Table:
    def __init__(self, files: list[Path], to_stderr: bool) -> None:
        self.width = max(len(printable(name)) for name in ["file", *files])
        self.stream = sys.stderr if to_stderr else sys.stdout
        self.add("file", [*(subtask.number for subtask in SUBTASKS), "score"], "first failure")

    def add(self, file: object, numbers: Sequence[object], remark: str) -> None:
        _show_on_terminal("")
        *points, score = numbers
        cells = [f"{printable(file):{self.width}}", *(f"{each:>2}" for each in points)]
        print("  ".join([*cells, f"{score:>5}", remark]).rstrip(), file=self.stream, flush=True)


def _show_progress(place: str, test: CaseResult | None) -> None:
    _show_on_terminal(f"{place}: {f'test {printable(test.name)[:40]}' if test else 'compiling'}")


def _show_on_terminal(text: str) -> None:
    if sys.stderr.isatty():
        print(_CLEAR_LINE + text, end="", file=sys.stderr, flush=True)


def _first_failure(report: Report) -> str:
    for result in report.subtasks:
        if result.verdict == Verdict.NO_TESTS:
            return f"subtask {result.subtask} has no tests"
        if result.verdict == Verdict.COMPILE_ERROR:
            return result.verdict
        if result.verdict != Verdict.ACCEPTED:
            return f"{result.verdict} on test {printable(result.tests[-1].name)}"
    return ""


def _not_judged(error: Exception) -> str:
    return f"not judged: {error.cause if isinstance(error, NotJudgedError) else describe(error)}"


def _entry_without_score(file: Path, error: Exception) -> dict[str, object]:
    blank = dataclasses.asdict(Report(score=0, subtasks=[], compiler_message=""))
    return {"file": str(file), **blank, "score": None, "error": describe(error)}
