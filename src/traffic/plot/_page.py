"""An analysis as one HTML file, from the template, the style and the scripts in template/."""

import base64
import hashlib
import json
import re
from pathlib import Path

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._base.errors import printable
from traffic._network.analysis import Analysis, analyse
from traffic._network.folding.names import last_steps
from traffic._network.model import hierarchy
from traffic._network.model.forest import rooted
from traffic._network.network import data_of
from traffic.plot._skeleton import shown

MOST_CITIES = 200_000
_TEMPLATE = Path(__file__).with_name("template")
_SCRIPTS = (
    "figures.js",
    "tree.js",
    "folding.js",
    "layout.js",
    "drawing.js",
    "viewport.js",
    "page.js",
)


def text_of(analysis: Analysis) -> str:
    style = (_TEMPLATE / "page.css").read_text("utf-8")
    script = "\n".join((_TEMPLATE / name).read_text("utf-8") for name in _SCRIPTS)
    data = json.dumps(_data(analysis), separators=(",", ":"))
    blanks = {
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


def _data(analysis: Analysis) -> dict[str, object]:
    """tree.js says what each field holds. The cities are in a preorder from the best one."""
    data, best = data_of(analysis.network), analyse(analysis.network)
    weights, labels = data.weights, data.labels
    order, parents, uplinks = rooted(data, labels.position(best.arena))
    tree, fans = hierarchy.of_preorder(parents), weights.own_counts(order)
    below, sizes = tree.add_up(fans.copy()), tree.add_up(np.ones(len(order), np.int64))
    place_of = np.empty(len(order), np.int64)
    place_of[order] = np.arange(len(order))
    arena = place_of[labels.position(analysis.arena)]

    kept = _kept(below, sizes, arena)
    number_of = np.full(len(order), -1)
    number_of[kept] = np.arange(len(kept))
    cities, root = order[kept], data.root()
    names = list(map(printable, labels.take(cities)))
    first_shown = number_of[place_of[[place.city for place in shown(best)]]]
    return {
        "names": names,
        "steps": list(map(printable, last_steps(data, cities))) if data.path_separator else None,
        "back": (np.arange(len(kept)) - number_of[parents[kept]]).tolist(),
        "roads": uplinks[kept].tolist(),
        "fans": " ".join(map(str, fans[kept].tolist())),
        "leftOut": _left_out(parents, below, sizes, number_of),
        "places": weights.places,
        "bits": weights.bits,
        "isWhole": weights.whole,
        "arena": int(number_of[arena]),
        "root": -1 if root is None else int(number_of[place_of[root]]),
        "ties": len(best.best_cities),
        "shown": first_shown[first_shown >= 0].tolist(),
    }


def _kept(below: Ints, sizes: Ints, arena: int) -> Array:
    """The heaviest cities, and those on the way to the arena. Each one's parent is among them."""
    places = np.arange(len(below))
    if len(below) <= MOST_CITIES:
        return places
    is_kept = (places <= arena) & (arena < places + sizes)
    is_kept[np.argsort(-below, kind="stable")[:MOST_CITIES]] = True
    return np.flatnonzero(is_kept)


def _left_out(parents: Array, below: Ints, sizes: Ints, number_of: Ints) -> list[list[object]]:
    """For each city that has lost branches: its number, theirs, their cities and their fans."""
    tops = np.flatnonzero((number_of < 0) & (number_of[parents] >= 0))
    losers, which, branches = np.unique(parents[tops], return_inverse=True, return_counts=True)
    cities, fans = np.zeros((2, len(losers)), np.int64)
    np.add.at(cities, which, sizes[tops])
    np.add.at(fans, which, below[tops])
    columns = (
        number_of[losers].tolist(),
        branches.tolist(),
        cities.tolist(),
        map(str, fans.tolist()),
    )
    return list(map(list, zip(*columns, strict=True)))
