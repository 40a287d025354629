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


def without_empty_decimals(text: str) -> str:
    """17.0 is 17."""
    return re.sub(WHOLE_FLOAT, r"\1", text)


def fold(text: str) -> str:
    """Text as it is compared: case and padding do not count."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def as_option(flag: str, value: str) -> str:
    """An option for a hint, which can be pasted into a shell."""
    joint = "=" if value.startswith("-") else " "  # or else it would pass for a flag
    return f"{flag}{joint}{shlex.quote(printable(value))}"
