"""A picture's boxes: which there are, where they go, and what they are called."""

from __future__ import annotations

import itertools
import re
from dataclasses import dataclass, field

from traffic._base.errors import printable
from traffic._views.folding import choice
from traffic._views.folding.fold import Shown, fold, in_preorder
from traffic.plot._subject import Subject

_WHOLE_ROADS = 150  # a network with no more roads than this is shown whole
_COLUMNS, _ROWS = 8, 14  # of a larger one, so that it fits a screen
_LONGEST_NAME = 24
_NOT_XML = {0xFFFE: r"\ufffe", 0xFFFF: r"\uffff"}  # `printable` escapes all the others


@dataclass(eq=False)
class Box:
    """A city, or the rest of one. Columns count from the arena, and are negative to its left."""

    shown: Shown
    is_rest: bool = False
    children: list[Box] = field(default_factory=list)
    column: int = 0
    row: float = 0.0
    rows: int = 1  # taken by it and all beyond it

    @property
    def is_a_tail(self) -> bool:
        """The rest of a city with no other branch stands close to it, and takes no column."""
        return self.is_rest and not self.shown.children


def lay_out(subject: Subject) -> list[Box]:
    """The arena first, and parents before children. No two share a cell."""
    wanted = set(range(min(subject.count, _WHOLE_ROADS + 1)))
    if len(wanted) < subject.count:
        pinned = subject.pinned if subject.root is None else [*subject.pinned, subject.root]
        least = _size(fold(subject.paths, pinned))
        columns, rows = max(least[0], _COLUMNS), max(least[1], _ROWS)

        def fits(roots: list[Shown]) -> bool:
            width, height = _size(roots)
            return width <= columns and height <= rows

        wanted = choice.chosen(subject.paths, pinned, fits)
    return _placed(fold(subject.paths, wanted))


def _size(roots: list[Shown]) -> tuple[int, float]:
    cells = [(box.column, box.row) for box in _placed(roots) if not box.is_a_tail]
    columns, rows = zip(*cells, strict=True)
    return max(columns) - min(columns) + 1, max(rows) - min(rows) + 1


def _placed(roots: list[Shown]) -> list[Box]:
    box_of = {shown: Box(shown) for shown in in_preorder(roots)}
    boxes = []
    for shown, box in box_of.items():
        rest = [Box(shown, is_rest=True)] if shown.rest.size else []
        box.children = [*map(box_of.__getitem__, shown.children), *rest]
        boxes += [box, *rest]
    for box in reversed(boxes):
        box.rows = sum(child.rows for child in box.children) or 1

    # The arena's branches go to whichever side has fewer rows so far.
    sides: dict[int, list[Box]] = {1: [], -1: []}
    for branch in sorted(boxes[0].children, key=lambda box: -box.rows):
        side = min(sides, key=lambda side: sum(box.rows for box in sides[side]))
        sides[side].append(branch)
    for side, branches in sides.items():
        _stack(branches, side, 0.0)
    for box in boxes[1:]:
        _stack(box.children, box.column + (1 if box.column > 0 else -1), box.row)
    return boxes


def _stack(boxes: list[Box], column: int, middle: float) -> None:
    top = middle + sum(box.rows for box in boxes) / 2
    for box in boxes:
        box.column, box.row = column, top - box.rows / 2
        top -= box.rows


def safe(text: object) -> str:
    return printable(text).translate(_NOT_XML)


def short_names(labels: list[str]) -> list[str]:
    """Long names are cut short, around the place where each parts from the one most like it."""
    texts, names = list(map(safe, labels)), []
    for text in texts:
        name = text
        if len(text) > _LONGEST_NAME:
            parting = max((_shared(text, other) for other in texts if other != text), default=0)
            if parting >= _LONGEST_NAME - 4:
                name = f"{text[:8]}…{text[min(parting - 6, len(text) - 15) :]}"
            name = name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…"
            if id := re.search(r" \(id .{1,12}\)$", text):  # it tells names apart
                name = f"{text[: _LONGEST_NAME - 1 - len(id[0])]}…{id[0]}"
        names.append(name)
    return [
        f"{name} ({names[: index + 1].count(name)})" if names.count(name) > 1 else name
        for index, name in enumerate(names)
    ]


def _shared(text: str, other: str) -> int:
    return next(at for at, (a, b) in enumerate(itertools.zip_longest(text, other)) if a != b)
