"""A failing input, run on a second build that checks each index and each sum."""

import os
import shlex
import tempfile
from pathlib import Path

from traffic.judge import _faults
from traffic.judge._check import Verdict
from traffic.judge._languages.compiler import PROGRAM, Runnable
from traffic.judge._process import run
from traffic.judge._trial import Prepared

_SECONDS, _MEGABYTES = 10.0, 1024
_SECONDS_IF_SLOW = 2.0  # after a time limit, since it will hardly end this time
_REPORT_BYTES = 2**18


def find_fault(solution: Runnable, test: Prepared, verdict: Verdict, folder: Path) -> str:
    """What went wrong and where, or "" if that cannot be told."""
    checked = solution.checked() if solution.checked else None
    if checked is None or (checked.only_for_memory and verdict != Verdict.MEMORY_LIMIT):
        return ""
    seconds = _SECONDS_IF_SLOW if verdict == Verdict.TIME_LIMIT else _SECONDS
    options = " ".join(f"{name}={shlex.quote(value)}" for name, value in _faults.OPTIONS.items())
    with tempfile.TemporaryDirectory(dir=folder) as name:
        given, log = Path(name, "grader.data"), Path(name, "grader.log")
        given.write_bytes(test.given_to(solution))
        files = [] if solution.form == PROGRAM else [given.name, "grader.answer"]
        stdin = given if solution.form == PROGRAM else os.devnull
        script = f'export {options}; exec "$@" 2>{log.name}'
        logged = ["/bin/sh", "-c", script, "sh", *checked.command, *files]
        run.run(run.redirected(logged, stdin, os.devnull), Path(name), seconds, _MEGABYTES)
        report = _end_of(log)
    return _faults.explain(report, checked.source, checked.place, test.is_small)


def _end_of(log: Path) -> str:
    if not log.is_file():
        return ""
    with open(log, "rb") as file:
        file.seek(max(log.stat().st_size - _REPORT_BYTES, 0))
        return os.fsdecode(file.read())
