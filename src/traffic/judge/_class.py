"""Many solutions, on tests that are made once."""

import dataclasses
from collections.abc import Callable, Sequence
from pathlib import Path

from traffic._base.errors import TrafficError, counted, note
from traffic._files.streams import name_of
from traffic._network.network import Network
from traffic.judge._folders import files_below
from traffic.judge._grade import Terms
from traffic.judge._languages.build import SUFFIXES
from traffic.judge._start import is_sample_grader
from traffic.judge._suite import Case
from traffic.judge._trial import Prepared

_OTHER_LANGUAGES = (".cs", ".go", ".hs", ".js", ".kt", ".rb", ".rs", ".scala", ".swift", ".ts")


def solutions_in(paths: Sequence[Path]) -> list[Path]:
    """Each file once, in the order given, and a folder's files by name."""
    found = []
    for path in paths:
        if path.is_dir():
            found += _search(path)
        elif not is_sample_grader(path):  # as from */*.cpp
            found.append(path)
    if not found:
        raise TrafficError("these files are sample graders, and not solutions")
    return list(dict.fromkeys(found))


def _search(folder: Path) -> list[Path]:
    files = files_below(folder)
    if others := [path for path in files if path.suffix.lower() in _OTHER_LANGUAGES]:
        note(
            f"{name_of(others[0])} is not graded, since its language needs --command "
            f"({counted(len(others), 'such file')})"
        )
    found = [path for path in files if path.suffix.lower() in SUFFIXES]
    found = [path for path in found if not is_sample_grader(path)]
    if not found:
        raise TrafficError(f"{name_of(folder)} holds no .c, .cpp, .java, .pas or .py solution")
    return found


def with_tests_kept(terms: Terms, cases: list[Case]) -> Terms:
    """The terms, but each of these tests is made and checked only once."""
    wanted = {case.load for case in cases}
    kept: dict[Callable[[], Network], Prepared] = {}

    def prepare(case: Case) -> Prepared:
        if case.load not in wanted:
            return Prepared(case)
        if case.load not in kept:
            kept[case.load] = Prepared(case)
        return kept[case.load]

    return dataclasses.replace(terms, prepare=prepare)
