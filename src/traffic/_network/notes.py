"""Signs that a join did not give the network that was meant. Each kind gets one note."""

import re
import unicodedata
from collections.abc import Callable

import numpy as np

from traffic._arrays import Array, Ints
from traffic._core import Forest
from traffic._errors import counted, printable, quoted
from traffic._foreign import first_bytes, text_buffers
from traffic._network.columns import Column, Numbering
from traffic._network.data import NetworkData
from traffic._network.labels import IntLabels, Labels, TextLabels
from traffic._origin import EACH_PIECE, Hints
from traffic._spelling import LONGEST_MISSING, MISSING, fold, without_empty_decimals

_NEGATIVE = r"-[1-9][0-9]*(\.0)?"
_TOTAL = r"(grand |sub-? ?)?(totals?|totale|totaal|sum|summe|somme|suma|gesamt):?"
_COMMENT = r"#\s.*"
_SUMMARY_ROW = re.compile(f"{_TOTAL}|{_COMMENT}", re.IGNORECASE)
_INVISIBLE = re.compile("[\u200b\ufeff]")


def about_roads(data: NetworkData, numbered: Numbering, hints: Hints) -> None:
    """Look at a join of two columns of ends, and perhaps one of ids."""
    labels, ends = data.labels, 2 * len(numbered.columns[0].labels)
    has_fans_row = np.zeros(len(labels), bool)
    has_fans_row[numbered.cities[ends:]] = True
    has_road = numbered.firsts < ends
    _note_null_ends(numbered, has_fans_row, hints)
    if len(labels) == len(data.sources) + 1 and has_road[-1]:
        return  # the count of one tree

    lone = np.flatnonzero(~has_road)
    if len(lone) and ends:
        hints.piece = f"{numbered.says(lone[0])}, which is on no road"
    if isinstance(labels, IntLabels):
        return
    _note_summary_rows(labels, lone, numbered.says, hints)
    if pairs := _alike_but_apart(data, sure=has_fans_row & has_road):
        city, match = pairs[0]
        _note_near_match(numbered.says(city), labels[match], len(pairs), hints)


def about_roots(data: NetworkData, ids: Column, strangers: Column, hints: Hints) -> None:
    """Look at a parent table with several roots. `strangers` are the parents that are no id."""
    labels = data.labels
    _hint_at_missing_rows(data, ids, strangers, hints)
    if not isinstance(labels, IntLabels):
        degrees = np.bincount(np.append(data.sources, data.destinations), minlength=len(labels))
        _note_summary_rows(labels, np.flatnonzero(degrees == 0), ids.says, hints)
    all_numbers = isinstance(labels, IntLabels) and isinstance(strangers.labels, IntLabels)
    if all_numbers or not len(strangers.labels):
        return
    city_of = {_loosely(label): city for city, label in enumerate(labels)}
    matches = [city_of.get(_loosely(parent)) for parent in strangers.labels]
    found = [(entry, city) for entry, city in enumerate(matches) if city is not None]
    if found:
        entry, city = found[0]
        _note_near_match(strangers.says(entry), labels[city], len(found), hints)


def _hint_at_missing_rows(data: NetworkData, ids: Column, strangers: Column, hints: Hints) -> None:
    """A parent with no row of its own may be a city, unless it is a usual mark for a root."""
    names = strangers.labels
    if isinstance(names, IntLabels):
        entries = np.flatnonzero(names.values > 0)
    else:
        is_mark = np.zeros(len(names), bool)
        is_mark[_matching(names, f"{MISSING}|{_NEGATIVE}|0(\\.0)?")] = True
        entries = np.flatnonzero(~is_mark)
    if not len(entries):
        return
    hints.piece = f"{strangers.says(entries[0])}, which has no row of its own"
    way = "Network.from_edges"
    if ids.origin.unit:
        way = printable(f"--roads TABLE --ends {ids.name},{strangers.name}")
    hints.advice = [f"To make it a city, give it a row, or read the rows as roads with {way}"]
    roots = len(data.labels) - len(data.sources)
    if len(entries) < roots or len(set(names)) > 1:  # that would not give one tree
        hints.advice.append(EACH_PIECE)


def _note_null_ends(numbered: Numbering, has_fans_row: Array, hints: Hints) -> None:
    labels = numbered.labels
    suspects = sorted([*_matching(labels, MISSING), *_only_negative(labels)])
    nulls = [city for city in suspects if not has_fans_row[city]]
    if not nulls:
        return
    column, entry = numbered.first_place(nulls[0])
    count = counted(int(np.isin(numbered.cities, nulls).sum()), "such end")
    advice = "drop those roads"
    if column.origin.unit:
        advice += printable(f" with --skip {column.name}={column.labels[entry]}")
    hints.note_loop(
        f"{column.says(entry)}, which is read as a name ({count}). If it means no city, {advice}"
    )


def _alike_but_apart(data: NetworkData, sure: Array) -> list[tuple[int, int]]:
    """Pairs of cities whose names nearly match, unless roads join them or both are `sure`."""
    first_of: dict[str, int] = {}
    pairs = []
    for city, key in enumerate(map(_loosely, data.labels)):
        match = first_of.setdefault(key, city)
        if match != city and not (sure[city] and sure[match]):
            pairs.append((city, match))
    if not pairs:
        return []
    forest = Forest(len(data.labels), data.sources, data.destinations, 0)
    order, _, uplinks = forest.rooted()
    piece = np.empty(len(data.labels), np.int64)
    piece[np.asarray(order)] = np.cumsum(np.asarray(uplinks) < 0)
    return [(city, match) for city, match in pairs if piece[city] != piece[match]]


def _note_near_match(says: str, match: object, count: int, hints: Hints) -> None:
    hints.note_cut(
        f"{says}, which nearly matches the city {quoted(match, reveal=True)} but is not joined "
        f"to it ({counted(count, 'such name')}). If they are one, spell them alike"
    )


def _note_summary_rows(
    labels: Labels, lone: Ints, says: Callable[[int], str], hints: Hints
) -> None:
    named = zip(lone.tolist(), labels.take(lone), strict=True)
    found = [city for city, name in named if _SUMMARY_ROW.fullmatch(str(name))]
    if found:
        hints.note_cut(
            f"{says(found[0])}, which is on no road and may be no city "
            f"({counted(len(found), 'such row')}). If so, remove the row"
        )


def _loosely(label: object) -> str:
    """A label without its type, case, padding, leading zeros and empty decimals."""
    text = label.decode(errors="replace") if isinstance(label, bytes) else str(label)
    if not text.isascii():
        text = _INVISIBLE.sub("", unicodedata.normalize("NFKC", text))
    text = fold(text).lstrip("0")
    if ".0" in text:
        return without_empty_decimals("0" + text if text[0] == "." else text).lstrip("0")
    return text


def _only_negative(labels: Labels) -> list[int]:
    """The city with a negative id, if there is just one and it is not alone."""
    if isinstance(labels, IntLabels):
        found: list[int] = np.flatnonzero(labels.values < 0)[:2].tolist()
    else:
        found = _matching(labels, _NEGATIVE)
    return found if len(found) == 1 < len(labels) else []


def _matching(labels: Labels, pattern: str) -> list[int]:
    """The labels that are spelled so. The pattern must be short, or start with a minus."""
    if isinstance(labels, IntLabels):
        return []
    if isinstance(labels, TextLabels):
        import pyarrow.compute as pc

        lengths = np.diff(text_buffers(labels.values)[0])
        likely = (lengths <= LONGEST_MISSING) | (first_bytes(labels.values) == ord("-"))
        cities = np.flatnonzero(likely)
        matches = pc.match_substring_regex(labels.take(cities).values, f"^(?:{pattern})$")
        return [int(cities[entry]) for entry in pc.indices_nonzero(matches).to_pylist()]
    is_spelled_so = re.compile(pattern).fullmatch
    return [
        city
        for city, label in enumerate(labels)
        if (isinstance(label, str) and is_spelled_so(label))
        or (isinstance(label, (int, float)) and -(2**63) < label <= 0 and is_spelled_so(str(label)))
    ]
