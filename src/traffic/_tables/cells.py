"""Small operations on Arrow columns.

A column holds text, int64 or floats. Text is trimmed and has no nulls, so its blank is "".
The blank of a number is null.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from traffic._base import lazy
from traffic._base.arrays import Array, Ints
from traffic._base.errors import missing_extra
from traffic._input.arrow import from_arrow, has_text, is_valid, matching, text_buffers, to_arrow
from traffic._kernels.text import digits, names

try:
    import pyarrow as pa
except ImportError as error:
    raise missing_extra("reading tables", "PyArrow", "tables", error) from error

if TYPE_CHECKING:
    import pyarrow.compute as pc
else:  # it takes as long to import as PyArrow does, and a plain table does without it
    pc = lazy.Module("pyarrow.compute")

__all__ = ["pa", "pc"]  # the rest of this package takes PyArrow from here


def is_text(cells: pa.Array) -> bool:
    return bool(pa.types.is_large_string(cells.type))


def cast(cells: pa.Array, kind: pa.DataType) -> pa.Array:
    """As `cells.cast(kind)`, which would import pyarrow.compute."""
    batch = pa.record_batch([cells], names=["cells"])
    reader = pa.RecordBatchReader.from_batches(batch.schema, [batch])
    return reader.cast(pa.schema([("cells", kind)])).read_next_batch()[0]


def as_text(cells: pa.Array) -> pa.Array:
    text = cells if is_text(cells) else cells.cast(pa.large_string())
    return text.fill_null("") if text.null_count else text


def trimmed(text: pa.Array) -> pa.Array:
    return pc.utf8_trim_whitespace(text) if names.has_padding(*text_buffers(text)) else text


def filled(cells: pa.Array) -> Array:
    return has_text(cells) if is_text(cells) else is_valid(cells)


def blanked(cells: pa.Array, mask: Array) -> pa.Array:
    """The cells, with a blank where the mask is true."""
    if not mask.any():
        return cells
    # Not a scalar, since making one would import pandas.
    blanks = (
        pc.utf8_slice_codeunits(cells, 0, 0) if is_text(cells) else pa.nulls(len(cells), cells.type)
    )
    return pc.if_else(to_arrow(mask.view(np.uint8)).cast(pa.bool_()), blanks, cells)


def numbers(cells: pa.Array) -> Array:
    """A column of numbers in NumPy, with 0 for a blank."""
    values = from_arrow(cells)
    return np.where(filled(cells), values, values.dtype.type(0)) if cells.null_count else values


def plain_integers(cells: pa.Array) -> Ints | None:
    """The column as ints, with 0 for a blank, if that needs no rule about spelling."""
    if not is_text(cells):
        return numbers(cells) if pa.types.is_integer(cells.type) else None
    return integers_in([cells])


def integers_in(text: list[pa.Array]) -> Ints | None:
    """The same for columns of text, one after another."""
    values = digits.plain_integers(list(map(text_buffers, text)))
    return None if values is None else np.asarray(values)


def short_decimals_in(text: list[pa.Array]) -> Array | None:
    """Or as floats, if all are like 17 or 0.25."""
    values = digits.short_decimals(list(map(text_buffers, text)))
    return None if values is None else np.asarray(values).view(np.float64)


def without(cells: pa.Array, pattern: str) -> pa.Array:
    """The cells, with a blank for each that the pattern matches. Lists of steps stay."""
    if pa.types.is_large_binary(cells.type):
        return cells
    return blanked(cells, matching(as_text(cells), pattern))
