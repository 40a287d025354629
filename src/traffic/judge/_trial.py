"""One solution on one test."""

import dataclasses
import hashlib
import os
import re
import signal
import tempfile
from pathlib import Path

import numpy as np

from traffic._base.errors import TrafficError, quoted
from traffic._base.limits import MAX_OUTPUT
from traffic._files.streams import name_of
from traffic._network.network import Network
from traffic.judge import _machine, _run
from traffic.judge._check import Check, Jury, Verdict, read_output
from traffic.judge._compiler import FUNCTION, PROGRAM, Runnable
from traffic.judge._rules import validate
from traffic.judge._suite import SHOWN_CITIES, Case, text_of

_SHOWN_OUTPUT = 4000
_FIRST_LINES, _LAST_LINES = 3, 8  # of a long error
_JVM_MEGABYTES = 256  # for the JVM itself, beside the heap and the stack
_JAVA_CRASH = "Exception in thread"
_JAVA_OUT_OF_HEAP = re.compile(r"Exception.*java\.lang\.OutOfMemoryError")


@dataclasses.dataclass(frozen=True, kw_only=True)
class CaseResult:
    """One test. If it failed, `input` holds a small test, and `command` prints a large one.

    `smaller` is the smallest input found that fails too. `output` is what the solution printed,
    if this was the only test.
    """

    name: str
    verdict: Verdict
    message: str
    seconds: float
    megabytes: float
    city: int | None
    best_city: int
    input: str | None
    command: str | None
    smaller: "CaseResult | None" = None
    output: str | None = None


class Trials:
    """Runs tests in `folder`, and no input twice."""

    def __init__(self, solution: Runnable, folder: Path, megabytes: float, listen: bool) -> None:
        self.solution, self.folder, self.megabytes = solution, folder, megabytes
        self.listen = listen  # keep what the solution prints
        self.seen: dict[tuple[bytes, float], tuple[Check, _run.Usage, str | None]] = {}

    def run(self, case: Case, seconds: float) -> CaseResult:
        network = case.load()
        try:
            validate(network, case.subtask)
        except TrafficError as error:
            raise TrafficError(f"test {quoted(case.name)} breaks the rules: {error}") from None
        columns = network.fans, network.sources, network.destinations
        jury, cities = Jury(columns), len(network.labels)
        if case.answer:
            jury.confirm(read_output(case.answer), name_of(case.answer))
        data = np.concatenate([np.array([cities]), *columns], dtype=np.int32).tobytes()
        key = hashlib.sha256(data).digest(), seconds
        if key not in self.seen:
            self.seen[key] = self._execute(network, data, jury, seconds)
        result, usage, output = self.seen[key]

        failed, small = result.verdict != Verdict.ACCEPTED, cities <= SHOWN_CITIES
        malformed = result.verdict == Verdict.MALFORMED_OUTPUT
        return CaseResult(
            name=case.name,
            verdict=Verdict.WRONG_ANSWER if malformed else result.verdict,
            message=result.message,
            seconds=round(usage.seconds, 3),
            megabytes=round(usage.megabytes, 1),
            city=result.city,
            best_city=jury.best,
            input=text_of(network).decode() if failed and small else None,
            command=case.command if failed and not small else None,
            output=output,
        )

    def _execute(
        self, network: Network, data: bytes, jury: Jury, seconds: float
    ) -> tuple[Check, _run.Usage, str | None]:
        form, command, cwd, runtime = self.solution
        text = text_of(network) if form == PROGRAM else data
        excused = _list_overhead(data) if (form, runtime) == (FUNCTION, "python") else 0
        # A JVM holds its heap and its stack to the limit by itself.
        allowed = 2 * self.megabytes + _JVM_MEGABYTES if runtime == "java" else self.megabytes
        with tempfile.TemporaryDirectory(dir=self.folder) as folder:
            given, answer, out = (
                Path(folder, f"grader.{end}") for end in ("data", "answer", "out")
            )
            given.write_bytes(text)
            if form == PROGRAM:
                command, out = _run.redirected(command, given, answer, cwd), answer
            else:
                command = [*command, str(given), str(answer)]
                command = _run.redirected(command, os.devnull, out) if self.listen else command
            usage = _run.run(command, Path(folder), seconds, allowed + excused)
            said = read_output(answer) if answer.is_file() else None
            printed = read_output(out) if self.listen and out.is_file() else b""
        usage = usage._replace(megabytes=max(usage.megabytes - excused, 0))
        if runtime == "java" and not said and _JAVA_CRASH in usage.head + usage.tail:
            usage = usage._replace(status=usage.status or 1)  # only main's crash sets the code
        result = _failure(usage, seconds, allowed, len(network.labels))
        if said is not None and (result is None or len(said) > MAX_OUTPUT):
            result = jury.check(said)
        result = result or Check(Verdict.RUNTIME_ERROR, "it ended before LocateCentre returned")
        if result.city is None:
            _machine.check_room(self.folder, len(text))
            if usage.megabytes <= allowed and not usage.timed_out:
                _machine.check_limits(usage.status, seconds, allowed)
        streams = printed[:_SHOWN_OUTPUT].decode(errors="replace"), usage.head
        output = "\n".join(filter(None, map(_run.readable, streams)))
        return result, usage, output if self.listen else None


def _list_overhead(data: bytes) -> float:
    """The MB that Python's lists of these 32-bit numbers take, beyond what C's arrays take."""
    numbers = np.frombuffer(data, np.int32)
    own_objects = int(np.count_nonzero(numbers > 256))  # smaller ints are shared
    return (8 * len(numbers) + 32 * own_objects - len(data)) / 2**20


def _error_lines(usage: _run.Usage) -> list[str]:
    """The start and the end of its stderr. Java names the error first, and Python last."""
    head, tail = (_run.readable(text).splitlines() for text in (usage.head, usage.tail))
    if head == tail and len(head) <= _FIRST_LINES + _LAST_LINES:
        return head
    return [*head[:_FIRST_LINES], "...", *tail[-_LAST_LINES:]]


def _failure(usage: _run.Usage, seconds: float, megabytes: float, cities: int) -> Check | None:
    if usage.megabytes > megabytes:
        return Check(Verdict.MEMORY_LIMIT, f"it used more than {megabytes:g} MB")
    if usage.seconds > seconds or usage.status == -signal.SIGXCPU:
        return Check(
            Verdict.TIME_LIMIT, f"it used more than {seconds:g} s of CPU at N = {cities:,}"
        )
    if usage.timed_out:
        wall = _run.wall_limit(seconds)
        return Check(Verdict.TIME_LIMIT, f"it had not ended after {wall:g} s at N = {cities:,}")
    if not usage.status:
        return None
    if _JAVA_OUT_OF_HEAP.search(f"{usage.head}\n{usage.tail}"):
        return Check(Verdict.MEMORY_LIMIT, "it ran out of heap")
    lines = _error_lines(usage)
    if any(sign in "".join(lines[-1:]) for sign in ("std::bad_alloc", "MemoryError")):
        return Check(Verdict.MEMORY_LIMIT, "it asked for more memory than there is")
    ending = f"it exited with code {usage.status}"
    if usage.status < 0:
        ending = f"it was ended by signal {-usage.status} ({signal.strsignal(-usage.status)})"
    return Check(Verdict.RUNTIME_ERROR, "\n".join([ending, *lines]))
