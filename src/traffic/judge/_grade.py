"""A solution's score."""

from __future__ import annotations

import os
import signal
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from traffic._errors import TrafficError, quoted
from traffic._files.streams import name_of
from traffic._network.analysis import analyse
from traffic.judge import _check, _compile, _run, _suite
from traffic.judge._check import Check, Verdict
from traffic.judge._rules import MEMORY_LIMIT, SUBTASKS, TIME_LIMIT, validate

_SHOWN_CITIES = 20
_MAX_LIMIT = 10**6


@dataclass(frozen=True, kw_only=True)
class CaseResult:
    """One test. If it failed, `input` holds a small test, and `command` prints a large one."""

    name: str
    verdict: Verdict
    message: str
    seconds: float
    megabytes: float
    city: int | None
    best_city: int
    input: str | None
    command: str | None


@dataclass(frozen=True, kw_only=True)
class SubtaskResult:
    """One subtask, with its tests up to the first that failed."""

    subtask: int
    points: int
    verdict: Verdict
    tests: list[CaseResult]


@dataclass(frozen=True, kw_only=True)
class Report:
    """A score out of 100. `compiler_message` is empty unless compiling failed."""

    score: int
    subtasks: list[SubtaskResult]
    compiler_message: str


def grade(
    solution: str | os.PathLike[str],
    *,
    tests: str | os.PathLike[str] | None = None,
    time_limit: float = TIME_LIMIT,
    memory_limit: float = MEMORY_LIMIT,
    on_test: Callable[[CaseResult], object] | None = None,
) -> Report:
    """Compile a .c, .cpp, .pas or .py solution, and score it on the standard tests or a folder.

    The limits, in CPU seconds and MB, are not a sandbox: the solution runs with your rights.
    `on_test` is called as each test finishes.

    Raises:
        TrafficError: not the solution's fault: a compiler is missing, or a test is broken.
        OSError: a file cannot be read.
    """
    if os.name != "posix":
        raise TrafficError("grading needs a POSIX system; on Windows, use WSL")
    for name, value in (("time", time_limit), ("memory", memory_limit)):
        if not 0 < value <= _MAX_LIMIT:
            raise TrafficError(
                f"the {name} limit is {quoted(value)}, but must be above 0, at most {_MAX_LIMIT:,}"
            )
    cases = _suite.standard_cases() if tests is None else _suite.cases_in(Path(tests))
    results, message = [], ""
    with tempfile.TemporaryDirectory(prefix="traffic-centre-") as folder:
        try:
            command = _compile.build(Path(solution), Path(folder))
        except _compile.CompileError as error:
            command, cases, message = [], [], str(error)
        for subtask in SUBTASKS:
            verdict, done = Verdict.NO_TESTS if command else Verdict.COMPILE_ERROR, []
            for case in (case for case in cases if case.subtask == subtask.number):
                done.append(_run_case(command, case, Path(folder), time_limit, memory_limit))
                if on_test:
                    on_test(done[-1])
                verdict = done[-1].verdict
                if verdict != Verdict.ACCEPTED:
                    break
            points = subtask.points if verdict == Verdict.ACCEPTED else 0
            results.append(
                SubtaskResult(subtask=subtask.number, points=points, verdict=verdict, tests=done)
            )
    score = sum(result.points for result in results)
    return Report(score=score, subtasks=results, compiler_message=message)


def _run_case(
    command: list[str], case: _suite.Case, parent: Path, seconds: float, megabytes: float
) -> CaseResult:
    network = case.load()
    try:
        validate(network, case.subtask)
    except TrafficError as error:
        raise TrafficError(f"test {quoted(case.name)} breaks the rules: {error}") from None
    analysis, cities = analyse(network), len(network.labels)
    if case.answer:
        _check.check_jury(analysis, _check.read_output(case.answer), name_of(case.answer))

    with tempfile.TemporaryDirectory(dir=parent) as folder:
        data, answer = Path(folder, "grader.data"), Path(folder, "grader.answer")
        columns = [np.array([cities]), network.fans, network.sources, network.destinations]
        np.concatenate(columns, dtype=np.int32).tofile(data)
        usage = _run.run([*command, str(data), str(answer)], Path(folder), seconds, megabytes)
        result = _failure(usage, seconds, megabytes)
        if result is None and not answer.is_file():
            result = Check(Verdict.RUNTIME_ERROR, "it ended before LocateCentre returned")
        result = result or _check.check_output(analysis, _check.read_output(answer))

    failed, small = result.verdict != Verdict.ACCEPTED, cities <= _SHOWN_CITIES
    malformed = result.verdict == Verdict.MALFORMED_OUTPUT  # Python returned something else
    return CaseResult(
        name=case.name,
        verdict=Verdict.WRONG_ANSWER if malformed else result.verdict,
        message=result.message,
        seconds=round(usage.seconds, 3),
        megabytes=round(usage.megabytes, 1),
        city=result.city,
        best_city=analysis.arena,
        input=_suite.text_of(network).decode() if failed and small else None,
        command=case.command if failed and not small else None,
    )


def _failure(usage: _run.Usage, seconds: float, megabytes: float) -> Check | None:
    last_lines = _run.readable(usage.tail).splitlines()[-8:]
    if usage.megabytes > megabytes:
        return Check(Verdict.MEMORY_LIMIT, f"it used more than {megabytes:g} MB")
    if usage.seconds > seconds or usage.status == -signal.SIGXCPU:
        return Check(Verdict.TIME_LIMIT, f"it used more than {seconds:g} s of CPU")
    if usage.timed_out:
        return Check(Verdict.TIME_LIMIT, f"it had not ended after {_run.wall_limit(seconds):g} s")
    if not usage.status:
        return None
    if any(sign in "".join(last_lines[-1:]) for sign in ("std::bad_alloc", "MemoryError")):
        return Check(Verdict.MEMORY_LIMIT, "it asked for more memory than there is")
    ending = f"it exited with code {usage.status}"
    if usage.status < 0:
        ending = f"it was ended by signal {-usage.status} ({signal.strsignal(-usage.status)})"
    return Check(Verdict.RUNTIME_ERROR, "\n".join([ending, *last_lines]))
