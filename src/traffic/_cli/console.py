"""What the commands share: standard input, Ctrl-C, and the wording of faults."""

from __future__ import annotations

import contextlib
import signal
import sys
from collections.abc import Iterator

from traffic._errors import NotATreeError, TrafficError, printable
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
    handler = signal.getsignal(signal.SIGINT)
    if handler is signal.default_int_handler:  # in a background job it is ignored, and stays so
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)


@contextlib.contextmanager
def blaming(file: streams.File, kind: type[TrafficError] = NotATreeError) -> Iterator[None]:
    """Put the file's name before errors that come after it was read."""
    try:
        yield
    except kind as error:
        raise type(error)(f"{streams.name_of(file)}: {error}") from None
