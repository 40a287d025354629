"""export."""

import sys
from argparse import ArgumentParser, Namespace

from traffic._base.errors import printable
from traffic.judge import export


def define(parser: ArgumentParser) -> None:
    parser.add_argument(
        "folder", metavar="DIR", help="a folder, or NAME.zip; nothing is overwritten"
    )


def run(args: Namespace) -> int:
    export(args.folder)
    print(f"the problem package is in {printable(args.folder)}", file=sys.stderr)
    return 0
