"""The commands, and the parsing of their arguments."""

import argparse
import importlib
from typing import NoReturn

from traffic import __version__

# Only the command that runs is imported, because start-up is much of a solve's time.
_COMMANDS = {
    "solve": ("solve", "print the best city for the arena"),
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


def run(argv: list[str]) -> int:
    if not argv or argv[0] not in _COMMANDS:
        _overview(argv)
    name, (module, summary) = argv[0], _COMMANDS[argv[0]]
    parser = argparse.ArgumentParser(
        prog=f"traffic-centre {name}", description=summary, allow_abbrev=False
    )
    getattr(importlib.import_module(f"traffic._cli.{module}"), f"define_{name}")(parser)
    status: int = parser.get_default("run")(parser, argv[1:])
    return status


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
