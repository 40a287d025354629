"""What the commands share: standard input, the environment, and the wording of faults."""

from __future__ import annotations

import os
import sys

from traffic._base.errors import TrafficError, printable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from traffic._base.types import File

FAULTS = (TrafficError, OSError, ImportError, MemoryError)


class UsageError(Exception):
    """The arguments do not go together. It is shown with the command's usage."""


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


class Environment:
    """Sets a variable while a library loads. A program that calls main() gets its own back."""

    def __init__(self, name: str, value: str) -> None:
        self.name, self.value = name, value

    def __enter__(self) -> None:
        self.kept = os.environ.get(self.name)
        os.environ[self.name] = self.value

    def __exit__(self, *_: object) -> None:
        os.environ.pop(self.name, None)
        if self.kept is not None:
            os.environ[self.name] = self.kept
