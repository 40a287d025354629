"""A solution made into a command."""

import os
import re
import shlex
import shutil
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np

from traffic._base.errors import TrafficError, printable, quoted
from traffic._files.streams import name_of
from traffic.judge._languages import java, native
from traffic.judge._languages.compiler import (
    FUNCTION,
    GRADERS,
    PROGRAM,
    Checked,
    CompileError,
    Job,
    Runnable,
    attempt,
    prints_a_city,
)
from traffic.judge._languages.dialects import CPP, PASCAL, C
from traffic.judge._languages.excerpt import at_line
from traffic.judge._process import run

SUFFIXES = (*C, *CPP, *PASCAL, ".py", ".java")
OTHER_LANGUAGES = (".cs", ".go", ".hs", ".js", ".kt", ".rb", ".rs", ".scala", ".swift", ".ts")
_DOCUMENTS = (".doc", ".docx", ".html", ".odt", ".pages", ".pdf", ".rtf", ".txt")
_ARCHIVES = (".7z", ".bz2", ".gz", ".jar", ".rar", ".tar", ".tgz", ".xz", ".zip", ".zst")
_MADE_FROM_A_SOURCE = (".bak", ".d", ".exe", ".o", ".obj", ".orig", ".out", ".swp")
_OTHER_NAME = (
    "a solution's name ends in .c, .cpp, .java, .pas or .py. "
    "For another language, pass --command (in Python, command=)."
)
SAVE_AS_SOURCE = (
    "save its code as plain text, with a name that ends in .c, .cpp, .java, .pas or .py"
)
_HEAD = 100  # bytes
_SYNTAX_CHECK = """
import sys
try:
    compile(open(sys.argv[1], "rb").read(), sys.argv[1], "exec")
except Exception as error:
    line, column = (max(getattr(error, name, 1) or 1, 1) for name in ("lineno", "offset"))
    sys.exit(f"{line} {column} {type(error).__name__}: {getattr(error, 'msg', error)}")
"""
_READS_STDIN = re.compile(rb"\binput\b|stdin|fileinput|\b(open|read)\(\s*0")


def from_command(command: str | Sequence[str]) -> Runnable:
    try:
        words = shlex.split(command) if isinstance(command, str) else list(map(os.fspath, command))
    except ValueError as error:
        raise TrafficError(f"the command {quoted(command)} cannot be split: {error}") from None
    path = shutil.which(words[0]) if words else None
    if path is None:
        raise TrafficError(f"the command {quoted(command)} does not start with a program to run")
    words[0] = str(Path(path).absolute())
    return Runnable(
        PROGRAM, words, os.getcwd(), is_users_command=True, unbuffered=partial(_unbuffered, words)
    )


def _unbuffered(command: list[str]) -> list[str]:
    """Python's output, and that of any program that prints through the C library."""
    stdbuf = ["stdbuf", "-o0"] if shutil.which("stdbuf") else []
    return ["/bin/sh", "-c", 'export PYTHONUNBUFFERED=1; exec "$@"', "sh", *stdbuf, *command]


def check_source(solution: Path) -> None:
    """Raise if the file cannot be graded as it is. That is no compile error."""
    with open(solution, "rb") as file:
        head = file.read(_HEAD)
    if solution.suffix.lower() not in SUFFIXES:
        raise TrafficError(f"{name_of(solution)}: {why_not_a_solution(solution) or _OTHER_NAME}")
    if b"\0" in head:
        raise TrafficError(f"{name_of(solution)}: it is in UTF-16, or is no text; save it as UTF-8")


def build(job: Job, form: str | None, is_in_a_class: bool) -> Runnable:
    """In the `form`, if there is one."""
    suffix = job.source.suffix.lower()
    if suffix == ".py":
        return _python(job, form, is_in_a_class)
    if suffix != ".java":
        return native.build(job, form)
    if form == FUNCTION:
        raise TrafficError("a Java solution is a whole program, and cannot be a function")
    return java.build(job)


def why_not_a_solution(path: Path) -> str:
    """The cause and the cure, for a file that may well be meant as one. Or else ""."""
    *inner, suffix = [each.lower() for each in path.suffixes] or [""]
    if suffix in _ARCHIVES:
        return "it is an archive; unpack it first"
    if suffix in OTHER_LANGUAGES:
        return "its language needs --command, so grade it alone (in Python, command=)"
    if suffix == ".ipynb":
        return "it is a notebook; save its code as a .py file"
    if inner and inner[-1] in SUFFIXES and suffix not in _MADE_FROM_A_SOURCE:
        cure = f"save it as plain text, with a name that ends in {inner[-1]}"
        return f"its name ends in {printable(suffix)}; {cure}"
    if suffix in _DOCUMENTS:
        return f"it is a document; {SAVE_AS_SOURCE}"
    return ""


def _python(job: Job, form: str | None, is_in_a_class: bool) -> Runnable:
    source, own_folders, folder, seconds, megabytes = job
    check = [sys.executable, "-I", "-S", "-Wignore", "-c", _SYNTAX_CHECK, str(source)]
    if complaint := attempt(check, folder):
        found = re.match(r"(\d+) (\d+) (.*)", complaint.message)
        place = found and at_line(source, int(found[1]), found[3], int(found[2]))
        raise CompileError(place or complaint.message)
    command = [sys.executable, "-P", "-B", str(GRADERS / "grader.py")]
    command += ["class" if is_in_a_class else "alone", str(own_folders[-1]), str(source)]
    form = form or _python_form(source.read_bytes(), command, folder, seconds, megabytes)
    excused = _list_overhead if form == FUNCTION else None
    # A call takes a few hundred bytes, so at this depth the calls have a good part of the memory.
    limited = ["/bin/sh", "-c", f'export GRADER_DEPTH={round(1000 * megabytes)}; exec "$@"', "sh"]
    checked = Checked(
        [*limited, *command], source, re.compile(r"at line (\d+)"), only_for_memory=True
    )
    return Runnable(
        form,
        command,
        excused=excused,
        unbuffered=partial(_unbuffered, command),
        checked=lambda: checked,
    )


def _list_overhead(data: bytes) -> float:
    """The MB that Python's lists of these 32-bit numbers take, beyond what C's arrays take."""
    numbers = np.frombuffer(data, np.int32)
    own_objects = int(np.count_nonzero(numbers > 256))  # smaller ints are shared
    return (8 * len(numbers) + 32 * own_objects - len(data)) / 2**20


def _python_form(
    text: bytes, command: list[str], folder: Path, seconds: float, megabytes: float
) -> str:
    """Only running it tells: a name can be bound in many ways, and a helper may have this one."""
    answer = folder / "answer"
    if re.search(rb"LocateCentre|import\s*\*", text):
        run.run([*command, str(answer)], folder, seconds, megabytes)
        if answer.exists():
            return FUNCTION
    if b"LocateCentre" not in text or _READS_STDIN.search(text):
        return PROGRAM
    # It speaks of the function, but does not offer it: a broken one, unless it works as a program.
    return PROGRAM if prints_a_city(command, folder, seconds, megabytes) else FUNCTION
