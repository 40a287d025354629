"""Signs that paths did not give the tree that was meant.

The names of files are what they are, so cut paths get fewer notes than levels, which people type.
"""

import re

import numpy as np

from traffic._base.arrays import Array
from traffic._base.errors import counted, note, quoted
from traffic._network.join import near_matches, notes
from traffic._network.join.columns import Column
from traffic._network.join.join import ParentTable


def about_cities(table: ParentTable, separator: str, has_levels: bool, rows: Column) -> None:
    is_leaf = np.ones(len(table.labels), bool)
    is_leaf[0] = is_leaf[table.parents] = False
    if has_levels:
        _note_twins(table, np.arange(1, len(is_leaf)), np.zeros(len(is_leaf), bool), rows)
        last_step = rf"(?s:.*{re.escape(separator)})?({notes.SUMMARY_ROW})"
        _note_totals(table, np.flatnonzero(is_leaf), last_step, rows)
    else:
        has_row = np.zeros(len(is_leaf), bool)
        has_row[table.owners] = True
        _note_twins(table, np.flatnonzero(~is_leaf)[1:], has_row, rows)
        at_the_top = 1 + np.flatnonzero(is_leaf[1:] & (table.parents == 0))
        _note_totals(table, at_the_top, notes.SUMMARY_ROW, rows)


def _note_twins(table: ParentTable, cities: Array, sure: Array, rows: Column) -> None:
    """Children of one parent whose names nearly match, unless both are `sure`."""
    pairs = cities[np.array(near_matches.within(table.labels.take(cities)), int).reshape(-1, 2)]
    parents = table.parents[pairs - 1]
    twins = pairs[(parents[:, 0] == parents[:, 1]) & ~sure[pairs].all(axis=1)]
    if len(twins):
        city, match = twins[0]
        note(
            f"{_gives(table, city, rows)}, which nearly matches "
            f"{quoted(table.labels[match], reveal=True)} "
            f"({counted(len(twins), 'such name')}). If they are one, spell them alike"
        )


def _note_totals(table: ParentTable, leaves: Array, pattern: str, rows: Column) -> None:
    if len(found := leaves[notes.spelled_so(table.labels.take(leaves), pattern)]):
        note(
            f"{_gives(table, found[0], rows)}, which may be the sum of other rows "
            f"({counted(len(found), 'such city', 'such cities')}). If so, remove the row"
        )


def _gives(table: ParentTable, city: int, rows: Column) -> str:
    row = int(table.first_rows()[city])
    return f"{rows.where(row)} gives the city {quoted(table.labels[city], reveal=True)}"
