"""The choice of command, and how it ends."""

from __future__ import annotations

import argparse
import contextlib
import contextvars
import importlib
import io
import os
import sys

from traffic import __version__
from traffic._cli.console import FAULTS, describe, environment
from traffic._errors import listener, printable

# Only the command that runs is imported, because start-up is much of a solve's time.
_COMMANDS = {
    "solve": ("networks", "print the best city for the arena"),
    "explain": ("networks", "show the arena, its congestion, ties and the busiest roads"),
    "partition": ("networks", "cut the network into balanced, connected parts"),
    "plot": ("networks", "draw the network and its loads"),
    "check": ("checker", "judge one output, accepting any best city"),
    "validate": ("contest", "hold a grader file to the contest's rules"),
    "generate": ("contest", "write a seeded grader file to stdout"),
    "suite": ("contest", "write the standard tests to a folder"),
    "export": ("contest", "write a problem package for Kattis, DOMjudge or problemtools"),
    "grade": ("grading", "score a solution or a command out of 100"),
}


def run(argv: list[str], failure: int, own_process: bool) -> int:
    # OpenBLAS would start threads that we never use, and ends the process if it cannot.
    with environment("OPENBLAS_NUM_THREADS", "1") if own_process else contextlib.nullcontext():
        return _run(argv, failure)


def _run(argv: list[str], failure: int) -> int:
    parser = argparse.ArgumentParser(
        prog="traffic-centre",
        description="Find the city of a tree whose busiest road carries the fewest fans.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    chosen = parser
    for name, (module, summary) in _COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if argv[:1] == [name]:
            getattr(importlib.import_module(f"traffic._cli.{module}"), f"define_{name}")(command)
            chosen = command
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    notes: list[str] = []
    fault, context = "", contextvars.copy_context()
    context.run(listener.set, notes.append)
    try:
        if chosen is parser:
            parser.parse_args(argv)  # help, the version or a usage error, unless after "--"
            parser.error("the command must come first")
        if sys.stdout is None:
            raise OSError("standard output is closed")
        status: int = context.run(chosen.get_default("run"), chosen, argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        status, fault = 130, "traffic-centre: interrupted"
    except BrokenPipeError:
        _drop_output()
        status = 141  # as if by SIGPIPE
    except FAULTS as error:
        status, fault = failure, describe(error)
        _drop_output()
    # An error that was caused by a doubt has already said it.
    lines = [f"note: {text}" for text in map(printable, notes) if text not in fault]
    for line in filter(None, [*lines, fault]):
        print(line, file=sys.stderr)
    return status


def _drop_output() -> None:
    # Python flushes stdout again at exit, and would report the same failure a second time.
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
