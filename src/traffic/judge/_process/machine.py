"""Faults of the machine, for which a solution must not be blamed."""

import math
import os
import signal
from pathlib import Path

from traffic._base.errors import TrafficError
from traffic._files.streams import name_of

_MEGABYTE = 2**20
_SPARE_BYTES = 8 * _MEGABYTE  # for a compiler's files, or for a solution's output
_FULL_STACK = 0.9  # a process that has filled its stack has at least this share of it in memory
_OTHER_FOLDER = "Set TMPDIR to another folder."


class NotJudgedError(TrafficError):
    """The machine is at fault. `cause` says how."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"the solution was not judged, because {cause}")
        self.cause = cause

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.cause,)


def check_can_execute(folder: Path) -> None:
    if os.statvfs(folder).f_flag & getattr(os, "ST_NOEXEC", 0):
        place = name_of(folder.parent)
        raise NotJudgedError(f"the temporary folder {place} is mounted noexec. {_OTHER_FOLDER}")


def check_room(folder: Path, size: int = 0) -> None:
    """After a failure: raise if the folder had little room left beside `size` bytes."""
    disk = os.statvfs(folder)
    few_bytes = disk.f_blocks and disk.f_bavail * disk.f_frsize < size + _SPARE_BYTES
    few_files = disk.f_files and disk.f_favail < 16
    if few_bytes or few_files:
        raise NotJudgedError(
            f"the temporary folder {name_of(folder.parent)} is full. {_OTHER_FOLDER}"
        )


def most_stack() -> float:
    """The MB of stack that a process may be given."""
    import resource

    stack = resource.getrlimit(resource.RLIMIT_STACK)[1]
    return math.inf if stack < 0 else stack / _MEGABYTE


def check_stack(status: int, used: float, stack: float, megabytes: float) -> None:
    """Raise if a process that `used` so many MB may have crashed for want of `stack`."""
    crashed = status in (-signal.SIGSEGV, -signal.SIGBUS)
    if crashed and stack < megabytes and used >= _FULL_STACK * stack:
        raise _too_low("-s", f"{int(stack)} MB of stack", f"{megabytes:g} MB")


def check_limits(status: int, seconds: float, megabytes: float) -> None:
    """After a process has ended with `status`: raise if a limit below ours may be the cause."""
    import resource

    cpu = resource.getrlimit(resource.RLIMIT_CPU)[1]
    if status in (-signal.SIGXCPU, -signal.SIGKILL) and 0 <= cpu < seconds:
        raise _too_low("-t", f"{cpu} s of CPU", f"{seconds:g} s")
    # A process maps more than it touches.
    space = resource.getrlimit(resource.RLIMIT_AS)[0]
    if status and 0 <= space < 2 * megabytes * _MEGABYTE:
        raise _too_low("-v", f"{space // _MEGABYTE} MB of address space", f"{2 * megabytes:g} MB")


def _too_low(flag: str, allowed: str, needed: str) -> TrafficError:
    return NotJudgedError(
        f"it failed under `ulimit {flag}`, which allows {allowed}; it may need {needed}"
    )
