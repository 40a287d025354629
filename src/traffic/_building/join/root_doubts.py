"""Signs that a parent table has more roots than were meant. Each is an error."""

import numpy as np

from traffic._base.errors import counted
from traffic._base.spelling import AS_WRITTEN, FAILED_LOOKUP, MISSING, as_missing
from traffic._building.join import near_matches
from traffic._building.join.columns import Column
from traffic._building.join.road_doubts import SUMMARY_ROW, nearly_matches
from traffic._building.join.spelled import marks_among, spelled_so
from traffic._model.data import NetworkData
from traffic._model.labels import IntLabels

_ROOT_MARK = rf"{MISSING}|(0|-1)(\.0)?"


def refuse_doubts(data: NetworkData, ids: Column, strangers: Column, skipped_roads: int) -> None:
    """`strangers` are the parents that are no id."""
    roots = len(data.labels) - len(data.sources) - skipped_roads
    if roots > 1:
        _refuse_summary_rows(data, ids)
        _refuse_near_matches(data, strangers)
        _refuse_unknown_parents(strangers, roots)


def _refuse_summary_rows(data: NetworkData, ids: Column) -> None:
    is_lone = np.ones(len(data.labels), bool) if ids.skipped is None else ~ids.skipped
    is_lone[data.sources] = is_lone[data.destinations] = False
    lone = np.flatnonzero(is_lone)
    if len(found := lone[spelled_so(data.labels.take(lone), SUMMARY_ROW)]):
        cure = f"If it is no city, remove the row, and if it is, {AS_WRITTEN}"
        raise ids.doubt(found[0], f"which is on no road. {cure}")


def _refuse_near_matches(data: NetworkData, strangers: Column) -> None:
    all_numbers = isinstance(data.labels, IntLabels) and isinstance(strangers.labels, IntLabels)
    if all_numbers or not len(strangers.labels):
        return
    if matches := near_matches.between(strangers.labels, data.labels):
        entry, city = matches[0]
        raise strangers.doubt(entry, nearly_matches(data.labels[city], len(matches)))


def _refuse_unknown_parents(strangers: Column, roots: int) -> None:
    """One outlet outside the table is usual. Two kinds of root suggest a typing error."""
    absent = _without_marks(strangers)
    names = list(absent.labels)
    if not names:
        return
    is_one_outlet = len(names) == roots and len(set(names)) == 1
    if is_one_outlet and not len(marks_among(absent.labels, FAILED_LOOKUP)):
        return
    # If every root has such a parent, the first is likely the true outlet.
    entry = next((at for at, name in enumerate(names) if len(names) < roots or name != names[0]), 0)
    raise absent.doubt(
        entry,
        f"which has no row, so it would start another tree ({counted(len(names), 'such parent')}). "
        f"Correct it, or if it marks a root, {as_missing(str(names[entry]))} or {AS_WRITTEN}",
    )


def _without_marks(strangers: Column) -> Column:
    if isinstance(strangers.labels, IntLabels):
        return strangers.without(np.isin(strangers.labels.values, (0, -1)))
    is_mark = np.zeros(len(strangers.labels), bool)
    is_mark[marks_among(strangers.labels, _ROOT_MARK)] = True
    return strangers.without(is_mark)
