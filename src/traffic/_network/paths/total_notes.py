"""The notes about total rows. Each names a row, says what became of it, and how to settle it."""

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._base.errors import counted, note
from traffic._base.spelling import as_option
from traffic._network.join import spelled as notes
from traffic._network.join.subtotal_signs import WAY_OUT
from traffic._network.paths import total_names
from traffic._network.paths.parent_table import ParentTable
from traffic._network.paths.total_rows import Totals

_NEARLY = 0.9  # of its sisters' sum, which a total that is out of date still has
_SURELY_A_TOTAL = r"(?i:(grand|sub).*)"  # among the names of totals
_NAMED_ALREADY = -1  # in place of a row's group: the pattern of a dropped row matches it
_IN_PYTHON = "(in Python, total_rows=)"


def counted_twice(found: Totals) -> None:
    """For a user who has not said whether there are totals."""
    table, rows = found.table, {*found.dropped, *found.headings}
    way_out = f"pass --subtotals, and if they are none, pass --no-subtotals {WAY_OUT}"
    if not found.headings:
        patterns = _option(table, found.dropped | _suspects(found))
        way_out = (
            f"pass --subtotals or {patterns} and if they are none, pass "
            "--no-total-rows (in Python, subtotals= or total_rows=)"
        )
    note(
        f"{_gives(table, min(rows))}, whose weight is the sum of other rows "
        f"({counted(len(rows), 'such row')}). It is kept, so they count twice. "
        f"To drop the totals, {way_out}"
    )


def doubts(found: Totals) -> None:
    """For a user who has asked for subtotals."""
    table, dropped, ledger = found.table, found.dropped, found.ledger
    if unsure := dropped.keys() & found.doubted:
        sure = {row: group for row, group in dropped.items() if row not in unsure}
        note(
            f"{_gives(table, min(unsure))}, whose weight is the sum of other rows, though its name "
            f"does not say so ({counted(len(unsure), 'such row')}). It is dropped as a total. If "
            f"that is right, pass {_option(table, dropped)} and if not, pass "
            f"{_option(table, sure)} {_IN_PYTHON}"
        )
    _kept(table, suspects := _suspects(found), dropped)
    if not suspects and ledger.is_kept.all() and not ledger.terms[ledger.has_heading].any():
        fault = (
            "--subtotals changed nothing: no row was found to be a total, and none has rows below "
            "it. Every row is kept. Name any totals with --total-rows PATTERN, or else pass "
            f"--no-total-rows {_IN_PYTHON}"
        )
        note(table.rows.origin.blame(fault))


def _suspects(found: Totals) -> dict[int, int]:
    """The rows that are kept, but may be totals."""
    is_kept = found.ledger.is_kept
    names = found.table.names
    cities = np.flatnonzero(np.isin(names.cities, notes.spelled_so(names.labels, total_names.WORD)))
    named = _may_be_totals(found.table, found.ledger.weights * is_kept, cities)
    suspects = named | _namesakes(found) | found.doubted
    return {row: group for row, group in suspects.items() if is_kept[row]}


def _kept(table: ParentTable, suspects: dict[int, int], dropped: dict[int, int]) -> None:
    if not suspects:
        return
    to_drop, to_keep = _option(table, dropped | suspects), _option(table, dropped)
    note(
        f"{_gives(table, min(suspects))}, which may be the sum of other rows "
        f"({counted(len(suspects), 'such row')}). It is kept. To drop it, pass {to_drop} and to "
        f"keep it, {'rename it' if to_keep == to_drop else f'pass {to_keep}'} {_IN_PYTHON}"
    )


def by_name(table: ParentTable, weights: Ints | None) -> None:
    """Where there are no weights, or no sum fits, only a name can show a total."""
    leaves = np.flatnonzero(_may_be_named(table))
    named = leaves[notes.spelled_so(table.last_steps(leaves), notes.TOTAL)]
    _kept(table, _may_be_totals(table, weights, named), {})


def _may_be_named(table: ParentTable) -> Array:
    """By city. Inside a folder, any name is usual."""
    is_in_view = table.paths.has_levels or (table.parents == 0) & table.has_made_root
    return np.append(False, table.is_leaf[1:] & is_in_view)


def _may_be_totals(table: ParentTable, weights: Ints | None, named: Ints) -> dict[int, int]:
    """The rows of cities that are called Total. A firm may be called so, but not Grand Total."""
    found = named[_may_be_named(table)[named]] if len(named) else named
    if not len(found):
        return {}
    if weights is not None:
        found = found[_may_be_sums(table, weights, found)]
    is_named = np.isin(table.owners, found)
    if table.rows.skipped is not None:
        is_named &= ~table.rows.skipped
    return dict.fromkeys(np.flatnonzero(is_named).tolist(), 0)


def _may_be_sums(table: ParentTable, weights: Ints, cities: Ints) -> Array:
    sums = table.subtree_sums(weights).astype(float)
    sisters = sums[table.parents[cities - 1]] - sums[cities]
    # Each level of totals counts the sisters' rows once more.
    levels = table.depths.max() - table.depths[cities] + 1
    may_be: Array = (sums[cities] * levels >= _NEARLY * sisters) & (sums[cities] > 0)
    may_be[notes.spelled_so(table.last_steps(cities), _SURELY_A_TOTAL)] = True
    return may_be


def _namesakes(found: Totals) -> dict[int, int]:
    """Rows with a step that is called as a dropped row is, or as in "Ely Total" beside Ely."""
    table, names = found.table, found.table.names
    cities = table.owners[np.fromiter(found.dropped, np.int64)]
    is_alike = np.isin(names.cities, names.cities[cities[cities > 0]]) & ~found.ledger.is_a_part
    is_below = table.tree.add_down(is_alike.astype(np.int64))[table.owners] > 0
    suspects = dict.fromkeys(
        np.flatnonzero(is_below & found.ledger.is_kept).tolist(), _NAMED_ALREADY
    )
    worded = notes.spelled_so(names.labels, f"{notes.TOTAL} .*|.* {notes.TOTAL}")
    leaves = np.flatnonzero(np.isin(names.cities, worded) & table.is_leaf & ~found.ledger.is_a_part)
    leaves = leaves[found.ledger.sizes[leaves] > 0]
    if len(leaves):
        groups = np.flatnonzero(~table.is_leaf)
        group_of = dict(zip(table.names_of(groups), groups.tolist(), strict=True))
        for row, name in zip(
            table.opening_rows[leaves].tolist(), table.names_of(leaves), strict=True
        ):
            for group in {name.partition(" ")[2], name.rpartition(" ")[0]} & group_of.keys():
                suspects[row] = group_of[group]
    return suspects


def _option(table: ParentTable, rows: dict[int, int]) -> str:
    """What drops these rows, and no others that are unlike them."""
    rows = {row: group for row, group in rows.items() if group != _NAMED_ALREADY}
    cities = table.owners[np.fromiter(rows, np.int64)], np.fromiter(rows.values(), np.int64)
    patterns = total_names.patterns_for(*map(table.names_of, cities))
    return " ".join(as_option("--total-rows", each) for each in patterns) or "--no-total-rows"


def _gives(table: ParentTable, row: int) -> str:
    return table.gives(row, table.owners[row])
