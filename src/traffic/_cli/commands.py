"""The table of commands, and the one place that parses their arguments."""

import argparse
from collections.abc import Callable
from typing import NoReturn, Protocol

from traffic import __version__
from traffic._cli.console import UsageError


class Command(Protocol):
    """What each command's module offers."""

    def define(self, parser: argparse.ArgumentParser) -> None: ...
    def run(self, args: argparse.Namespace) -> int: ...


# Only the command that runs is imported, because start-up is much of a solve's time.
def _solve() -> Command:
    from traffic._cli import solve

    return solve


def _explain() -> Command:
    from traffic._cli import explain

    return explain


def _partition() -> Command:
    from traffic._cli import partition

    return partition


def _plot() -> Command:
    from traffic._cli import plot

    return plot


def _check() -> Command:
    from traffic._cli import check

    return check


def _validate() -> Command:
    from traffic._cli import validate

    return validate


def _generate() -> Command:
    from traffic._cli import generate

    return generate


def _suite() -> Command:
    from traffic._cli import suite

    return suite


def _export() -> Command:
    from traffic._cli import export

    return export


def _grade() -> Command:
    from traffic._cli import grade

    return grade


_COMMANDS: dict[str, tuple[Callable[[], Command], str]] = {
    "solve": (_solve, "print the best city for the arena"),
    "explain": (_explain, "show the arena, its congestion, ties and the busiest roads"),
    "partition": (_partition, "cut the network into balanced, connected parts"),
    "plot": (_plot, "draw the network and its loads"),
    "check": (_check, "judge one output, accepting any best city"),
    "validate": (_validate, "hold a grader file to the contest's rules"),
    "generate": (_generate, "write a seeded grader file to stdout"),
    "suite": (_suite, "write the standard tests to a folder"),
    "export": (_export, "write a problem package for Kattis, DOMjudge or problemtools"),
    "grade": (_grade, "score a solution or a command out of 100"),
}


def run(argv: list[str]) -> int:
    if not argv or argv[0] not in _COMMANDS:
        _overview(argv)
    load, summary = _COMMANDS[argv[0]]
    parser = argparse.ArgumentParser(
        prog=f"traffic-centre {argv[0]}", description=summary, allow_abbrev=False
    )
    command = load()
    command.define(parser)
    try:
        return command.run(parser.parse_args(argv[1:]))
    except UsageError as error:
        parser.error(str(error))


def _overview(argv: list[str]) -> NoReturn:
    parser = argparse.ArgumentParser(
        prog="traffic-centre",
        description="Find the city of a tree whose busiest road carries the fewest fans.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, (_, summary) in _COMMANDS.items():
        commands.add_parser(name, help=summary, description=summary)
    parser.parse_args(argv)  # help, the version or a usage error, unless after "--"
    parser.error("the command must come first")
