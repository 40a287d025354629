"""The notes about total rows."""

import numpy as np

from traffic._base.arrays import Ints
from traffic._base.errors import counted, note, quoted
from traffic._network.join import notes
from traffic._network.join.parent_table import ParentTable
from traffic._network.join.subtotal_signs import WAY_OUT
from traffic._network.model.weights import Rows

_NEARLY = 0.9  # of its sisters' sum, which a total that is out of date still has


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
        sums = table.subtree_sums(fans.by_row(len(table.owners)))
        sisters = sums[table.parents[found - 1]] - sums[found]
        found = found[(sums[found] >= _NEARLY * sisters) & (sums[found] > 0)]
    if len(found):
        note(
            f"{table.gives(table.first_rows()[found[0]], found[0])}, which may be the sum of other "
            f"rows ({counted(len(found), 'such city', 'such cities')}). If so, remove the row"
        )


def _says(table: ParentTable, row: int) -> str:
    return f"{table.rows.where(row)} is {quoted(table.labels[table.owners[row]])}"
