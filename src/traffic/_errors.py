"""The errors, and how they quote what a user gave."""

from __future__ import annotations


class TrafficError(ValueError):
    """The input does not describe a network that can be solved."""

    __module__ = "traffic"


class NotATreeError(TrafficError):
    """The roads close a loop, or leave a city cut off."""

    __module__ = "traffic"


class FormatError(TrafficError):
    """A file cannot be read. The message names the file, the place and the cause."""

    __module__ = "traffic"


def changed() -> TrafficError:
    """The error for input that failed a kernel's check, and then passed ours."""
    return TrafficError("the input changed while it was being read")


def printable(value: object) -> str:
    """`str(value)` with control characters escaped, safe for a terminal."""
    text = str(value)
    if text.isprintable():
        return text
    return "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)


def quoted(value: object) -> str:
    """A value as an error shows it: short, printable, and in quotes if it is text."""
    if isinstance(value, int) and value.bit_length() > 128:
        return f"a number of {value.bit_length()} bits"
    text = printable(repr(str(value)) if isinstance(value, str) else value)
    return text if len(text) <= 60 else text[:57] + "..."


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
