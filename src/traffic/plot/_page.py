"""An analysis as one HTML file, from the template, the style and the scripts in template/."""

import base64
import hashlib
import html
import json
import re
from pathlib import Path

import numpy as np

from traffic._base.errors import printable
from traffic._results.analysis import Analysis
from traffic._views.folding import choice
from traffic._views.folding.names import last_steps
from traffic.plot._kept import Kept
from traffic.plot._subject import Subject

MOST_CITIES = 200_000
_TITLE = "Where should the arena go?"
_TEMPLATE = Path(__file__).with_name("template")
_SCRIPTS = (
    "figures.js",
    "tree.js",
    "folding.js",
    "layout.js",
    "drawing.js",
    "viewport.js",
    "keys.js",
    "status.js",
    "page.js",
)


def text_of(analysis: Analysis, title: str | None, unit: str | None) -> str:
    style = (_TEMPLATE / "page.css").read_text("utf-8")
    script = "\n".join((_TEMPLATE / name).read_text("utf-8") for name in _SCRIPTS)
    data = json.dumps(_data(analysis, unit), separators=(",", ":"))
    heading = html.escape(printable(title or _TITLE))
    blanks = {
        "TITLE": heading.encode("ascii", "xmlcharrefreplace").decode(),
        "STYLE": style,
        "STYLE_HASH": _hash(style),
        "SCRIPT": script,
        "SCRIPT_HASH": _hash(script),
        "DATA": data.replace("<", "\\u003c"),  # so that no name can end the element
    }
    template = (_TEMPLATE / "page.html").read_text("utf-8")
    return re.sub("@([A-Z_]+)@", lambda found: blanks[found[1]], template)


def _hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


def _data(analysis: Analysis, unit: str | None) -> dict[str, object]:
    """tree.js says what each field holds. The cities are in a preorder from the best one."""
    subject = Subject(analysis, analysis.best_cities[0])
    data, paths, kept = subject.data, subject.paths, Kept(subject, MOST_CITIES)
    weights, number_of, cities = data.weights, kept.number_of, subject.tree.cities_at(kept.places)
    ranked = [city for city, _ in choice.ranked(paths, lambda counts: counts)]
    steps = last_steps(data, cities) if data.path_separator else None
    return {
        "ids": list(map(printable, data.labels.take(cities))),
        "names": None if data.names is None else list(map(printable, data.names.take(cities))),
        "steps": steps and list(map(printable, steps)),
        "separator": printable(data.path_separator),
        "back": (np.arange(len(cities)) - kept.parents).tolist(),
        "roads": subject.tree.uplinks[kept.places].tolist(),
        "fans": " ".join(map(str, kept.fans.tolist())),
        "leftOut": kept.left_out(),
        "standIns": kept.stand_ins(),
        "places": weights.places,
        "bits": weights.bits,
        "isWhole": not weights.places and weights.unrounded is None,
        "isRounded": weights.unrounded is not None,
        "countsCities": subject.counts_cities,
        "unit": printable(unit or ""),
        "arena": int(number_of[subject.arena]),
        "root": -1 if subject.root is None else int(number_of[subject.root]),
        "rootward": 0 if subject.root is None else int(number_of[kept.nearest(subject.root)]),
        "ties": len(analysis.best_cities),
        "ranked": [number for number in number_of[ranked].tolist() if number >= 0],
    }
