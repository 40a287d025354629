"""What a process wrote, in a bounded size and as text that is safe to show."""

import os

from traffic._base.errors import printable
from traffic._base.limits import MAX_OUTPUT


def read_output(path: str | os.PathLike[str]) -> bytes:
    """As much of an output or answer file as a check needs."""
    with open(path, "rb") as file:
        return file.read(MAX_OUTPUT + 1)


def readable(output: str) -> str:
    """A program's output with its lines kept, and other control characters escaped."""
    return "\n".join(printable(line.expandtabs()) for line in output.strip().splitlines())
