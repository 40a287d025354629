"""Whether a contestant's city is a best one."""

from __future__ import annotations

import enum
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

from traffic._base.errors import FormatError, TrafficError, quoted
from traffic._base.limits import MAX_OUTPUT, MAX_TOKEN
from traffic._base.origin import Origin
from traffic._base.types import File
from traffic._files import grader, streams, unicode
from traffic._kernels import convert
from traffic._solver.answer import Measures
from traffic._solver.diagnose import Wording

if TYPE_CHECKING:
    from traffic._base.arrays import Columns


class Verdict(enum.StrEnum):
    """The outcome of a check, a test or a subtask."""

    ACCEPTED = "accepted"
    WRONG_ANSWER = "wrong answer"
    MALFORMED_OUTPUT = "malformed output"
    TIME_LIMIT = "time limit"
    MEMORY_LIMIT = "memory limit"
    RUNTIME_ERROR = "runtime error"
    COMPILE_ERROR = "compile error"
    NO_TESTS = "no tests"


@dataclass(frozen=True)
class Check:
    """A verdict on one output, its reason, and the city if the output named one."""

    verdict: Verdict
    message: str
    city: int | None = None


def check(input_file: File, output: bytes | str, answer: bytes | str | None = None) -> Check:
    """Judge a contestant's output. Any best city is accepted.

    Args:
        input_file: the test, as the path of a grader file or an open one.
        output: what the contestant printed. It is not a path.
        answer: the jury's answer, which is checked too if it is given.

    Returns:
        The verdict, its reason, and the city if the output named one.

    Raises:
        TrafficError: the judge's fault: the input is broken, or `answer` is not a best city.

    >>> import io
    >>> check(io.StringIO("5  10 10 10 20 20  0 2  1 2  3 2  4 3"), "2").message
    'city 2 gives 40; city 3 gives 30'
    """
    jury = Jury.of_file(input_file)
    if answer is not None:
        jury.confirm(answer)
    return jury.check(output)


class Jury:
    """One test's congestions. It loads no NumPy, whose BLAS dies under a judge's limits."""

    def __init__(self, columns: Columns, name: str = "", discreet: bool = False) -> None:
        wording = Wording(range(len(columns[0])), Origin(name))
        found = Measures(columns, wording, None, convert.int64s)
        self.best, self.congestion, self.discreet = found.centre, found.congestion, discreet

    @classmethod
    def of_file(cls, file: File, discreet: bool = False) -> Jury:
        """A `discreet` jury's messages name no best city."""
        return cls(grader.read(file, 0), streams.name_of(file), discreet)

    def confirm(self, answer: bytes | str, name: str = "the jury's answer") -> None:
        result = self.check(answer)
        if result.verdict != Verdict.ACCEPTED:
            raise TrafficError(f"{name} is not a best city: {result.message}")

    def check(self, output: bytes | str) -> Check:
        try:
            city = _city(output.encode("utf-8", "replace") if isinstance(output, str) else output)
        except FormatError as error:
            return Check(Verdict.MALFORMED_OUTPUT, str(error))
        cities, least = len(self.congestion), self.congestion[self.best]
        if not 0 <= city < cities:
            return Check(Verdict.WRONG_ANSWER, f"city {city} is not among 0 to {cities - 1}", city)
        gives = f"city {city} gives {self.congestion[city]}"
        if self.congestion[city] == least:
            message = "the city is a best one" if self.discreet else f"{gives}, which is the best"
            return Check(Verdict.ACCEPTED, message, city)
        better = "another gives less" if self.discreet else f"city {self.best} gives {least}"
        return Check(Verdict.WRONG_ANSWER, f"{gives}; {better}", city)


def _city(output: bytes) -> int:
    if len(output) > MAX_OUTPUT:
        raise FormatError(f"expected one city, but found more than {MAX_OUTPUT:,} bytes")
    tokens = b"".join(unicode.plain_text(iter([output]))).split(maxsplit=2)
    shown = [quoted(token[:MAX_TOKEN].decode("ascii", "backslashreplace")) for token in tokens[:2]]
    if not tokens:
        raise FormatError("expected one city, but found nothing")
    if len(tokens[0]) > MAX_TOKEN or not re.fullmatch(rb"[+-]?\d+", tokens[0]):
        raise FormatError(f"expected a city's number, but found {shown[0]}")
    if len(tokens) > 1:
        raise FormatError(f"expected one city, but found {shown[1]} after it")
    return int(tokens[0])
