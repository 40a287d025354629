"""The notes about total rows."""

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._base.errors import counted, note, quoted
from traffic._network.join import notes
from traffic._network.join.subtotal_signs import WAY_OUT
from traffic._network.model.weights import Rows
from traffic._network.paths.parent_table import ParentTable

_NEARLY = 0.9  # of its sisters' sum, which a total that is out of date still has
_SURELY_A_TOTAL = r"(?i:(grand|sub).*)"  # among the names of totals


def counted_twice(table: ParentTable, totals: Ints) -> None:
    note(
        f"{_says(table, totals[0])}, whose weight is the sum of other rows "
        f"({counted(len(totals), 'such row')}), so the weights look like subtotals. Every row is "
        "counted. To drop the totals, pass --subtotals, and if they are none, pass --no-subtotals "
        f"{WAY_OUT}"
    )


def misfits(table: ParentTable, firsts: Ints) -> None:
    if len(firsts):
        note(
            f"{_says(table, firsts.min())}, whose group has no row that is its sum, though other "
            f"groups have ({counted(len(firsts), 'such group')}). All its rows are counted. If one "
            "is a total, correct it or remove it"
        )


def by_name(table: ParentTable, fans: Rows | None) -> None:
    """Where there are no weights, or the sum is not exact, only a name can show a total."""
    if table.paths.has_levels:
        leaves = np.flatnonzero(table.is_leaf)
        names = table.last_steps(leaves)
    else:
        leaves = 1 + np.flatnonzero(table.is_leaf[1:] & (table.parents == 0))
        names = table.labels.take(leaves)
    found = leaves[notes.spelled_so(names, notes.TOTAL)]
    if len(found) and fans:
        found = found[_may_be_sums(table, fans, found)]
    if len(found):
        note(
            f"{table.gives(table.first_rows()[found[0]], found[0])}, which may be the sum of other "
            f"rows ({counted(len(found), 'such city', 'such cities')}). If so, remove the row"
        )


def _may_be_sums(table: ParentTable, fans: Rows, cities: Ints) -> Array:
    """A firm may be called Total, but not Grand Total. So only the bare word needs the weight."""
    sums = table.subtree_sums(fans.by_row(len(table.owners)))
    sisters = sums[table.parents[cities - 1]] - sums[cities]
    # Each level of totals counts the sisters' rows once more.
    levels = table.depths.max() - table.depths[cities] + 1
    may_be: Array = (sums[cities] * levels >= _NEARLY * sisters) & (sums[cities] > 0)
    may_be[notes.spelled_so(table.last_steps(cities), _SURELY_A_TOTAL)] = True
    return may_be


def _says(table: ParentTable, row: int) -> str:
    return f"{table.rows.where(row)} is {quoted(table.labels[table.owners[row]])}"
