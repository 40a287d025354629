"""A table's cells as paths: one column to be cut, a column for each level, or lists of steps."""

import itertools
from collections.abc import Iterable, Sequence

from traffic._base.arrays import Ints
from traffic._base.spelling import fold
from traffic._building.paths.steps import BEFORE_LEVELS, BETWEEN_LEVELS, Paths
from traffic._input.arrow import packed, text_buffers, text_column, to_arrow
from traffic._tables.cells import as_text, pa, pc
from traffic._tables.sheet import Sheet


def paths(sheet: Sheet) -> Paths:
    titles = sheet.labels
    first = sheet.columns[titles[0]]
    if pa.types.is_large_binary(first.type):  # each cell was a list of steps
        return _of_levels([first], ())
    columns = [as_text(sheet.columns[title]) for title in titles]
    if len(columns) == 1:
        return Paths(*text_buffers(columns[0]), has_levels=False, is_arrow=True)
    return _of_levels([cells.cast(pa.large_binary()) for cells in columns], titles)


def padded(sheet: Sheet) -> Paths | None:
    if sheet.padded is None:
        return None
    return Paths(*text_buffers(sheet.padded), has_levels=False, is_arrow=True)


def joined(steps: pa.Array, offsets: Ints) -> pa.Array:
    """A cell for each row, whose steps are from one offset to the next."""
    lists = pa.LargeListArray.from_arrays(to_arrow(offsets), as_text(steps).cast(pa.large_binary()))
    return pc.binary_join(lists, _scalar(BETWEEN_LEVELS))


def _of_levels(levels: list[pa.Array], titles: Sequence[str]) -> Paths:
    cells = pc.binary_join_element_wise(_scalar(BEFORE_LEVELS), *levels, _scalar(BETWEEN_LEVELS))
    return Paths(*text_buffers(cells), has_levels=True, is_arrow=True, titles=titles)


def _scalar(text: bytes) -> pa.Scalar:
    """pa.scalar would import pandas."""
    buffers = map(pa.py_buffer, packed([text]))
    return pa.Array.from_buffers(pa.large_binary(), 1, [None, *buffers])[0]


def with_filled_levels(sheet: Sheet, whole: Paths, filters: Iterable[str]) -> Sheet:
    """The `filters` that are levels, as if the file had every cell of the `whole` paths."""
    columns = dict(sheet.columns)
    for title, (level, level_title) in itertools.product(filters, enumerate(whole.titles)):
        cells, level_cells = as_text(sheet.columns[title]), as_text(sheet.columns[level_title])
        if fold(title) == fold(level_title) and cells.equals(level_cells):
            columns[title] = text_column(*whole.level(level))
    return sheet._replace(columns=columns)
