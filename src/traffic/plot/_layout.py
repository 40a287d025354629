"""Where a picture's cities go, and what they are called."""

import itertools

from traffic._base.errors import printable
from traffic._network.analysis import Analysis
from traffic.plot._skeleton import Place, shown

_LONGEST_NAME = 24
_NOT_XML = {0xFFFE: r"\ufffe", 0xFFFF: r"\uffff"}  # `printable` escapes all the others


def lay_out(analysis: Analysis) -> list[Place]:
    """The cities to show, the arena first and parents before children. No two share a cell."""
    places = shown(analysis)
    for place in reversed(places):
        place.rows = sum(child.rows for child in place.children) or 1

    # The arena's branches go to whichever side has fewer rows so far.
    sides: dict[int, list[Place]] = {1: [], -1: []}
    for branch in sorted(places[0].children, key=lambda place: -place.rows):
        side = min(sides, key=lambda side: sum(place.rows for place in sides[side]))
        sides[side].append(branch)
    for side, branches in sides.items():
        _stack(branches, side, 0.0)
    for place in places[1:]:
        _stack(place.children, place.column + (1 if place.column > 0 else -1), place.row)
    return places


def _stack(places: list[Place], column: int, middle: float) -> None:
    top = middle + sum(place.rows for place in places) / 2
    for place in places:
        place.column, place.row = column, top - place.rows / 2
        top -= place.rows


def short_names(labels: list[object]) -> list[str]:
    """Long names are cut short, around the place where each parts from the one most like it."""
    texts, names = [printable(label).translate(_NOT_XML) for label in labels], []
    for text in texts:
        name = text
        if len(text) > _LONGEST_NAME:
            parting = max((_shared(text, other) for other in texts if other != text), default=0)
            if parting >= _LONGEST_NAME - 4:
                name = f"{text[:8]}…{text[min(parting - 6, len(text) - 15) :]}"
            name = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
        names.append(name)
    return [
        f"{name} ({names[: index + 1].count(name)})" if names.count(name) > 1 else name
        for index, name in enumerate(names)
    ]


def _shared(text: str, other: str) -> int:
    return next(at for at, (a, b) in enumerate(itertools.zip_longest(text, other)) if a != b)
