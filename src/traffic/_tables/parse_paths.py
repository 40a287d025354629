"""A table's cells as paths: one column to be cut, or a column for each level."""

from collections.abc import Sequence

import numpy as np

from traffic._base.arrays import first_true
from traffic._base.errors import counted, note
from traffic._base.spelling import MISSING
from traffic._input.arrow import matching, packed, text_buffers
from traffic._network.join.paths import BETWEEN_LEVELS, Paths
from traffic._tables.cells import as_text, filled, pa, pc
from traffic._tables.sheet import Sheet


def paths(sheet: Sheet, titles: Sequence[str]) -> Paths:
    columns = [as_text(sheet.columns[title]) for title in titles]
    if len(columns) == 1:
        return Paths(*text_buffers(columns[0]), has_levels=False, is_arrow=True)
    _note_missing(sheet, titles)
    # The blank keeps a blank first level from passing for a leading separator.
    buffers = map(pa.py_buffer, packed([b" ", BETWEEN_LEVELS]))  # pa.array would import pandas
    blank, between = pa.Array.from_buffers(pa.large_binary(), 2, [None, *buffers])
    levels = [cells.cast(pa.large_binary()) for cells in columns]
    joined = pc.binary_join_element_wise(blank, *levels, between)
    return Paths(*text_buffers(joined), has_levels=True, is_arrow=True)


def _note_missing(sheet: Sheet, titles: Sequence[str]) -> None:
    """NA at the end of a path may be R's blank. Above other levels it is likelier a continent."""
    is_last = np.ones(len(sheet.origin.rows), bool)
    found = []
    for title in reversed(titles[1:]):
        cells = as_text(sheet.columns[title])
        is_missing = is_last & matching(cells, MISSING)
        if (row := first_true(is_missing)) is not None:
            found.append((row, title, int(is_missing.sum())))
        is_last &= is_missing | ~filled(cells)
        if not is_last.any():
            break
    if found:
        row, title, _ = min(found)
        count = counted(sum(cells for *_, cells in found), "such cell")
        note(
            f"{sheet.says(title, row)}, which is read as a name ({count}). "
            "If it means no level, leave it blank"
        )
