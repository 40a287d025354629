"""An analysis as one HTML file, from the template, the style and the scripts in template/."""

import base64
import hashlib
import html
import json
import re
from pathlib import Path

import numpy as np

from traffic._base.errors import printable
from traffic._results.peaks import Peaks, record_of
from traffic._views.folding import choice
from traffic._views.folding.names import last_steps
from traffic.plot._kept import Kept
from traffic.plot._subject import Result, Subject
from traffic.plot._terms import terms

MOST_CITIES = 200_000
_TITLE = "Where should the {arena} go?"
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


def text_of(analysis: Result, title: str | None, unit: str | None) -> str:
    style = (_TEMPLATE / "page.css").read_text("utf-8")
    script = "\n".join((_TEMPLATE / name).read_text("utf-8") for name in _SCRIPTS)
    data = json.dumps(_data(analysis, unit), separators=(",", ":"))
    heading = html.escape(printable(title or _TITLE.format(**terms(unit))))
    blanks = {
        "TITLE": heading.encode("ascii", "xmlcharrefreplace").decode(),
        "STYLE": style,
        "STYLE_HASH": _hash(style),
        "SCRIPT": script,
        "SCRIPT_HASH": _hash(script),
        "DATA": data.replace("<", "\\u003c"),  # so that no name can end the element
    }
    blanks |= terms(unit)
    template = (_TEMPLATE / "page.html").read_text("utf-8")
    return re.sub("@([A-Za-z_]+)@", lambda found: blanks[found[1]], template)


def _hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


def _data(analysis: Result, unit: str | None) -> dict[str, object]:
    """tree.js says what each field holds. The cities are in a preorder from the best one."""
    subject = Subject(analysis, analysis.best_cities[0])
    # A light branch may have the largest peak, so Peaks keep every city.
    kept = Kept(subject, MOST_CITIES if subject.has_fans else subject.count)
    data, paths = subject.data, subject.paths
    weights, number_of, cities = subject.scale, kept.number_of, subject.tree.cities_at(kept.places)
    ranked = [city for city, _ in choice.ranked(paths, lambda counts: counts)]
    steps = last_steps(data, cities) if data.path_separator else None
    ids, shared = list(map(printable, data.labels.take(cities))), None
    if data.path_separator:
        ids, shared = _without_shared_starts(ids, kept.parents.tolist())
    return {
        "ids": ids,
        "shared": shared,
        "peaks": _peaks(subject),
        "terms": terms(unit),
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


def _without_shared_starts(paths: list[str], parents: list[int]) -> tuple[list[str], list[int]]:
    """What each path adds to its neighbour's, and how much they share as JavaScript counts."""
    ends, shared = paths[:1], [0]
    for path, parent in zip(paths[1:], parents[1:], strict=True):
        start, longer = sorted([path, paths[parent]], key=len)
        start = start if longer.startswith(start) else ""
        ends.append(path[len(start) :])
        shared.append(len(start.encode("utf-16-le")) // 2)
    return ends, shared


def _peaks(subject: Subject) -> dict[str, object] | None:
    if subject.sides is None or not isinstance(subject.result, Peaks):
        return None
    used, numbers = np.unique(subject.sides[:, 1::2].ravel(), return_inverse=True)
    return {
        "loads": " ".join(map(str, subject.sides[:, ::2].ravel().tolist())),
        "scenarios": numbers.tolist(),
        "names": list(map(printable, record_of(subject.result).named(used))),
    }
