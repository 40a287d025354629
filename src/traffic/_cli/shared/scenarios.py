"""The Peaks that the arguments name."""

from argparse import Namespace

from traffic._base.errors import TrafficError
from traffic._cli.shared import loading
from traffic._cli.shared.console import UsageError, source
from traffic._cli.shared.inputs import SCENARIO_OPTIONS
from traffic._cli.shared.signals import nothing_to_clean_up
from traffic._results.peaks import Peaks, peaks
from traffic._tables.options import long_columns
from traffic._tables.read import read_scenarios


def load_peaks(args: Namespace) -> Peaks:
    try:
        long_columns(args.when, args.long, "--")
    except TrafficError as error:
        raise UsageError(str(error)) from None
    tables = [args.roads, args.cities] if args.roads or args.cities else [args.file or "-"]
    if args.scenarios == "-" and "-" in tables:
        raise UsageError("the network and --scenarios cannot both come from stdin")
    network = loading.load(Namespace(**vars(args) | {"subtotals": None}))
    arena = loading.city(network, getattr(args, "arena", None))
    options = {option: getattr(args, option) for option in (*SCENARIO_OPTIONS, "encoding")}
    with nothing_to_clean_up():
        table = read_scenarios(source(args.scenarios), when=args.when, long=args.long, **options)
    return peaks(network, table, arena, subtotals=args.subtotals)
