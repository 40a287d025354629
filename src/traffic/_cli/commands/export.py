"""export."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from traffic._base.errors import printable
from traffic.judge import export
from traffic.judge._zip import is_zip

_DATABASE = (
    "before DOMjudge imports it, set max_allowed_packet to 64M in its database; "
    "at the default of 16M, the import stops and leaves a problem with no tests"
)


def define(parser: ArgumentParser) -> None:
    parser.add_argument(
        "folder", metavar="DIR", help="a folder, or NAME.zip; nothing is overwritten"
    )


def run(args: Namespace) -> int:
    export(args.folder)
    print(f"the problem package is in {printable(args.folder)}", file=sys.stderr)
    if is_zip(Path(args.folder)):
        print(_DATABASE, file=sys.stderr)
    return 0
