"""The task as a Kattis problem package, from the templates in package/."""

import os
import re
from pathlib import Path

from traffic._base.errors import note, quoted
from traffic._base.limits import MAX_OUTPUT, MAX_TOKEN
from traffic._results.analysis import best_city
from traffic.judge import _rules, _suite, _templates
from traffic.judge._zip import is_zip, write_zip

_TEMPLATES = Path(__file__).with_name("package")
_SAMPLE = "3j"  # the task's own example


def export(folder: str | os.PathLike[str]) -> list[Path]:
    """Write a problem package that needs nothing of ours on the judge.

    Args:
        folder: where to write it. If the name ends in .zip, it is one zip file, for DOMjudge.

    Returns:
        The paths of the files, or of the zip.

    Raises:
        TrafficError: a different file has one of the names. Nothing is written then.
    """
    target = Path(folder)
    if is_zip(target):
        # DOMjudge has no such verdict, and fails a submission that fails any test.
        renamed = {
            Path(str(path).replace("partially_accepted", "wrong_answer")): content
            for path, content in _files(Path())[0].items()
        }
        write_zip(target, renamed)
        paths, name = [target], target.stem
    else:
        files, twins = _files(target)
        paths = _suite.write_missing(files, "part of the package", twins)
        name = target.resolve().name
    if not re.fullmatch("[a-z0-9]+", name):
        note(f"{quoted(name)} is the problem's short name, which judges want in a-z and 0-9 only")
    return paths


def _files(root: Path) -> tuple[_suite.Files, dict[Path, Path]]:
    """The package under `root`, and for each file of a repeated test, that of the first."""
    cases = _suite.standard_cases()
    sample = next(case for case in cases if case.name == _SAMPLE)
    files: _suite.Files = {root / ".timelimit": f"{_rules.TIME_LIMIT:g}\n".encode}
    for template in sorted(filter(Path.is_file, _TEMPLATES.rglob("*"))):
        name = template.relative_to(_TEMPLATES).as_posix()
        if "__pycache__" in name:  # pip compiles the Python submission
            continue
        for subtask in _rules.SUBTASKS:  # only subtaskK gives more than one file
            path = root / name.replace("subtaskK", f"subtask{subtask.number}")
            files[path] = _templates.filled(template, _values(subtask, sample)).encode

    first: dict[str | bytes, Path] = {}
    twins = {}
    for case, given, answer in _suite.with_texts([sample, *cases]):
        name = f"secret/subtask{case.subtask}/{case.name}" if first else "sample/1"
        stem = root / "data" / name
        original = first.setdefault(case.command or given(), stem)
        for suffix, text in ((".in", given), (".ans", answer)):
            files[stem.with_suffix(suffix)] = text
            if original != stem:
                twins[stem.with_suffix(suffix)] = original.with_suffix(suffix)
    return files, twins


def _values(subtask: _rules.Subtask, sample: _suite.Case) -> dict[str, object]:
    def tex(number: int) -> str:
        return f"{number:,}".replace(",", r"\,")

    tex_rows = []
    for each in _rules.SUBTASKS:
        roads = "road $i$ joins cities $i$ and $i + 1$" if each.line else "any tree"
        tex_rows.append(rf"{each.number} & {each.points} & ${tex(each.max_cities)}$ & {roads} \\")
    html_rows = [f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in _templates.subtask_rows()]
    return {
        "SUBTASK": subtask.number,
        "POINTS": subtask.points,
        "MAX_FANS_TEX": tex(_rules.MAX_FANS),
        "MAX_CITIES_TEX": tex(_rules.MOST_CITIES),
        "MAX_OUTPUT": MAX_OUTPUT,
        "MAX_TOKEN": MAX_TOKEN,
        "SUBTASKS": ", ".join(f"{{{s.max_cities}, {int(s.line)}}}" for s in _rules.SUBTASKS),
        "SUBTASKS_TEX": "\n".join(tex_rows),
        "SUBTASKS_HTML": "\n".join(html_rows),
        "SAMPLE_INPUT": _suite.text_of(sample.load()).decode().rstrip(),
        "SAMPLE_ANSWER": best_city(sample.load()),
    }
