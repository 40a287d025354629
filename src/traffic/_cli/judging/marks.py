"""One mark for each student. As in the contest, one submission decides."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from traffic._base.errors import printable
from traffic._cli.shared.console import describe
from traffic._cli.shared.csv_cells import safe_cells, use_utf8
from traffic.judge import SUBTASKS, Report, Verdict
from traffic.judge._class import Graded
from traffic.judge._languages.excerpt import PLACE
from traffic.judge._process.machine import NotJudgedError
from traffic.judge._rules import FULL_SCORE
from traffic.judge._start import is_prototype
from traffic.judge._students import MARK_TITLES, Student

_NO_LIBRARY = "in a class, the library traffic-centre cannot be imported"  # as grader.py says it
_ERROR = re.compile("error|undefined", re.IGNORECASE)


def write_titles() -> None:
    use_utf8(sys.stdout)
    _write([*MARK_TITLES])


def write_mark(student: Student, files: Sequence[Graded]) -> None:
    path, result, _ = best = max(files, key=_rank)
    if not isinstance(result, Report):
        return write_unmarked(student.name, path, remark_on(best))
    remark = "the prototype was handed in unchanged" if is_prototype(path) else remark_on(best)
    if student.passed_over and result.score < FULL_SCORE:
        remark += f"; {student.passed_over[0].name} was not graded"
    _write([student.name, path, *(each.points for each in result.subtasks), result.score, remark])


def write_unmarked(name: str, path: Path, remark: str) -> None:
    _write([name, path, *[""] * (len(SUBTASKS) + 1), remark])


def _rank(file: Graded) -> tuple[float, bool]:
    """A file that was not judged may be the best, unless another has the full score."""
    score = file.result.score if isinstance(file.result, Report) else FULL_SCORE - 0.5
    return score, not is_prototype(file.path)


def remark_on(file: Graded) -> str:
    remarks = _failure(file.result), file.advice
    return "; ".join(filter(None, remarks))


def _failure(result: Report | Exception) -> str:
    """The first failure, or why there is no score."""
    if not isinstance(result, Report):
        cause = result.cause if isinstance(result, NotJudgedError) else describe(result)
        return f"not judged: {cause}"
    for subtask in result.subtasks:
        if subtask.verdict == Verdict.NO_TESTS:
            return f"subtask {subtask.subtask} has no tests"
        if subtask.verdict == Verdict.COMPILE_ERROR:
            lines = result.compiler_message.splitlines()
            first, *_ = [*filter(PLACE.match, lines), *filter(_ERROR.search, lines), *lines]
            return f"{subtask.verdict}: {first}"
        if subtask.verdict != Verdict.ACCEPTED:
            test = subtask.tests[-1]
            cause = f": {_NO_LIBRARY}" if _NO_LIBRARY in test.message else ""
            return f"{subtask.verdict} on test {printable(test.name)}{cause}"
    return ""


def _write(row: list[object]) -> None:
    texts = list(map(str, row))
    print(",".join(map(safe_cells(texts).__getitem__, texts)), flush=True)
