"""The arguments that say which network to read."""

from __future__ import annotations

from traffic._base.errors import TrafficError
from traffic._cli.shared.console import UsageError
from traffic._files.unicode import check_encoding

TYPE_CHECKING = False
if TYPE_CHECKING:
    from argparse import ArgumentParser, Namespace
    from typing import Any

# They are keywords of read_scenarios too.
SCENARIO_OPTIONS = ("separator", "decimal", "header", "missing", "as_written")


def define_input(parser: ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a grader file (default: stdin)")
    parser.add_argument("--one-based", action="store_true", help="its cities count from 1")
    parser.add_argument("--encoding", metavar="NAME", help="of the text, if it is not UTF-8")
    parser.add_argument("--strict", action="store_true", help="treat every note as an error")
    tables = parser.add_argument_group("tables (text or Parquet) in place of FILE")
    table_options: list[str] = []  # each is a keyword of read_tables
    parser.set_defaults(table_options=table_options)

    def add(flag: str, **details: Any) -> None:
        table_options.append(tables.add_argument(flag, **details).dest)

    def add_choice(name: str, yes: str, no: str) -> None:
        either, dest = tables.add_mutually_exclusive_group().add_argument, name.replace("-", "_")
        either(f"--{name}", dest=dest, action="store_const", const=True, help=yes)
        either(f"--no-{name}", dest=dest, action="store_const", const=False, help=no)
        table_options.append(dest)

    add("--roads", metavar="TABLE", help="a row for each road")
    add("--ends", metavar="A,B", help="the columns of a road's two cities")
    add("--cities", metavar="TABLE", help="a row for each city")
    add("--id", metavar="COLUMN", help="the column of a city's id")
    add("--name", metavar="COLUMN", help="the column of a name to show beside its id")
    add("--parent", metavar="COLUMN", help="the column of its parent, in place of --roads")
    add("--path", metavar="A[,B...]", help="a column of paths, or one for each level, as its id")
    add("--path-separator", metavar="TEXT", help="between the steps of a path (default: /)")
    add("--fans", metavar="A[,B...]", help="the columns whose sum is its fans (default: 1 each)")
    add_choice(
        "subtotals",
        "each weight includes all that is below it, and total rows are dropped",
        "each weight is the city's own, whatever it looks like",
    )
    add_choice(
        "fill-down",
        "leading blank levels, or an indent, stand for the steps of the rows above",
        "they do not, whatever the table looks like",
    )
    totals = tables.add_mutually_exclusive_group().add_argument
    totals(
        "--total-rows",
        metavar="PATTERN",
        action="append",
        help="drop the rows with such a step, as in '* Total'; may be repeated",
    )
    totals(
        "--no-total-rows",
        dest="total_rows",
        action="store_const",
        const=[],
        help="no row is a total, whatever it looks like",
    )
    table_options.append("total_rows")
    add("--skip", metavar="COLUMN=VALUE", action="append", help="drop such roads; may be repeated")
    add("--skip-fans", metavar="COLUMN=VALUE", action="append", help="drop such rows of fans")
    add_choice(
        "header",
        "the line with the columns' titles is the header, whatever stands above it",
        "columns given by number have no header",
    )
    add(
        "--as-written",
        action="store_const",
        const=True,
        help="names mean what they say, and rows are data",
    )
    add("--missing", metavar="TEXT", action="append", help="such a cell is blank; may be repeated")
    add(
        "--merge-repeats",
        action="store_const",
        const=True,
        help="roads between the same two cities are one",
    )
    add(
        "--decimal",
        choices=["point", "comma"],
        help="the decimal mark, if the file does not show it",
    )
    add("--separator", metavar="TEXT", help="between cells: any text, or tab, or space")


def define_scenarios(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("fans that change, in place of --fans").add_argument
    add("--scenarios", metavar="TABLE", help="a row for each scenario, and a column for each city")
    add("--when", metavar="COLUMN", help="the column that names each scenario")
    add("--long", metavar="CITY,LOAD", help="the columns, if there is a row for each time and city")


def names_scenarios(args: Namespace) -> bool:
    if args.scenarios is None:
        if args.when is not None or args.long is not None:
            raise UsageError("--when and --long go with --scenarios")
        return False
    if args.when is None:
        raise UsageError("--scenarios needs --when, the column that names each scenario")
    if args.fans is not None or args.skip_fans:
        raise UsageError("--scenarios gives the fans, and does not go with --fans or --skip-fans")
    if getattr(args, "each", False):
        raise UsageError("--scenarios needs one tree, and does not go with --each")
    return True


def define_choices(parser: ArgumentParser, *, arena: bool) -> None:
    group = parser.add_mutually_exclusive_group()
    if arena:
        group.add_argument("--arena", metavar="CITY", help="put the arena here, not in the best")
    group.add_argument("--each", action="store_true", help="one result for each tree")


def names_tables(args: Namespace) -> bool:
    """Whether the input is tables, and not a grader file. A mixture is a usage error."""
    try:
        check_encoding(args.encoding, "--encoding")
    except TrafficError as error:
        raise UsageError(str(error)) from None
    if args.roads is None and args.cities is None:
        in_use = (*SCENARIO_OPTIONS, "subtotals") if getattr(args, "scenarios", None) else ()
        for option in args.table_options:
            if getattr(args, option) not in (None, False) and option not in in_use:
                raise UsageError(f"--{option.replace('_', '-')} goes with --roads or --cities")
        return False
    if args.file is not None or args.one_based:
        raise UsageError("FILE and --one-based are for grader files, and do not go with tables")
    return True
