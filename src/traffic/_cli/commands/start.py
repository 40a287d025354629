"""start."""

import sys
from argparse import ArgumentParser, Namespace

from traffic._base.errors import printable
from traffic.judge._start import LANGUAGES, start


def define(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", help="made if need be; no file is overwritten")
    parser.add_argument("--language", default="cpp", choices=list(LANGUAGES), help="default: cpp")


def run(args: Namespace) -> int:
    statement, prototype, *_ = map(printable, start(args.folder, args.language))
    print(f"read {statement}, and write your solution in {prototype}", file=sys.stderr)
    return 0
