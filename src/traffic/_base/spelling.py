"""Rules about how names are spelled, which the readers, their checks and the command share."""

import re
import shlex
import unicodedata
from collections.abc import Iterable

from traffic._base.errors import printable

NUMBER = r"[-+]?\d+([.,]\d+)?([eE][-+]?\d+)?"
SPACERS = " '\u2019\xa0\u2009\u202f"  # between thousands, under either decimal mark

# How programs and databases write that there is no value. None is longer than LONGEST_MISSING.
MISSING = r"(?i:na|n/a|<na>|nan|-nan|null|\(null\)|<null>|none|\\n)"
FAILED_LOOKUP = r"(?i:#n/a|#na)"  # a spreadsheet did not find a value that may well exist
NO_VALUE = f"{MISSING}|{FAILED_LOOKUP}"
LONGEST_MISSING = 6

FOR_NET_FLOWS = "For loads of either sign, use peaks, or --scenarios on the command line"
AS_WRITTEN = "pass --as-written (in Python, as_written=True)"


def fold(text: str) -> str:
    """Text as it is compared: case and padding do not count."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def as_option(flag: str, value: str) -> str:
    """An option for a hint, which can be pasted into a shell. Let no full stop follow it."""
    joint = "=" if value.startswith("-") else " "  # or else it would pass for a flag
    return f"{flag}{joint}{shlex.quote(printable(value))}"


def as_missing(text: str) -> str:
    """The hint for a cell that may stand for a blank."""
    return f"pass {as_option('--missing', text)} (in Python, missing=)"


def missing_pattern(texts: Iterable[str]) -> str | None:
    """Matches the texts of --missing. As in pandas, -9999 also stands for -9999.0."""
    patterns = []
    for text in map(str.strip, texts):
        patterns.append(re.escape(text))
        if re.fullmatch(r"-?\d+(\.0+)?", text):
            patterns.append(text.partition(".")[0] + r"([.,]0+)?")
        elif re.fullmatch(NUMBER, text):
            patterns.append(re.escape(repr(float(text.replace(",", ".")))))
    return "|".join(patterns) or None
