"""The Network, and the city of it, that the arguments name."""

from argparse import Namespace
from collections.abc import Hashable

from traffic._base import ids
from traffic._base.errors import FormatError
from traffic._cli.shared.console import UsageError, source
from traffic._cli.shared.inputs import names_tables
from traffic._cli.shared.signals import nothing_to_clean_up
from traffic._model.labels import IntLabels, RangeLabels
from traffic._network.grader_io import read_network
from traffic._network.network import Network, data_of
from traffic._tables.options import misuse
from traffic._tables.read import read_tables

_TABLE_SUFFIXES = (".csv", ".tsv", ".parquet")


def load(args: Namespace) -> Network:
    if not names_tables(args):
        return _grader_file(args.file, args.one_based, args.encoding)
    if problem := misuse(vars(args), "--"):
        raise UsageError(problem)
    options = {option: getattr(args, option) for option in args.table_options}
    for option in ("skip", "skip_fans"):
        options[option] = {}
        for rule in getattr(args, option) or []:
            column, equals, value = rule.partition("=")
            if not equals:
                raise UsageError(f"--{option.replace('_', '-')} takes COLUMN=VALUE, not {rule!r}")
            options[option].setdefault(column, []).append(value)
    for table in ("roads", "cities"):
        if options[table] is not None:
            options[table] = source(options[table])
    with nothing_to_clean_up():
        return read_tables(**options, encoding=args.encoding)


def _grader_file(path: str | None, one_based: bool, encoding: str | None) -> Network:
    try:
        return read_network(source(path), one_based=one_based, encoding=encoding)
    except FormatError as error:
        if "expected N," not in str(error) and not (path or "").lower().endswith(_TABLE_SUFFIXES):
            raise
        raise FormatError(f"{error} If it is a table, give it as --cities or --roads.") from None


def city(network: Network, text: str | None, flag: str = "--arena") -> Hashable | None:
    """The label that the text spells. Labels from files are all ints, or all text."""
    if text is None:
        return None
    labels = data_of(network).labels
    is_numbered = isinstance(labels, (IntLabels, RangeLabels))
    plain = ids.spelled(text, points_are_decimal=False)  # 1.000 may be a thousand
    if not is_numbered and (text in labels.public or plain not in labels.public):
        return text
    try:
        return int(plain) if is_numbered else plain
    except ValueError:
        return text
