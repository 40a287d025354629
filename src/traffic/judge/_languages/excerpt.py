"""A place in the solution, in the one form that every editor follows."""

import re
from pathlib import Path

from traffic._base.errors import printable
from traffic.judge._process.output import readable

PLACE = re.compile(r"\S.*?:\d+:\d+: (error|warning): ")  # PATH:LINE:COLUMN, and not indented

_LONGEST_LINE = 200
_GNU = re.compile(r"^(\S.*?:\d+)(:\d+)?: (?:fatal )?error: ", re.MULTILINE)
_JAVA = re.compile(
    r"^\./.*?\.java:(?P<line>\d+): (?P<words>error: .*(?=(\n.*\n(?P<indent> *)\^)?))", re.MULTILINE
)
_PASCAL = re.compile(
    r"^(?P<file>traffic|grader)\.pas\((?P<line>\d+)(,(?P<column>\d+))?\) "
    r"(Error|Fatal): (?P<words>.*)",
    re.MULTILINE,
)
_PASCAL_SUMMARY = re.compile(r"^\w+\.pas\(\d+\) Fatal: There were \d+ errors.*\n?", re.MULTILINE)


def at_line(source: Path, number: int, words: str, column: int = 1) -> str:
    place = f"{printable(source.absolute())}:{number}:{max(column, 1)}"
    return f"{place}: error: {printable(words)}\n{line_of(source, number)}"


def in_one_form(message: str, source: Path) -> str:
    """A compiler's message, with each place as PLACE has it."""
    path = printable(source.absolute())

    def of_pascal(found: re.Match[str]) -> str:
        if found["file"] == "grader":  # ours, which the student does not have
            return f"where the grader calls it: {found['words']}"
        return f"{path}:{found['line']}:{found['column'] or 1}: error: {found['words']}"

    def of_java(found: re.Match[str]) -> str:
        column = len(found["indent"] or "") + 1
        return f"{path}:{found['line']}:{column}: {found['words']}"

    if source.suffix.lower() == ".java":
        return _JAVA.sub(of_java, message)
    message = _PASCAL.sub(of_pascal, _PASCAL_SUMMARY.sub("", message))
    return _GNU.sub(lambda found: f"{found[1]}{found[2] or ':1'}: error: ", message)


def line_of(source: Path, number: int) -> str:
    lines = source.read_bytes().splitlines()
    text = b"".join(lines[number - 1 : number]).decode("utf-8-sig", "replace").strip()
    if len(text) > _LONGEST_LINE:
        text = text[:_LONGEST_LINE] + "..."
    return "  " + readable(f"{number} | {text}").replace("\n", " ")
