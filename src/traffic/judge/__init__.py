"""Judging for the contest task: a checker, a validator, generators, tests, a grader, a package."""

import typing as _typing

from traffic._base import lazy as _lazy

if _typing.TYPE_CHECKING:
    from traffic.judge._check import Check, Verdict, check
    from traffic.judge._export import export
    from traffic.judge._generate import FANS, SHAPES, generate
    from traffic.judge._grade import Report, SubtaskResult, grade
    from traffic.judge._rules import SUBTASKS, Subtask, validate
    from traffic.judge._start import start
    from traffic.judge._suite import write_suite
    from traffic.judge._trial import CaseResult

__all__ = [
    "FANS",
    "SHAPES",
    "SUBTASKS",
    "CaseResult",
    "Check",
    "Report",
    "Subtask",
    "SubtaskResult",
    "Verdict",
    "check",
    "export",
    "generate",
    "grade",
    "start",
    "validate",
    "write_suite",
]
_HOMES = {
    "FANS": "traffic.judge._generate",
    "SHAPES": "traffic.judge._generate",
    "SUBTASKS": "traffic.judge._rules",
    "CaseResult": "traffic.judge._trial",
    "Check": "traffic.judge._check",
    "Report": "traffic.judge._grade",
    "Subtask": "traffic.judge._rules",
    "SubtaskResult": "traffic.judge._grade",
    "Verdict": "traffic.judge._check",
    "check": "traffic.judge._check",
    "export": "traffic.judge._export",
    "generate": "traffic.judge._generate",
    "grade": "traffic.judge._grade",
    "start": "traffic.judge._start",
    "validate": "traffic.judge._rules",
    "write_suite": "traffic.judge._suite",
}
_lazy.offer(globals(), _HOMES)
