"""Whether a contestant's city is a best one."""

from __future__ import annotations

import enum
import os
import re
from dataclasses import dataclass

from traffic._errors import FormatError, TrafficError, quoted
from traffic._files import streams, unicode
from traffic._limits import MAX_OUTPUT, MAX_TOKEN
from traffic._network.analysis import Analysis, analyse
from traffic._network.storage import read_network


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


def check(
    input_file: streams.File, output: bytes | str, answer: bytes | str | None = None
) -> Check:
    """Judge a contestant's `output` for a grader file. Any best city is accepted.

    Raises:
        TrafficError: the judge's fault: the input is broken, or `answer` is not a best city.

    >>> import io
    >>> check(io.StringIO("5  10 10 10 20 20  0 2  1 2  3 2  4 3"), "2").message
    'city 2 gives 40; city 3 gives 30'
    """
    analysis = analyse(read_network(input_file))
    if answer is not None:
        check_jury(analysis, answer)
    return check_output(analysis, output)


def check_jury(analysis: Analysis, answer: bytes | str, name: str = "the jury's answer") -> None:
    result = check_output(analysis, answer)
    if result.verdict != Verdict.ACCEPTED:
        raise TrafficError(f"{name} is not a best city: {result.message}")


def check_output(analysis: Analysis, output: bytes | str) -> Check:
    try:
        city = _city(output.encode("utf-8", "replace") if isinstance(output, str) else output)
    except FormatError as error:
        return Check(Verdict.MALFORMED_OUTPUT, str(error))
    cities = len(analysis.city_congestion)
    if not 0 <= city < cities:
        return Check(Verdict.WRONG_ANSWER, f"city {city} is not among 0 to {cities - 1}", city)
    congestion = analysis.city_congestion[city]
    gives = f"city {city} gives {congestion}"
    if congestion == analysis.congestion:
        return Check(Verdict.ACCEPTED, f"{gives}, which is the best", city)
    better = f"city {analysis.arena} gives {analysis.congestion}"
    return Check(Verdict.WRONG_ANSWER, f"{gives}; {better}", city)


def read_output(path: str | os.PathLike[str]) -> bytes:
    """As much of an output or answer file as a check needs."""
    with open(path, "rb") as file:
        return file.read(MAX_OUTPUT + 1)


def _city(output: bytes) -> int:
    if len(output) > MAX_OUTPUT:
        raise FormatError(f"expected one city, but found more than {MAX_OUTPUT:,} bytes")
    tokens = b"".join(unicode.plain_text(iter([output]), "output")).split(maxsplit=2)
    shown = [quoted(token[:MAX_TOKEN].decode("ascii", "backslashreplace")) for token in tokens[:2]]
    if not tokens:
        raise FormatError("expected one city, but found nothing")
    if len(tokens[0]) > MAX_TOKEN or not re.fullmatch(rb"[+-]?\d+", tokens[0]):
        raise FormatError(f"expected a city's number, but found {shown[0]}")
    if len(tokens) > 1:
        raise FormatError(f"expected one city, but found {shown[1]} after it")
    return int(tokens[0])
