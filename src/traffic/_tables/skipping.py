"""Which rows --skip and --skip-fans drop."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from traffic._base import ids
from traffic._base.arrays import Array
from traffic._base.errors import counted, listed, note, quoted
from traffic._base.spelling import MISSING, as_option, fold
from traffic._input.arrow import from_arrow
from traffic._tables.cells import as_text
from traffic._tables.sheet import Sheet

Rules = Mapping[str, Sequence[str]]
_WHOLE = re.compile(r"-?\d+")
_WHOLE_OR_BLANK = re.compile(rf"-?\d*|{MISSING}")


def skipped(sheet: Sheet, rules: Rules, option: str, missing: str | None) -> Array:
    """Whether each row has one of the values. A value that no row has gets a note."""
    dropped, idle = np.zeros(len(sheet.origin.rows), bool), []
    for column, values in rules.items():
        values = ["" if missing and re.fullmatch(missing, value) else value for value in values]
        rows, there, unmet = _matches(sheet, column, values)
        dropped |= rows
        idle += [(column, value, there) for value in unmet]
    if idle:
        column, value, there = idle[0]
        note(
            f"{sheet.origin.name}: {option} drops nothing for {counted(len(idle), 'value')}: no "
            f"{quoted(column)} is {quoted(value)}. The values there are {listed(there, 10)}"
        )
    return dropped


def note_fans(cities: Sheet, fanless: Array, rules: Rules) -> None:
    """Note rows of fans that the rules for roads would have dropped."""
    for column, values in rules.items():
        if column not in cities.columns:
            continue
        if (rows := _matches(cities, column, values)[0] & ~fanless).any():
            row = int(rows.argmax())
            rule = as_option("--skip-fans", f"{column}={as_text(cities.columns[column])[row]}")
            return note(
                f"{cities.says(column, row)}, but --skip drops only roads, so its fans count "
                f"({counted(int(rows.sum()), 'such row')}). To drop them, pass "
                f"{rule} (in Python, skip_fans=)"
            )


def _matches(
    sheet: Sheet, column: str, values: Sequence[str]
) -> tuple[Array, list[str], list[str]]:
    """Whether each row has one of the values, the column's own values, and those that it lacks.

    A value that some cell has exactly matches only such cells, so mW is not MW.
    """
    encoded = as_text(sheet.columns[column]).dictionary_encode()
    there = encoded.dictionary.to_pylist()
    exact, spellings = set(values).intersection(there), there
    if any(value not in exact or _WHOLE.fullmatch(_spelling(value, sheet)) for value in values):
        spellings = [_spelling(text, sheet) for text in there]
        if all(map(_WHOLE_OR_BLANK.fullmatch, spellings)):  # then 17 and 17.0 are one value
            exact = set()
    loose = {_spelling(value, sheet) for value in values if value not in exact}
    pairs = zip(there, spellings, strict=True)
    matches = np.array([text in exact or spelling in loose for text, spelling in pairs], bool)
    met = loose.intersection(spellings)
    unmet = [each for each in values if each not in exact and _spelling(each, sheet) not in met]
    return matches[from_arrow(encoded.indices)], there, unmet


def _spelling(text: str, sheet: Sheet) -> str:
    return ids.spelled(fold(text), sheet.points_are_decimal)
