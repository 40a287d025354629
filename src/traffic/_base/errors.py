"""Errors and notes, and how they quote what a user gave."""

import sys
import warnings
from collections.abc import Callable, Sequence
from contextvars import ContextVar

# Control characters, lone surrogates, line breaks, and the marks that turn text around.
_UNSAFE = {*range(0x20), *range(0x7F, 0xA0), *range(0xD800, 0xE000), *range(0x2028, 0x202F)}
_UNSAFE |= {0x61C, 0x200E, 0x200F, *range(0x2066, 0x206A)}

# The command takes the notes of its own thread, and leaves the process's warnings alone.
listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


class TrafficError(ValueError):
    """The input does not describe a network that can be solved."""

    __module__ = "traffic"


class NotATreeError(TrafficError):
    """The roads close a loop, or leave a city cut off."""

    __module__ = "traffic"


class FormatError(TrafficError):
    """A file cannot be read. The message names the file, the place and the cause."""

    __module__ = "traffic"


class TrafficWarning(UserWarning):
    """The result is right, but something beside it is worth a look, such as an idle option."""

    __module__ = "traffic"


def note(text: str) -> None:
    """Give a note: to the command, or else as a warning at the user's line."""
    if hear := listener.get():
        return hear(text)
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("traffic."):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, TrafficWarning, stacklevel=level)


def changed() -> TrafficError:
    """The error for input that failed a kernel's check, and then passed ours."""
    return TrafficError("the input changed while it was being read")


def printable(value: object) -> str:
    """`str(value)` with control characters escaped, safe for a terminal."""
    text = str(value)
    if text.isprintable():
        return text
    return "".join(ascii(mark)[1:-1] if ord(mark) in _UNSAFE else mark for mark in text)


def quoted(value: object, reveal: bool = False) -> str:
    """A value as an error shows it: short, printable, and in quotes if it is text.

    With `reveal`, unusual spaces and invisible characters are escaped too.
    """
    if isinstance(value, int) and value.bit_length() > 128:
        return f"a number of {value.bit_length()} bits"
    if isinstance(value, str):
        value = repr(str(value)) if reveal or value.isascii() else f"'{value}'"
    return shortened(printable(value), 60)


def shortened(text: str, most: int) -> str:
    """The end is kept, since that is where two paths differ."""
    start = (most - 3) // 3
    return text if len(text) <= most else f"{text[:start]}...{text[start + 3 - most :]}"


def listed(first: Sequence[object], most: int, count: int | None = None) -> str:
    """Up to `most` values, quoted. If `first` is only the start of them, give their `count`."""
    shown = ", ".join(map(quoted, first[:most]))
    others = (len(first) if count is None else count) - most
    return f"{shown} and {others:,} more" if others > 0 else shown


def counted(count: int, one: str, many: str = "") -> str:
    """'1 road', '2 roads'."""
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def missing_extra(job: str, library: str, extra: str, cause: ImportError) -> ImportError:
    """The error for an optional library that is not installed, or does not load."""
    if not isinstance(cause, ModuleNotFoundError):
        return ImportError(f"{job} needs {library}, which is installed but did not load: {cause}")
    return ImportError(
        f'{job} needs {library}. Run pip install ".[{extra}]" in a clone of traffic-centre, '
        f"or pip install {library.lower()}."
    )
