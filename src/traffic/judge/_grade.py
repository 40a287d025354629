"""A solution's score."""

from __future__ import annotations

import contextlib
import errno
import itertools
import os
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from traffic._base.errors import TrafficError, listed, quoted
from traffic._files.streams import name_of
from traffic.judge import _advice, _checked, _faults, _folders, _suite
from traffic.judge._check import Verdict
from traffic.judge._languages import build, compiler
from traffic.judge._languages.compiler import FUNCTION, PROGRAM, CompileError, Runnable
from traffic.judge._message import Message, parts_of
from traffic.judge._own_files import Copy, HandIn
from traffic.judge._process import confinement, machine
from traffic.judge._rules import MEMORY_LIMIT, SUBTASKS, TIME_LIMIT, Subtask
from traffic.judge._start import is_sample_grader
from traffic.judge._trial import CaseResult, Prepared, Trials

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
    """Score a solution out of 100. It runs from a copy, and on Linux it is confined to that.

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
    terms = Terms(
        time_limit,
        memory_limit,
        form,
        listen=only is not None,
        secrets=[Path(tests)] if tests else [],
    )
    if (solution is None) == (command is None):
        raise TrafficError("grade takes exactly one of a solution and a command")
    if form == FUNCTION and solution is None:
        raise TrafficError(
            "a command is run as a whole program, so it does not go with the form function. "
            "Leave out the form, or give a source file in place of the command"
        )
    cases = cases_of(tests)
    if only is not None:
        names = [case.name for case in cases]
        if only not in names:
            raise TrafficError(f"there is no test {quoted(only)}; there are {listed(names, 30)}")
        cases = [cases[names.index(only)]]
    entry = build.from_command(command or "") if solution is None else HandIn(os.fspath(solution))
    report = scored(entry, cases, terms, on_test)
    if only is None:
        return report
    return replace(report, score=0, subtasks=[replace(each, points=0) for each in report.subtasks])


@dataclass(frozen=True)
class Terms:
    """How solutions are run. Making one checks it."""

    seconds: float
    megabytes: float
    form: str | None
    listen: bool = False  # keep what a solution prints
    explain: bool = True  # look for the cause of a failure
    prepare: Callable[[_suite.Case], Prepared] = Prepared
    is_confined: bool = True  # if this system can
    secrets: Sequence[Path] = ()  # the folders of the class and of the tests

    def __post_init__(self) -> None:
        if os.name != "posix":
            raise TrafficError("grading needs a POSIX system; on Windows, use WSL 2")
        if self.form not in (None, PROGRAM, FUNCTION):
            raise TrafficError(f"the form is {quoted(self.form)}, but must be function or program")
        for name, value in (("time", self.seconds), ("memory", self.megabytes)):
            if not 0 < value <= _MAX_LIMIT:
                rule = f"must be above 0, at most {_MAX_LIMIT:,}"
                raise TrafficError(f"the {name} limit is {quoted(value)}, but {rule}")


def cases_of(tests: str | os.PathLike[str] | None) -> list[_suite.Case]:
    return _suite.standard_cases() if tests is None else _folders.cases_in(Path(tests))


def scored(
    entry: HandIn | Runnable,
    cases: list[_suite.Case],
    terms: Terms,
    on_test: Callable[[CaseResult], object] | None,
) -> Report:
    try:
        with examiner_of(entry, terms) as examiner:
            results = [_subtask(examiner, subtask, cases, on_test) for subtask in SUBTASKS]
    except CompileError as error:
        failed = [
            SubtaskResult(subtask=each.number, points=0, verdict=Verdict.COMPILE_ERROR, tests=[])
            for each in SUBTASKS
        ]
        return Report(score=0, subtasks=failed, compiler_message=str(error))
    score = sum(result.points for result in results)
    return Report(score=score, subtasks=results, compiler_message="", form=examiner.form)


def _subtask(
    examiner: Examiner,
    subtask: Subtask,
    cases: list[_suite.Case],
    on_test: Callable[[CaseResult], object] | None,
) -> SubtaskResult:
    done = []
    for case in cases:
        if case.subtask != subtask.number:
            continue
        done.append(test := examiner.run(case))
        if on_test:
            on_test(test)
        if test.verdict != Verdict.ACCEPTED:
            break
    verdict = done[-1].verdict if done else Verdict.NO_TESTS
    points = subtask.points if verdict == Verdict.ACCEPTED else 0
    return SubtaskResult(subtask=subtask.number, points=points, verdict=verdict, tests=done)


@contextlib.contextmanager
def examiner_of(entry: HandIn | Runnable, terms: Terms) -> Iterator[Examiner]:
    """Compile a file, or take a command as it is. Raises CompileError if the file is at fault."""
    with _temporary_folder() as folder:
        if isinstance(entry, Runnable):
            yield Examiner(entry, None, folder, terms)
            return
        if is_sample_grader(source := Path(entry.path)):
            raise TrafficError(f"{name_of(entry.path)}: {_advice.on_the_grader(source)}")
        build.check_source(source)
        copy = Copy(entry, folder)
        with _confined(folder, terms, entry.is_in_a_class):
            yield Examiner(_built(copy, entry, folder, terms), copy, folder, terms)


def _confined(folder: Path, terms: Terms, is_in_a_class: bool) -> AbstractContextManager[None]:
    if terms.is_confined and confinement.is_possible():
        return confinement.confined(folder, terms.secrets, hides_library=is_in_a_class)
    return contextlib.nullcontext()


def _built(copy: Copy, hand_in: HandIn, folder: Path, terms: Terms) -> Runnable:
    job = compiler.Job(copy.source, copy.folders, folder, terms.seconds, terms.megabytes)
    try:
        return build.build(job, terms.form, hand_in.is_in_a_class)
    except CompileError as error:
        machine.check_room(folder)
        if "memory" in str(error):
            machine.check_limits(1, compiler.SECONDS, compiler.MEGABYTES)
        message = _advice.after_compile_error(copy.source, Path(hand_in.path), str(error))
        raise CompileError(copy.shown(message)) from None


@contextlib.contextmanager
def _temporary_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="traffic-centre-") as name:
        try:
            yield Path(name).resolve()
        except OSError as error:
            if error.errno in (errno.ENOSPC, errno.EDQUOT):
                machine.check_room(Path(name), _LARGEST_INPUT)
            raise


class Examiner:
    """Runs one solution on tests, and explains its failures."""

    def __init__(self, runnable: Runnable, copy: Copy | None, folder: Path, terms: Terms) -> None:
        self.trials = Trials(runnable, folder, terms.megabytes, terms.listen, terms.prepare)
        self.form, self.terms = runnable.form, terms
        self.copy = copy
        self.has_advised = False
        self.checked_inputs: set[bytes] = set()
        self.has_found_fault = False

    def run(self, case: _suite.Case) -> CaseResult:
        test = self._explained(case)
        return _with_own_paths(test, self.copy) if self.copy else test

    def _explained(self, case: _suite.Case) -> CaseResult:
        test = self.trials.run(case, self.terms.seconds)
        if test.verdict == Verdict.ACCEPTED or not self.terms.explain:
            return test
        failures = [(case, test)]
        if test.verdict in _SLIPS and test.input is None:
            seconds = min(self.terms.seconds, _SEARCH_SECONDS / 2)
            if found := _smaller(self.trials, case, seconds):
                test = replace(test, smaller=found[1])
                # A smaller input that fails in another way may have another cause.
                failures = [found] if found[1].verdict == test.verdict else [found, (case, test)]
        message = parts_of(test.message)
        if self.copy is None:
            return test
        source = self.copy.source
        advice: list[str] = []
        if not self.has_advised:
            runnable, self.has_advised = self.trials.solution, True
            advice = _advice.after_failure(source, runnable, self.terms.form, test)
        fault = _faults.of_a_traceback(message.errors, source)
        errors = _faults.without_places(message.errors, source) if fault else message.errors
        if not fault and not self.has_found_fault:
            fault = self._fault(source, test, failures)
            self.has_found_fault = bool(fault)
        causes = [cause for cause in (*advice, fault) if cause]
        return replace(test, message=Message(message.ending, message.details, errors, causes))

    def _fault(
        self, source: Path, test: CaseResult, failures: list[tuple[_suite.Case, CaseResult]]
    ) -> str:
        solution, limit = self.trials.solution, self.terms.megabytes
        array = _advice.on_a_large_array(source, solution, test.verdict, limit)
        if array and solution.remarks and solution.remarks().stack_megabytes > limit:
            return array  # the build with checks has more stack, and would get further
        return next(filter(None, itertools.starmap(self._checked_fault, failures)), array)

    def _checked_fault(self, case: _suite.Case, failed: CaseResult) -> str:
        """Each failing input is tried on the checked build, until one shows a fault."""
        solution = self.trials.solution
        if not solution.checked:
            return ""
        test = self.trials.prepare(case)
        if test.digest in self.checked_inputs:
            return ""
        self.checked_inputs.add(test.digest)
        with contextlib.suppress(OSError):  # the verdict stands, whatever happens here
            if fault := _checked.find_fault(solution, test, failed.verdict, self.trials.folder):
                return f"a build with checks, at N = {test.cities:,}, stopped here:\n{fault}"
        return ""


def _with_own_paths(test: CaseResult, copy: Copy) -> CaseResult:
    message = parts_of(test.message)
    parts = (
        list(map(copy.shown, part)) for part in (message.details, message.errors, message.causes)
    )
    return replace(
        test,
        message=Message(message.ending, *parts),
        output=test.output and copy.shown(test.output),
        smaller=test.smaller and _with_own_paths(test.smaller, copy),
    )


def _smaller(
    trials: Trials, large: _suite.Case, seconds: float
) -> tuple[_suite.Case, CaseResult] | None:
    """The smallest input that fails as well, of those that there is time to try."""
    ladder = list(_suite.ladder(SUBTASKS[large.subtask - 1], trials.prepare(large).cities))
    deadline, found = trials.spent + _SEARCH_SECONDS, None
    for stride in (5, 1):  # long strides first, since a slow solution gets few tries
        for rung in range((len(ladder) - 1) % stride, len(ladder), stride):
            if trials.spent > deadline:
                return found
            if (test := trials.run(ladder[rung], seconds)).verdict in _SLIPS:
                found, ladder = (ladder[rung], test), ladder[:rung]
                break
    return found
