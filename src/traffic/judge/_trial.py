"""One solution on one test."""

import dataclasses
import hashlib
import math
import os
import tempfile
from collections.abc import Callable
from functools import cached_property
from pathlib import Path

import numpy as np

from traffic._base.errors import TrafficError, counted, quoted
from traffic._base.limits import MAX_OUTPUT
from traffic._files.streams import name_of
from traffic._network.network import Network
from traffic._results.analysis import analyse
from traffic.judge import _endings
from traffic.judge._check import Check, Jury, Verdict
from traffic.judge._languages.compiler import PROGRAM, Runnable
from traffic.judge._message import Message
from traffic.judge._process import machine, run, turns
from traffic.judge._process.output import folded, read_output, readable
from traffic.judge._process.run import Usage
from traffic.judge._rules import validate
from traffic.judge._suite import SHOWN_CITIES, Case, text_of

_FIRST_BYTES, _LAST_BYTES = 4000, 1000  # of a long output
_LOOP_SECONDS = 1.0  # to reach an endless loop on a small test
_START_SECONDS = 0.05  # about what it takes to start a process under limits
_Outcome = tuple[Check, Usage, str | None]  # the last is what it printed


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


class Prepared:
    """A test that keeps the rules, with its jury. `data` is N, P, S and D as 32-bit numbers."""

    def __init__(self, case: Case) -> None:
        network = case.load()
        try:
            validate(network, case.subtask)
        except TrafficError as error:
            raise TrafficError(f"test {quoted(case.name)} breaks the rules: {error}") from None
        columns = network.fans, network.sources, network.destinations
        self.jury, self.cities = Jury(columns), len(network.labels)
        if case.answer:
            self.jury.confirm(read_output(case.answer), name_of(case.answer))
        self.data = np.concatenate([np.array([self.cities]), *columns], dtype=np.int32).tobytes()
        self.digest = hashlib.sha256(self.data).digest()
        self.is_small = self.cities <= SHOWN_CITIES

    def network(self) -> Network:
        numbers = np.frombuffer(self.data, np.int32)[1:]
        return Network(*np.split(numbers, [self.cities, 2 * self.cities - 1]))

    @cached_property
    def text(self) -> bytes:
        return text_of(self.network())

    def given_to(self, solution: Runnable) -> bytes:
        return self.text if solution.form == PROGRAM else self.data


class Trials:
    """Runs tests in `folder`, and no input twice."""

    def __init__(
        self,
        solution: Runnable,
        folder: Path,
        megabytes: float,
        listen: bool,
        prepare: Callable[[Case], Prepared],
    ) -> None:
        self.solution, self.folder, self.megabytes = solution, folder, megabytes
        self.listen = listen  # keep what the solution prints
        self.prepare = prepare
        self.seen: dict[tuple[bytes, float], _Outcome] = {}
        self.spent = 0.0  # seconds, as on an idle machine

    def run(self, case: Case, seconds: float) -> CaseResult:
        test = self.prepare(case)
        key = test.digest, seconds
        if key not in self.seen:
            self.seen[key] = self._execute(test, seconds)
            # Other jobs share its caches and its memory, which slows it down.
            if (shared := turns.current.get()) and self.seen[key][0].verdict == Verdict.TIME_LIMIT:
                with shared.alone():
                    self.seen[key] = self._execute(test, seconds)
        result, usage, output = self.seen[key]

        failed, small = result.verdict != Verdict.ACCEPTED, test.is_small
        malformed = result.verdict == Verdict.MALFORMED_OUTPUT
        return CaseResult(
            name=case.name,
            verdict=Verdict.WRONG_ANSWER if malformed else result.verdict,
            message=result.message,
            seconds=round(usage.seconds, 3),
            megabytes=round(usage.megabytes, 1),
            city=result.city,
            best_city=test.jury.best,
            input=test.text.decode() if failed and small else None,
            command=case.command if failed and not small else None,
            output=output,
        )

    def _execute(self, test: Prepared, seconds: float) -> _Outcome:
        solution = self.solution
        given = test.given_to(solution)
        allowed = solution.own_limit or self.megabytes
        excused = solution.excused(test.data) if solution.excused else 0
        usage, said, printed = self._run_on(solution.command, given, seconds, allowed + excused)
        usage = usage._replace(megabytes=max(usage.megabytes - excused, 0))

        answer = None if said is None else test.jury.check(said)
        result = _endings.verdict(usage, answer, seconds, allowed, test.cities)
        if answer and len(said or b"") > MAX_OUTPUT:  # that is why it ran so long
            result = answer
        if result.verdict == Verdict.WRONG_ANSWER and result.city in range(test.cities):
            roads = [_busiest_road(test, city) for city in (result.city, test.jury.best)]
            result = dataclasses.replace(result, message=Message(result.message, roads))
        if result.city is None:
            machine.check_room(self.folder, len(given))
            if usage.megabytes <= allowed and not usage.timed_out:
                used = math.inf if solution.hides_stack else usage.megabytes + excused
                machine.check_stack(usage.status, used, usage.stack, allowed)
                machine.check_limits(usage.status, seconds, allowed)
        if self.listen and usage.status < 0 and solution.unbuffered:
            # A signal lost what was in its buffer. Without one it is slower, so this run is only
            # for the text.
            brief = min(seconds, _LOOP_SECONDS) if test.is_small else seconds
            again = self._run_on(solution.unbuffered(), given, brief, allowed + excused)[2]
            printed = again or printed
        errors = "\n".join(folded(readable(usage.head).splitlines()))
        output = "\n".join(filter(None, [readable(printed), errors]))
        return result, usage, output if self.listen else None

    def _run_on(
        self, command: list[str], data: bytes, seconds: float, megabytes: float
    ) -> tuple[Usage, bytes | None, str]:
        """What it used, its answer if it gave one, and if we listen, what it printed."""
        with tempfile.TemporaryDirectory(dir=self.folder) as name:
            given, answer = Path(name, "grader.data"), Path(name, "grader.answer")
            given.write_bytes(data)
            out = answer
            if self.solution.form == PROGRAM:
                command = run.redirected(command, given, out, self.solution.cwd)
            else:
                command, out = [*command, str(given), str(answer)], Path(name, "grader.out")
                command = run.redirected(command, os.devnull, out) if self.listen else command
            usage = run.run(command, Path(name), seconds, megabytes, self.solution.is_users_command)
            self.spent += usage.lasted + _START_SECONDS
            said = read_output(answer) if answer.is_file() else None
            printed = _both_ends(out) if self.listen and out.is_file() else b""
        return usage, said, printed.decode(errors="replace")


def _busiest_road(test: Prepared, arena: int | None) -> str:
    found = analyse(network := test.network(), arena)
    road = found.busiest_road or 0
    ends = f"{network.sources[road]}-{network.destinations[road]}"
    fans = counted(int(found.congestion), "fan")
    return f"with the arena in city {arena}, the busiest road is {ends}, with {fans}"


def _both_ends(path: Path) -> bytes:
    """The last lines before a crash matter most."""
    with open(path, "rb") as file:
        if path.stat().st_size <= _FIRST_BYTES + _LAST_BYTES:
            return file.read()
        start = file.read(_FIRST_BYTES)
        file.seek(-_LAST_BYTES, os.SEEK_END)
        return start + b"\n...\n" + file.read()
