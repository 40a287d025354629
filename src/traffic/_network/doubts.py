"""Signs that a join did not give the network that was meant. Each kind gets one note."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from traffic._core import Forest
from traffic._errors import counted, printable, quoted
from traffic._network.columns import Column
from traffic._network.labels import Labels, from_arrow
from traffic._network.parts import Parts
from traffic._types import Ints

_NO_CITY = ("NA", "NULL", "NaN", "None", "#N/A")
_SUMMARY = r"(?i)(grand |sub-? ?)?(totals?|totale|totaal|sum|summe|somme|suma|gesamt):?|#\s.*"


def about_roads(parts: Parts, columns: Sequence[Column], codes: Ints, firsts: Ints) -> None:
    """Look at a join of two columns of ends, and perhaps one of ids."""
    labels, origin, ends = parts.labels, parts.origin, 2 * len(columns[0].labels)

    def entry(place: int) -> tuple[Column, int]:
        index = 2 if place >= ends else 2 * place // ends
        return columns[index], place - index * ends // 2

    def says(city: int) -> str:
        return Column.says(*entry(int(firsts[city])))

    listed = np.zeros(len(labels), bool)
    listed[codes[ends:]] = True
    if nulls := [city for city in _null_names(labels) if not listed[city]]:
        count = counted(int(np.isin(codes, nulls).sum()), "such end")
        rule = printable(f"{entry(firsts[nulls[0]])[0].name}={labels[nulls[0]]}")
        origin.doubt(
            f"{says(nulls[0])}, which is read as a name ({count}). If it means no city, "
            f"drop those roads{f' with --skip {rule}' if origin.unit else ''}",
            "loop",
        )
    if len(labels) == len(parts.sources) + 1 and firsts[-1] < ends:
        return  # the count of one tree

    lone = np.flatnonzero(firsts >= ends)
    if len(lone) and ends:
        origin.lone_city = f"{says(lone[0])}, which is on no road"
    if labels.integers:
        return
    _summary_rows(parts, lone.tolist(), says)
    first_of: dict[str, int] = {}
    pairs = [
        (city, match)
        for city, key in enumerate(map(_loosely, labels))
        if (match := first_of.setdefault(key, city)) != city
    ]
    if pairs:
        # Two names are surely two cities if roads join them, or both have roads and a row of fans.
        forest = Forest(len(labels), parts.sources, parts.destinations, 0)
        piece = np.empty(len(labels), np.int64)
        piece[np.asarray(forest.preorder)] = np.cumsum(np.asarray(forest.rooted()[1]) < 0)
        sure = listed & (firsts < ends)
        pairs = [(a, b) for a, b in pairs if piece[a] != piece[b] and not (sure[a] and sure[b])]
    if pairs:
        _near_match(parts, says(pairs[0][0]), pairs[0][1], len(pairs))


def about_roots(parts: Parts, ids: Column, strangers: Column) -> None:
    """Look at a parent table with several roots. `strangers` are the parents that are no id."""
    if not parts.labels.integers:
        degrees = np.bincount(np.append(parts.sources, parts.destinations), None, len(ids.labels))
        _summary_rows(parts, np.flatnonzero(degrees == 0).tolist(), ids.says)
    if not len(strangers.labels) or (parts.labels.integers and strangers.labels.integers):
        return
    city_of = {_loosely(label): city for city, label in enumerate(parts.labels)}
    matches = [city_of.get(_loosely(parent)) for parent in strangers.labels]
    found = [(entry, city) for entry, city in enumerate(matches) if city is not None]
    if found:
        _near_match(parts, strangers.says(found[0][0]), found[0][1], len(found))


def _near_match(parts: Parts, says: str, city: int, count: int) -> None:
    parts.origin.doubt(
        f"{says}, which nearly matches the city {quoted(parts.labels[city], reveal=True)} but is "
        f"not joined to it ({counted(count, 'such name')}). If they are one, spell them alike",
        "cut",
    )


def _summary_rows(parts: Parts, lone: list[int], says: Callable[[int], str]) -> None:
    names = parts.labels.take(np.array(lone, np.int64))
    found = [c for c, name in zip(lone, names, strict=True) if re.fullmatch(_SUMMARY, str(name))]
    if found:
        parts.origin.doubt(
            f"{says(found[0])}, which is on no road and may be no city "
            f"({counted(len(found), 'such row')}). If so, remove the row",
            "cut",
        )


def _loosely(label: Any) -> str:
    """A label without its type, case, padding, leading zeros and empty decimals."""
    text = label.decode(errors="replace") if isinstance(label, bytes) else str(label)
    if not text.isascii():
        text = re.sub("[\u200b\ufeff]", "", unicodedata.normalize("NFKC", text))
    text = " ".join(text.casefold().split())
    return (re.sub(r"(?<=\d)\.0+$", "", text) if ".0" in text else text).lstrip("0")


def _null_names(labels: Labels) -> list[int]:
    if labels.integers:
        return []
    if labels.arrow:
        import pyarrow.compute as pc

        short = np.flatnonzero(from_arrow(pc.binary_length(labels.values)) <= 4)
        names = zip(short.tolist(), labels.take(short), strict=True)
        return [city for city, name in names if name in _NO_CITY]
    return [city for city, name in enumerate(labels) if type(name) is str and name in _NO_CITY]
