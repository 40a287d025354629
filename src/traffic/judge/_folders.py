"""Tests in a folder, as contests, judges and people keep them."""

import errno
import os
import re
import shlex
from functools import partial
from pathlib import Path

from traffic._base.errors import TrafficError, counted, note
from traffic._files.streams import name_of
from traffic._network.grader_io import read_test
from traffic.judge._rules import SUBTASKS, validate
from traffic.judge._suite import Case

_PREFIX = "grader.in."
_TOOLS_FOLDERS = ("venv", "site-packages", "node_modules", "__pycache__", "CMakeFiles")
_SIGNS_OF_AN_ENVIRONMENT = ("pyvenv.cfg", "conda-meta")
_PARTS_OF_AN_ENVIRONMENT = ("bin", "conda-meta", "include", "lib", "lib64", "scripts", "share")
_SUBTASK = rf"([1-{len(SUBTASKS)}])(?!\d)"
_SUBTASK_FOLDER = re.compile(rf"sub[-_ ]?task[-_ ]?0*{_SUBTASK}", re.IGNORECASE)


def cases_in(folder: Path) -> list[Case]:
    if folder.is_file():
        advice = f"To run one input: traffic-centre run SOLUTION {shlex.quote(str(folder))}"
        cause = f"the tests must be a folder. {advice}"
        raise NotADirectoryError(errno.ENOTDIR, cause, str(folder))
    inputs = list(filter(is_input, files_below(folder)))
    if not inputs:
        raise TrafficError(f"{name_of(folder)} holds no tests with names like grader.in.1 or 1.in")
    if any(path.parent == folder and path.name.startswith(_PREFIX) for path in inputs):
        inputs = _without_strays(inputs, folder)
    # Where one name gives no subtask, as in grader.in.1 to grader.in.10, the digits only count.
    merely_counted = {path.parent for path in inputs if _digit(path) is None}
    cases = []
    for path in inputs:
        subtask = _named_by_folder(folder.resolve().name / path.relative_to(folder))
        if subtask is None and path.parent not in merely_counted:
            subtask = _digit(path)
        name = path.relative_to(folder).with_name(_stem(path) or path.name).as_posix()
        load, command = partial(read_test, path), f"cat {shlex.quote(str(path))}"
        for number in [subtask] if subtask else validate(load()):
            cases.append(Case(name, number, load, command, _answer(path)))
    return cases


def is_input(path: Path) -> bool:
    return path.name.startswith(_PREFIX) or path.suffix == ".in"


def is_clutter(path: Path) -> bool:
    """Whether it is hidden, or is a folder that some tool has made."""
    if path.name.startswith((".", "__MACOSX")) or path.name in _TOOLS_FOLDERS:
        return True
    if path.name.lower() not in _PARTS_OF_AN_ENVIRONMENT:
        return False
    return any(os.path.exists(path.parent / sign) for sign in _SIGNS_OF_AN_ENVIRONMENT)


def files_below(folder: Path) -> list[Path]:
    """By name, and without the clutter."""

    def refuse(error: OSError) -> None:
        raise error

    found = []
    for place, folders, files in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not is_clutter(Path(place, name))]
        found += [Path(place, name) for name in files if not name.startswith(".")]
    return sorted(found)


def _without_strays(inputs: list[Path], folder: Path) -> list[Path]:
    """Beside the contest's own names, other files count only in a folder of a subtask."""
    kept = [
        path
        for path in inputs
        if (path.parent == folder and path.name.startswith(_PREFIX))
        or _named_by_folder(path.relative_to(folder))
    ]
    if strays := sorted(set(inputs) - set(kept)):
        note(
            f"{name_of(strays[0])} is not used, since {name_of(folder)} holds grader.in.* files "
            f"({counted(len(strays), 'such file')})"
        )
    return kept


def _named_by_folder(path: Path) -> int | None:
    """The subtask of the nearest folder that names one."""
    for parent in path.parents:
        if found := _SUBTASK_FOLDER.search(parent.name):
            return int(found[1])
    return None


def _digit(path: Path) -> int | None:
    found = re.match(re.escape(_PREFIX) + _SUBTASK, path.name)
    return int(found[1]) if found else None


def _stem(path: Path) -> str:
    return path.name.removeprefix(_PREFIX) if path.name.startswith(_PREFIX) else path.stem


def _answer(path: Path) -> Path | None:
    names = [f"{path.stem}.ans", f"{path.stem}.out"]
    if path.name.startswith(_PREFIX):
        names = [f"grader.expect.{_stem(path)}"]
    return next(filter(Path.exists, map(path.with_name, names)), None)
