"""The table of commands, and the one place that parses their arguments."""

import argparse
import importlib
from typing import TYPE_CHECKING, NoReturn

from traffic import __version__
from traffic._base.errors import TrafficError, listener, quoted
from traffic._cli.shared.console import UsageError

# Only the command that runs is imported, because start-up is much of a solve's time.
# Editors, type checkers and PyInstaller read these imports. At run time, _COMMANDS takes over.
if TYPE_CHECKING:
    from traffic._cli.commands import check, explain, export, generate, grade  # noqa: F401, I001
    from traffic._cli.commands import outline, run as _run  # noqa: F401
    from traffic._cli.commands import partition, plot, solve, start, suite, validate  # noqa: F401

_COMMANDS = {
    "solve": ("traffic._cli.commands.solve", "print the best city for the arena"),
    "explain": (
        "traffic._cli.commands.explain",
        "show the arena, its congestion, ties and the busiest roads",
    ),
    "outline": ("traffic._cli.commands.outline", "show the tree with its totals"),
    "partition": (
        "traffic._cli.commands.partition",
        "cut the network into balanced, connected parts",
    ),
    "plot": ("traffic._cli.commands.plot", "draw the network and its loads"),
    "check": ("traffic._cli.commands.check", "judge one output, accepting any best city"),
    "validate": ("traffic._cli.commands.validate", "hold a grader file to the contest's rules"),
    "generate": ("traffic._cli.commands.generate", "write a seeded grader file to stdout"),
    "suite": ("traffic._cli.commands.suite", "write the standard tests to a folder"),
    "export": (
        "traffic._cli.commands.export",
        "write a problem package for Kattis, DOMjudge or problemtools",
    ),
    "start": (
        "traffic._cli.commands.start",
        "write a folder in which a student can solve the task",
    ),
    "run": ("traffic._cli.commands.run", "run a solution on the samples, or on inputs of your own"),
    "grade": ("traffic._cli.commands.grade", "score a solution or a command out of 100"),
}


class _StoreOnce(argparse.Action):
    """argparse would keep the last of two values, and drop the first in silence."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        args: argparse.Namespace,
        value: object,
        flag: str | None = None,
    ) -> None:
        first = vars(args).setdefault("given", {}).setdefault(self.dest, value)
        if self.option_strings and first != value:
            parser.error(f"{flag} is given twice, as {quoted(first)} and as {quoted(value)}")
        setattr(args, self.dest, value)


def run(argv: list[str]) -> int:
    if not argv or argv[0] not in _COMMANDS:
        _overview(argv)
    module, summary = _COMMANDS[argv[0]]
    parser = argparse.ArgumentParser(
        prog=f"traffic-centre {argv[0]}", description=summary, allow_abbrev=False
    )
    parser.register("action", None, _StoreOnce)
    command = importlib.import_module(module)
    command.define(parser)
    args = _parsed(parser, argv[1:])
    if getattr(args, "strict", False):
        listener.set(_refuse)
    try:
        return int(command.run(args))
    except UsageError as error:
        parser.error(str(error))


def _refuse(text: str) -> None:
    raise TrafficError(f"{text} (a note, which --strict makes an error)")


def _parsed(parser: argparse.ArgumentParser, words: list[str]) -> argparse.Namespace:
    args, left_over = parser.parse_known_args(words)
    if left_over and parser.get_default("files_among_options"):
        return parser.parse_intermixed_args(words)  # not at once, since it misreads "--"
    return parser.parse_args(words) if left_over else args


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
