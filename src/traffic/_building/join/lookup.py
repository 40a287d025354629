"""The cities that a dict's keys or a table's titles name, in a network that is already joined."""

import numbers
import re

import numpy as np

from traffic._base import ids
from traffic._base.arrays import Ints, objects
from traffic._building.join import join
from traffic._building.join.columns import Column
from traffic._model.labels import IntLabels, Labels, ObjectLabels, RangeLabels
from traffic._model.numbering import first_repeat, number_keys

_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")


def cities_of(keys: Labels, labels: Labels) -> Ints:
    """Where each key stands among the labels, or -1. Failing all else, "36" and "36.0" find 36."""
    cities = positions(keys, labels)
    for respell in [_as_number] if _are_ints(labels) else [_as_text, _as_number]:
        if len(strangers := np.flatnonzero(cities < 0)):
            others = objects(list(map(respell, keys.take(strangers))))
            cities[strangers] = positions(ObjectLabels(others), labels)
    return cities


def first_twins(cities: Ints) -> tuple[int, int] | None:
    """The first two entries that name one city."""
    if np.bincount(cities).max(initial=0) <= 1:
        return None
    numbers, firsts = number_keys(cities)
    later = first_repeat(numbers) or 0
    return int(firsts[numbers[later]]), later


def positions(keys: Labels, labels: Labels) -> Ints:
    """Where each key stands among the labels, as it is spelled, or -1."""
    if _are_ints(keys) and _are_ints(labels) and np.array_equal(keys.array(), labels.array()):
        return np.arange(len(labels), dtype=np.int64)
    cities = join.number([Column("", labels), Column("", keys)]).by_column()[1]
    return np.where(cities < len(labels), cities, -1)


def _are_ints(labels: Labels) -> bool:
    return isinstance(labels, (IntLabels, RangeLabels))


def _as_text(key: object) -> object:
    if not isinstance(key, (str, numbers.Real)):
        return key
    return ids.spelled(str(key).strip(), points_are_decimal=True)


def _as_number(key: object) -> object:
    text = key if isinstance(key, str) and key.isdigit() else _as_text(key)
    return int(text) if isinstance(text, str) and _PLAIN_INTEGER.fullmatch(text) else key
