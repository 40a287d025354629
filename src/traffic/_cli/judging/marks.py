"""One mark for each student. As in the contest, one submission decides."""

import sys
from collections.abc import Sequence

from traffic._base.errors import printable
from traffic._cli.shared.console import describe
from traffic._cli.shared.csv_cells import safe_cells, use_utf8
from traffic.judge import SUBTASKS, Report, Verdict
from traffic.judge._class import Graded
from traffic.judge._process.machine import NotJudgedError
from traffic.judge._rules import FULL_SCORE
from traffic.judge._start import is_prototype
from traffic.judge._students import Student


def write_titles() -> None:
    use_utf8(sys.stdout)
    _write(["student", "file", *(f"subtask{each.number}" for each in SUBTASKS), "score", "remark"])


def write_mark(student: Student, files: Sequence[Graded]) -> None:
    path, result = max(files, key=_rank)
    if not isinstance(result, Report):
        _write([student.name, path, *[""] * (len(SUBTASKS) + 1), remark_on(result)])
        return
    remark = "the prototype was handed in unchanged" if is_prototype(path) else remark_on(result)
    if student.passed_over and result.score < FULL_SCORE:
        remark += f"; {student.passed_over[0].name} was not graded"
    _write([student.name, path, *(each.points for each in result.subtasks), result.score, remark])


def _rank(file: Graded) -> tuple[float, bool]:
    """A file that was not judged may be the best, unless another has the full score."""
    score = file.result.score if isinstance(file.result, Report) else FULL_SCORE - 0.5
    return score, not is_prototype(file.path)


def remark_on(result: Report | Exception) -> str:
    """The first failure, or why there is no score."""
    if not isinstance(result, Report):
        cause = result.cause if isinstance(result, NotJudgedError) else describe(result)
        return f"not judged: {cause}"
    for subtask in result.subtasks:
        if subtask.verdict == Verdict.NO_TESTS:
            return f"subtask {subtask.subtask} has no tests"
        if subtask.verdict == Verdict.COMPILE_ERROR:
            return subtask.verdict
        if subtask.verdict != Verdict.ACCEPTED:
            return f"{subtask.verdict} on test {printable(subtask.tests[-1].name)}"
    return ""


def _write(row: list[object]) -> None:
    texts = list(map(str, row))
    print(",".join(map(safe_cells(texts).__getitem__, texts)), flush=True)
