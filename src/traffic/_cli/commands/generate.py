"""generate."""

import sys
from argparse import ArgumentParser, Namespace

from traffic._base.errors import TrafficError
from traffic._cli.shared.console import UsageError
from traffic._cli.shared.signals import nothing_to_clean_up
from traffic._network.grader_io import write_network
from traffic.judge import FANS, SHAPES, generate


def define(parser: ArgumentParser) -> None:
    parser.add_argument("--shape", required=True, choices=SHAPES)
    parser.add_argument("--cities", required=True, type=int, metavar="N")
    parser.add_argument("--fans", default="even", choices=FANS, help="default: even")
    parser.add_argument("--seed", default=0, type=int, metavar="K", help="default: 0")


def run(args: Namespace) -> int:
    try:
        with nothing_to_clean_up():
            network = generate(args.shape, args.cities, args.seed, args.fans)
    except TrafficError as error:
        raise UsageError(error) from None
    write_network(network, sys.stdout.buffer)
    return 0
