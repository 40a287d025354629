"""Why a parent table has several roots, and whether that was meant."""

import re

import numpy as np

from traffic._base.arrays import Array, Ints, first_true
from traffic._base.errors import counted
from traffic._base.origin import Hints
from traffic._base.spelling import MISSING, NUMBER, as_option
from traffic._network.join import near_matches, notes
from traffic._network.join.columns import Column
from traffic._network.model.data import NetworkData
from traffic._network.model.labels import IntLabels

_SHOWN = 3  # roots
_ROOT_MARK = rf"{MISSING}|{notes.NEGATIVE}|0(\.0)?"


def described(
    data: NetworkData, ids: Column, strangers: Column, own_parents: Ints, no_parent: str
) -> str:
    """`strangers` are the parents that are no id. The rows `own_parents` name themselves."""
    roots = np.flatnonzero(_is_root(data))
    first = [_why_a_root(row, ids, strangers, own_parents, no_parent) for row in roots[:_SHOWN]]
    more = f" and {len(roots) - _SHOWN:,} more" if len(roots) > _SHOWN else ""
    return f"The roots are {', '.join(first)}{more}"


def _is_root(data: NetworkData) -> Array:
    is_root = np.ones(len(data.labels), bool)
    is_root[data.sources] = False
    return is_root


def note_slips(
    data: NetworkData, ids: Column, strangers: Column, has_fans: bool, hints: Hints
) -> None:
    """Note the roots that may not be meant."""
    roots = len(data.labels) - len(data.sources)
    is_lone = _is_root(data)
    is_lone[data.destinations] = False
    lone = np.flatnonzero(is_lone)
    notes.note_summary_rows(data.labels, lone, ids.says, hints)
    absent = _without_marks(strangers)  # parents that look like cities, but have no row
    if len(absent.labels) == roots and len(set(absent.labels)) == 1:
        hints.advice = _advice(ids, absent)

    unjoined = first_true(is_lone[absent.all_rows])  # an absent parent that left its child alone
    share = "" if unjoined is None else notes.lone_share(data.weights.counts, lone, has_fans)
    if matches := _near_matches(data, strangers):
        entry, city = matches[0]
        notes.note_near_match(strangers.says(entry), data.labels[city], len(matches), share, hints)
    elif share and unjoined is not None:
        child = ids.says(absent.all_rows[unjoined])
        notes.note_failed_join(share, absent.says(unjoined), child, hints)
    elif len(absent.labels) < roots:
        _note_unmarked_roots(data, absent, hints)


def _why_a_root(row: int, ids: Column, strangers: Column, own_parents: Ints, no_parent: str) -> str:
    if (entry := first_true(strangers.all_rows == row)) is not None:
        reason = f"its parent {strangers.shown(entry)} has no row"
    elif row in own_parents:
        reason = "it is its own parent"
    else:
        reason = f"its parent is {no_parent}"
    place = ids.origin.where(row) if ids.origin.unit else ids.where(row)
    return f"{ids.shown(row)} ({place}: {reason})"


def _without_marks(strangers: Column) -> Column:
    if isinstance(strangers.labels, IntLabels):
        return strangers.without(strangers.labels.values <= 0)
    is_mark = np.zeros(len(strangers.labels), bool)
    is_mark[notes.marks_among(strangers.labels, _ROOT_MARK)] = True
    return strangers.without(is_mark)


def _advice(ids: Column, absent: Column) -> str:
    """For a table in which all roots name the same parent."""
    way = "Network.from_edges"
    if ids.origin.unit:
        titles = (title.replace('"', '""') for title in (ids.name, absent.name))
        ends = ",".join(f'"{title}"' if re.search('[,"]', title) else title for title in titles)
        way = f"--roads TABLE {as_option('--ends', ends)}"
    return (
        f"To make {absent.shown(0)} a city, give it a row, or use {way} to read the rows as roads"
    )


def _near_matches(data: NetworkData, strangers: Column) -> list[tuple[int, int]]:
    """Each stranger whose name is nearly that of a city, with that city."""
    all_numbers = isinstance(data.labels, IntLabels) and isinstance(strangers.labels, IntLabels)
    if all_numbers or not len(strangers.labels):
        return []
    return near_matches.between(strangers.labels, data.labels)


def _note_unmarked_roots(data: NetworkData, absent: Column, hints: Hints) -> None:
    """Other roots are marked, so these may be slips. But numbers often leave a river's table."""
    if isinstance(data.labels, IntLabels):
        return
    names = data.labels.take(absent.all_rows)
    is_text = [isinstance(name, str) and not re.fullmatch(NUMBER, name) for name in names]
    if any(is_text):
        hints.note_split(
            f"{absent.says(is_text.index(True))}, which has no row, so it starts another tree "
            f"({counted(sum(is_text), 'such parent')}). If that is meant, leave it blank, "
            "and if not, correct it"
        )
