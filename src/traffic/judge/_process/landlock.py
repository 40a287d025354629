"""Linux's Landlock, with which a process gives up rights for good. It needs no root.

We make a ruleset, and supervisor.py applies it to each process that it starts.
"""

import contextlib
import ctypes
import functools
import os
import stat
import struct
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path

_CREATE_RULESET, _ADD_RULE = 444, 445  # system calls
_ASK_FOR_VERSION = _PATH_BENEATH = 1

LIST = 1 << 3
READ = 1 << 0 | 1 << 2 | LIST  # to run a file, and to read one
_WRITE_FILE, _TRUNCATE, _MOVE = 1 << 1, 1 << 14, 1 << 13
READ_AND_WRITE_FILES = READ | _WRITE_FILE | _TRUNCATE
# To remove and to make files and folders. No links or pipes, which the judge might then open.
OWN = READ_AND_WRITE_FILES | _MOVE | 1 << 4 | 1 << 5 | 1 << 7 | 1 << 8
_OF_A_FILE = READ_AND_WRITE_FILES & ~LIST

# By version: how many rights it knows of files, of the network, and of other processes.
_KNOWN_RIGHTS = {
    1: (13, 0, 0),
    2: (14, 0, 0),
    3: (15, 0, 0),  # truncation
    4: (15, 2, 0),  # TCP
    5: (16, 2, 0),  # the controls of devices
    6: (16, 2, 2),  # signals, and abstract sockets
    9: (17, 2, 2),  # sockets that have a path
    10: (17, 4, 2),  # UDP
}


@functools.cache
def version() -> int:
    """That of the kernel's Landlock, or 0 if there is none."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            return _call(_CREATE_RULESET, None, 0, _ASK_FOR_VERSION)
    return 0


@contextlib.contextmanager
def ruleset(rights: Mapping[Path, int]) -> Iterator[int]:
    """A file descriptor. All is denied, apart from these rights at and below each path."""
    known = _KNOWN_RIGHTS[max(each for each in _KNOWN_RIGHTS if each <= version())]
    handled = [2**count - 1 for count in known]
    descriptor = _call(_CREATE_RULESET, struct.pack("=3Q", *handled), 24, 0)
    try:
        for path, allowed in rights.items():
            _allow(descriptor, path, allowed & handled[0])
        yield descriptor
    finally:
        os.close(descriptor)


def _allow(descriptor: int, path: Path, allowed: int) -> None:
    try:
        place = os.open(path, os.O_PATH)
    except OSError:  # this machine has no such folder
        return
    try:
        allowed &= ~0 if stat.S_ISDIR(os.fstat(place).st_mode) else _OF_A_FILE
        _call(_ADD_RULE, descriptor, _PATH_BENEATH, struct.pack("=Qi", allowed, place), 0)
    finally:
        os.close(place)


def _call(*arguments: int | bytes | None) -> int:
    wide = (ctypes.c_long(each) if isinstance(each, int) else each for each in arguments)
    result: int = _libc().syscall(*wide)
    if result < 0:
        raise OSError(ctypes.get_errno(), f"Landlock: {os.strerror(ctypes.get_errno())}")
    return result


@functools.cache
def _libc() -> ctypes.CDLL:
    return ctypes.CDLL(None, use_errno=True)
