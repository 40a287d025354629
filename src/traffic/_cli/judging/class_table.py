"""grade on several solutions: a row for each."""

import contextlib
import dataclasses
import json
import sys
import textwrap
import threading
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from traffic._base import terminal
from traffic._base.errors import TrafficError, printable
from traffic._cli.judging import marks
from traffic._cli.shared.console import describe
from traffic.judge import SUBTASKS, CaseResult, Report
from traffic.judge._class import Graded, graded
from traffic.judge._grade import Terms, cases_of
from traffic.judge._process import confinement
from traffic.judge._rules import FULL_SCORE
from traffic.judge._students import Student, students_in

_CLEAR_LINE = "\r\x1b[K"
_INTERRUPTED = "not judged: the grading was interrupted"
_COLUMNS, _LEAST_REMARK = 80, 20


def run(args: Namespace, is_a_class: bool) -> int:
    if is_a_class and not (args.unconfined or confinement.is_possible()):
        raise TrafficError(
            "this system has no Landlock, so each student's code would run with your rights. "
            "Grade on Linux 5.13 or later, or if you trust the class, pass --unconfined"
        )
    paths, tests = list(map(Path, args.solutions)), args.tests and Path(args.tests)
    terms = Terms(
        args.time_limit,
        args.memory_limit,
        args.form,
        explain=args.json,  # a row has no room for the cause of a failure
        is_confined=not args.unconfined,
        secrets=[*paths, *filter(None, [tests])],
    )
    students = students_in(paths, tests)
    files = list({file.path: file for each in students for file in each.submissions}.values())
    cases = cases_of(args.tests)
    table = _Table([file.path for file in files], to_stderr=args.json or args.csv)
    done: dict[Path, Graded] = {}
    if args.csv:
        marks.write_titles()
    try:
        results = graded(files, cases, terms, args.jobs, table.progress, is_a_class)
        with contextlib.closing(results):
            for file in results:
                done[file.path] = file
                table.add_file(file)
                if args.csv:
                    _write_marks(students, done)
    except KeyboardInterrupt:
        for student in students if args.csv else []:
            marks.write_unmarked(student.name, student.submissions[0].path, _INTERRUPTED)
        raise
    finally:  # Ctrl-C keeps what is finished
        if args.json:
            print(json.dumps(list(map(_entry, done.values()))), flush=True)
    scores = (getattr(file.result, "score", None) for file in done.values())
    return 0 if all(score == FULL_SCORE for score in scores) else 1


def _write_marks(students: list[Student], done: dict[Path, Graded]) -> None:
    """Those whose files are all done get their marks, and leave the list."""
    for student in list(students):
        if all(file.path in done for file in student.submissions):
            marks.write_mark(student, [done[file.path] for file in student.submissions])
            students.remove(student)


def _entry(file: Graded) -> dict[str, object]:
    if isinstance(file.result, Report):
        return {"file": str(file.path), **dataclasses.asdict(file.result)}
    blank = dataclasses.asdict(Report(score=0, subtasks=[], compiler_message=""))
    return {"file": str(file.path), **blank, "score": None, "error": describe(file.result)}


class _Table:
    def __init__(self, files: list[Path], to_stderr: bool) -> None:
        self.count, self.lock = len(files), threading.Lock()
        self.width = max(terminal.width(_shown(name)) for name in ["file", *files])
        self.stream = sys.stderr if to_stderr else sys.stdout
        self._add("file", [*(subtask.number for subtask in SUBTASKS), "score"], "first failure")

    def add_file(self, file: Graded) -> None:
        numbers: list[object] = ["-"] * (len(SUBTASKS) + 1)
        if isinstance(file.result, Report):
            numbers = [*(each.points for each in file.result.subtasks), file.result.score]
        self._add(file.path, numbers, marks.remark_on(file))

    def progress(self, number: int, test: CaseResult | None) -> None:
        step = f"test {printable(test.name)[:40]}" if test else "compiling"
        with self.lock:
            _show_on_terminal(f"file {number} of {self.count}: {step}")

    def _add(self, file: object, numbers: Sequence[object], remark: str) -> None:
        *points, score = numbers
        cells = [terminal.padded(_shown(file), self.width), *(f"{each:>2}" for each in points)]
        start = "  ".join([*cells, f"{score:>5}", ""])
        room, lines = _COLUMNS - terminal.width(start), [remark]
        if room >= _LEAST_REMARK:
            lines = textwrap.wrap(remark, room, break_long_words=False, break_on_hyphens=False)
        with self.lock:
            _show_on_terminal("")
            text = start + ("\n" + " " * terminal.width(start)).join(lines)
            print(text.rstrip(), file=self.stream, flush=True)


def _shown(name: object) -> str:
    return terminal.writable(printable(name))


def _show_on_terminal(text: str) -> None:
    if sys.stderr.isatty():
        print(_CLEAR_LINE + text, end="", file=sys.stderr, flush=True)
