"""Judging for the contest task: a checker, a validator, generators, tests, a grader, a package."""

import typing as _typing

from traffic._types import offer_lazily as _offer_lazily

if _typing.TYPE_CHECKING:
    from traffic.judge._check import Check, Verdict, check
    from traffic.judge._export import export
    from traffic.judge._generate import FANS, SHAPES, generate
    from traffic.judge._grade import Report, SubtaskResult, grade
    from traffic.judge._rules import SUBTASKS, Subtask, validate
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
    "validate",
    "write_suite",
]
_offer_lazily(globals(), "_check _rules _generate _suite _grade _export")
