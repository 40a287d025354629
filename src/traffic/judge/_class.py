"""Many solutions, on tests that are made once."""

import contextvars
import dataclasses
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from traffic._base.errors import TrafficError
from traffic._network.network import Network
from traffic.judge._advice import on_form
from traffic.judge._grade import Report, Terms, scored
from traffic.judge._languages.compiler import FUNCTION
from traffic.judge._own_files import HandIn
from traffic.judge._process.turns import Turns
from traffic.judge._students import Submission
from traffic.judge._suite import Case
from traffic.judge._trial import CaseResult, Prepared

# It gets the number of the file, from 1, and each of its tests. None is for the start.
Progress = Callable[[int, CaseResult | None], object]


class Graded(NamedTuple):
    path: Path
    result: Report | Exception  # or why it was not judged
    advice: str = ""  # on its failure


def graded(
    files: Sequence[Submission],
    cases: list[Case],
    terms: Terms,
    jobs: int,
    progress: Progress,
    is_a_class: bool,
) -> Generator[Graded, None, None]:
    """In their order. After Ctrl-C it still gives the later ones that are finished."""
    terms = _with_tests_kept(terms, cases)

    def grade(number: int, file: Submission) -> Graded:
        try:
            if file.fault:
                raise TrafficError(file.fault)
            progress(number, None)
            hand_in = HandIn(str(file.path), file.folder, is_a_class)
            report = scored(hand_in, cases, terms, partial(progress, number))
            is_a_guess = terms.form is None and report.form == FUNCTION
            has_failed = any(each.tests and not each.points for each in report.subtasks)
            return Graded(
                file.path, report, on_form(file.path) if is_a_guess and has_failed else ""
            )
        except (TrafficError, OSError) as error:
            return Graded(file.path, error)

    if jobs == 1:
        return (grade(*numbered) for numbered in enumerate(files, 1))
    return _in_threads(grade, files, jobs)


def _in_threads(
    grade: Callable[[int, Submission], Graded], files: Sequence[Submission], jobs: int
) -> Generator[Graded, None, None]:
    turns, pool = Turns(), ThreadPoolExecutor(jobs)

    def job(number: int, file: Submission) -> Graded:
        with turns.working():
            return grade(number, file)

    waiting: list[Future[Graded]] = []
    try:
        for number, file in enumerate(files, 1):
            waiting.append(pool.submit(contextvars.copy_context().run, partial(job, number, file)))
        while waiting:
            waiting[0].result()
            yield waiting.pop(0).result()
    except KeyboardInterrupt:
        yield from [each.result() for each in waiting if each.done()]
        raise
    finally:
        turns.is_cancelled = True
        pool.shutdown(cancel_futures=True)


def _with_tests_kept(terms: Terms, cases: list[Case]) -> Terms:
    """The terms, but each of these tests is made and checked only once."""
    locks = {case.load: threading.Lock() for case in cases}
    kept: dict[Callable[[], Network], Prepared] = {}

    def prepare(case: Case) -> Prepared:
        if case.load not in locks:
            return Prepared(case)
        with locks[case.load]:
            if case.load not in kept:
                kept[case.load] = Prepared(case)
        return kept[case.load]

    return dataclasses.replace(terms, prepare=prepare)
