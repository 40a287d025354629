"""Headings: rows with the path of their own group, as SQL's ROLLUP writes its totals.

A heading is a subtotal, from which its children are subtracted. So only two kinds are dropped:

- In a ROLLUP over real blanks a city has up to three rows: its own fans, the total of the blank
  level below it, and its whole total. The totals go, and the fans stay.
- In a table of levels, rounding may leave a heading a little lighter than its children.
"""

import numpy as np

from traffic._base.arrays import Ints
from traffic._network.paths.total_sums import Ledger


def settle(ledger: Ledger, level: int) -> tuple[Ints, int]:
    """Drop those of this level. Gives all headings that are sums, and how many figures they add."""
    table = ledger.table
    is_rollup = table.paths.has_levels and ledger.own_terms[0] > 0  # it has a grand total
    may_be = ~table.is_leaf | (is_rollup & (ledger.own_terms > 1))
    may_be &= (table.depths == level) & ledger.has_heading
    rows = np.flatnonzero(may_be[table.owners] & ledger.is_kept)
    rows = rows[np.lexsort((np.abs(ledger.weights[rows]), table.owners[rows]))]
    ends = np.flatnonzero(np.diff(table.owners[rows], append=-1))
    heaviest, second, cities = rows[ends], rows[ends - 1], table.owners[rows[ends]]

    totals, has_several = ledger.weights[heaviest], ledger.own_terms[cities] > 1
    surplus = totals - (ledger.own[cities] - totals + ledger.below[cities])
    terms = ledger.terms[cities] + ledger.own_terms[cities] - 1
    fits, fits_closely = ledger.is_near(surplus, totals, terms)
    has_three = has_several & ~fits & table.paths.has_levels & (level + 2 <= table.depths.max())
    has_three &= ledger.is_near(surplus + ledger.weights[second], totals, np.ones_like(terms))[0]

    is_too_light = fits & (surplus < 0) & bool(table.paths.titles)
    is_dropped = (has_several & (fits | has_three) & ~ledger.is_a_part[cities]) | is_too_light
    if is_dropped.any():
        ledger.is_kept[heaviest[is_dropped]] = False
        ledger.is_kept[second[is_dropped & has_three]] = False
        ledger.has_own_fans[cities[is_dropped]] = True
        ledger.add_up()
    is_a_sum = (fits_closely | has_three) & ~table.is_leaf[cities]
    return heaviest[is_a_sum], int(terms[is_a_sum].sum())
