"""Runs one command under limits, ends all that it started, and prints what it used as JSON.

Usage: python -I -S supervisor.py CPU_SECONDS WALL_SECONDS MEMORY_BYTES COMMAND...

This is a process of its own, so that it can adopt orphans without touching the caller's
children. It stops early when its standard input closes, which happens however the judge ends.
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

LINUX = sys.platform == "linux"
KEPT_OUTPUT = 4000
CENSUS = 0.1  # seconds between looks at the memory of all its processes
MAX_FILE = 2**30
SPARE_STACK = 2**24
PR_SET_CHILD_SUBREAPER = 36


def adopt_orphans() -> bool:
    if not LINUX:
        return False
    import ctypes

    return bool(ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) == 0)


def limit(kind: int, value: int) -> None:
    hard = resource.getrlimit(kind)[1]  # negative for none
    with contextlib.suppress(ValueError, OSError, OverflowError):
        resource.setrlimit(kind, (value if hard < 0 else min(value, hard), hard))


def start(command: list[str], cpu: float, memory: int) -> tuple[int, int, int]:
    """Returns the command's process, its process group, and a pipe from its stderr."""
    # The memory limit must come first. A sanitized program cannot start on a stack of an odd size.
    stack = memory + SPARE_STACK - memory % resource.getpagesize()

    def set_limits() -> None:
        limit(resource.RLIMIT_CPU, math.ceil(cpu) + 1)
        limit(resource.RLIMIT_STACK, stack)
        limit(resource.RLIMIT_CORE, 0)
        limit(resource.RLIMIT_FSIZE, MAX_FILE)

    # Peak memory is inherited across exec, so the command is forked by a small shell, and waits
    # at a gate until that shell has gone and left it to us.
    adopting = adopt_orphans()
    run = 'exec "$@" </dev/null >/dev/null 3<&-'
    script = f"exec 3<&0; (read gate <&3; {run}) & echo $!" if adopting else f"echo $$; {run}"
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
    if not (line := shell.stdout.readline()):
        cause = os.read(errors, KEPT_OUTPUT).decode(errors="replace").strip()
        sys.exit(cause or f"/bin/sh ended with status {shell.wait()}")
    process = int(line)
    if adopting:
        shell.wait()
    shell.returncode = 0  # or else Popen would reap the command before we can
    shell.stdin.close()
    return process, shell.pid, errors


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


def supervise(command: list[str], cpu: float, wall: float, memory: int) -> dict[str, object]:
    process, group, errors = start(command, cpu, memory)
    deadline, watched, head, tail = time.monotonic() + wall, [0, errors], b"", b""
    timed_out, peak, census = False, 0, time.monotonic() + CENSUS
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
            timed_out = time.monotonic() > deadline
            if time.monotonic() > census:  # a script may leave the work to a child
                peak = max([peak, *(used(each)[1] for each in descendants())])
                census = time.monotonic() + CENSUS
            seconds, resident = used(process)
            over_limit = seconds > cpu + 0.02 or max(resident, peak) > memory + 2**20
            if timed_out or 0 in ready or over_limit:
                os.kill(process, signal.SIGKILL)
    finally:
        end_all(group)
    return {
        "status": os.waitstatus_to_exitcode(code),
        "seconds": usage.ru_utime + usage.ru_stime,
        "megabytes": max(
            usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), peak / 2**20
        ),
        "timed_out": timed_out,
        "head": head.decode(errors="replace"),
        "tail": tail.decode(errors="replace"),
    }


if __name__ == "__main__":
    report = supervise(sys.argv[4:], float(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3]))
    with contextlib.suppress(BrokenPipeError):
        os.write(1, json.dumps(report).encode())
