"""How C, C++ and Pascal are compiled and linked."""

import contextlib
import re
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path

from traffic.judge._languages import remarks
from traffic.judge._languages.compiler import (
    FUNCTION,
    GRADERS,
    Checked,
    CompileError,
    Complaint,
    Job,
    Remarks,
    attempt,
    find,
    run_tool,
)
from traffic.judge._rules import C_SIGNATURE, PASCAL_SIGNATURE

PASCAL, C, CPP = (".pas", ".pp"), (".c",), (".cpp", ".cc", ".cxx", ".c++")
# Each later standard takes names that old solutions use, and C++17 took `size` and `data`.
_CPP_STANDARDS = ("gnu++17", "gnu++20", "gnu++14")
ON_A_JUDGE = ("ONLINE_JUDGE", "EVAL")  # DMOJ and CMS define these
# As in the fpc.cfg that comes with the compiler, which a user's own ~/.fpc.cfg would replace.
_FPC_DEFAULTS = ("-Mfpc", "-Sgic", "-Sa-", "-Sh-", "-Se-", "-Cr-", "-Co-", "-Ct-", "-Ci")
# The defaults of these differ between processors, or between builds of one compiler.
_ALIKE = ("-fsigned-char", "-ffp-contract=off", "-fno-stack-protector", "-U_FORTIFY_SOURCE")
# GCC 12 only warns of these, but Clang refuses them. A compiler ignores a -Wno- that it lacks.
_OLD_HABITS = (
    "-w",
    "-Wno-implicit-function-declaration",
    "-Wno-implicit-int",
    "-Wno-incompatible-function-pointer-types",
    "-Wno-incompatible-pointer-types",
    "-Wno-int-conversion",
    "-Wno-non-pod-varargs",
    "-Wno-register",
    "-Wno-reserved-user-defined-literal",
    "-Wno-return-mismatch",
    "-Wno-return-type",
)
_CHECKS = (
    *("-g", "-O0", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"),
    # These are usual in right solutions, such as int a[N - 1] for one city.
    "-fno-sanitize=vla-bound,nonnull-attribute,alignment,vptr",
    "-D_GLIBCXX_ASSERTIONS",
    "-DGRADER_EXACT_ARRAYS",
)


class Gnu:
    """C or C++ under one standard. The file is compiled once, and then linked in either form."""

    signature = C_SIGNATURE
    hides_stack = False
    # How a complaint shows that the file has no function with that signature.
    lacks_function = re.compile(r"__wrap_main|traffic\.h:\d+:\d+: (.*LocateCentre|note: previous)")

    def __init__(self, language: str, source: Path, folder: Path, *flags: str) -> None:
        self.language, self.source, self.folder = language, source, folder
        compiler = "gcc" if language == "c" else "g++"
        self.start = [find(compiler, compiler), "-O2", *_ALIKE, *flags, f"-I{GRADERS}"]
        self.start += ["-idirafter", str(GRADERS / "fallback")]
        self.compiled: dict[bool, Complaint | None] = {}  # with the macros, and without

    def object_file(self, macros: bool) -> Path:
        return self.folder / ("judged.o" if macros else "bare.o")

    def compile(self, macros: bool) -> list[str]:
        defined = [f"-D{name}" for name in ON_A_JUDGE if macros]
        return [*self.start, *defined, "-c", "-x", self.language, str(self.source)]

    def make(
        self, form: str, macros: bool, program: Path, unbuffered: bool = False
    ) -> Complaint | None:
        unit = self.object_file(macros).name
        if macros not in self.compiled:
            command = [*self.compile(macros), *_OLD_HABITS, "-o", unit]
            self.compiled[macros] = attempt(command, self.folder)
        first = ["-x", self.language, str(GRADERS / "unbuffered.c"), "-x", "none"]
        inputs = [*first, unit] if unbuffered else [unit]
        return self.compiled[macros] or self._link(inputs, form, program)

    def _link(self, inputs: list[str], form: str, program: Path) -> Complaint | None:
        entry = "-Wl,-e,___wrap_main" if sys.platform == "darwin" else "-Wl,--wrap=main"
        grader = ["-x", self.language, str(GRADERS / "grader.c"), "-I.", entry]
        command = [*self.start, *_OLD_HABITS, *inputs, *(grader if form == FUNCTION else [])]
        return attempt([*command, "-pthread", "-lm", "-o", program.name], self.folder)

    def checked(self, form: str, macros: bool) -> Checked | None:
        program = self.folder / "checked-build"
        defined = [f"-D{name}" for name in ON_A_JUDGE if macros]
        inputs = [*_CHECKS, *defined, "-x", self.language, str(self.source)]
        # Apple's symbolizer, atos, gives a file's name without its folder.
        folder, name = re.escape(f"{self.source.parent}/"), re.escape(self.source.name)
        place = re.compile(rf"(?:{folder}|(?<![^\s(])){name}:(\d+)(?::(\d+))?")
        return (
            None
            if self._link(inputs, form, program)
            else Checked([str(program)], self.source, place)
        )

    def compiles_as_cpp(self) -> bool:
        return self.language == "c++" and self.compiled[True] is None

    def remarks(self, form: str, macros: bool) -> Remarks:
        command, lines, log = [*self.compile(macros), "-o", "remarks.o"], [], b""
        with contextlib.suppress(CompileError):
            if (form, self.language) == (FUNCTION, "c"):  # in C, any signature links
                with_header = [*command, "-fsyntax-only", "-include", "traffic.h"]
                said = run_tool(with_header, self.folder)[1]
                if self.lacks_function.search(said.decode(errors="replace")):
                    lines.append(wanted_signature(self))
            for flags in remarks.FLAGS:
                log += run_tool([*command, *flags], self.folder)[1]
        found = remarks.from_log(log.decode(errors="replace"), self.source)
        return found._replace(lines=[*lines, *found.lines])


class Pascal:
    """A unit and a program are different kinds of file, so each form is a compile of its own."""

    signature = PASCAL_SIGNATURE
    hides_stack = True  # but it catches any other bad address, so a signal does mean the stack
    lacks_function = re.compile(r"grader\.pas\(\d+,\d+\) Error")

    def __init__(self, job: Job) -> None:
        self.fpc, self.source, self.folder = find("fpc", "fp-compiler"), job.source, job.folder
        # The student's other units and includes. With -Un, the solution's unit may have any name.
        self.own = ["-Un", *(f"-F{kind}{each}" for each in job.own_folders for kind in "ui")]
        shutil.copyfile(job.source, job.folder / "traffic.pas")
        for name in ("grader.pas", "unbuffered.pas"):
            shutil.copyfile(GRADERS / name, job.folder / name)

    def object_file(self, macros: bool) -> None:
        return None

    def make(
        self, form: str, macros: bool, program: Path, unbuffered: bool = False
    ) -> Complaint | None:
        return self._compile(
            ["-O2", *(["-Faunbuffered"] if unbuffered else [])], form, macros, program
        )

    def _compile(
        self, flags: list[str], form: str, macros: bool, program: Path
    ) -> Complaint | None:
        # -Cs is the stack that {$S+} allows; this is about the most that fpc takes. -B compiles
        # the unit again, since the macros may have changed.
        flags = [*_FPC_DEFAULTS, *flags, "-B", "-l-", "-v0e", "-Cs67000000", f"-o{program.name}"]
        flags += [f"-d{name}" for name in ON_A_JUDGE if macros]
        main = "grader.pas" if form == FUNCTION else "traffic.pas"
        complaint = attempt([self.fpc, *flags, *self.own, main], self.folder)
        if complaint or program.exists():
            return complaint
        return Complaint("the file is a unit, and not a program", 0)

    def checked(self, form: str, macros: bool) -> Checked | None:
        program = self.folder / "checked-build"
        complaint = self._compile(
            ["-O-", "-Cr", "-Co", "-gl", "-dGRADER_EXACT_ARRAYS"], form, macros, program
        )
        place = re.compile(r"line (\d+) of traffic\.pas")
        return None if complaint else Checked([str(program)], self.source, place)

    def remarks(self, form: str, macros: bool) -> Remarks:
        return Remarks()


def wanted_signature(dialect: Gnu | Pascal) -> str:
    wanted = f"the task's function must be declared as:\n  {dialect.signature}"
    if re.search(rb"#\s*define\s+int\b", dialect.source.read_bytes()):
        wanted += "\n`#define int` changes those types; write long long where you need it"
    return wanted


def dialects(job: Job, short_stack: bool) -> Iterator[Gnu | Pascal]:
    """In the order to try them."""
    source, folder, suffix = job.source, job.folder, job.source.suffix.lower()
    # This touches each page of a large local array, so that memory shows an overflow of the stack.
    probes = ["-fstack-clash-protection"] if short_stack else []
    if suffix in PASCAL:
        yield Pascal(job)
    if suffix in C:
        yield Gnu("c", source, folder, "-std=gnu11", "-fgnu89-inline", "-fpermissive", *probes)
    if suffix in CPP or source.suffix == ".C":
        for standard in _CPP_STANDARDS:
            yield Gnu("c++", source, folder, f"-std={standard}", "-Wno-narrowing", *probes)
