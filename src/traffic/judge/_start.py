"""A student's starting folder, from the templates in starter/."""

import contextlib
import os
import re
from functools import partial
from pathlib import Path
from typing import NamedTuple

from traffic._base.errors import TrafficError, quoted
from traffic._network.network import Network
from traffic._results.analysis import analyse
from traffic.judge import _editors, _rules, _suite, _templates
from traffic.judge._languages.build import SUFFIXES
from traffic.judge._languages.compiler import GRADERS
from traffic.judge._zip import is_zip, write_zip
from traffic.plot import page

_STARTER = Path(__file__).with_name("starter")
_MARK = "The sample grader of Traffic Congestion."
_DEFINITION = re.compile(r"(def|function)\s+LocateCentre|LocateCentre\s*\([^;()]*\)\s*\{")
_CALLS_THE_SOLUTION = (
    re.compile(r"LocateCentre\s*\("),
    re.compile(r'from traffic import|#include "traffic\.h"|(?i:uses)\s[^;]*\btraffic\b'),
)
# Each has one best city, which is not the prototype's 0.
_SAMPLES = {
    "1": ([4, 1, 2, 6], [0, 1, 2], [1, 2, 3]),
    "2": ([3, 8, 1, 1, 2, 2, 20], [0, 1, 2, 3, 4, 5], [1, 2, 3, 4, 5, 6]),
    "3": ([5, 2, 7, 1, 3, 6], [4, 4, 2, 1, 3], [0, 1, 4, 3, 5]),
    "3a": _suite.EXAMPLE,
}
_TITLE = b"# Traffic Congestion"  # of the README of every release
_ON_WINDOWS = "In the Command Prompt of Windows, write `{}` for `{}`. "
_DEEP = (
    "Deep recursion may need `ulimit -s hard` first; `traffic-centre` gives you a large stack "
    "itself."
)


class _Language(NamedTuple):
    suffix: str  # of the student's files
    template: str  # the suffix of the templates
    signature: str
    commands: list[str]
    remark: str


LANGUAGES = {
    "c": _Language(
        ".c",
        ".c",
        _rules.C_SIGNATURE,
        ["gcc -g grader.c traffic.c", "./a.out < grader.in.3a"],
        _ON_WINDOWS.format("a.exe", "./a.out") + _DEEP,
    ),
    "cpp": _Language(
        ".cpp",
        ".c",
        _rules.C_SIGNATURE,
        ["g++ -g grader.cpp traffic.cpp", "./a.out < grader.in.3a"],
        _ON_WINDOWS.format("a.exe", "./a.out") + _DEEP,
    ),
    "pascal": _Language(
        ".pas",
        ".pas",
        _rules.PASCAL_SIGNATURE,
        ["fpc -gl grader.pas", "./grader < grader.in.3a"],
        _ON_WINDOWS.format("grader.exe", "./grader") + _DEEP,
    ),
    "python": _Language(
        ".py",
        ".py",
        "def LocateCentre(N, P, S, D)",
        ["python3 grader.py < grader.in.3a"],
        _ON_WINDOWS.format("py", "python3") + "Recursion a million deep takes too much memory.",
    ),
    "java": _Language(
        ".java",
        ".java",
        "static int LocateCentre(int N, int[] P, int[] S, int[] D)",
        ["javac -g traffic.java", "java -Xss256m traffic < grader.in.3a"],
        "Java is graded as a whole program, so print your own messages with `System.err`.",
    ),
}


def start(
    folder: str | os.PathLike[str], language: str | None = None, *, editor: str | None = None
) -> list[Path]:
    """Write a student's folder: the task, hints, a prototype, a sample grader and four samples.

    Args:
        folder: where to write them. It is made if need be. A folder that is begun keeps its
            files, and gets those that it lacks. A name that ends in .zip gives one file.
        language: "c", "cpp", "pascal", "python" or "java". The default is that of a folder that is
            begun, or else "cpp".
        editor: "vscode" adds its tasks to the folder. "gedit" installs two External Tools among
            the user's settings, for Control-R and Control-J.

    Returns:
        The paths of the files.

    Raises:
        TrafficError: the language or the editor is unknown, or a file that is not ours has one of
            the names. Nothing is written then.
    """
    language = _language_of(Path(folder)) if language is None else language
    if language not in LANGUAGES:
        known = ", ".join(LANGUAGES)
        raise TrafficError(f"the language is {quoted(language)}, but must be one of {known}")
    if editor not in (None, *_editors.EDITORS):
        raise TrafficError(f"the editor is {quoted(editor)}, but must be gedit or vscode")
    tools = _editors.gedit_tools() if editor == "gedit" else {}
    target = Path(folder)
    is_packed = is_zip(target) and not target.is_dir()
    inside = Path(target.stem) if is_packed else target
    files = _files(inside, language)
    if editor == "vscode":  # a zip goes to other machines
        command = ["traffic-centre"] if is_packed else _editors.own_command()
        files[inside / ".vscode" / "tasks.json"] = partial(_editors.vscode_tasks, command)
    if is_packed:
        write_zip(target, files)
        return [target, *_editors.install(tools)]
    if _is_begun(target):
        files |= {path: path.read_bytes for path in files if path.is_file()}
    written = _suite.write_missing(files, "as a new starting folder has it", {})
    return written + _editors.install(tools)


def _files(folder: Path, language: str) -> _suite.Files:
    chosen = LANGUAGES[language]
    templates = {
        "README.md": _STARTER / "README.md",
        f"traffic{chosen.suffix}": _STARTER / f"prototype{chosen.template}",
    }
    if language != "java":
        templates[f"grader{chosen.suffix}"] = _STARTER / f"sample_grader{chosen.template}"
    if chosen.template == ".c":
        templates["traffic.h"] = GRADERS / "traffic.h"

    values = _values(chosen, has_grader=language != "java")
    files: _suite.Files = {
        Path(folder, name): _templates.filled(template, values).encode
        for name, template in templates.items()
    }
    samples = [
        _suite.Case(name, int(name[0]), partial(Network, *columns))
        for name, columns in _SAMPLES.items()
    ]
    files |= _suite.grader_files(samples, Path(folder))
    files[Path(folder, "HINTS.md")] = _templates.filled(_STARTER / "HINTS.md", values).encode
    files[Path(folder, "example.html")] = _page_of_the_example
    return files


def _page_of_the_example() -> bytes:
    """The arena starts in a city that is not the best, so that there is something to find."""
    return page(analyse(Network(*_suite.EXAMPLE), arena=2)).encode()


def _language_of(folder: Path) -> str:
    for stem in ("grader", "traffic") if _is_begun(folder) else ():
        for name, language in LANGUAGES.items():
            if (folder / f"{stem}{language.suffix}").is_file():
                return name
    return "cpp"


def _is_begun(folder: Path) -> bool:
    statement = folder / "README.md"
    if statement.is_file() and statement.read_bytes().startswith(_TITLE):
        return True
    return any(map(is_sample_grader, folder.glob("grader.*")))


def is_sample_grader(path: Path) -> bool:
    """Whether `start` wrote this file, and the student has not put a solution into it since."""
    if (path.stem != "grader" and path.suffix.lower() not in SUFFIXES) or not path.is_file():
        return False
    try:
        text = path.read_text("latin-1")
    except OSError:  # whoever grades it will say so
        return False
    if _MARK not in text or _DEFINITION.search(text):
        return False
    # A copy under another name may have become a whole program.
    return path.stem == "grader" or all(sign.search(text) for sign in _CALLS_THE_SOLUTION)


def is_prototype(path: Path) -> bool:
    """Whether it is still as `start` wrote it, apart from its spacing."""
    for language in LANGUAGES.values():
        if language.suffix == path.suffix.lower() and path.is_file():
            template = _STARTER / f"prototype{language.template}"
            written = _templates.filled(template, _values(language, has_grader=True))
            with contextlib.suppress(OSError):
                return path.read_text("utf-8-sig", "replace").split() == written.split()
    return False


def _values(language: _Language, has_grader: bool) -> dict[str, object]:
    fans, sources, destinations = _suite.EXAMPLE
    reader = f"`grader{language.suffix}`" if has_grader else "The `main` of the prototype"
    return {
        "MARK": _MARK,
        "SOLUTION": f"traffic{language.suffix}",
        "SIGNATURE": language.signature,
        "READER": f"{reader} reads a sample, calls your function and prints its answer:",
        "COMMANDS": "\n".join(f"    {command}" for command in language.commands),
        "REMARK": language.remark,
        "N": len(fans),
        "P": fans,
        "S": sources,
        "D": destinations,
        "SUBTASKS": "\n".join(f"| {' | '.join(row)} |" for row in _templates.subtask_rows()),
    }
