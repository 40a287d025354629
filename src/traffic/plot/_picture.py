"""An analysis painted with Matplotlib. Lengths are in points at the picture's natural size."""

from __future__ import annotations

import textwrap
import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np

from traffic._base.arrays import Array
from traffic._base.errors import missing_extra, note
from traffic._files.atomic import written_whole
from traffic.plot._layout import Box, lay_out
from traffic.plot._subject import Result, Subject
from traffic.plot._words import Words

try:
    from matplotlib import rc_context, rcParams
    from matplotlib.axes import Axes
    from matplotlib.colors import to_rgba
    from matplotlib.figure import Figure
    from matplotlib.font_manager import FontProperties
    from matplotlib.offsetbox import AnchoredText
    from matplotlib.patches import FancyArrowPatch, FancyBboxPatch, PathPatch
    from matplotlib.path import Path
    from matplotlib.text import Text
    from matplotlib.textpath import text_to_path

    from traffic.plot._fonts import families_for
except ImportError as error:
    raise missing_extra("drawing", "Matplotlib", "plot", error) from error

_FONT, _SMALLEST_FONT, _LINE = 9, 4.5, 10.0
_TITLE, _TITLE_LINE = 44.0, 14.0
_SMALL = 0.9  # of the font, for fans and for the length of a run
_PAGE = 1100  # a wider tree may be turned upright, and a wider folded tree shrinks
_LEAST_SHRINK = 0.7
_TAIL = 12  # between a city and the box of all that is beyond it
_LONGEST_SIDE = 3.5  # of a folded tree's figure, in lengths of its other side
_INK, _ROAD, _BUSIEST, _ARENA, _CITY = "#22303c", "#7f9bb3", "#c8341f", "#ffd34d", "#f1f4f7"
_ROOT, _FOLD, _CAPTION = "#1a6fd4", "#8697a6", 7.5
_ON_DARK = "#e8edf2", "#ff8570"  # for _INK and _BUSIEST
_AS_TYPED: dict[str, Any] = {"parse_math": False, "usetex": False}


def _width(texts: Iterable[str], size: float = _FONT, families: list[str] | None = None) -> float:
    font = FontProperties(family=families, size=size, weight="bold")
    widths = (text_to_path.get_text_width_height_descent(text, font, False)[0] for text in texts)
    return max(widths, default=0.0)


class Picture:
    def __init__(self, analysis: Result, title: str | None, unit: str | None) -> None:
        self.subject = Subject(analysis, analysis.arena)
        self.boxes = lay_out(self.subject)
        self.words = words = Words(self.subject, self.boxes, title, unit)
        self.loads = words.counts
        self.congestion = max(self.loads.values(), default=0)
        self.title_height = _TITLE + (_TITLE_LINE if title else 0)
        texts = [*words.names.values(), *words.title().splitlines(), words.caption()]
        self.families, self.has_all_letters = families_for(texts)
        self.name_width = _width(words.names.values(), families=self.families)
        self.fans_width = _width(words.fans.values())
        self.load_width = max(
            _width(words.loads.values()), _width(words.runs.values(), _SMALL * _FONT)
        )
        self.arrange(upright=False)
        flat = self.size
        # Deep trees are more compact upright.
        if flat[0] > _PAGE and self.boxes[0].rows > 2 and not self.words.is_folded:
            self.arrange(upright=True)
            if max(self.size[0], 1.4 * self.size[1]) > flat[0]:
                self.arrange(upright=False)

    def arrange(self, upright: bool, numbers: bool = True) -> None:
        """Size the grid. A road is a bend and then a straight `run`, which bears its load."""
        self.upright, self.numbers = upright, numbers
        fans, load = (self.fans_width, self.load_width) if numbers else (0, 0)
        self.height, bend, gap = (26.0, 18.0, 10) if numbers else (14.0, 6.0, 4)
        self.box_width = max(max(self.name_width, fans) + gap, self.height)
        if upright:
            self.depth, self.run = self.height, 2 * gap + 2.0
            if self.words.runs and numbers:
                self.run += _LINE
            self.pitch = max(self.box_width, load + gap) + 0.8 * gap
        else:
            self.depth, self.run, self.pitch = self.box_width, load + 2 * gap, self.height + gap
            if self.words.runs and numbers:
                self.pitch += 4
        # The more rows, the steeper the bends, and the more room they need.
        self.step = self.depth + self.run + bend + 0.6 * self.boxes[0].rows
        xs, ys = zip(*map(self.centre, self.boxes), strict=True)
        side = max(self.box_width / 2, load if upright else 0) + 8
        end = 0.6 * (self.height + gap)
        self.across, self.down = (min(xs) - side, max(xs) + side), (min(ys) - end, max(ys) + end)
        self.size = (self.across[1] - self.across[0], self.down[1] - self.down[0])

    def point(self, along: float, row: float) -> tuple[float, float]:
        return (-row * self.pitch, -along) if self.upright else (along, row * self.pitch)

    def centre(self, box: Box) -> tuple[float, float]:
        return self.point(self.along(box), box.row)

    def along(self, box: Box) -> float:
        closer = self.step - self.depth - _TAIL if box.is_a_tail else 0
        return box.column * self.step - (closer if box.column > 0 else -closer)

    def caption(self, room: float) -> list[str]:
        """In lines of so many points."""
        return textwrap.wrap(self.words.caption(), max(int(room / (0.56 * _CAPTION)), 20))

    def note_missing_letters(self) -> None:
        if not self.has_all_letters:
            note(
                "no installed font has all the letters of the names, or this Matplotlib cannot "
                "join them. A page shows them with the fonts of a browser: pass -o FILE.html "
                "(in Python, use traffic.plot.page)"
            )

    def axes_in(self, figure: Figure) -> Axes:
        """Give the figure the picture's natural size, and one axes."""
        width, height = self.size
        if self.words.is_folded:
            shrink = min(1.0, max(_PAGE / width, _LEAST_SHRINK))
            width, height = width * shrink, height * shrink
        width, height = (
            max(width, _width(self.words.title().splitlines(), 11, self.families) + 10),
            max(height, 60),
        )
        height += _LINE * (len(self.caption(width)) + 1)
        if self.words.is_folded:
            height = max(height, width / _LONGEST_SIDE - self.title_height)
        figure.set_size_inches(width / 72, (height + self.title_height) / 72)
        return figure.add_axes((0, 0, 1, height / (height + self.title_height)))

    def fit(self, room: Array) -> float:
        """Arrange for as much text as can be read in `room`. Returns the scale."""
        usual = self.upright
        tries = [(usual, True), (not usual, True), (usual, False), (not usual, False)]
        for upright, numbers in [*tries, tries[0]]:  # if none fits, the first is drawn bare
            self.arrange(upright, numbers)
            scale: float = min(*(room / self.size), 1.4)
            if _FONT * scale >= _SMALLEST_FONT:
                break
        return scale

    def paint(self, ax: Axes) -> None:
        room = np.array(ax.get_window_extent().size) * 72 / ax.figure.dpi
        caption = self.caption(room[0])
        foot = _LINE * (len(caption) + 1)
        if foot > room[1] / 2:
            caption, foot = [], 0
        room[1] -= foot
        scale = self.fit(room)
        labelled = _FONT * scale >= _SMALLEST_FONT
        self.ink, self.red = _ON_DARK if _is_dark(ax) else (_INK, _BUSIEST)
        if labelled:  # the same scale both ways, so that text keeps to its box
            spare = (room / scale - self.size) / 2
            ax.set_xlim(self.across[0] - spare[0], self.across[1] + spare[0])
            ax.set_ylim(self.down[0] - spare[1] - foot / scale, self.down[1] + spare[1])
        else:
            scale = min(1.0, max(0.5, scale * self.step / 50))
            pad = self.size[0] / 100
            ax.set(xlim=(self.across[0] - pad, self.across[1] + pad), ylim=self.down)
        ax.set_axis_off()
        ax.set_title(
            self.words.title(), fontsize=11, color=self.ink, family=self.families, **_AS_TYPED
        )
        if caption and labelled and self.numbers:
            style = {"fontsize": _CAPTION, "color": self.ink, "ma": "center", **_AS_TYPED}
            style["family"] = self.families
            words = "\n".join(caption)
            ax.add_artist(AnchoredText(words, "lower center", prop=style, frameon=False, pad=0))
        for box in self.boxes:
            for child in box.children:
                self.paint_road(ax, box, child, scale, labelled)
            self.paint_box(ax, box, scale, labelled)

    def paint_road(self, ax: Axes, near: Box, far: Box, scale: float, labelled: bool) -> None:
        way, edge = far.column - near.column, self.depth / 2 if labelled else 0
        start, end = self.along(near) + way * edge, self.along(far) - way * edge
        level = end if far.is_a_tail else end - way * self.run
        middle, low, high = (start + level) / 2, near.row, far.row
        points = [(start, low), (middle, low), (middle, high), (level, high), (end, high)]
        path = Path(
            [self.point(*point) for point in points], [Path.MOVETO, *[Path.CURVE4] * 3, Path.LINETO]
        )
        if far.is_rest:
            ax.add_patch(PathPatch(path, fill=False, color=_FOLD, linestyle="--", linewidth=scale))
            return
        share = self.loads[far] / (self.congestion or 1)
        busiest = self.loads[far] == self.congestion
        colour, width = self.red if busiest else _ROAD, (0.7 + 4.3 * share) * scale
        style: dict[str, Any] = {"color": colour, "zorder": 2 if busiest else 1}
        head = "-|>,head_length=0.5,head_width=0.28"
        arrow = FancyArrowPatch(path=path, arrowstyle=head, mutation_scale=11 * scale, **style)
        arrow.set(linewidth=width, joinstyle="miter", capstyle="butt")
        ax.add_patch(arrow)
        if labelled and self.numbers:
            self.label_road(ax, far, *self.point(level + way * (self.run / 2 - 5), high), scale)

    def label_road(self, ax: Axes, far: Box, x: float, y: float, scale: float) -> None:
        """The load goes above a level arrow and its run below. Both go beside an upright one."""
        is_busiest = self.loads[far] == self.congestion
        ink, weight = (self.red, "bold") if is_busiest else (self.ink, "normal")
        lines = [(self.words.loads[far], 1.0, 1, weight)]
        if far in self.words.runs:
            lines.append((self.words.runs[far], _SMALL, -1, "normal"))
        for text, size, above, weight in lines:
            if self.upright:
                aside, up = (
                    _width([text], size * _FONT) / 2 + 7,
                    above * (len(lines) - 1) * _LINE / 2,
                )
            else:
                aside, up = 0, above * (_LINE - 1)
            _write(ax, x + aside, y + up, text, size * scale, ink, weight)

    def paint_box(self, ax: Axes, box: Box, scale: float, labelled: bool) -> None:
        (x, y), arena = self.centre(box), box is self.boxes[0]
        is_root = box.shown.city == self.subject.root and not box.is_rest
        if not labelled:
            marker, size, face = ("*", 18 * scale, _ARENA) if arena else ("o", 4 * scale, self.ink)
            ax.plot(x, y, marker, markersize=size, mfc=face, mec=self.ink, zorder=4 if arena else 3)
            if is_root:
                ax.plot(x, y, "s", markersize=size + 4, mfc="none", mec=_ROOT, mew=1.5, zorder=4)
            return
        corner = (x - self.box_width / 2 + 4, y - self.height / 2 + 4)
        patch = FancyBboxPatch(corner, self.box_width - 8, self.height - 8, boxstyle="round,pad=4")
        patch.set(facecolor=_ARENA if arena else _CITY, edgecolor=_INK, zorder=3)
        patch.set_linewidth((1.8 if arena else 0.6) * scale)
        if is_root:
            patch.set(edgecolor=_ROOT, linewidth=2.6 * scale)
        if box.is_rest:
            patch.set(facecolor="white", linestyle="--")
        ax.add_patch(patch)
        fans = self.words.fans.get(box) if self.numbers else None
        weight = "normal" if box.is_rest else "bold"
        name = _write(ax, x, y + 5.5 if fans else y, self.words.names[box], scale, _INK, weight)
        name.set_fontfamily(self.families)
        if fans:
            _write(ax, x, y - 6.5, fans, _SMALL * scale, "#4d5f6e", "normal")


def _is_dark(ax: Axes) -> bool:
    """Whether the figure's ground is dark. Where it is clear, the style's own text tells."""
    *ground, opacity = to_rgba(ax.figure.get_facecolor())
    return sum(ground) < 1.5 if opacity else sum(to_rgba(rcParams["text.color"])[:3]) > 1.5


def _write(ax: Axes, x: float, y: float, text: str, scale: float, ink: str, weight: str) -> Text:
    style = {"fontsize": _FONT * scale, "color": ink, "fontweight": weight, **_AS_TYPED}
    return ax.text(x, y, text, ha="center", va="center", zorder=4, **style)


def save(
    analysis: Result, path: str, kind: str, title: str | None = None, unit: str | None = None
) -> None:
    """Write a PNG, SVG or PDF, whole or not at all."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        picture, figure = Picture(analysis, title, unit), Figure()
        picture.paint(picture.axes_in(figure))
        dpi = min(150, 12_000 / max(figure.get_size_inches()))
        # Type 42 keeps a PDF's text as text, but holds only TrueType fonts.
        font_type = 42 if picture.families == rcParams["font.family"] else 3
        settings = rc_context({"svg.fonttype": "none", "pdf.fonttype": font_type})
        with settings, written_whole(path) as file:
            figure.savefig(file, format=kind, dpi=dpi)
    if kind != "svg":
        picture.note_missing_letters()
