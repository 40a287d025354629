"""What the commands share: standard input, Ctrl-C, and the wording of faults."""

from __future__ import annotations

import contextlib
import os
import signal
import sys
from collections.abc import Iterator
from typing import Any

from traffic._errors import TrafficError, printable
from traffic._files import streams

FAULTS = (TrafficError, OSError, ImportError, MemoryError)


def describe(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "out of memory: this input needs more than the process may use"
    if isinstance(error, OSError) and error.strerror:
        return printable(
            f"{error.filename}: {error.strerror}" if error.filename else error.strerror
        )
    return printable(error)


def source(path: str | None) -> streams.File:
    """The path, or standard input for none or "-"."""
    if path not in (None, "-"):
        return str(path)
    if sys.stdin is None:
        raise OSError("standard input is closed")
    if sys.stdin.isatty():
        print("reading from the terminal; end with Ctrl-D", file=sys.stderr)
    return sys.stdin.buffer


@contextlib.contextmanager
def nothing_to_clean_up() -> Iterator[None]:
    """Let Ctrl-C end the process at once, even in the middle of a long NumPy or PyArrow call."""
    # In a background job it is ignored, and stays so.
    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    with handling(signal.SIGINT, signal.SIG_DFL) if usual else contextlib.nullcontext():
        yield


@contextlib.contextmanager
def handling(number: int, handler: Any) -> Iterator[None]:
    """Handle a signal this way for a while. Off the main thread, signals are not ours."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(ValueError):
            stack.callback(signal.signal, number, signal.signal(number, handler))
        yield


@contextlib.contextmanager
def environment(name: str, value: str) -> Iterator[None]:
    """Set a variable while a library loads. A program that calls main() gets its own back."""
    kept, os.environ[name] = os.environ.get(name), value
    try:
        yield
    finally:
        os.environ.pop(name, None)
        os.environ.update({} if kept is None else {name: kept})
