"""What the commands share: standard input, the environment, and the wording of faults."""

from __future__ import annotations

import contextlib
import os
import sys
from collections.abc import Iterator

from traffic._errors import TrafficError, printable
from traffic._types import File

FAULTS = (TrafficError, OSError, ImportError, MemoryError)


def describe(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "out of memory: this input needs more than the process may use"
    if isinstance(error, OSError) and error.strerror:
        return printable(
            f"{error.filename}: {error.strerror}" if error.filename else error.strerror
        )
    return printable(error)


def source(path: str | None) -> File:
    """The path, or standard input for none or "-"."""
    if path not in (None, "-"):
        return str(path)
    if sys.stdin is None:
        raise OSError("standard input is closed")
    if sys.stdin.isatty():
        print("reading from the terminal; end with Ctrl-D", file=sys.stderr)
    return sys.stdin.buffer


@contextlib.contextmanager
def environment(name: str, value: str) -> Iterator[None]:
    """Set a variable while a library loads. A program that calls main() gets its own back."""
    kept, os.environ[name] = os.environ.get(name), value
    try:
        yield
    finally:
        os.environ.pop(name, None)
        os.environ.update({} if kept is None else {name: kept})
