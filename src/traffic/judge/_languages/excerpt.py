"""A line of the solution, as a report shows it."""

from pathlib import Path

from traffic._base.errors import printable
from traffic.judge._process.output import readable

_LONGEST_LINE = 200


def at_line(source: Path, number: int, words: str) -> str:
    return f"{printable(source.name)}, line {number}: {printable(words)}\n{line_of(source, number)}"


def line_of(source: Path, number: int) -> str:
    lines = source.read_bytes().splitlines()
    text = b"".join(lines[number - 1 : number]).decode("utf-8-sig", "replace").strip()
    if len(text) > _LONGEST_LINE:
        text = text[:_LONGEST_LINE] + "..."
    return "  " + readable(f"{number} | {text}").replace("\n", " ")
