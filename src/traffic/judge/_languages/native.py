"""C, C++ and Pascal: joined to our grader if that links, or else built as a whole program."""

import contextlib
from functools import cache, partial
from pathlib import Path

from traffic.judge._languages.compiler import (
    FUNCTION,
    PROGRAM,
    Checked,
    CompileError,
    Complaint,
    Runnable,
    prints_a_city,
)
from traffic.judge._languages.dialects import ON_A_JUDGE, Gnu, Pascal, dialects, wanted_signature
from traffic.judge._process import machine
from traffic.judge._rules import MOST_CITIES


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
            remarks=partial(self.dialect.remarks, form, macros),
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
        function, program = (self.complaints.get(form) for form in (FUNCTION, PROGRAM))
        lines = [each.message for each in self.complaints.values()][:1]
        if function and program and function != program:
            lines = ["with the task's LocateCentre:", function.message]
            lines += ["as a whole program:", program.message]
        if function and self.dialect.lacks_function.search(function.message):
            lines.insert(0, wanted_signature(self.dialect))
        return "\n".join(lines)


def build(
    source: Path, folder: Path, form: str | None, seconds: float, megabytes: float
) -> Runnable:
    machine.check_can_execute(folder)
    (folder / "max_cities.inc").write_text(f"{MOST_CITIES}\n")
    # The macros must not decide the form: a file that is a function without them is one, and a
    # file that is no function without them may be a working program.
    text = source.read_bytes().upper()
    tests_macros = form != PROGRAM and any(name.encode() in text for name in ON_A_JUDGE)
    failed: list[_Builder] = []
    for builder in map(_Builder, dialects(source, folder, machine.most_stack() < megabytes)):
        function = builder.build(FUNCTION) if form != PROGRAM else None
        if function and (form or not tests_macros or builder.build(FUNCTION, macros=False)):
            return function
        program = builder.build(PROGRAM) if form != FUNCTION else None
        if function:
            works = program and prints_a_city(program.command, folder, seconds, megabytes)
            return program if program and works else function
        if program:
            return (builder.build(FUNCTION, macros=False) if tests_macros else None) or program
        failed.append(builder)
        if isinstance(builder.dialect, Gnu) and builder.dialect.compiles_as_cpp():
            break  # another standard would not mend the link
    nearest = min(failed, key=_Builder.errors)
    if tests_macros and (bare := nearest.build(FUNCTION, macros=False)):
        return bare
    raise CompileError(nearest.message())
