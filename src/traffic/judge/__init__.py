"""Judging for the contest task: a checker, a validator, generators, tests and a grader."""

from traffic.judge._check import Check, Verdict, check
from traffic.judge._generate import FANS, SHAPES, generate
from traffic.judge._grade import CaseResult, Report, SubtaskResult, grade
from traffic.judge._rules import SUBTASKS, Subtask, validate
from traffic.judge._suite import write_suite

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
    "generate",
    "grade",
    "validate",
    "write_suite",
]
