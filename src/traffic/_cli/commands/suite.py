"""suite."""

import sys
from argparse import ArgumentParser, Namespace

from traffic._base.errors import printable
from traffic.judge import write_suite


def define(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="made if need be; no file is overwritten")


def run(args: Namespace) -> int:
    paths = write_suite(args.folder)
    print(f"{len(paths) // 2} tests are in {printable(args.folder)}", file=sys.stderr)
    return 0
