"""Signs that a join did not give the network that was meant. Each kind gets one note."""

import re
from collections.abc import Callable

import numpy as np

from traffic._base import comments
from traffic._base.arrays import Array, Ints, first_true
from traffic._base.errors import counted, quoted
from traffic._base.origin import Hints
from traffic._base.spelling import LONGEST_MISSING, MISSING, as_option
from traffic._core import Forest
from traffic._input.arrow import first_bytes, matching, text_buffers
from traffic._network.join import near_matches
from traffic._network.join.columns import Numbering
from traffic._network.model.data import NetworkData
from traffic._network.model.labels import IntLabels, Labels, TextLabels

NEGATIVE = r"-[1-9][0-9]*(\.0)?"
TOTAL = r"(?i:(grand |sub-? ?)?(totals?|totale|totaal|sum|summe|somme|suma|gesamt):?)"
_SUMMARY_ROW = f"{TOTAL}|{comments.PLAIN}"


def about_roads(
    data: NetworkData, numbered: Numbering, listed: Ints, has_fans: bool, hints: Hints
) -> None:
    """Look at a join of two columns of ends, and perhaps one of ids, whose cities are `listed`."""
    labels, ends = data.labels, 2 * len(numbered.columns[0].labels)
    is_listed = np.zeros(len(labels), bool)
    is_listed[listed] = True
    has_road = numbered.firsts < ends
    _note_null_ends(numbered, is_listed, hints)
    if len(labels) == len(data.sources) + 1 and has_road[-1]:
        return  # the count of one tree

    lone, share = np.flatnonzero(~has_road), ""
    if len(lone) and ends:
        hints.lone_city = f"{numbered.says(lone[0])}, which is on no road"
        share = lone_share(data.weights.counts * is_listed, lone, has_fans)
    note_summary_rows(labels, lone, numbered.says, hints)
    if pairs := _alike_but_apart(data, sure=is_listed & has_road):
        city, match = pairs[0]
        note_near_match(numbered.says(city), labels[match], len(pairs), share, hints)
    elif share:
        heaviest = lone[data.weights.counts[lone].argmax()]
        unlisted = first_true(~is_listed) or 0
        note_failed_join(share, numbered.says(heaviest), numbered.says(unlisted), hints)


def lone_share(counts: Ints, lone: Ints, has_fans: bool) -> str:
    """Words for the share of the counts that is on no road, if it is more than half."""
    lost, total = int(counts[lone].sum()), int(counts.sum())
    if 2 * lost <= total:
        return ""
    percent = 1000 * lost // total / 10  # rounded down, so that 100% means all
    return f"{percent:g}% of the {'fans' if has_fans else 'listed cities'} are on no road"


def note_failed_join(share: str, one_side: str, other_side: str, hints: Hints) -> None:
    hints.note_split(
        f"{share}, so two columns may name the cities in different ways. "
        f"Compare {one_side}, with {other_side}"
    )


def _note_null_ends(numbered: Numbering, is_listed: Array, hints: Hints) -> None:
    labels = numbered.labels
    suspects = sorted([*marks_among(labels, MISSING).tolist(), *_only_negative(labels)])
    nulls = [city for city in suspects if not is_listed[city]]
    if not nulls:
        return
    column, entry = numbered.first_place(nulls[0])
    count = counted(int(np.isin(numbered.cities, nulls).sum()), "such end")
    advice = "drop those roads"
    if column.origin.unit:
        rule = as_option("--skip", f"{column.name}={column.labels[entry]}")
        advice = f"pass {rule} to {advice}"
    hints.note_loop(
        f"{column.says(entry)}, which is read as a name ({count}). If it means no city, {advice}"
    )


def _alike_but_apart(data: NetworkData, sure: Array) -> list[tuple[int, int]]:
    """Pairs of cities whose names nearly match, unless roads join them or both are `sure`."""
    if isinstance(data.labels, IntLabels):
        return []
    pairs = [(a, b) for a, b in near_matches.within(data.labels) if not (sure[a] and sure[b])]
    if not pairs:
        return []
    forest = Forest(len(data.labels), data.sources, data.destinations, 0)
    order, _, uplinks = forest.rooted()
    piece = np.empty(len(data.labels), np.int64)
    piece[np.asarray(order)] = np.cumsum(np.asarray(uplinks) < 0)
    return [(city, match) for city, match in pairs if piece[city] != piece[match]]


def note_near_match(says: str, match: object, count: int, share: str, hints: Hints) -> None:
    hints.note_split(
        f"{says}, which nearly matches the city {quoted(match, reveal=True)} but is not joined "
        f"to it ({counted(count, 'such name')}). If they are one, spell them alike"
        + (f". {share}" if share else "")
    )


def note_summary_rows(labels: Labels, lone: Ints, says: Callable[[int], str], hints: Hints) -> None:
    if isinstance(labels, IntLabels) or not len(lone):
        return
    found = lone[spelled_so(labels.take(lone), _SUMMARY_ROW)].tolist()
    if found:
        hints.note_split(
            f"{says(found[0])}, which is on no road and may be no city "
            f"({counted(len(found), 'such row')}). If so, remove the row"
        )


def _only_negative(labels: Labels) -> list[int]:
    """The city with a negative id, if there is just one and it is not alone."""
    if isinstance(labels, IntLabels):
        found: list[int] = np.flatnonzero(labels.values < 0)[:2].tolist()
    else:
        found = marks_among(labels, NEGATIVE)[:2].tolist()
    return found if len(found) == 1 < len(labels) else []


def marks_among(labels: Labels, pattern: str) -> Array:
    """`spelled_so`, but faster, for a pattern that is short or starts with a minus."""
    if isinstance(labels, IntLabels):
        return np.empty(0, np.int64)
    if not isinstance(labels, TextLabels):
        return spelled_so(labels, pattern)
    lengths = np.diff(text_buffers(labels.values)[0])
    likely = (lengths <= LONGEST_MISSING) | (first_bytes(labels.values) == ord("-"))
    cities = np.flatnonzero(likely)
    return cities.take(spelled_so(labels.take(cities), pattern))


def spelled_so(labels: Labels, pattern: str) -> Array:
    if isinstance(labels, TextLabels):
        return np.flatnonzero(matching(labels.values, pattern))
    is_spelled_so = re.compile(pattern).fullmatch
    found = [
        city
        for city, label in enumerate(labels)
        if (isinstance(label, str) and is_spelled_so(label))
        or (isinstance(label, (int, float)) and -(2**63) < label <= 0 and is_spelled_so(str(label)))
    ]
    return np.array(found, np.int64)
