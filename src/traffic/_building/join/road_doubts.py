"""Signs that a join of roads did not give the network that was meant. Each is an error."""

import numpy as np

from traffic._base import comments
from traffic._base.arrays import Array, Ints, first_true
from traffic._base.errors import counted, quoted
from traffic._base.spelling import AS_WRITTEN, NO_VALUE, as_option
from traffic._base.total_words import TOTAL
from traffic._building.join import near_matches
from traffic._building.join.columns import Column, Numbering
from traffic._building.join.spelled import marks_among, spelled_so
from traffic._core import Forest
from traffic._model.data import NetworkData
from traffic._model.labels import IntLabels, Labels

SUMMARY_ROW = f"{TOTAL}|{comments.PLAIN}"
_NEGATIVE = r"-[1-9][0-9]*(\.0)?"


def refuse_doubts(data: NetworkData, numbered: Numbering, listed: Ints, cut_off: Ints) -> None:
    """`numbered` has two columns of ends, and one of ids.

    The `listed` cities have a row among the ids, and those that are `cut_off` have a skipped road.
    """
    count = len(data.labels)
    has_row = np.zeros(count, bool)
    has_row[listed] = True
    has_road = numbered.firsts < 2 * len(numbered.columns[0].labels)
    _refuse_null_ends(numbered, has_row)
    if count == len(data.sources) + 1 and has_road[-1]:
        return  # the count of one tree
    lone = np.setdiff1d(np.flatnonzero(~has_road), cut_off)
    _refuse_summary_rows(numbered, lone)
    _refuse_near_matches(data, numbered, is_sure=has_row & has_road)
    if len(lone) and (rowless := first_true(has_road & ~has_row)) is not None:
        column, entry = numbered.first_place(lone[data.weights.counts[lone].argmax()])
        raise column.doubt(
            entry,
            f"which is on no road ({counted(len(lone), 'such city', 'such cities')}), while "
            f"{numbered.says(rowless)}, which is not listed. Use the same names in both places, "
            f"or if it is an island, {AS_WRITTEN}",
        )


def _refuse_null_ends(numbered: Numbering, has_row: Array) -> None:
    labels = numbered.labels
    suspects = sorted([*marks_among(labels, NO_VALUE).tolist(), *_only_negative(labels)])
    if nulls := [city for city in suspects if not has_row[city]]:
        column, entry = numbered.first_place(nulls[0])
        count = counted(int(np.isin(numbered.cities, nulls).sum()), "such end")
        advice = _how_to_drop("--skip", column, entry)
        raise column.doubt(
            entry, f"which may mean no city ({count}). If so, {advice}, and if not, {AS_WRITTEN}"
        )


def _only_negative(labels: Labels) -> list[int]:
    """The city with a negative id, if there is just one and it is not alone."""
    if isinstance(labels, IntLabels):
        found: list[int] = np.flatnonzero(labels.values < 0)[:2].tolist()
    else:
        found = marks_among(labels, _NEGATIVE)[:2].tolist()
    return found if len(found) == 1 < len(labels) else []


def _refuse_summary_rows(numbered: Numbering, lone: Ints) -> None:
    if len(found := lone[spelled_so(numbered.labels.take(lone), SUMMARY_ROW)]):
        column, entry = numbered.first_place(found[0])
        advice = _how_to_drop("--skip-fans", column, entry)
        raise column.doubt(
            entry, f"which is on no road. If it is no city, {advice}, and if it is, {AS_WRITTEN}"
        )


def _how_to_drop(option: str, column: Column, entry: int) -> str:
    if not column.origin.unit:
        return "leave it out"
    return f"pass {as_option(option, f'{column.name}={column.labels[entry]}')} to drop it"


def _refuse_near_matches(data: NetworkData, numbered: Numbering, is_sure: Array) -> None:
    """Two such names are two cities if roads join them, or if both have a road and a row."""
    if isinstance(data.labels, IntLabels):
        return
    pairs = [(a, b) for a, b in near_matches.within(data.labels) if not (is_sure[a] and is_sure[b])]
    if not pairs:
        return
    order, _, uplinks = Forest(len(data.labels), data.sources, data.destinations, 0).rooted()
    piece = np.empty(len(data.labels), np.int64)
    piece[np.asarray(order)] = np.cumsum(np.asarray(uplinks) < 0)
    if apart := [(city, match) for city, match in pairs if piece[city] != piece[match]]:
        column, entry = numbered.first_place(apart[0][0])
        raise column.doubt(entry, nearly_matches(data.labels[apart[0][1]], len(apart)))


def nearly_matches(city: object, count: int) -> str:
    return (
        f"which nearly matches the city {quoted(city, reveal=True)} "
        f"({counted(count, 'such name')}). Spell them alike, or if they are two cities, "
        f"{AS_WRITTEN}"
    )
