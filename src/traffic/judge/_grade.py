"""A solution's score."""

from __future__ import annotations

import contextlib
import errno
import os
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Literal

from traffic._base.errors import TrafficError, listed, quoted
from traffic.judge import _build, _compiler, _folders, _machine, _suite
from traffic.judge._check import Verdict
from traffic.judge._compiler import FUNCTION, PROGRAM, CompileError, Runnable
from traffic.judge._rules import MEMORY_LIMIT, SUBTASKS, TIME_LIMIT
from traffic.judge._trial import CaseResult, Trials

_MAX_LIMIT = 10**6
_LARGEST_INPUT = 2**25  # bytes
_SEARCH_SECONDS = 5.0  # for a smaller input that fails too
_SLIPS = (Verdict.WRONG_ANSWER, Verdict.RUNTIME_ERROR)


@dataclass(frozen=True, kw_only=True)
class SubtaskResult:
    """One subtask, with its tests up to the first that failed."""

    subtask: int
    points: int
    verdict: Verdict
    tests: list[CaseResult]


@dataclass(frozen=True, kw_only=True)
class Report:
    """A score out of 100. `compiler_message` is empty unless compiling failed.

    `form` is "function" if LocateCentre was called, or "program" for stdin and stdout.
    """

    score: int
    subtasks: list[SubtaskResult]
    compiler_message: str
    form: str | None = None


def grade(
    solution: str | os.PathLike[str] | None = None,
    *,
    tests: str | os.PathLike[str] | None = None,
    time_limit: float = TIME_LIMIT,
    memory_limit: float = MEMORY_LIMIT,
    on_test: Callable[[CaseResult], object] | None = None,
    command: str | Sequence[str] | None = None,
    only: str | None = None,
    form: Literal["function", "program"] | None = None,
) -> Report:
    """Score a solution out of 100. The limits are not a sandbox: it runs with your rights.

    Args:
        solution: a C, C++, Java, Pascal or Python file.
        tests: a folder of grader.in.* or *.in files. The default is the standard tests.
        time_limit: the seconds of CPU for each test.
        memory_limit: the MB for each test.
        on_test: is called with each result as its test finishes.
        command: a program to run in place of `solution`, as one string or as its words.
        only: the name of one test to run, for no points.
        form: "function" or "program". By default, a file that offers LocateCentre is a function.

    Returns:
        The score, and each subtask's tests up to the first that failed.

    Raises:
        TrafficError: not the solution's fault: a test is broken, or the machine lacks a
            compiler, room or stack.
        OSError: a file cannot be read.
    """
    if os.name != "posix":
        raise TrafficError("grading needs a POSIX system; on Windows, use WSL")
    if (solution is None) == (command is None):
        raise TrafficError("grade takes exactly one of a solution and a command")
    if form not in (None, PROGRAM) and (form != FUNCTION or solution is None):
        raise TrafficError(
            f"the form is {quoted(form)}, but must be program, or for a file function"
        )
    for name, value in (("time", time_limit), ("memory", memory_limit)):
        if not 0 < value <= _MAX_LIMIT:
            raise TrafficError(
                f"the {name} limit is {quoted(value)}, but must be above 0, at most {_MAX_LIMIT:,}"
            )
    cases = _suite.standard_cases() if tests is None else _folders.cases_in(Path(tests))
    if only is not None:
        names = [case.name for case in cases]
        if only not in names:
            raise TrafficError(f"there is no test {quoted(only)}; there are {listed(names, 30)}")
        cases = [cases[names.index(only)]]
    with _temporary_folder() as folder:
        if solution is None:
            runnable, advice = _build.from_command(command or ""), None
        else:
            source = Path(solution)
            try:
                runnable = _build.build(source, folder, form, time_limit, memory_limit)
            except CompileError as error:
                return _compile_error(error, source, folder)
            advice = partial(_advice, source, runnable, form)
        trials = Trials(runnable, folder, memory_limit, listen=only is not None)
        results = _subtasks(trials, cases, time_limit, advice, on_test)
    if only is not None:
        results = [replace(result, points=0) for result in results]
    score = sum(result.points for result in results)
    return Report(score=score, subtasks=results, compiler_message="", form=runnable.form)


@contextlib.contextmanager
def _temporary_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="traffic-centre-") as name:
        try:
            yield Path(name)
        except OSError as error:
            if error.errno in (errno.ENOSPC, errno.EDQUOT):
                _machine.check_room(Path(name), _LARGEST_INPUT)
            raise


def _compile_error(error: CompileError, source: Path, folder: Path) -> Report:
    _machine.check_room(folder)
    if "memory" in str(error):
        _machine.check_limits(1, _compiler.SECONDS, _compiler.MEGABYTES)
    failed = [
        SubtaskResult(subtask=each.number, points=0, verdict=Verdict.COMPILE_ERROR, tests=[])
        for each in SUBTASKS
    ]
    message = f"{error}\n{_build.spelling_advice(source)}".strip()
    return Report(score=0, subtasks=failed, compiler_message=message)


def _advice(source: Path, runnable: Runnable, form: str | None, failed: CaseResult) -> str:
    """What in the source may explain a failure."""
    spelling = _build.spelling_advice(source) if failed.city is None else ""
    guessed_function = form is None and runnable.form == FUNCTION
    advice = spelling or (_build.form_advice(source) if guessed_function else "")
    return f"{runnable.remarks() if runnable.remarks else ''}\n{advice}".strip()


def _subtasks(
    trials: Trials,
    cases: list[_suite.Case],
    seconds: float,
    advice: Callable[[CaseResult], str] | None,
    on_test: Callable[[CaseResult], object] | None,
) -> list[SubtaskResult]:
    """The first failure also carries the advice."""
    results = []
    for subtask in SUBTASKS:
        done, own = [], [case for case in cases if case.subtask == subtask.number]
        for test in _until_failure(trials, own, seconds):
            if advice and test.verdict != Verdict.ACCEPTED:
                test, advice = (
                    replace(test, message=f"{test.message}\n{advice(test)}".strip()),
                    None,
                )
            done.append(test)
            if on_test:
                on_test(test)
        verdict = done[-1].verdict if done else Verdict.NO_TESTS
        points = subtask.points if verdict == Verdict.ACCEPTED else 0
        results.append(
            SubtaskResult(subtask=subtask.number, points=points, verdict=verdict, tests=done)
        )
    return results


def _until_failure(
    trials: Trials, cases: list[_suite.Case], seconds: float
) -> Iterator[CaseResult]:
    for case in cases:
        test = trials.run(case, seconds)
        if test.verdict in _SLIPS and test.input is None:
            test = replace(test, smaller=_smaller(trials, case, min(seconds, _SEARCH_SECONDS / 2)))
        yield test
        if test.verdict != Verdict.ACCEPTED:
            return


def _smaller(trials: Trials, large: _suite.Case, seconds: float) -> CaseResult | None:
    """The smallest input that fails as well, of those that there is time to try."""
    ladder = list(_suite.ladder(SUBTASKS[large.subtask - 1], len(large.load().labels)))
    deadline, found = time.monotonic() + _SEARCH_SECONDS, None
    for stride in (5, 1):  # long strides first, since a slow solution gets few tries
        for rung in range((len(ladder) - 1) % stride, len(ladder), stride):
            if time.monotonic() > deadline:
                return found
            if (test := trials.run(ladder[rung], seconds)).verdict in _SLIPS:
                found, ladder = test, ladder[:rung]
                break
    return found
