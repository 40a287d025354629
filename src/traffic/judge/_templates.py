"""The blanks of the files that we hand out, which are written @NAME@."""

import re
from pathlib import Path

from traffic.judge import _rules

_RULES = {
    "FULL_SCORE": _rules.FULL_SCORE,
    "MAX_CITIES": _rules.MOST_CITIES,
    "MAX_CITIES_GROUPED": f"{_rules.MOST_CITIES:,}",
    "MAX_FANS": _rules.MAX_FANS,
    "MAX_FANS_GROUPED": f"{_rules.MAX_FANS:,}",
    "MEMORY_LIMIT": _rules.MEMORY_LIMIT,
    "TIME_LIMIT": f"{_rules.TIME_LIMIT:g}",
}


def filled(template: Path, values: dict[str, object]) -> str:
    """The template's text, with the contest's rules and these values in its blanks."""
    known = _RULES | values
    return re.sub("@([A-Z_]+)@", lambda found: str(known[found[1]]), template.read_text("utf-8"))


def subtask_rows() -> list[list[str]]:
    """The cells of a statement's table: the subtask, its points, its largest N and its roads."""
    return [
        [
            str(each.number),
            str(each.points),
            f"{each.max_cities:,}",
            "road i joins cities i and i + 1" if each.line else "any tree",
        ]
        for each in _rules.SUBTASKS
    ]
