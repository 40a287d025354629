"""Headings: rows with the path of a group, as `du` and SQL's ROLLUP write their subtotals."""

import numpy as np

from traffic._base.arrays import first_true
from traffic._building.join.subtotal_signs import may_be_subtotals
from traffic._building.paths.total_sums import Sums
from traffic._model.weights import Rows

_FITS_FOR_A_MISFIT = 9


def refuse_if_subtotals(sums: Sums, fans: Rows) -> None:
    """For a user who has not said whether a heading includes the rows below it."""
    table = sums.table
    rows = np.flatnonzero(~table.is_leaf[table.owners] & (sums.weights != 0))
    if not len(rows) or table.count == 1:
        return
    cities, weights = table.owners[rows], sums.weights[rows]
    own, below = sums.own[cities], sums.below[cities]
    terms = sums.terms[cities] - sums.own_rows[cities]
    # A group may have several rows: parts of its subtotal, or its subtotal and its own fans.
    is_sum = sums.rounding.explains(np.stack([own, weights, 2 * weights - own]), below, terms)
    is_sum = is_sum.any(axis=0) & (below != 0)
    is_exact, too_light = is_sum & (terms > 1), np.count_nonzero(~is_sum & (own < below))
    if is_exact.sum() > too_light or _is_like_du(sums, fans):
        row = rows[is_exact.argmax()]
        raise table.rows.origin.error(may_be_subtotals(table.gives(row, table.owners[row])))


def _is_like_du(sums: Sums, fans: Rows) -> bool:
    """Every group has a heading, and hardly any is lighter than one of its children."""
    table = sums.table
    if table.is_leaf[table.owners[-1]] and sums.weights.min() == sums.weights.max():
        return False  # the weights only count the rows
    lacks_a_row = ~table.is_leaf & ~fans.has_weight(table.owners, table.count)
    if table.rows.skipped is not None:
        lacks_a_row[table.owners[table.rows.skipped]] = False
    is_above_all = sums.terms == sums.terms[0]  # as / and /usr are, in a listing of /usr/share
    if (lacks_a_row & ~is_above_all).any() and not table.paths.is_listing:
        return False
    is_heading = ~table.is_leaf & (sums.own != 0)
    is_light = is_heading[table.parents] & (sums.whole[1:] > sums.own[table.parents])
    too_light = len(np.unique(table.parents[is_light]))
    return bool(is_heading.sum() - too_light > _FITS_FOR_A_MISFIT * too_light)


def refuse_several(sums: Sums) -> None:
    """Rows of one path add up. But in a ROLLUP over real blanks, one is the others' total."""
    table, cities = sums.table, sums.table.owners
    rows = np.flatnonzero((~table.is_leaf & (sums.own_rows > 1))[cities] & sums.is_kept)
    if table.rows.skipped is not None:
        is_counted = ~table.rows.skipped[rows]
        rows = rows[is_counted & (np.bincount(cities[rows], is_counted)[cities[rows]] > 1)]
    if (entry := first_true(sums.weights[rows] >= sums.below[cities[rows]])) is not None:
        raise table.rows.origin.error(
            f"{table.gives(rows[entry], cities[rows[entry]])}, which has several rows, and this "
            "one may be the total of the others. Give a name to each level that is really blank, "
            "or if the rows add up, pass --no-total-rows (in Python, total_rows=[])"
        )
