"""A solution made into a command: joined to our grader, or else as a whole program."""

import os
import re
import shlex
import shutil
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from traffic._errors import TrafficError, quoted
from traffic._files.streams import name_of
from traffic.judge import _run
from traffic.judge._check import read_output
from traffic.judge._rules import MOST_CITIES

FUNCTION, PROGRAM = "function", "program"
_GRADERS = Path(__file__).with_name("graders")
_SECONDS, _MEGABYTES = 60, 2048  # for the compiler
# Each later standard takes names that old solutions use, and C++17 took `size` and `data`.
_CPP_STANDARDS = ("gnu++17", "gnu++20", "gnu++14")
_ON_A_JUDGE = ("ONLINE_JUDGE", "EVAL")  # macros by which a program knows to read stdin
_SYNTAX_CHECK = (
    "import sys; sys.tracebacklimit = 0; "
    "compile(open(sys.argv[1], 'rb').read(), sys.argv[1], 'exec')"
)


class Runnable(NamedTuple):
    """A FUNCTION's command takes an input and an answer file. A PROGRAM uses stdin and stdout."""

    form: str
    command: list[str]
    cwd: str = "."


class CompileError(Exception):
    """The solution's fault. Holds the compiler's message."""


def from_command(command: str | Sequence[str]) -> Runnable:
    try:
        words = shlex.split(command) if isinstance(command, str) else list(map(os.fspath, command))
    except ValueError as error:
        raise TrafficError(f"the command {quoted(command)} cannot be split: {error}") from None
    path = shutil.which(words[0]) if words else None
    if path is None:
        raise TrafficError(f"the command {quoted(command)} does not start with a program to run")
    return Runnable(PROGRAM, [str(Path(path).absolute()), *words[1:]], os.getcwd())


def build(solution: Path, folder: Path, seconds: float, megabytes: float) -> Runnable:
    """Compile in `folder`. The limits are the solution's own."""
    with open(solution, "rb"):  # a file that is missing is not a compile error
        source = str(solution.absolute())
    if solution.suffix.lower() == ".py":
        if message := _attempt([sys.executable, "-I", "-S", "-c", _SYNTAX_CHECK, source], folder):
            raise CompileError(message)
        command = [sys.executable, "-P", "-B", str(_GRADERS / "grader.py"), source]
        return Runnable(_python_form(command, folder, seconds, megabytes), command)

    (folder / "max_cities.inc").write_text(f"{MOST_CITIES}\n")
    messages: dict[str, str] = {}
    for form, command in _ways(solution, source, folder):
        message = _attempt(command, folder)
        if not message and (folder / "grader").exists():  # a Pascal unit gives no program
            return Runnable(form, [str(folder / "grader")])
        messages.setdefault(form, message)
    if messages[PROGRAM] in ("", messages[FUNCTION]):
        raise CompileError(messages[FUNCTION])
    raise CompileError(
        f"with the task's LocateCentre:\n{messages[FUNCTION]}\n"
        f"as a whole program:\n{messages[PROGRAM]}"
    )


def _ways(solution: Path, source: str, folder: Path) -> Iterator[tuple[str, list[str]]]:
    """The compiler's commands, in the order to try them."""
    suffix = solution.suffix.lower()
    if suffix == ".pas":
        # -Cs is the stack that {$S+} allows; this is about the most that fpc takes.
        fpc = [_find("fpc", "fp-compiler"), "-O2", "-l-", "-v0e", "-Cs67000000"]
        shutil.copyfile(source, folder / "traffic.pas")
        shutil.copyfile(_GRADERS / "grader.pas", folder / "grader.pas")
        yield FUNCTION, [*fpc, "grader.pas"]
        yield PROGRAM, [*fpc, "-ograder", *(f"-d{name}" for name in _ON_A_JUDGE), "traffic.pas"]
    elif suffix == ".c":
        yield from _gnu("gcc", "c", source, "-std=gnu11", "-fgnu89-inline")
    elif suffix in (".cpp", ".cc", ".cxx"):
        for standard in _CPP_STANDARDS:
            yield from _gnu("g++", "c++", source, f"-std={standard}")
    else:
        raise TrafficError(
            f"{name_of(solution)}: a solution's name ends in .c, .cpp, .pas or .py. "
            "For another language, pass --command (in Python, command=)."
        )


def _gnu(compiler: str, language: str, source: str, *flags: str) -> Iterator[tuple[str, list[str]]]:
    entry = "-Wl,-e,___wrap_main" if sys.platform == "darwin" else "-Wl,--wrap=main"
    start = [
        _find(compiler, compiler),
        "-O2",
        "-w",
        *flags,
        f"-I{_GRADERS}",
        "-x",
        language,
        source,
    ]
    end = ["-pthread", "-lm", "-o", "grader"]
    yield FUNCTION, [*start, str(_GRADERS / "grader.c"), "-I.", entry, *end]
    yield PROGRAM, [*start, *(f"-D{name}" for name in _ON_A_JUDGE), *end]


def _python_form(command: list[str], folder: Path, seconds: float, megabytes: float) -> str:
    """Only running it tells: a name can be bound in many ways, and a helper may have this one."""
    text, answer = Path(command[-1]).read_bytes(), folder / "answer"
    if re.search(rb"LocateCentre|import\s*\*", text):
        _run.run([*command, str(answer)], folder, seconds, megabytes)
        if answer.exists():
            return FUNCTION
    if b"LocateCentre" not in text:
        return PROGRAM
    # It speaks of the function, but does not offer it: a broken one, unless it works as a program.
    (folder / "pair").write_text("2\n1\n2\n0 1\n")
    _run.run(_run.redirected(command, folder / "pair", answer), folder, seconds, megabytes)
    return PROGRAM if read_output(answer).strip().isdigit() else FUNCTION


def _find(compiler: str, package: str) -> str:
    path = shutil.which(compiler)
    if path is None:
        raise TrafficError(
            f"{compiler} is not installed, so the solution was not judged. "
            f"On Debian or Ubuntu, install the package {package}."
        )
    return str(Path(path).absolute())


def _attempt(command: list[str], folder: Path) -> str:
    """The compiler's message if it failed, or else nothing."""
    with_stdout = ["/bin/sh", "-c", 'exec "$@" >&2', "sh", *command]  # fpc reports on stdout
    usage = _run.run(with_stdout, folder, _SECONDS, _MEGABYTES)
    if usage.timed_out or usage.status < 0:
        raise CompileError(f"the compiler was stopped; it may take {_SECONDS} s")
    return (_run.readable(usage.head) or f"exit code {usage.status}") if usage.status else ""
