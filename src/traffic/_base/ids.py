"""How an id is spelled. A float column writes the city 17 as 17.0 or as 1.7e+01.

The join, --skip, --skip-fans, --arena and --root all read ids by this rule. Python and Arrow both
take the syntax of its patterns.
"""

import re
from decimal import Decimal

from traffic._base.spelling import SPACERS

WHOLE_FLOAT = r"^(0|-?[1-9]\d*)[.,]0+$"  # 17.0 or 17,00

_GROUPS_THEN_POINT = rf"([,{SPACERS}]\d{{3}})+\."
_GROUPS_THEN_COMMA = rf"([.{SPACERS}]\d{{3}})+,"
_GROUPED = rf"[1-9]\d{{0,2}}({_GROUPS_THEN_POINT}|{_GROUPS_THEN_COMMA})00?"
_SCIENTIFIC = r"-?([1-9]([.,]\d+)?|0[.,]0+)[eE]\+\d\d?"
FORMATTED = f"^({_GROUPED}|{_SCIENTIFIC})$"  # 10,026,563.0 or 1e+05

_SPREADSHEET_LIMIT = 10**11  # from here on, a spreadsheet shows 1.23457E+11
_PRINTF_DIGITS = 6  # %g keeps so many


def spelled(text: str, points_are_decimal: bool) -> str:
    """The id in plain digits, if it is a whole number that is written as a float."""
    if text.isalnum():
        return text
    if re.match(FORMATTED, text, re.ASCII):
        return in_plain_digits(text)[0]
    return without_empty_decimals(text, points_are_decimal)


def maybe_thousands(points_are_decimal: bool) -> str:
    """A pattern for text that is no WHOLE_FLOAT after all: 17,000 may be seventeen thousand."""
    marks = "," if points_are_decimal else ".,"
    return rf"^-?[1-9]\d{{0,2}}[{marks}]000$"


def without_empty_decimals(text: str, points_are_decimal: bool) -> str:
    """17.0 is 17."""
    if re.match(maybe_thousands(points_are_decimal), text):
        return text
    return re.sub(WHOLE_FLOAT, r"\1", text)


def in_plain_digits(formatted: str) -> tuple[str, bool]:
    """The city that FORMATTED text names, and whether digits may have been lost."""
    if "+" not in formatted:
        return re.sub(r"[.,]0+$|\D", "", formatted), False
    value = Decimal(formatted.replace(",", "."))
    _, digits, exponent = value.as_tuple()
    lacks_digits = int(exponent) > 0
    if value != int(value):
        return formatted, False
    if lacks_digits and abs(value) >= _SPREADSHEET_LIMIT:
        return formatted, True
    return str(int(value)), abs(value) >= 2**53 or (lacks_digits and len(digits) >= _PRINTF_DIGITS)
