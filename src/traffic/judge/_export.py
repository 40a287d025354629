"""The task as a Kattis problem package, from the templates in package/."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from traffic._errors import note, quoted
from traffic._limits import MAX_OUTPUT, MAX_TOKEN
from traffic.judge import _rules, _suite

_TEMPLATES = Path(__file__).with_name("package")
_SAMPLE = "3j"  # the task's own example


def export(folder: str | os.PathLike[str]) -> list[Path]:
    """Write a problem package that needs nothing of ours on the judge, and return the paths.

    Raises:
        TrafficError: a different file has one of the names. Nothing is written then.
    """
    folder, files = Path(folder), dict[Path, Callable[[], bytes] | str]()
    for template in sorted(filter(Path.is_file, _TEMPLATES.rglob("*"))):
        name = template.relative_to(_TEMPLATES).as_posix()
        for subtask in _rules.SUBTASKS:  # only subtaskK gives more than one file
            path = folder / name.replace("subtaskK", f"subtask{subtask.number}")
            files[path] = _filled(template.read_text("utf-8"), subtask).encode

    cases, first = _suite.standard_cases(), dict[str | bytes, Path]()
    sample = next(case for case in cases if case.name == _SAMPLE)
    for case, given, answer in _suite.with_texts([sample, *cases]):
        place = f"secret/subtask{case.subtask}/{case.name}" if first else "sample/1"
        stem = folder / "data" / place
        original = first.setdefault(case.command or given(), stem)
        for suffix, text in ((".in", given), (".ans", answer)):
            link = os.path.relpath(original.with_suffix(suffix), stem.parent)
            files[stem.with_suffix(suffix)] = text if original == stem else link
    paths = _suite.write_missing(files, "part of the package")
    if not re.fullmatch("[a-z0-9]+", name := folder.resolve().name):
        note(f"{quoted(name)} is the problem's short name, which judges want in a-z and 0-9 only")
    return paths


def _filled(template: str, subtask: _rules.Subtask) -> str:
    def tex(number: int) -> str:
        return f"{number:,}".replace(",", r"\,")

    rows = [
        rf"{each.number} & {each.points} & ${tex(each.max_cities)}$ & "
        + (r"road $i$ joins cities $i$ and $i + 1$ \\" if each.line else r"any tree \\")
        for each in _rules.SUBTASKS
    ]
    values = {
        "SUBTASK": subtask.number,
        "POINTS": subtask.points,
        "FULL_SCORE": _rules.FULL_SCORE,
        "MAX_FANS": _rules.MAX_FANS,
        "MAX_FANS_TEX": tex(_rules.MAX_FANS),
        "MAX_CITIES_TEX": tex(_rules.MOST_CITIES),
        "MEMORY_LIMIT": _rules.MEMORY_LIMIT,
        "TIME_LIMIT": f"{_rules.TIME_LIMIT:g}",
        "MAX_OUTPUT": MAX_OUTPUT,
        "MAX_TOKEN": MAX_TOKEN,
        "SUBTASKS": ", ".join(f"{{{s.max_cities}, {int(s.line)}}}" for s in _rules.SUBTASKS),
        "SUBTASKS_TEX": "\n".join(rows),
    }
    return re.sub("@([A-Z_]+)@", lambda found: str(values[found[1]]), template)
