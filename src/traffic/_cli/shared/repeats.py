"""Options of a table that are given more than once."""

from argparse import Action, ArgumentParser, Namespace

from traffic._base.errors import listed, note, quoted

_ONE_TABLE = "To use them all, put their rows in one table"
_ADVICE = {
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
        vars(args).setdefault("given", {}).setdefault(flag, []).append(value)


def note_repeats(args: Namespace) -> None:
    for flag, values in getattr(args, "given", {}).items():
        if unused := [value for value in values if value != values[-1]]:
            note(
                f"{flag} is given more than once, so {quoted(values[-1])} is used, and not "
                f"{listed(unused, 5)}. {_ADVICE.get(flag, 'Give it only once')}"
            )
