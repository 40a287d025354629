"""Installed fonts for the letters that Matplotlib's own font lacks."""

import contextlib
import unicodedata
from collections.abc import Iterable, Iterator

import matplotlib
from matplotlib import font_manager, rcParams
from matplotlib.ft2font import FT2Font


def families_for(names: Iterable[str]) -> tuple[list[str], bool]:
    """The families to draw these names with, and whether they have all the letters."""
    families = list(rcParams["font.family"])
    letters = {each for each in "".join(names) if unicodedata.category(each) not in ("Cf", "Zs")}
    missing = set(map(ord, letters))
    for family in families:
        usual = font_manager.findfont(font_manager.FontProperties(family=[family]))
        missing -= font_manager.get_font(usual).get_charmap().keys()
    for path, font in _installed() if missing else []:
        if found := {code for code in missing if font.get_char_index(code)}:
            font_manager.fontManager.addfont(path)  # its list may be older than the font
            families.append(font.family_name)
            missing -= found
        if not missing:
            break
    return families, not missing and not any(map(_is_drawn_wrongly, letters))


def _is_drawn_wrongly(letter: str) -> bool:
    """Before 3.11, Matplotlib writes from left to right, and joins no letters of Indic scripts."""
    needs_layout = unicodedata.bidirectional(letter) in ("R", "AL") or "\u0900" <= letter < "\u0e00"
    return needs_layout and matplotlib.__version_info__ < (3, 11)


def _installed() -> Iterator[tuple[str, FT2Font]]:
    """Plain sans-serif fonts first."""

    def rank(path: str) -> tuple[bool, bool, str]:
        return "Sans" not in path, "Regular" not in path, path

    for path in sorted(font_manager.findSystemFonts(), key=rank):
        with contextlib.suppress(OSError, RuntimeError):
            font = FT2Font(path)
            # A last resort draws a box for any letter, and a font of bitmaps cannot be scaled.
            if font.scalable and "lastresort" not in font.family_name.lower().replace(" ", ""):
                yield path, font
