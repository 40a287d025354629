"""What a process wrote, in a bounded size and as text that is safe to show."""

import os

from traffic._base.errors import printable
from traffic._base.limits import MAX_OUTPUT

_LONGEST_REPEAT, _LEAST_TIMES = 9, 3


def read_output(path: str | os.PathLike[str]) -> bytes:
    """As much of an output or answer file as a check needs."""
    with open(path, "rb") as file:
        return file.read(MAX_OUTPUT + 1)


def readable(output: str) -> str:
    """A program's output with its lines kept, and other control characters escaped."""
    return "\n".join(printable(line.expandtabs()) for line in output.strip().splitlines())


def folded(lines: list[str]) -> list[str]:
    """A few lines that come again and again, as the frames of a recursion do, stand once."""
    kept, start = [], 0
    while start < len(lines):
        size, times = _repeat_at(lines, start)
        kept += lines[start : start + size]
        if times > 1:
            which = "this line" if size == 1 else f"these {size} lines"
            kept.append(f"  ({which} again and again)")
        start += size * times
    return kept


def _repeat_at(lines: list[str], start: int) -> tuple[int, int]:
    """How many lines are repeated from here, and how often."""
    for size in range(1, _LONGEST_REPEAT + 1):
        block, times = lines[start : start + size], 1
        while lines[start + times * size : start + (times + 1) * size] == block:
            times += 1
        if times >= _LEAST_TIMES:
            return size, times
    return 1, 1


def both_ends(lines: list[str], first: int, last: int) -> list[str]:
    return lines if len(lines) <= first + last + 1 else [*lines[:first], "...", *lines[-last:]]
