"""Runs one command under limits, ends all that it started, and prints what it used as JSON.

Usage: python -I -S supervisor.py CPU_SECONDS WALL_SECONDS MEMORY_BYTES RULESET COMMAND...

This is a process of its own, so that it can adopt orphans without touching the caller's
children. It stops early when its standard input closes, which happens however the judge ends.
Time spent waiting for a processor does not count towards WALL_SECONDS.
RULESET is the file descriptor of the Landlock rules for the command, or 0 for none.
"""

from __future__ import annotations

import contextlib
import json
import math
import os
import resource
import select
import signal
import subprocess
import sys
import time
from typing import NamedTuple

LINUX = sys.platform == "linux"
KEPT_OUTPUT = 4000
CENSUS = 0.1  # seconds between looks at all its processes
PATIENCE = 30  # times the limit on the clock; a machine that is busier than that cannot judge
MAX_FILE = 2**30
SPARE_STACK = 2**24
PR_SET_CHILD_SUBREAPER, PR_SET_NO_NEW_PRIVS = 36, 38
LANDLOCK_RESTRICT_SELF = 446  # a system call


def adopt_orphans() -> bool:
    if not LINUX:
        return False
    import ctypes

    return bool(ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) == 0)


def confine(ruleset: int) -> None:
    import ctypes

    libc = ctypes.CDLL(None)
    if libc.prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) or libc.syscall(
        LANDLOCK_RESTRICT_SELF, ruleset, 0
    ):
        raise OSError("Landlock could not confine it")


def allowed(kind: int, value: int) -> int:
    hard = resource.getrlimit(kind)[1]  # negative for none
    return value if hard < 0 else min(value, hard)


def limit(kind: int, value: int) -> None:
    with contextlib.suppress(ValueError, OSError, OverflowError):
        resource.setrlimit(kind, (allowed(kind, value), resource.getrlimit(kind)[1]))


def start(
    command: list[str], cpu: float, memory: int, ruleset: int = 0
) -> tuple[int, int, int, float]:
    """Returns the command's process, its process group, a pipe from its stderr, and its stack."""
    # The memory limit must come first. A sanitized program cannot start on a stack of an odd size.
    stack = memory + SPARE_STACK - memory % resource.getpagesize()

    def set_limits() -> None:
        limit(resource.RLIMIT_CPU, math.ceil(cpu) + 1)
        limit(resource.RLIMIT_CORE, 0)
        limit(resource.RLIMIT_FSIZE, MAX_FILE)
        if ruleset:
            confine(ruleset)

    # Peak memory is inherited across exec, so the command is forked by a small shell, and waits
    # at a gate until that shell has gone and left it to us.
    adopting = adopt_orphans()
    run = 'exec "$@" </dev/null >/dev/null 3<&-'
    script = f"exec 3<&0; (read gate <&3; {run}) & echo $!" if adopting else f"echo $$; {run}"
    # On macOS, CPython cannot raise the limit of the stack, but a shell can.
    kilobytes = allowed(resource.RLIMIT_STACK, stack) // 1024
    script = f"ulimit -S -s {kilobytes} 2>/dev/null; ulimit -S -s; {script}"
    errors, to_errors = os.pipe()
    shell = subprocess.Popen(
        ["/bin/sh", "-c", script, "sh", *command],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=to_errors,
        start_new_session=True,
        preexec_fn=set_limits,
    )
    assert shell.stdin and shell.stdout
    os.close(to_errors)
    given = shell.stdout.readline().strip()
    if not (line := shell.stdout.readline()):
        cause = os.read(errors, KEPT_OUTPUT).decode(errors="replace").strip()
        sys.exit(cause or f"/bin/sh ended with status {shell.wait()}")
    process = int(line)
    if adopting:
        shell.wait()
    shell.returncode = 0  # or else Popen would reap the command before we can
    shell.stdin.close()
    return process, shell.pid, errors, int(given) / 1024 if given.isdigit() else math.inf


def descendants() -> list[int]:
    """Every process below this one."""
    below: dict[int, list[int]] = {}
    for entry in filter(str.isdigit, os.listdir("/proc") if LINUX else []):
        if fields := status(int(entry)):
            below.setdefault(int(fields[1]), []).append(int(entry))
    found = below.pop(os.getpid(), [])
    for process in found:
        found += below.pop(process, [])
    return found


def status(process: int) -> list[bytes]:
    """The fields of /proc/PID/stat after the name, if there are any."""
    try:
        with open(f"/proc/{process}/stat", "rb") as file:
            return file.read().rpartition(b")")[2].split()
    except OSError:
        return []


def used(process: int) -> tuple[float, int]:
    """Its CPU seconds so far, and its resident bytes now."""
    fields = status(process) or [b"0"] * 22
    seconds = sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")
    return seconds, int(fields[21]) * resource.getpagesize()


class Member(NamedTuple):
    """One of the command's processes."""

    seconds: float  # of CPU
    resident: int
    is_runnable: bool


def from_proc() -> dict[int, Member]:
    return {each: Member(*used(each), status(each)[:1] == [b"R"]) for each in descendants()}


def from_ps(group: int) -> dict[int, Member] | None:
    """Where there is no /proc, as on macOS."""
    columns = [
        word for name in ("pid", "pgid", "time", "rss", "state") for word in ("-o", f"{name}=")
    ]
    try:
        listing = subprocess.check_output(
            ["ps", "-A", *columns], stdin=subprocess.DEVNULL, text=True
        )
        rows = [row for row in map(str.split, listing.splitlines()) if int(row[1]) == group]
        return {
            int(process): Member(in_seconds(cpu), 1024 * int(kilobytes), state.startswith("R"))
            for process, _, cpu, kilobytes, state in rows
        }
    except (OSError, subprocess.CalledProcessError, ValueError):
        return None


def in_seconds(clock: str) -> float:
    """From 1:02.50 or 00:01:02."""
    return float(sum(float(part) * 60**place for place, part in enumerate(clock.split(":")[::-1])))


def waits_of(process: int) -> dict[str, float]:
    """By thread, the seconds that it has waited for a processor, if Linux keeps count."""
    found = {}
    with contextlib.suppress(OSError, ValueError):
        for thread in os.listdir(f"/proc/{process}/task"):
            with open(f"/proc/{process}/task/{thread}/schedstat", "rb") as file:
                _, waited, turns = map(int, file.read().split())
            if turns:
                found[thread] = waited / 1e9
    return found


class Census:
    """What all the command's processes have used. Those that have ended stay as last seen."""

    def __init__(self, group: int) -> None:
        self.group, self.start = group, time.monotonic()
        self.taken = self.start
        self.peak, self.is_blind = 0, False
        self.cpu: dict[int, float] = {}
        self.waits: dict[str, float] = {}
        self.runnable = 0.0  # seconds, by these looks alone

    def take(self) -> None:
        family = from_proc() if LINUX else from_ps(self.group)
        self.is_blind, family = family is None, family or {}
        for process, member in family.items():
            self.peak = max(self.peak, member.resident)
            self.cpu[process] = max(self.cpu.get(process, 0), member.seconds)
            self.waits |= waits_of(process) if LINUX else {}
        before, self.taken = self.taken, time.monotonic()
        if any(member.is_runnable for member in family.values()):
            self.runnable += self.taken - before

    def lasted(self) -> float:
        """The seconds on the clock if it had had the machine to itself."""
        elapsed, cpu = self.taken - self.start, sum(self.cpu.values())
        waited = sum(self.waits.values()) if self.waits else max(self.runnable - cpu, 0)
        # Its own threads may have waited for each other.
        return max(elapsed - waited, min(elapsed, cpu))


def end_all(group: int) -> None:
    # Each process that dies hands its own children to us, even those that left the group.
    with contextlib.suppress(OSError):
        os.killpg(group, signal.SIGKILL)
    while family := descendants():
        # Only a child of ours keeps its id until we have waited for it.
        orphans = [each for each in family if status(each)[1:2] == [b"%d" % os.getpid()]]
        for orphan in orphans:
            os.kill(orphan, signal.SIGKILL)
        for orphan in orphans:
            os.waitpid(orphan, 0)


def is_machine_busy() -> bool:
    return os.getloadavg()[0] > (os.cpu_count() or 1)


def supervise(
    command: list[str], cpu: float, wall: float, memory: int, ruleset: int = 0
) -> dict[str, object]:
    process, group, errors, stack = start(command, cpu, memory, ruleset)
    census, watched, head, tail = Census(group), [0, errors], b"", b""
    timed_out = gave_up = False
    try:
        while True:
            ended, code, usage = os.wait4(process, os.WNOHANG)
            ready = select.select(watched, [], [], 0 if ended else 0.005)[0]
            if errors in ready:
                text = os.read(errors, 2**20)
                head, tail = (head + text)[:KEPT_OUTPUT], (tail + text)[-KEPT_OUTPUT:]
                if not text:
                    watched.remove(errors)
            if ended:
                break
            if time.monotonic() > census.taken + CENSUS:  # a script may leave the work to a child
                census.take()
                timed_out |= census.lasted() > wall
                gave_up |= not timed_out and census.taken - census.start > PATIENCE * wall
            seconds, resident = used(process)
            over_limit = seconds > cpu + 0.02 or max(resident, census.peak) > memory + 2**20
            if timed_out or gave_up or 0 in ready or over_limit:
                os.kill(process, signal.SIGKILL)
    finally:
        end_all(group)
    return {
        "status": os.waitstatus_to_exitcode(code),
        "seconds": usage.ru_utime + usage.ru_stime,
        "megabytes": max(
            usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), census.peak / 2**20
        ),
        "lasted": max(census.lasted(), usage.ru_utime + usage.ru_stime),
        "timed_out": timed_out,
        "stack": stack,
        "was_starved": gave_up or (timed_out and census.is_blind and is_machine_busy()),
        "head": head.decode(errors="replace"),
        "tail": tail.decode(errors="replace"),
    }


if __name__ == "__main__":
    limits = float(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4])
    report = supervise(sys.argv[5:], *limits)
    with contextlib.suppress(BrokenPipeError):
        os.write(1, json.dumps(report).encode())
