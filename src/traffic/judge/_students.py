"""Who is in a class folder, and what each has handed in."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from traffic._base.errors import TrafficError, counted, listed, note, printable
from traffic._files.streams import name_of
from traffic.judge._folders import files_below, is_clutter, is_input
from traffic.judge._languages.build import (
    MADE_FROM_A_SOURCE,
    OTHER_LANGUAGES,
    SUFFIXES,
    why_not_a_solution,
)
from traffic.judge._start import is_prototype, is_sample_grader

_NO_SOLUTION = "holds no .c, .cpp, .java, .pas or .py solution"
# Any other file may hold a solution that a student has pasted into it.
_KNOWN_NAMES = ("README.md", "HINTS.md", "example.html", "traffic.h", "Thumbs.db", "desktop.ini")
_KNOWN_SUFFIXES = (".ans", ".csv", ".class", ".ppu", *MADE_FROM_A_SOURCE)  # the marks are CSV


class Submission(NamedTuple):
    path: Path
    fault: str = ""  # why it cannot be graded, and what to do


class Student(NamedTuple):
    name: str
    submissions: list[Submission]  # one at least
    passed_over: Sequence[Path] = ()  # other files that may be solutions


def students_in(paths: Sequence[Path], tests: Path | None) -> list[Student]:
    """A file is a student, and so is each entry of a folder. They keep the order given."""
    students: list[Student] = []
    for path in dict.fromkeys(paths):
        if path.is_dir():
            students += _in_folder(path, tests, is_one_of_several=len(paths) > 1)
        elif not is_sample_grader(path):  # as from */*.cpp
            students.append(Student(str(path), [Submission(path)]))
    if not students:
        raise TrafficError("these files are sample graders, and not solutions")
    _note_passed_over([path for student in students for path in student.passed_over])
    return list({student.submissions[0].path: student for student in students}.values())


def solution_beside(given: str) -> str:
    """The contest's commands were given the grader. Any other file stands for itself."""
    path = Path(given)
    if not (is_sample_grader(path) or (path.name == "traffic.h" and path.is_file())):
        return given
    sources = [each for each in sorted(path.parent.iterdir()) if each.suffix.lower() in SUFFIXES]
    names = [
        given.removesuffix(path.name) + each.name
        for each in sources
        if each.is_file() and not is_clutter(each) and not is_sample_grader(each)
    ]
    if len(names) == 1:
        return names[0]
    fault = f"several stand beside it: {listed(names, 20)}" if names else "none stands beside it"
    raise TrafficError(f"{name_of(given)} is not a solution, and {fault}. Give your own file")


def _in_folder(folder: Path, tests: Path | None, is_one_of_several: bool) -> list[Student]:
    students, documents = [], []
    for entry in sorted(folder.iterdir()):
        name = str(entry) if is_one_of_several else entry.name
        if is_clutter(entry) or is_sample_grader(entry):
            continue
        if entry.is_dir():
            student = _of_subfolder(name, entry)
            is_tests = tests is not None and tests.resolve().is_relative_to(entry.resolve())
            students += [] if is_tests and student.submissions[0].fault else [student]
        elif entry.suffix.lower() in SUFFIXES or why_not_a_solution(entry):
            students.append(Student(name, [Submission(entry, _fault_of(entry))]))
        elif not _is_known(entry):
            documents.append(entry)
    for document in documents:
        note(f"{name_of(document)} is not graded. If it is a solution, save it as a source file")
    if not students and is_one_of_several:  # as from class/*
        return [_of_subfolder(str(folder), folder)]
    if not students:
        raise TrafficError(f"{name_of(folder)} {_NO_SOLUTION}")
    _note_a_wrapper(folder, students)
    return students


def _is_known(path: Path) -> bool:
    is_a_test = is_input(path) or path.name.startswith("grader.expect.")
    return is_a_test or path.name in _KNOWN_NAMES or path.suffix.lower() in _KNOWN_SUFFIXES


def _note_a_wrapper(folder: Path, students: list[Student]) -> None:
    """An archive often unpacks into one folder, which would then pass for one student."""
    in_folders = [each for each in students if each.submissions[0].path.parent != folder]
    if len(in_folders) != 1:
        return
    files = [each.path for each in in_folders[0].submissions if not is_prototype(each.path)]
    owners = {path if len(students) == 1 else path.parent for path in files}
    if len(owners) > 1:
        note(
            f"{printable(in_folders[0].name)} is graded as one student, by the best of "
            f"{len(files)} files. If it holds the whole class, give "
            f"{name_of(os.path.commonpath(files))} as the folder"
        )


def _of_subfolder(name: str, folder: Path) -> Student:
    try:
        files = [path for path in files_below(folder) if not is_sample_grader(path)]
    except OSError as error:
        place = name_of(os.path.relpath(error.filename or folder, folder.parent))
        return Student(name, [Submission(folder, f"{place} cannot be read: {error.strerror}")])
    sources = [Submission(path) for path in files if path.suffix.lower() in SUFFIXES]
    others = [Submission(path, fault) for path in files if (fault := _fault_of(path))]
    if not all(is_prototype(source.path) for source in sources):
        return Student(name, sources, [other.path for other in others])
    nothing = Submission(folder, f"it {_NO_SOLUTION}; ask for one")
    return Student(name, sources + others or [nothing])


def _fault_of(path: Path) -> str:
    return "" if path.suffix.lower() in SUFFIXES else why_not_a_solution(path)


def _note_passed_over(paths: list[Path]) -> None:
    if others := [path for path in paths if path.suffix.lower() in OTHER_LANGUAGES]:
        note(
            f"{name_of(others[0])} is not graded, since its language needs --command "
            f"({counted(len(others), 'such file')})"
        )
