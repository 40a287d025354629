"""A solution and our grader, made into a command."""

from __future__ import annotations

import shutil
import sys
from pathlib import Path

from traffic._errors import TrafficError
from traffic._files.streams import name_of
from traffic.judge import _run
from traffic.judge._rules import LARGE

_GRADERS = Path(__file__).with_name("graders")
_SECONDS, _MEGABYTES = 60, 2048  # for the compiler
_SYNTAX_CHECK = (
    "import sys; sys.tracebacklimit = 0; "
    "compile(open(sys.argv[1], 'rb').read(), sys.argv[1], 'exec')"
)


class CompileError(Exception):
    """The solution's fault. Holds the compiler's message."""


def build(solution: Path, folder: Path) -> list[str]:
    """Compile in `folder`. The command that is returned takes an input and an answer file."""
    with open(solution, "rb"):  # a file that is missing is not a compile error
        source = str(solution.absolute())
    (folder / "max_cities.inc").write_text(f"{LARGE}\n")
    program, suffix = str(folder / "grader"), solution.suffix.lower()
    if suffix == ".py":
        _attempt([sys.executable, "-I", "-S", "-c", _SYNTAX_CHECK, source], folder)
        return [sys.executable, "-P", "-B", str(_GRADERS / "grader.py"), source]
    if suffix == ".pas":
        compiler = _find("fpc", "fp-compiler")
        shutil.copyfile(source, folder / "traffic.pas")
        shutil.copyfile(_GRADERS / "grader.pas", folder / "grader.pas")
        # -Cs is the stack that {$S+} allows; this is about the most that fpc takes.
        _attempt([compiler, "-O2", "-l-", "-v0e", "-Cs67000000", "grader.pas"], folder)
    elif suffix == ".c":
        _attempt(_gnu("gcc", "c", source, "-std=gnu11", "-fgnu89-inline"), folder)
    elif suffix in (".cpp", ".cc", ".cxx"):
        # C++17 comes first, because each later standard takes names that old solutions use.
        try:
            _attempt(_gnu("g++", "c++", source, "-std=gnu++17"), folder)
        except CompileError as error:
            try:
                _attempt(_gnu("g++", "c++", source, "-std=gnu++20"), folder)
            except CompileError:
                raise error from None
    else:
        raise TrafficError(f"{name_of(solution)}: a solution's name ends in .c, .cpp, .pas or .py")
    return [program]


def _gnu(compiler: str, language: str, source: str, *flags: str) -> list[str]:
    entry = "-Wl,-e,___wrap_main" if sys.platform == "darwin" else "-Wl,--wrap=main"
    return [
        *(_find(compiler, compiler), "-O2", "-w", *flags, f"-I{_GRADERS}", "-x", language),
        *(source, str(_GRADERS / "grader.c"), "-I.", entry, "-pthread", "-lm", "-o", "grader"),
    ]


def _find(compiler: str, package: str) -> str:
    path = shutil.which(compiler)
    if path is None:
        raise TrafficError(
            f"{compiler} is not installed, so the solution was not judged. "
            f"On Debian or Ubuntu, install the package {package}."
        )
    return str(Path(path).absolute())


def _attempt(command: list[str], folder: Path) -> None:
    with_stdout = ["/bin/sh", "-c", 'exec "$@" >&2', "sh", *command]  # fpc reports on stdout
    usage = _run.run(with_stdout, folder, _SECONDS, _MEGABYTES)
    if usage.timed_out or usage.status < 0:
        raise CompileError(f"the compiler was stopped; it may take {_SECONDS} s")
    if usage.status:
        raise CompileError(_run.readable(usage.head))
