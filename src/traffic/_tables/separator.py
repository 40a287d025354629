"""Of several separators that cut a table into rows of one width, the one that gives a network."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from traffic._errors import FormatError, note, quoted
from traffic._network import join
from traffic._network.columns import Column
from traffic._network.labels import TextLabels
from traffic._spelling import MISSING
from traffic._tables import fans
from traffic._tables.body import Body
from traffic._tables.cells import filled, matching, pa
from traffic._tables.layout import NUMBER, Layout
from traffic._tables.sheet import Wanted

_SAMPLE = 1000  # rows
_NAMES = {"\t": "tab", " ": "space"}


class _Fit(NamedTuple):
    """How much the wanted columns look like what they are asked to be. Compared in this order."""

    weights_are_numbers: bool
    cities_meet: bool
    labels_are_numbers: bool


def best(layouts: list[Layout], parse: Callable[[Layout], Body], wanted: Wanted) -> Body:
    """The best reading. Of equals it is the first, with a note."""
    if len(layouts) == 1:
        return parse(layouts[0])
    fits: dict[Body, _Fit] = {}
    refusal = None
    for layout in layouts:
        try:
            body = parse(layout)
            fits[body] = _fit(body, wanted)
        except FormatError as error:
            refusal = error if layout is layouts[0] else refusal
    if refusal:  # a damaged table must not pass for a sound one of some other kind
        fits = {
            body: fit for body, fit in fits.items() if fit.weights_are_numbers and fit.cities_meet
        }
        if not fits:
            raise refusal
    chosen = max(fits, key=fits.__getitem__)
    equals = [body for body, fit in fits.items() if fit == fits[chosen]]
    if len(equals) > 1:
        taken, other = (_NAMES.get(body.separator, quoted(body.separator)) for body in equals[:2])
        note(
            f"{chosen.name}: the separator is taken to be {taken}, but {other} also fits and "
            "gives another network. To choose, pass --separator (in Python, separator=)"
        )
    return chosen


def _fit(body: Body, wanted: Wanted) -> _Fit:
    labels = [body.column(int(title) - 1) for title in wanted.labels]
    weights = [body.column(int(title) - 1) for title in wanted.weights]
    return _Fit(
        weights_are_numbers=all(fans.are_numbers(cells[:_SAMPLE]) for cells in weights),
        cities_meet=len(labels) == 1 or _cities_meet(labels[0], labels[1], wanted),
        labels_are_numbers=all(
            matching(cells[:_SAMPLE], f"{NUMBER}|{MISSING}|").all() for cells in labels
        ),
    )


def _cities_meet(first: pa.Array, second: pa.Array, wanted: Wanted) -> bool:
    """Whether at least half of the roads share a city with another, or of the parents are ids."""
    blank = ~(filled(first) & filled(second))
    ids = Column("", TextLabels(first))
    others = Column("", TextLabels(second)).without(blank)
    if wanted.options.parent is not None:
        own, parents = np.split(join.number([ids, others]).cities, [len(first)])
        return bool(2 * (parents <= own.max(initial=-1)).sum() >= max(len(parents), 1))
    numbered = join.number([ids.without(blank), others])
    sources, destinations = np.split(numbered.cities, 2)
    cities = len(numbered.labels)
    roads = len(np.unique(join.road_keys(sources, destinations, cities)))
    shared_ends = 2 * roads - cities
    return 2 * shared_ends >= max(roads, 1)
