"""The lines of an outline."""

from __future__ import annotations

import decimal
import textwrap
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from traffic._base import terminal
from traffic._base.errors import counted, printable
from traffic._views.folding.figures import EXACT, for_the_eye
from traffic._views.folding.fold import Shown, in_preorder
from traffic._views.folding.names import names_of, with_names
from traffic._views.outline.totals import Totals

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
    name: str
    remark: str = ""
    indent: tuple[str, ...] = ()  # its last pieces


_Entry = tuple[_Line, Shown | None, tuple[str, ...]]  # with the indent of the lines below it


def as_text(forest: Totals, roots: list[Shown]) -> str:
    with decimal.localcontext(EXACT):
        return "\n".join(_Writer(forest, roots).text(terminal.columns()))


class _Writer:
    def __init__(self, forest: Totals, roots: list[Shown]) -> None:
        self.forest, self.paths, self.roots = forest, forest.paths, roots
        self.joints = _Joints("├─ ", "└─ ", "│  ")
        if terminal.writable("".join(self.joints)) != "".join(self.joints):
            self.joints = _Joints("|- ", "`- ", "|  ")
        shown = list(in_preorder(roots))
        names = names_of(forest.data, forest.paths, shown, whole_roots=True)
        self.names = dict(zip(shown, map(_safe, names), strict=True))
        self.arenas = {forest.arena_of(root.city) for root in roots}

    def text(self, room: int) -> Iterator[str]:
        if self.forest.hangs_from_arenas:
            yield from textwrap.wrap(self._direction(), room)
        lines = list(self._lines())
        figures, has_counts = self._figures(lines, room)
        if not has_counts:
            lines = list(map(_with_its_count, lines))
        if len(figures[0]) + _needed(lines) > room:
            lines = [
                line._replace(indent=tuple(f"{each[0]} " for each in line.indent)) for line in lines
            ]
        yield f"{figures[0]}city"
        for numbers, line in zip(figures[1:], lines, strict=True):
            yield numbers + _tree_part(line, room - len(numbers))
        if self.forest.trees == 1:
            yield self._answer(room)

    def _direction(self) -> str:
        which = "the tree" if self.forest.trees == 1 else "each tree"
        return f"The roads have no direction, so {which} hangs from its arena."

    def _answer(self, room: int) -> str:
        forest, root = self.forest, self.roots[0].city
        cities = forest.tree.cities_at(np.array([forest.arena_of(root)]))
        (name,) = with_names(forest.data, cities, forest.data.labels.take(cities))
        congestion = self._figure(forest.exactly(forest.congestion_of(root), root))
        start = "The arena of this branch alone" if forest.is_a_branch else "The arena"
        form = f"{start} is in {{}}, and the congestion is {congestion}."
        if len(form) + min(len(name), _LEAST_NAME) > room:
            form = f"The arena: {{}}, congestion {congestion}"
        name = terminal.clipped(_safe(name), max(room + 2 - len(form), 6))
        return terminal.clipped(form.format(name), room)

    def _figure(self, value: Decimal) -> str:
        return for_the_eye(value, self.forest.data.weights)

    def _figures(self, lines: list[_Line], room: int) -> tuple[list[str], bool]:
        """The titles, and then the numbers of each line. Also whether they count the cities.

        A narrow terminal gets fewer columns.
        """
        columns = {
            "total": _aligned([self._figure(line.total) for line in lines]),
            "share": [self._share(line.total) for line in lines],
            "own": _aligned(["" if line.own is None else self._figure(line.own) for line in lines]),
            "cities": [f"{line.cities:,}" for line in lines],
        }
        if not any(line.own for line in lines):
            del columns["own"]
        if totals_are_counts := columns["cities"] == columns["total"]:
            del columns["cities"]
        widths = {title: max(map(len, [title, *cells])) + 2 for title, cells in columns.items()}
        if sum(widths.values()) + _needed(lines) > room:
            widths.popitem()
        while len(widths) > 1 and sum(widths.values()) > room - 2 * _LEAST_NAME:
            widths.popitem()
        rows = zip(*([title, *columns[title]] for title in widths), strict=True)
        figures = [
            "".join(
                f"{cell}  ".rjust(size) for cell, size in zip(row, widths.values(), strict=True)
            )
            for row in rows
        ]
        return figures, "cities" in widths or (totals_are_counts and len(widths) == len(columns))

    def _share(self, total: Decimal) -> str:
        if total in (0, self.forest.whole):
            return "100%" if total else "0%"
        percent = min(round(100 * total / self.forest.whole), 99)
        return f"{percent}%" if percent else "<1%"

    def _lines(self) -> Iterator[_Line]:
        """Depth first, with a stack, since a limit may let the outline be of any depth."""
        stack: list[_Entry] = [(self._line(root), root, ()) for root in reversed(self.roots)]
        while stack:
            line, shown, indent = stack.pop()
            yield line
            if shown and shown.children:
                stack += self._branches(shown, indent)
        if more := self.forest.trees - len(self.roots):
            lines = list(map(self._line, self.roots))
            total = max(self.forest.whole - sum(line.total for line in lines), Decimal(0))
            cities = len(self.paths.fans) - sum(line.cities for line in lines)
            yield _Line(total, None, cities, "", f"({counted(more, 'more tree')})")

    def _branches(self, above: Shown, indent: tuple[str, ...]) -> Iterator[_Entry]:
        """The lines right below a city, the last first."""
        lines: list[tuple[_Line, Shown | None]] = [
            (self._line(each), each) for each in above.children
        ]
        if above.rest.size:
            total = self.forest.exactly(above.rest.fans, above.city)
            lines.append(
                (_Line(total, None, above.rest.cities, "", f"({above.rest.size:,} more)"), None)
            )
        joint, through = self.joints.last, "   "
        for line, shown in reversed(lines):
            yield line._replace(indent=(*indent, joint)), shown, (*indent, through)[-_MOST_INDENTS:]
            joint, through = self.joints.middle, self.joints.through

    def _line(self, shown: Shown) -> _Line:
        paths, exactly, city = self.paths, self.forest.exactly, shown.city
        own = exactly(paths.fans[city], city) if shown.children else None
        remark = _ARENA if city in self.arenas else ""
        if shown.run.size:
            fans = self._figure(exactly(shown.run.fans, city))
            remark += f"  (via {counted(shown.run.size, 'city', 'cities')}: +{fans})"
        total = exactly(paths.total[city], city)
        return _Line(total, own, int(paths.cities[city]), self.names[shown], remark)


def _aligned(figures: list[str]) -> list[str]:
    """At their decimal points."""
    places = [len(figure) - len(figure.partition(".")[0]) for figure in figures]
    most = max(places)
    return [figure + " " * (most - own) for figure, own in zip(figures, places, strict=True)]


def _with_its_count(line: _Line) -> _Line:
    """A city's line may hold folded cities."""
    if line.own is not None or line.cities == 1 or not line.name:
        return line
    return line._replace(remark=f" (+{line.cities - 1:,}){line.remark}")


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
