"""C, C++ and Pascal: joined to our grader if that links, or else built as a whole program."""

import contextlib
import re
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from traffic.judge._languages.compiler import (
    FUNCTION,
    PROGRAM,
    Checked,
    CompileError,
    Complaint,
    Job,
    Runnable,
    prints_a_city,
)
from traffic.judge._languages.dialects import ON_A_JUDGE, Gnu, Pascal, dialects, wanted_signature
from traffic.judge._languages.excerpt import at_line
from traffic.judge._process import machine
from traffic.judge._rules import MOST_CITIES

_TOO_LARGE = re.compile(
    r"relocation truncated|relocation .*out of range|failed to convert GOTPCREL"
)


class _Builder:
    def __init__(self, dialect: Gnu | Pascal) -> None:
        self.dialect = dialect
        self.complaints: dict[str, Complaint] = {}  # the first for each form

    def build(self, form: str, macros: bool = True) -> Runnable | None:
        program = self.dialect.folder / f"{form}-{'judged' if macros else 'bare'}"
        if complaint := self.dialect.make(form, macros, program):
            self.complaints.setdefault(form, complaint)
            return None
        return Runnable(
            form,
            [str(program)],
            hides_stack=self.dialect.hides_stack,
            object_file=self.dialect.object_file(macros),
            remarks=cache(partial(self.dialect.remarks, form, macros)),
            unbuffered=cache(partial(self._unbuffered, form, macros, program)),
            checked=cache(partial(self._checked, form, macros)),
        )

    def _unbuffered(self, form: str, macros: bool, ordinary: Path) -> list[str]:
        program = ordinary.with_name("unbuffered-build")
        with contextlib.suppress(CompileError):
            if not self.dialect.make(form, macros, program, unbuffered=True):
                return [str(program)]
        return [str(ordinary)]

    def _checked(self, form: str, macros: bool) -> Checked | None:
        with contextlib.suppress(CompileError):  # the compiler took too long
            return self.dialect.checked(form, macros)
        return None

    def errors(self) -> int:
        return min(complaint.errors for complaint in self.complaints.values())

    def message(self) -> str:
        if any(_TOO_LARGE.search(each.message) for each in self.complaints.values()):
            return self._on_a_large_array()
        function, program = (self.complaints.get(form) for form in (FUNCTION, PROGRAM))
        lines = [each.message for each in self.complaints.values()][:1]
        if function and program and function != program:
            lines = ["with the task's LocateCentre:", function.message]
            lines += ["as a whole program:", program.message]
        if function and self.dialect.lacks_function.search(function.message):
            lines.insert(0, wanted_signature(self.dialect))
        return "\n".join(lines)

    def _on_a_large_array(self) -> str:
        """The linker's own words would name our grader, and no line."""
        words = "an array is too large for the program to be built"
        if clue := self.dialect.remarks(PROGRAM, True).largest:
            return at_line(self.dialect.source, clue.line, f"{words}: {clue.words}")
        return words


def build(job: Job, form: str | None) -> Runnable:
    source, _, folder, seconds, megabytes = job
    machine.check_can_execute(folder)
    (folder / "max_cities.inc").write_text(f"{MOST_CITIES}\n")
    text = source.read_bytes().upper()
    tests_macros = form != PROGRAM and any(name.encode() in text for name in ON_A_JUDGE)
    is_working = partial(prints_a_city, folder=folder, seconds=seconds, megabytes=megabytes)
    failed: list[_Builder] = []
    for builder in map(_Builder, dialects(job, machine.most_stack() < megabytes)):
        if found := _in_its_form(builder, form, tests_macros, is_working):
            return found
        failed.append(builder)
        if isinstance(builder.dialect, Gnu) and builder.dialect.compiles_as_cpp():
            break  # another standard would not mend the link
    nearest = min(failed, key=_Builder.errors)
    if tests_macros and (bare := nearest.build(FUNCTION, macros=False)):
        return bare
    raise CompileError(nearest.message())


def _in_its_form(
    builder: _Builder, form: str | None, tests_macros: bool, is_working: Callable[[list[str]], bool]
) -> Runnable | None:
    """The file in the form that was asked for, or else as a function, or else as a program."""
    if form:
        return builder.build(form)
    if tests_macros:
        return _whatever_the_macros(builder, is_working)
    return builder.build(FUNCTION) or builder.build(PROGRAM)


def _whatever_the_macros(
    builder: _Builder, is_working: Callable[[list[str]], bool]
) -> Runnable | None:
    """A file that is a function without the macros is one. Any other may be a working program."""
    function = builder.build(FUNCTION)
    if function and builder.build(FUNCTION, macros=False):
        return function
    program = builder.build(PROGRAM)
    if program is None:
        return function
    if function:
        return program if is_working(program.command) else function
    return builder.build(FUNCTION, macros=False) or program
