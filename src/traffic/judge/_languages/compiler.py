"""What all languages share: running a compiler, and the command that comes of it."""

import re
import shutil
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from traffic._base.errors import TrafficError
from traffic.judge._process import machine, run
from traffic.judge._process.output import read_output, readable

FUNCTION, PROGRAM = "function", "program"
GRADERS = Path(__file__).parent.with_name("graders")
SECONDS, MEGABYTES = 60, 2048  # the compiler's limits
_CANNOT_RUN = 126  # a shell's exit code, as for a tool that confinement hides
_SHOWN_BYTES = 2**17
_ABOUT_OUR_FLAGS = re.compile(
    rb"^((cc1\w*|clang[\w+.-]*): )?(note|warning): .*(option|argument).*-[Wf].*\n"
    rb"|^At (top level|global scope):\n(?=cc1)",
    re.MULTILINE,
)
_ERROR_AT_A_LINE = re.compile(rb":\d+: (fatal )?error")


class Job(NamedTuple):
    """What is to be built. The limits are the solution's own."""

    source: Path
    own_folders: Sequence[Path]  # that may hold the student's other files
    folder: Path  # to build in
    seconds: float
    megabytes: float


class Checked(NamedTuple):
    """A build that stops at its first fault. `place` finds a line of `source` in its report."""

    command: list[str]
    source: Path
    place: re.Pattern[str]
    only_for_memory: bool = False  # it can explain no other verdict


class Clue(NamedTuple):
    """What may be wrong at a line of the solution."""

    line: int
    words: str


class Remarks(NamedTuple):
    """What a compiler can say that may explain a failure."""

    lines: Sequence[str] = ()
    likeliest: int = 0  # the solution's line that the last of them is about, if it matters much
    largest: Clue | None = None  # an array, or the arrays of one function
    largest_megabytes: float = 0
    stack_megabytes: float = 0  # the most that one call takes


class Runnable(NamedTuple):
    """A FUNCTION's command takes an input and an answer file. A PROGRAM uses stdin and stdout."""

    form: str
    command: list[str]
    cwd: str = "."
    is_users_command: bool = False
    # What depends on the language.
    hides_stack: bool = False  # its stack can overflow while little of it is in memory
    object_file: Path | None = None  # of the solution alone
    own_limit: float | None = None  # MB for the process, if it keeps to the memory limit by itself
    excused: Callable[[bytes], float] | None = None  # MB that do not count, for this input
    remarks: Callable[[], Remarks] | None = None
    unbuffered: Callable[[], list[str]] | None = None  # a command that writes each print at once
    checked: Callable[[], Checked | None] | None = None  # gives None if it cannot be built


class CompileError(Exception):
    """The solution's fault. Holds the compiler's message."""


class Complaint(NamedTuple):
    """Why a compiler failed. A linker's failure has no errors, since all lines compiled."""

    message: str
    errors: int


def find(compiler: str, package: str) -> str:
    path = shutil.which(compiler)
    if path is None:
        raise TrafficError(
            f"{compiler} is not installed, so the solution was not judged. "
            f"On Debian or Ubuntu, install the package {package}."
        )
    return str(Path(path).absolute())


def run_tool(command: list[str], folder: Path) -> tuple[int, bytes]:
    """Run a compiler in `folder`. Returns its exit code, and what it printed."""
    logged = ["/bin/sh", "-c", 'exec "$@" >compiler.log 2>&1', "sh", *command]
    usage = run.run(logged, folder, SECONDS, MEGABYTES)
    if usage.timed_out or usage.status < 0:
        raise CompileError(f"the compiler was stopped; it may take {SECONDS} s")
    log = read_output(folder / "compiler.log")
    if usage.status == _CANNOT_RUN:
        cause = readable(log.decode(errors="replace")).rpartition("\n")[2]
        raise machine.NotJudgedError(f"{command[0]} could not be run ({cause})")
    return usage.status, log


def attempt(command: list[str], folder: Path) -> Complaint | None:
    status, log = run_tool(command, folder)
    if not status:
        return None
    log = _ABOUT_OUR_FLAGS.sub(b"", log)
    message = readable(log[:_SHOWN_BYTES].decode(errors="replace"))
    return Complaint(message or f"exit code {status}", len(_ERROR_AT_A_LINE.findall(log)))


def prints_a_city(command: list[str], folder: Path, seconds: float, megabytes: float) -> bool:
    """Whether the command behaves as a whole program, on two cities."""
    given, printed = folder / "pair.in", folder / "pair.out"
    given.write_text("2\n1\n2\n0 1\n")
    run.run(run.redirected(command, given, printed), folder, seconds, megabytes)
    return read_output(printed).strip().isdigit()
