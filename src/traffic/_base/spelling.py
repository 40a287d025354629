"""Rules about how names are spelled, which the readers, the notes and the command share."""

import re
import shlex
import unicodedata

from traffic._base.errors import printable

NUMBER = r"[-+]?\d+([.,]\d+)?([eE][-+]?\d+)?"

# A whole number as a float column spells it: 17.0 or 17,00. Python and Arrow both take this syntax.
WHOLE_FLOAT = r"^(0|-?[1-9]\d*)[.,]0+$"

# How programs and databases write that there is no value. None is longer than LONGEST_MISSING.
MISSING = r"(?i:na|n/a|#n/a|#na|<na>|nan|-nan|null|\(null\)|<null>|none|\\n)"
LONGEST_MISSING = 6


def maybe_thousands(points_are_decimal: bool) -> str:
    """A pattern for text that is no WHOLE_FLOAT after all: 17,000 may be seventeen thousand."""
    marks = "," if points_are_decimal else ".,"
    return rf"^-?[1-9]\d{{0,2}}[{marks}]000$"


def without_empty_decimals(text: str, points_are_decimal: bool) -> str:
    """17.0 is 17."""
    if re.match(maybe_thousands(points_are_decimal), text):
        return text
    return re.sub(WHOLE_FLOAT, r"\1", text)


def fold(text: str) -> str:
    """Text as it is compared: case and padding do not count."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def as_option(flag: str, value: str) -> str:
    """An option for a hint, which can be pasted into a shell. Let no full stop follow it."""
    joint = "=" if value.startswith("-") else " "  # or else it would pass for a flag
    return f"{flag}{joint}{shlex.quote(printable(value))}"
