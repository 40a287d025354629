"""The Network, and the city of it, that the arguments name."""

import re
from argparse import ArgumentParser, Namespace
from collections.abc import Hashable

from traffic._cli.console import source
from traffic._cli.inputs import TABLE_OPTIONS, names_tables
from traffic._cli.signals import nothing_to_clean_up
from traffic._errors import TrafficError, listener
from traffic._network.network import Network, parts_of
from traffic._network.storage import read_network
from traffic._tables.options import misuse
from traffic._tables.read import read_tables


def load(parser: ArgumentParser, args: Namespace) -> Network:
    if args.strict:
        listener.set(_refuse)
    if not names_tables(parser, args):
        return read_network(source(args.file), one_based=args.one_based)
    if problem := misuse(vars(args), "--"):
        parser.error(problem)
    options = {option: getattr(args, option) for option in TABLE_OPTIONS}
    for option in ("skip", "skip_fans"):
        options[option] = {}
        for rule in getattr(args, option) or []:
            column, equals, value = rule.partition("=")
            if not equals:
                parser.error(f"--{option.replace('_', '-')} takes COLUMN=VALUE, not {rule!r}")
            options[option].setdefault(column, []).append(value)
    roads, cities = (None if path is None else source(path) for path in (args.roads, args.cities))
    with nothing_to_clean_up():
        return read_tables(roads, cities, header=not args.no_header, **options)


def _refuse(text: str) -> None:
    raise TrafficError(f"{text} (a note, which --strict makes an error)")


def arena(network: Network, text: str | None) -> Hashable | None:
    """The label that the text spells. Labels from files are all ints, or all text."""
    if text is None:
        return None
    labels, plain = parts_of(network).labels, re.sub(r"^(-?\d+)[.,]0+$", r"\1", text)
    if not labels.integers:
        return plain if text not in labels.public and plain in labels.public else text
    try:
        return int(plain)
    except ValueError:
        return text
