"""Options that are given more than once."""

from argparse import Action, ArgumentParser, Namespace

from traffic._base.errors import listed, note, quoted

_ONE_TABLE = "To use them all, put their rows in one table"
_TABLE_ADVICE = {
    "--roads": _ONE_TABLE,
    "--cities": _ONE_TABLE,
    "--path": "To make them levels, give them in one option with commas between them",
    "--fans": "To add the columns up, give them in one option with commas between them",
}


class StoreLast(Action):
    """Stores the last value, as argparse does, and keeps all of them in `args.given`."""

    def __call__(
        self, parser: ArgumentParser, args: Namespace, value: object, flag: str | None = None
    ) -> None:
        setattr(args, self.dest, value)
        if self.option_strings:
            long_flag = self.option_strings[-1]
            vars(args).setdefault("given", {}).setdefault(long_flag, []).append(value)


def note_repeats(args: Namespace) -> None:
    advice = _TABLE_ADVICE if "table_options" in args else {}
    for flag, values in getattr(args, "given", {}).items():
        if unused := [value for value in values if value != values[-1]]:
            note(
                f"{flag} is given more than once, so {quoted(values[-1])} is used, and not "
                f"{listed(unused, 5)}. {advice.get(flag, 'Give it only once')}"
            )
