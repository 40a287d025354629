"""The argument `paths` of `Network.from_paths`, as one column of bytes."""

import os

import numpy as np

from traffic._base.arrays import objects
from traffic._base.errors import quoted
from traffic._building.join.columns import Column
from traffic._building.paths.steps import BEFORE_LEVELS, BETWEEN_LEVELS, Paths, decoded, encoded
from traffic._input import arrow, foreign, validate
from traffic._model.labels import ObjectLabels

_LEVELS = (tuple, list, np.ndarray)


def as_paths(values: object, separator: str, missing: str | None = None) -> Paths:
    if missing:
        values = [
            validate.blanked(path, missing) if isinstance(path, _LEVELS) else path
            for path in validate.blanked(values, missing)
        ]
    if (text := foreign.arrow_text(foreign.decoded(values))) is not None:
        buffers = arrow.text_buffers(text.fill_null("") if text.null_count else text)
        return Paths(*buffers, has_levels=False, is_arrow=True)
    items = foreign.to_list(values)
    has_levels = any(issubclass(kind, _LEVELS) for kind in set(map(type, items)))
    if has_levels:
        cells = [_levels(item, row, separator) for row, item in enumerate(items)]
    else:
        cells = [_text(item, row) for row, item in enumerate(items)]
    return Paths(*arrow.packed(cells), has_levels, is_arrow=False)


def as_column(paths: Paths, separator: str, name: str) -> Column:
    """Each row as one label, so that a tuple and the text of the same path are equal."""
    cells = paths.cells()
    if paths.has_levels:
        joint = encoded(separator)
        cells = (joint.join(filter(None, cell.split(BETWEEN_LEVELS)[1:])) for cell in cells)
    return Column(name, ObjectLabels(objects(list(map(decoded, cells)))))


def _text(path: object, row: int) -> bytes:
    if isinstance(path, str):
        return encoded(path)
    if isinstance(path, os.PathLike):
        return encoded(os.fsdecode(path))
    if foreign.is_missing(path):
        return b""
    kind = type(path).__name__
    raise TypeError(f"paths[{row}] is {quoted(path)} ({kind}), not text or a tuple of levels")


def _levels(path: object, row: int, separator: str) -> bytes:
    if not isinstance(path, _LEVELS):
        cut = _text(path, row).replace(encoded(separator), BETWEEN_LEVELS)
        return cut if cut.startswith(BETWEEN_LEVELS) else BETWEEN_LEVELS.join([BEFORE_LEVELS, cut])
    return BETWEEN_LEVELS.join([BEFORE_LEVELS, *map(_level, path)])


def _level(level: object) -> bytes:
    if isinstance(level, str):
        return encoded(level).strip()
    if foreign.is_missing(level):
        return b""
    is_whole = isinstance(level, (float, np.floating)) and level.is_integer()
    return encoded(f"{level:.0f}" if is_whole else str(level))  # pandas makes 2020.0 of a year
