"""C, C++ and Pascal: joined to our grader if that links, or else built as a whole program."""

import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from traffic.judge import _machine
from traffic.judge._compiler import (
    FUNCTION,
    GRADERS,
    PROGRAM,
    CompileError,
    Complaint,
    Runnable,
    attempt,
    find,
    prints_a_city,
)
from traffic.judge._rules import MOST_CITIES

PASCAL, C, CPP = (".pas", ".pp"), (".c",), (".cpp", ".cc", ".cxx", ".c++")
# Each later standard takes names that old solutions use, and C++17 took `size` and `data`.
_CPP_STANDARDS = ("gnu++17", "gnu++20", "gnu++14")
_ON_A_JUDGE = ("ONLINE_JUDGE", "EVAL")  # DMOJ and CMS define these


class _Dialect(NamedTuple):
    """One compiler under one standard: its command for each form, without the macros."""

    commands: dict[str, list[str]]
    define: str  # the flag for a macro


class _Builder:
    def __init__(self, dialect: _Dialect, folder: Path) -> None:
        self.dialect, self.folder = dialect, folder
        self.complaints: dict[str, Complaint] = {}

    def build(self, form: str, macros: bool = True) -> Runnable | None:
        program = self.folder / f"{form}-{'judged' if macros else 'bare'}"
        compiler, *arguments = self.dialect.commands[form]
        defined = [self.dialect.define + name for name in _ON_A_JUDGE if macros]
        complaint = attempt([compiler, *defined, f"-o{program.name}", *arguments], self.folder)
        if complaint:
            self.complaints.setdefault(form, complaint)
        # A Pascal unit compiles, but gives no program.
        return Runnable(form, [str(program)]) if program.exists() and not complaint else None


def build(
    source: Path, folder: Path, form: str | None, seconds: float, megabytes: float
) -> Runnable:
    _machine.check_can_execute(folder)
    (folder / "max_cities.inc").write_text(f"{MOST_CITIES}\n")
    text = source.read_bytes().upper()
    tests_macros = any(name.encode() in text for name in _ON_A_JUDGE)
    failures = []
    for dialect in _dialects(source, folder):
        builder = _Builder(dialect, folder)
        function = builder.build(FUNCTION) if form != PROGRAM else None
        if tests_macros and form != PROGRAM:
            # The macros must not decide the form: a file that is a function without them is one,
            # and a file that is no function without them may be a working program.
            bare = builder.build(FUNCTION, macros=False)
            program = builder.build(PROGRAM) if function and not (bare or form) else None
            if program and prints_a_city(program.command, folder, seconds, megabytes):
                return program
            function = function or bare
        if built := function or (builder.build(PROGRAM) if form != FUNCTION else None):
            return built
        failures.append(builder.complaints)
    raise CompileError(_message(min(failures, key=_fewest_errors)))


def _fewest_errors(complaints: dict[str, Complaint]) -> int:
    return min((complaint.errors for complaint in complaints.values()), default=0)


def _message(complaints: dict[str, Complaint]) -> str:
    messages = {complaint.message for complaint in complaints.values()}
    if len(messages) < 2:
        return messages.pop() if messages else "the file is a unit, and not a program"
    return (
        f"with the task's LocateCentre:\n{complaints[FUNCTION].message}\n"
        f"as a whole program:\n{complaints[PROGRAM].message}"
    )


def _dialects(source: Path, folder: Path) -> Iterator[_Dialect]:
    """In the order to try them."""
    suffix = source.suffix.lower()
    if suffix in PASCAL:
        # -Cs is the stack that {$S+} allows; this is about the most that fpc takes. -B compiles
        # the unit again, since the macros may have changed.
        fpc = [find("fpc", "fp-compiler"), "-O2", "-B", "-l-", "-v0e", "-Cs67000000"]
        shutil.copyfile(source, folder / "traffic.pas")
        shutil.copyfile(GRADERS / "grader.pas", folder / "grader.pas")
        yield _Dialect({FUNCTION: [*fpc, "grader.pas"], PROGRAM: [*fpc, "traffic.pas"]}, "-d")
    if suffix in C:
        yield _gnu("gcc", "c", source, "-std=gnu11", "-fgnu89-inline")
    if suffix in CPP or source.suffix == ".C":
        for standard in _CPP_STANDARDS:
            yield _gnu("g++", "c++", source, f"-std={standard}")


def _gnu(compiler: str, language: str, source: Path, *flags: str) -> _Dialect:
    entry = "-Wl,-e,___wrap_main" if sys.platform == "darwin" else "-Wl,--wrap=main"
    start = [find(compiler, compiler), "-O2", "-w", *flags, f"-I{GRADERS}", "-x", language]
    grader, libraries = [str(GRADERS / "grader.c"), "-I.", entry], ["-pthread", "-lm"]
    commands = {
        FUNCTION: [*start, str(source), *grader, *libraries],
        PROGRAM: [*start, str(source), *libraries],
    }
    return _Dialect(commands, "-D")
