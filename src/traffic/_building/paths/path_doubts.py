"""Signs that paths did not give the tree that was meant. Each is an error."""

import collections
import re
from collections.abc import Iterable

import numpy as np

from traffic._base.arrays import Array, first_true
from traffic._base.errors import counted, quoted
from traffic._base.spelling import AS_WRITTEN, NO_VALUE, as_missing, as_option
from traffic._building.join import near_matches
from traffic._building.join.columns import Column
from traffic._building.join.road_doubts import nearly_matches
from traffic._building.join.spelled import marks_among
from traffic._building.paths.parent_table import ParentTable
from traffic._building.paths.steps import Paths
from traffic._model.labels import Labels

_OTHER_SEPARATORS = (b"\\", b";", b"|", b">", b"::")  # the likeliest first
_IN_NAMES = (b":", b".")  # these count only if no path has a slash
_FILE = re.compile(rb".*\.([a-z0-9]*[a-z][a-z0-9]*|[A-Z0-9]{3})")
_SAMPLE = 1000  # rows
_AFTER_A_BLANK = 0xFE  # no text has this byte in UTF-8


def refuse_doubts(table: ParentTable) -> None:
    """The names in a listing of files are what they are. Any others may have been typed."""
    if table.paths.is_listing:
        return
    steps = table.last_steps(np.arange(1, table.count))
    if table.paths.has_levels and not table.paths.is_indented:
        _refuse_missing(table, 1 + marks_among(steps, NO_VALUE))
        _refuse_merged_levels(table)
    _refuse_near_matches(table, steps)


def refuse_other_separator(table: ParentTable) -> None:
    """For a user who has not said what separates the steps."""
    if table.parents.any() and _other_separator(table.paths.cells(0, _SAMPLE)) is None:
        return
    if (other := _other_separator(table.paths.cells())) is not None:
        row = next(row for row, cell in enumerate(table.paths.cells()) if other in cell)
        raise table.rows.error(
            row,
            f"has {quoted(other.decode())} in it, as most paths do, and few or none have '/'. Pass "
            f"{as_option('--path-separator', other.decode())} to cut them there, or else "
            "--path-separator / (in Python, path_separator= or separator=)",
        )


def _other_separator(rows: Iterable[bytes]) -> bytes | None:
    """The mark that most paths have, if it is far more common than the slash."""
    cells = list(filter(None, rows))
    data = b"".join(cells)

    def holding(mark: bytes) -> int:
        return sum(mark in cell for cell in cells) if mark in data else 0

    slashes = holding(b"/")
    counts = {mark: holding(mark) for mark in _OTHER_SEPARATORS + (() if slashes else _IN_NAMES)}
    other = max(counts, key=counts.__getitem__)
    if 2 * counts[other] <= len(cells) or counts[other] < 2 * slashes:
        return None
    return other if other != b"." or _are_dotted_names(cells) else None


def _are_dotted_names(cells: list[bytes]) -> bool:
    """Such as app.io and app.ui, and not a.txt and b.txt, nor St. Ives."""
    dotted = [cell for cell in set(cells) if b"." in cell[1:].replace(b". ", b"").rstrip(b".")]
    first_steps = collections.Counter(cell.partition(b".")[0] for cell in set(cells))
    files = [
        cell
        for cell in dotted
        if _FILE.fullmatch(cell) and first_steps[cell.partition(b".")[0]] == 1
    ]
    return 2 * len(files) < len(dotted)


def _refuse_missing(table: ParentTable, cities: Array) -> None:
    """NA at the end of a path may be R's blank. Above other levels it is likelier a continent."""
    if table.has_made_root:
        cities = cities[table.parents[cities - 1] > 0]
    rows = np.flatnonzero(np.isin(table.owners, cities)) if len(cities) else cities
    if len(rows):
        level, step = [pair for pair in enumerate(table.paths.levels(rows[0])) if pair[1]][-1]
        raise table.rows.origin.error(
            f"{place_of_level(table.paths, table.rows, rows[0], level)} is {quoted(step)} "
            f"({counted(len(rows), 'such row')}). If it means no level, {as_missing(step)}, "
            f"and if it is a name, {AS_WRITTEN}"
        )


def place_of_level(paths: Paths, rows: Column, row: int, level: int) -> str:
    if paths.titles:
        return rows._replace(name=paths.titles[level]).where(row)
    return f"{rows.where(row)}[{level}]"


def _refuse_merged_levels(table: ParentTable) -> None:
    """Without its blank level, US,,Washington is the state of US,Washington,Seattle."""
    ends = table.paths.ends_of_inner_blanks()
    if not len(ends):
        return
    # Make each blank a part of the next step. If that gives more cities, two were one.
    text = table.paths.text.copy()
    text[ends] = _AFTER_A_BLANK
    apart = ParentTable(table.paths._replace(text=text), table.separator, table.rows)
    if (row := first_true(apart.cities_so_far() != table.cities_so_far())) is not None:
        raise table.rows.origin.error(
            f"{table.gives(row, table.owners[row])}, but an earlier row has one of its names on "
            "another level, and a blank level makes the two one city. Fill in the blank, or if "
            f"they are one, {AS_WRITTEN}"
        )


def _refuse_near_matches(table: ParentTable, steps: Labels) -> None:
    """Children of one parent whose last `steps` nearly match."""

    def as_compared(entry: int, step: object) -> str:
        # Only the zeros that start a whole label are padding, and /a is not a.
        is_first_step = table.has_made_root and table.parents[entry] == 0
        return str(table.labels[entry + 1]) if is_first_step else f"/{step}"

    found = near_matches.within_groups(steps, table.parents, as_compared)
    twins = 1 + np.array(found, int).reshape(-1, 2)
    if len(twins) and not table.paths.has_levels:
        # `du src` lists each folder after what is in it, and those are names of files too.
        last_rows = np.full(table.count, -1)
        last_rows[table.owners] = np.arange(len(table.owners))
        own, parents = last_rows[twins], last_rows[table.parents[twins - 1]]
        twins = twins[~((own >= 0) & (own < parents)).all(axis=1)]
    if len(twins):
        city, match = twins[0]
        cause = nearly_matches(table.labels[match], len(twins))
        raise table.rows.origin.error(f"{table.gives(table.first_rows()[city], city)}, {cause}")
