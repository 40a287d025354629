"""A table's cells as paths: one column to be cut, or a column for each level."""

from collections.abc import Sequence

from traffic._input.arrow import packed, text_buffers
from traffic._network.join.steps import BEFORE_LEVELS, BETWEEN_LEVELS, Paths
from traffic._tables.cells import as_text, pa, pc
from traffic._tables.sheet import Sheet


def paths(sheet: Sheet, titles: Sequence[str]) -> Paths:
    columns = [as_text(sheet.columns[title]) for title in titles]
    if len(columns) == 1:
        return Paths(*text_buffers(columns[0]), has_levels=False, is_arrow=True)
    # pa.array would import pandas.
    buffers = map(pa.py_buffer, packed([BEFORE_LEVELS, BETWEEN_LEVELS]))
    blank, between = pa.Array.from_buffers(pa.large_binary(), 2, [None, *buffers])
    levels = [cells.cast(pa.large_binary()) for cells in columns]
    joined = pc.binary_join_element_wise(blank, *levels, between)
    return Paths(*text_buffers(joined), has_levels=True, is_arrow=True, titles=titles)
