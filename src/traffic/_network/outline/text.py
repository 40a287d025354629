"""The lines of an outline."""

from __future__ import annotations

import collections
import decimal
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from traffic._base import terminal
from traffic._base.errors import counted, printable
from traffic._network.folding.heavy_paths import NONE
from traffic._network.folding.names import last_steps
from traffic._network.outline.choice import Shown
from traffic._network.outline.rooted_forest import EXACT, RootedForest

_MOST_PLACES, _DIGITS = 6, 7  # weights with more places are shown to so many digits of the total
_LEAST_NAME = 16  # columns
_MOST_INDENTS = 30
_ARENA = "  <- arena"


class _Joints(NamedTuple):
    middle: str
    last: str
    through: str


class _Line(NamedTuple):
    total: Decimal
    own: Decimal | None  # only where lines below it make up the rest of the total
    cities: int
    indent: tuple[str, ...]  # its last pieces
    name: str
    remark: str = ""


def as_text(hanging: RootedForest, shown: list[Shown]) -> str:
    with decimal.localcontext(EXACT):
        return "\n".join(_Writer(hanging, shown).text(terminal.columns()))


class _Writer:
    def __init__(self, hanging: RootedForest, shown: list[Shown]) -> None:
        self.hanging, self.stems, self.whole = hanging, hanging.stems, hanging.whole
        self.joints = _Joints("├─ ", "└─ ", "│  ")
        if terminal.writable("".join(self.joints)) != "".join(self.joints):
            self.joints = _Joints("|- ", "`- ", "|  ")
        self.below = collections.defaultdict(list)
        for city, above in shown:
            self.below[above].append(city)
        places = [line.city for line in shown]
        steps = last_steps(hanging.data, hanging.cities_at(np.array(places)), whole_roots=True)
        self.names = dict(zip(places, map(_safe, steps), strict=True))
        self.arenas = set(map(hanging.arena_of, self.below[NONE]))
        weights = hanging.data.weights
        self.format = f",.{weights.places}f"
        if weights.unrounded is not None or weights.places > _MOST_PLACES:
            places_shown = _DIGITS - 1 - self.whole.adjusted()
            self.format = (
                f",.{max(places_shown, 0)}f" if -12 < places_shown < 12 else f".{_DIGITS}g"
            )

    def text(self, room: int) -> Iterator[str]:
        if self.hanging.hangs_from_arenas:
            which = "the tree" if self.hanging.trees == 1 else "each tree"
            yield terminal.clipped(
                f"The roads have no direction, so {which} hangs from its arena.", room
            )
        lines = list(self._lines())
        figures = self._figures(lines, room)
        if len(figures[0]) + _needed(lines) > room:
            lines = [
                line._replace(indent=tuple(f"{each[0]} " for each in line.indent)) for line in lines
            ]
        yield f"{figures[0]}city"
        for numbers, line in zip(figures[1:], lines, strict=True):
            yield numbers + _tree_part(line, room - len(numbers))
        if len(self.arenas) == 1 and (arena := min(self.arenas)) not in self.names:
            label = self.hanging.data.labels[self.hanging.cities_at(np.array([arena]))[0]]
            yield terminal.clipped(f"The arena is in {_safe(label)}.", room)

    def _figures(self, lines: list[_Line], room: int) -> list[str]:
        """The titles, and then the numbers of each line. A narrow terminal gets fewer columns."""
        columns = [
            ["total", *(format(line.total, self.format) for line in lines)],
            ["share", *(self._share(line.total) for line in lines)],
            ["own", *("" if line.own is None else format(line.own, self.format) for line in lines)],
            ["cities", *(f"{line.cities:,}" for line in lines)],
        ]
        if not any(line.own for line in lines):
            del columns[2]
        widths = [max(map(len, column)) + 2 for column in columns]
        if sum(widths) + _needed(lines) > room:
            widths.pop()
        while len(widths) > 1 and sum(widths) > room - 2 * _LEAST_NAME:
            widths.pop()
        return [
            "".join(f"{cell}  ".rjust(width) for cell, width in zip(cells, widths, strict=False))
            for cells in zip(*columns, strict=True)
        ]

    def _share(self, total: Decimal) -> str:
        if total in (0, self.whole):
            return "100%" if total else "0%"
        percent = min(round(100 * total / self.whole), 99)
        return f"{percent}%" if percent else "<1%"

    def _lines(self) -> Iterator[_Line]:
        """Depth first, with a stack, since a limit may let the outline be of any depth."""
        stack = self._branches(NONE, ())
        while stack:
            line, city, inner = stack.pop()
            yield line
            if city in self.below:
                stack += self._branches(city, inner)

    def _branches(
        self, above: int, indent: tuple[str, ...]
    ) -> list[tuple[_Line, int, tuple[str, ...]]]:
        """The lines right below a city, the last first. Each has its city, and the next indent."""
        entries = [(self._first_of_run(city, above), city) for city in self.below[above]]
        entries.sort(key=lambda entry: -self._total(entry[0]))
        lines = [(self._line(first, city), city) for first, city in entries]
        if rest := self._rest(above, [first for first, _ in entries]):
            lines.append((rest, -1))
        found = []
        for index, (line, city) in enumerate(reversed(lines)):
            joint, through = (
                (self.joints.middle, self.joints.through) if index else (self.joints.last, "   ")
            )
            if above == NONE:
                found.append((line, city, indent))
            else:
                found.append(
                    (
                        line._replace(indent=(*indent, joint)),
                        city,
                        (*indent, through)[-_MOST_INDENTS:],
                    )
                )
        return found

    def _first_of_run(self, city: int, above: int) -> int:
        return city if self.stems.parent[city] == above else int(self.stems.heavy[above])

    def _total(self, city: int) -> Decimal:
        return self.hanging.exactly(self.stems.total[city], city)

    def _line(self, first: int, city: int) -> _Line:
        stems, total = self.stems, self._total(city)
        own = self.hanging.exactly(stems.fans[city], city) if city in self.below else None
        remark = _ARENA if city in self.arenas else ""
        if first != city:
            run = counted(int(stems.depth[city] - stems.depth[first]), "city", "cities")
            remark += f"  (via {run}: +{self._total(first) - total:{self.format}})"
        return _Line(total, own, int(stems.cities[city]), (), self.names[city], remark)

    def _rest(self, above: int, firsts: list[int]) -> _Line | None:
        """What is left out, counted and summed."""
        stems = self.stems
        if above == NONE:
            count, cities, total = self.hanging.trees, len(stems.fans), self.whole
        else:
            count, cities = int(stems.branches[above]), int(stems.cities[above]) - 1
            total = self.hanging.exactly(stems.total[above] - stems.fans[above], above)
        if count == len(firsts):
            return None
        total = max(total - sum(map(self._total, firsts)), Decimal(0))
        words = (
            counted(count - len(firsts), "more tree")
            if above == NONE
            else f"{count - len(firsts):,} more"
        )
        return _Line(total, None, cities - int(stems.cities[firsts].sum()), (), "", f"({words})")


def _needed(lines: list[_Line]) -> int:
    """The columns that the tree takes, if long names are cut short."""
    return max(len("".join(line.indent) + line.name[:_LEAST_NAME] + line.remark) for line in lines)


def _safe(label: object) -> str:
    return terminal.writable(printable(label))


def _tree_part(line: _Line, room: int) -> str:
    """The indent, the name and the remark. The indent gives way first, and then the name."""
    indent = "".join(line.indent)
    most = max(room - len(line.remark) - min(terminal.width(line.name), _LEAST_NAME), 6)
    if len(indent) > most or len(line.indent) > _MOST_INDENTS:
        indent = "..." + indent[3 - min(most, len(indent)) :]
    room -= len(indent)
    name = terminal.clipped(line.name, max(room - len(line.remark), min(_LEAST_NAME, room // 2)))
    return indent + name + line.remark[: max(room - terminal.width(name), 0)]
