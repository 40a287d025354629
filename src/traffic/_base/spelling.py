"""Rules about how names are spelled, which the readers, the notes and the command share."""

import shlex
import unicodedata

from traffic._base.errors import printable

NUMBER = r"[-+]?\d+([.,]\d+)?([eE][-+]?\d+)?"
SPACERS = " '\u2019\xa0\u2009\u202f"  # between thousands, under either decimal mark

# How programs and databases write that there is no value. None is longer than LONGEST_MISSING.
MISSING = r"(?i:na|n/a|#n/a|#na|<na>|nan|-nan|null|\(null\)|<null>|none|\\n)"
LONGEST_MISSING = 6


def fold(text: str) -> str:
    """Text as it is compared: case and padding do not count."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def as_option(flag: str, value: str) -> str:
    """An option for a hint, which can be pasted into a shell. Let no full stop follow it."""
    joint = "=" if value.startswith("-") else " "  # or else it would pass for a flag
    return f"{flag}{joint}{shlex.quote(printable(value))}"
