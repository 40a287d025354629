"""Who is in a class folder, and what each has handed in."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from traffic._base.errors import TrafficError, listed
from traffic._files.streams import name_of
from traffic.judge._folders import files_below, is_clutter, is_input
from traffic.judge._languages.build import SAVE_AS_SOURCE, SUFFIXES, why_not_a_solution
from traffic.judge._own_files import named_by
from traffic.judge._rules import SUBTASKS
from traffic.judge._start import is_prototype, is_sample_grader

MARK_TITLES = ["student", "file", *(f"subtask{x.number}" for x in SUBTASKS), "score", "remark"]
_NO_SOLUTION = "holds no .c, .cpp, .java, .pas or .py solution"
_STARTING_FILES = ("README.md", "HINTS.md", "example.html", "traffic.h")
_HIDDEN = (".", "__MACOSX", "Thumbs.db", "desktop.ini")  # how their names start


class Submission(NamedTuple):
    path: Path
    fault: str = ""  # why it cannot be graded, and what to do
    folder: Path | None = None  # whose other files it may use


class Student(NamedTuple):
    name: str
    submissions: list[Submission]  # one at least
    passed_over: Sequence[Path] = ()  # other files that may be solutions


def students_in(paths: Sequence[Path], tests: Path | None) -> list[Student]:
    """Each entry of one folder is a student. So is each of several paths, in the order given."""
    paths = list(dict.fromkeys(paths))
    if len(paths) == 1 and paths[0].is_dir():
        return _in_folder(paths[0], tests)
    top = Path(os.path.commonpath([path.absolute().parent for path in paths]))
    students = []
    for path in paths:
        if path.is_dir():  # as from class/*
            students += _of_entry(str(path), path, tests)
        elif not _is_ours(path):  # as from */*.cpp, where a file has its own folder
            folder = None if path.absolute().parent == top else path.parent
            fault = _fault_of(path) if path.exists() and len(paths) > 1 else ""
            students.append(Student(str(path), [Submission(path, fault, folder)]))
    if not students:
        raise TrafficError("these files belong to a starting folder, and are not solutions")
    in_folders = [each for each in students if Path(each.name).is_dir()]
    if in_folders and all(len(_separate_works(each)) > 1 for each in in_folders):
        raise TrafficError(
            "each folder given has several solutions, and may hold a whole class. Grade one "
            "class at a time, or if each is one student, give the folder that holds them"
        )
    return students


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


def _in_folder(folder: Path, tests: Path | None) -> list[Student]:
    entries = sorted(folder.iterdir())
    students = [student for entry in entries for student in _of_entry(entry.name, entry, tests)]
    if not students:
        raise TrafficError(f"{name_of(folder)} {_NO_SOLUTION}")
    in_folders = [each for each in students if each.submissions[0].folder]
    if len(in_folders) != 1 or len(works := _separate_works(in_folders[0])) < 2:
        return students
    # An archive often unpacks into one folder, which would then pass for one student.
    (wrapper,) = in_folders
    inner = name_of(os.path.commonpath([path for work in works for path in work]))
    fault = f"may hold a whole class, with {len(works)} solutions; give {inner} as the folder"
    if all(each is wrapper or each.submissions[0].fault for each in students):
        raise TrafficError(f"{name_of(folder / wrapper.name)} {fault}")
    if len({min(work).parent for work in works}) > 1:
        unmarked = Student(wrapper.name, [Submission(folder / wrapper.name, f"it {fault}")])
        students[students.index(wrapper)] = unmarked
    return students


def _separate_works(student: Student) -> list[set[Path]]:
    """Files belong to one work if one names the other."""
    works: list[set[Path]] = []
    for path, fault, folder in student.submissions:
        if folder and not fault and not is_prototype(path):
            own = named_by(path, folder)
            joined = own.union(*(work for work in works if work & own))
            works = [*(work for work in works if not work & own), joined]
    return works


def _of_entry(name: str, entry: Path, tests: Path | None) -> list[Student]:
    """The one student, or none for what is hidden, is a test, or is ours."""
    if entry.name.startswith(_HIDDEN) or _is_ours(entry):
        return []
    if not entry.is_dir():
        return [Student(name, [Submission(entry, _fault_of(entry))])]
    student = _of_subfolder(name, entry)
    is_tests = tests is not None and tests.resolve().is_relative_to(entry.resolve())
    is_tests |= entry.name.lower() == "tests" and any(map(is_input, entry.rglob("*")))
    return [] if is_tests and student.submissions[0].fault else [student]


def _is_ours(path: Path) -> bool:
    """A test, our marks, or a file of the starting folder."""
    if not path.is_file():
        return False
    if is_input(path) or path.name.startswith("grader.expect."):
        return True
    if path.suffix in (".ans", ".out"):
        return path.with_suffix(".in").exists()
    if path.suffix.lower() == ".csv":  # an empty one is where the marks are about to go
        with open(path, "rb") as file:
            return ",".join(MARK_TITLES).encode().startswith(file.read(20))
    return path.name in _STARTING_FILES or (path.stem == "grader" and is_sample_grader(path))


def _of_subfolder(name: str, folder: Path) -> Student:
    try:
        files = [] if is_clutter(folder) else files_below(folder)
        files = [path for path in files if not _is_ours(path) and not is_sample_grader(path)]
    except OSError as error:
        place = name_of(os.path.relpath(error.filename or folder, folder.parent))
        return Student(name, [Submission(folder, f"{place} cannot be read: {error.strerror}")])
    sources = [
        Submission(path, _fault_of(path), folder)
        for path in files
        if path.suffix.lower() in SUFFIXES
    ]
    others = [path for path in files if path.suffix.lower() not in SUFFIXES]
    others = list(filter(why_not_a_solution, others))
    if not all(is_prototype(source.path) for source in sources):
        return Student(name, sources, others)
    unusable = [Submission(path, why_not_a_solution(path)) for path in others]
    nothing = Submission(folder, f"it {_NO_SOLUTION}; ask for one")
    return Student(name, sources + unusable or [nothing])


def _fault_of(path: Path) -> str:
    if not path.is_file() or path.is_symlink():  # a link may lead to a classmate's file
        return "it is a link or a special file; ask for the file itself"
    if path.suffix.lower() not in SUFFIXES:
        return (
            why_not_a_solution(path)
            or f"it is no source file; if it has a solution, {SAVE_AS_SOURCE}"
        )
    return "it is the sample grader; ask for the solution" if is_sample_grader(path) else ""
