"""How a command starts and ends."""

from __future__ import annotations

import contextvars
import errno
import gc
import io
import os
import sys

from traffic._base.errors import listener, printable
from traffic._cli import JUDGES_FAULT
from traffic._cli.shared.console import FAULTS, Environment, describe

# Imports make many objects and no garbage. Looking for it took a tenth of the time of a small job.
_OBJECTS_BEFORE_COLLECTING = 200_000


def run(argv: list[str], failure: int, own_process: bool) -> int:
    if sys.stderr is None:  # print() would fall back on stdout, and notes would land in the result
        import contextlib

        with (
            open(os.devnull, "w", errors="replace") as nowhere,
            contextlib.redirect_stderr(nowhere),
        ):
            return run(argv, failure, own_process)
    if not own_process:
        return _run(argv, failure)
    # OpenBLAS would start threads that we never use, and ends the process if it cannot.
    with Environment("OPENBLAS_NUM_THREADS", "1"):
        usual = gc.get_threshold()
        gc.set_threshold(_OBJECTS_BEFORE_COLLECTING)
        try:
            return _run(argv, failure)
        finally:
            gc.set_threshold(*usual)
            gc.freeze()  # Python would look through all objects as it ends


def _start(argv: list[str]) -> int:
    if sys.stdout is None:
        raise OSError("standard output is closed")
    # With no option to parse, argparse would only double the time that it takes to start.
    if argv[:1] == ["solve"] and len(argv) <= 2 and not argv[-1].startswith("-"):
        from traffic._cli.commands import solve

        return solve.run_on_grader_file(argv[1] if len(argv) == 2 else None)

    from traffic._cli import arguments

    return arguments.run(argv)


def _run(argv: list[str], failure: int) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    notes: list[str] = []
    fault, context = "", contextvars.copy_context()
    context.run(listener.set, notes.append)
    try:
        status = context.run(_start, argv)
        sys.stdout.flush()
    except KeyboardInterrupt:
        status, fault = 130, "traffic-centre: interrupted"
    except FAULTS as error:
        blame = "judge's fault: " if failure == JUDGES_FAULT else ""
        status, fault = failure, blame + describe(error)
        if _is_closed_pipe(error):
            status, fault = 141, ""  # as if by SIGPIPE
        _drop_output()
    lines = [f"note: {printable(text)}" for text in notes]
    for line in filter(None, [*lines, fault]):
        print(line, file=sys.stderr)
    return status


def _is_closed_pipe(error: Exception) -> bool:
    if os.name == "nt" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None  # Windows says no more than this
    return isinstance(error, BrokenPipeError)


def _drop_output() -> None:
    # Python flushes stdout again at exit, and would report the same failure a second time.
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
