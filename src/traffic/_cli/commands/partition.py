"""partition."""

import sys
from argparse import ArgumentParser, Namespace

from traffic._base.errors import counted
from traffic._cli.output.csv_output import write_csv
from traffic._cli.shared import inputs, loading
from traffic._network.network import data_of
from traffic._results.partition import partition
from traffic._results.tables import Cities


def define(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--parts", type=int, metavar="K", help="so many, with the heaviest as light as can be")
    add("--max-fans", type=number, metavar="X", help="the fewest parts with none heavier")


def number(text: str) -> float:
    try:
        return int(text)
    except ValueError:
        return float(text)


def run(args: Namespace) -> int:
    result = partition(loading.load(args), parts=args.parts, max_fans=args.max_fans)
    write_csv({"city": Cities(data_of(result.network).labels), "part": result.part}, sys.stdout)
    sys.stdout.flush()
    weights = f"the heaviest has {result.fans.max()} fans, and the lightest {result.fans.min()}"
    print(f"{counted(len(result.fans), 'part')}: {weights}", file=sys.stderr)
    return 0
