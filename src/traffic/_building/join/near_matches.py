"""Names that are nearly the same."""

import re
import unicodedata
from collections.abc import Callable, Iterator

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._base.ids import without_empty_decimals
from traffic._base.spelling import fold
from traffic._input.arrow import packed, text_buffers
from traffic._kernels.text import names
from traffic._model.labels import Labels, TextLabels
from traffic._model.numbering import number_keys

_INVISIBLE = re.compile("[\u200b\ufeff]")
_STRAY_STOP = re.compile(r"(?<=[\w)]) ?[.,;:!?]+(?= |$)")  # as in "Bridge." and "St. Ives"
_FEW = 30  # names; for more, it pays to rule most of them out by their hashes


def within(labels: Labels) -> list[tuple[int, int]]:
    """Each city whose name is nearly that of an earlier one, with the first such one."""
    if len(labels) > _FEW:
        keyed = _keyed(labels, _repeated(_rough_keys(labels)))
    else:
        keyed = enumerate(map(loosely, labels))
    return _with_firsts(keyed)


def within_groups(
    labels: Labels, groups: Ints, as_compared: Callable[[int, object], str]
) -> list[tuple[int, int]]:
    """The same within each group. `as_compared` makes the name from an entry and its label."""
    entries = np.arange(len(labels))
    if len(labels) > _FEW:
        entries = _repeated(_rough_keys(labels) ^ groups)
    return _with_firsts(
        (entry, f"{groups[entry]} {loosely(as_compared(entry, label))}")
        for entry, label in zip(entries.tolist(), labels.take(entries), strict=True)
    )


def _repeated(keys: Ints) -> Array:
    numbers, firsts = number_keys(keys)
    if len(firsts) == len(keys):
        return np.empty(0, np.int64)
    return np.flatnonzero(np.bincount(numbers)[numbers] > 1)


def _with_firsts(keyed: Iterator[tuple[int, str]]) -> list[tuple[int, int]]:
    first_of: dict[str, int] = {}
    pairs = ((city, first_of.setdefault(key, city)) for city, key in keyed)
    return [(city, first) for city, first in pairs if city != first]


def between(strangers: Labels, labels: Labels) -> list[tuple[int, int]]:
    """Each stranger whose name is nearly that of a city, with the last such city."""
    entries, cities = np.arange(len(strangers)), np.arange(len(labels))
    if len(labels) > _FEW:
        strange_keys, keys = _rough_keys(strangers), _rough_keys(labels)
        cities = np.flatnonzero(np.isin(keys, np.unique(strange_keys)))
        entries = np.flatnonzero(np.isin(strange_keys, keys[cities]))
    city_of = {key: city for city, key in _keyed(labels, cities)}
    return [(entry, city_of[key]) for entry, key in _keyed(strangers, entries) if key in city_of]


def loosely(label: object) -> str:
    """A label without its type, case, padding, stray stops, leading zeros and empty decimals."""
    text = label.decode(errors="replace") if isinstance(label, bytes) else str(label)
    if not text.isascii():
        text = _INVISIBLE.sub("", unicodedata.normalize("NFKC", text))
    if text.isalnum() and text.isascii():  # a short way to the same
        return text.lower().lstrip("0")
    text = _STRAY_STOP.sub("", fold(text)).lstrip("0")
    if ".0" in text:
        text = "0" + text if text[0] == "." else text
        return without_empty_decimals(text, points_are_decimal=True).lstrip("0")
    return text


def _keyed(labels: Labels, entries: Array) -> Iterator[tuple[int, str]]:
    return zip(entries.tolist(), map(loosely, labels.take(entries)), strict=True)


def _rough_keys(labels: Labels) -> Ints:
    """Numbers that are equal wherever `loosely` gives the same, and in few other places."""
    if not isinstance(labels, TextLabels):
        return _rough_keys_of_objects(labels)
    offsets, data = text_buffers(labels.values)
    keys = np.asarray(names.rough_hashes(offsets, data))
    if data.max(initial=0) > 127:  # the kernel knows only ASCII
        others = np.flatnonzero(np.maximum.reduceat(data, offsets[:-1]) > 127)
        keys[others] = _rough_keys_of_objects(labels.take(others))
    return keys


def _rough_keys_of_objects(labels: Labels) -> Ints:
    texts = (each if type(each) is str and each.isascii() else loosely(each) for each in labels)
    encoded = [text.encode(errors="surrogatepass") for text in texts]
    return np.asarray(names.rough_hashes(*packed(encoded)))
