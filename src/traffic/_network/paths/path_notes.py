"""Signs that paths did not give the tree that was meant.

The names of files are what they are, so cut paths get fewer notes than levels, which people type.
"""

from collections.abc import Iterable

import numpy as np

from traffic._base.arrays import Array, first_true
from traffic._base.errors import counted, note, quoted
from traffic._base.spelling import MISSING, as_option
from traffic._network.join import near_matches, notes
from traffic._network.join.columns import Column
from traffic._network.model.labels import Labels
from traffic._network.paths.parent_table import ParentTable
from traffic._network.paths.steps import Paths, encoded

_USUAL_SEPARATORS = ("/", "\\", ";", "|", ">", "::", ":", ".")  # the likeliest first
_IN_NAMES = (":", ".")  # these count only if no path has the separator
_SAMPLE = 1000  # rows


def about_steps(table: ParentTable) -> None:
    sure = np.zeros(table.count, bool)
    if table.paths.has_levels:
        cities = np.arange(1, table.count)
        steps = table.last_steps(cities)
        if not table.paths.is_indented:
            _note_missing(table, cities[notes.marks_among(steps, MISSING)])
    else:
        _note_other_separator(table)
        cities = np.flatnonzero(~table.is_leaf)[1:]
        steps = table.last_steps(cities)
        sure[table.owners] = True
    _note_twins(table, cities, steps, sure)


def _note_other_separator(table: ParentTable) -> None:
    separator = table.separator
    if table.parents.any() and _other_separator(table.paths.cells(0, _SAMPLE), separator) is None:
        return
    if (found := _other_separator(table.paths.cells(), separator)) is None:
        return
    other, counts, paths = found
    cut = f"no path has {quoted(separator)} in it, so each is one step"
    if counts[separator]:
        cut = f"{quoted(separator)} is in only {counted(counts[separator], 'path')}"
    fault = (
        f"{cut}, but {counts[other]:,} of {paths:,} have {quoted(other)}. To cut them there, pass "
        f"{as_option('--path-separator', other)} (in Python, path_separator= or separator=)"
    )
    note(table.rows.origin.blame(fault))


def _other_separator(
    rows: Iterable[bytes], separator: str
) -> tuple[str, dict[str, int], int] | None:
    """The mark that most paths have, how many have each mark, and how many there are."""
    cells = list(filter(None, rows))
    data = b"".join(cells)

    def holding(mark: str) -> int:
        sign = encoded(mark)
        return sum(sign in cell for cell in cells) if sign in data else 0

    counts = {separator: holding(separator)}
    marks = [mark for mark in _USUAL_SEPARATORS if not (counts[separator] and mark in _IN_NAMES)]
    counts |= {mark: holding(mark) for mark in marks}
    other = max(marks, key=counts.__getitem__)
    is_likelier = 2 * counts[other] > len(cells) and counts[other] >= 2 * counts[separator]
    return (other, counts, len(cells)) if is_likelier else None


def _note_missing(table: ParentTable, cities: Array) -> None:
    """NA at the end of a path may be R's blank. Above other levels it is likelier a continent."""
    if table.has_made_root:
        cities = cities[table.parents[cities - 1] > 0]
    if not len(cities):
        return
    at_the_end = np.zeros(table.count, np.int64)  # how many of a city's last steps are so
    at_the_end[cities] = 1
    table.tree.only(at_the_end[table.tree.children] > 0).add_down(at_the_end)
    by_row = at_the_end[table.owners]
    if (row := first_true(by_row > 0)) is None:
        return
    filled = [(level, step) for level, step in enumerate(table.paths.levels(row)) if step]
    level, step = filled[-by_row[row] :][0]
    note(
        f"{place_of_level(table.paths, table.rows, row, level)} is {quoted(step)}, which is read "
        f"as a name ({counted(int(by_row.sum()), 'such cell')}). "
        "If it means no level, leave it blank"
    )


def place_of_level(paths: Paths, rows: Column, row: int, level: int) -> str:
    if paths.titles:
        return rows._replace(name=paths.titles[level]).where(row)
    return f"{rows.where(row)}[{level}]"


def _note_twins(table: ParentTable, cities: Array, steps: Labels, sure: Array) -> None:
    """Children of one parent whose last `steps` nearly match, unless both are `sure`."""
    parents = table.parents[cities - 1]

    def as_compared(entry: int, step: object) -> str:
        # Only the zeros that start a whole label are padding, and /a is not a.
        is_first_step = table.has_made_root and parents[entry] == 0
        return str(table.labels[cities[entry]]) if is_first_step else f"/{step}"

    found = near_matches.within_groups(steps, parents, as_compared)
    pairs = cities[np.array(found, int).reshape(-1, 2)]
    twins = pairs[~sure[pairs].all(axis=1)]
    if len(twins):
        city, match = twins[0]
        note(
            f"{table.gives(table.first_rows()[city], city)}, which nearly matches "
            f"{quoted(table.labels[match], reveal=True)} "
            f"({counted(len(twins), 'such name')}). If they are one, spell them alike"
        )
