"""One process under resource limits."""

from __future__ import annotations

import json
import math
import select
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from traffic._base.errors import printable
from traffic.judge._process import confinement, environment, machine, turns

_LOOK_SECONDS = 0.1


class Usage(NamedTuple):
    """How a process ended. `head` and `tail` are the two ends of its stderr."""

    status: int  # the exit code, or minus the signal
    seconds: float
    megabytes: float
    lasted: float  # seconds on the clock, less those that it waited for a processor
    timed_out: bool
    head: str
    tail: str
    stack: float = math.inf  # the MB that it was given


def wall_limit(seconds: float) -> float:
    """How long a process with this much CPU time may last on an idle machine."""
    return 2 * seconds + 1


def run(
    command: list[str],
    folder: Path,
    seconds: float,
    megabytes: float,
    is_users_command: bool = False,
) -> Usage:
    """Run in `folder`, with nothing on stdin. What it prints on stdout is dropped."""
    if shared := turns.current.get():
        shared.give_way()
    limits = [str(seconds), str(wall_limit(seconds)), str(int(megabytes * 2**20))]
    ruleset = confinement.ruleset.get()
    variables = environment.for_a_command if is_users_command else environment.for_a_solution
    supervisor = Path(__file__).with_name("supervisor.py")
    with subprocess.Popen(
        [sys.executable, "-I", "-S", str(supervisor), *limits, str(ruleset or 0), *command],
        cwd=folder,
        env=variables(folder),
        pass_fds=[ruleset] if ruleset else [],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        start_new_session=True,  # Ctrl-C must not stop it before it has cleaned up
    ) as process:
        assert process.stdin and process.stdout
        try:
            # Ctrl-C reaches only the main thread, so the others must look for it.
            while shared and not select.select([process.stdout], [], [], _LOOK_SECONDS)[0]:
                if shared.is_cancelled:
                    break
            if shared and shared.is_cancelled:
                raise KeyboardInterrupt
            report = process.stdout.read()
        finally:
            process.stdin.close()
            process.wait()
    if process.returncode:
        cause = printable(report.decode(errors="replace").strip().rpartition("\n")[2])
        raise OSError(f"the judge could not run {command[0]}: {cause or process.returncode}")
    fields = json.loads(report)
    if fields.pop("was_starved"):
        raise machine.NotJudgedError("the machine is too busy. Close other programs, and try again")
    return Usage(**fields)


def redirected(
    command: list[str], stdin: Path | str, stdout: Path | str, cwd: Path | str = "."
) -> list[str]:
    """The command with other streams, and in another folder. No shell reads its words."""
    script = 'exec <"$1" >"$2" && cd "$3" && shift 3 && exec "$@"'
    return ["/bin/sh", "-c", script, "sh", str(stdin), str(stdout), str(cwd), *command]
