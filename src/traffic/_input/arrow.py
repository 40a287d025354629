"""The buffers of Arrow arrays as NumPy arrays, and back. Importing it loads no PyArrow."""

import sys
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from traffic._base.arrays import Array, Buffer, Ints
from traffic._kernels.text import cells as _cells
from traffic._kernels.text import names

if TYPE_CHECKING:
    import pyarrow as pa

_PIECE = 2**16  # bytes
_NUMPY_NAMES = {"halffloat": "float16", "float": "float32"}  # for Arrow's; the others are alike


def in_one_piece(values: "pa.Array | pa.ChunkedArray") -> "pa.Array":
    if not hasattr(values, "chunks"):
        return values
    return values.chunk(0) if values.num_chunks == 1 else values.combine_chunks()


def from_arrow(values: "pa.Array") -> Array:
    """An Arrow array of numbers, with any value where it has a null. It is not copied.

    PyArrow's own method would import pandas, and NumPy 2.0 warns if it is asked for by DLPack.
    """
    if not len(values):
        return np.empty(0, np.int64)
    dtype = np.dtype(_NUMPY_NAMES.get(str(values.type), str(values.type)))
    data = memoryview(values.buffers()[1]).toreadonly()
    return np.frombuffer(data, dtype, len(values), values.offset * dtype.itemsize)


def text_buffers(text: "pa.Array") -> tuple[Ints, Array]:
    """The offsets and bytes of a large_string array: cell `i` is from offset `i` to `i + 1`."""
    if not len(text):
        return np.zeros(1, np.int64), np.empty(0, np.uint8)
    _, offsets, data = text.buffers()
    starts = np.frombuffer(offsets, np.int64, len(text) + 1, 8 * text.offset)
    return starts, np.frombuffer(data or b"", np.uint8)[: starts[-1]]


def packed(cells: list[bytes]) -> tuple[Ints, Array]:
    """The same offsets and bytes, from a list."""
    offsets = np.zeros(len(cells) + 1, np.int64)
    np.cumsum(np.fromiter(map(len, cells), np.int64, len(cells)), out=offsets[1:])
    return offsets, np.frombuffer(b"".join(cells), np.uint8)


def taken(column: tuple[Buffer, Array | memoryview], rows: Array) -> tuple[Ints, Array]:
    """The offsets and bytes of the cells in these rows."""
    offsets, text = _cells.taken(*column, np.ascontiguousarray(rows, np.int64))
    return np.asarray(offsets), np.asarray(text)


def has_text(text: "pa.Array") -> Array:
    """Whether each cell of a large_string array is neither empty nor null."""
    offsets, _ = text_buffers(text)
    found: Array = offsets[1:] > offsets[:-1]
    if text.null_count:
        found &= is_valid(text)
    return found


def starts_with(text: "pa.Array", starts: Iterable[str]) -> Array:
    """Whether each cell starts with one of these, as far as their first two bytes show."""
    found = names.starts_with(*text_buffers(text), [start.encode() for start in starts])
    return np.frombuffer(found, bool)


def to_arrow(values: Array, is_there: Array | None = None) -> "pa.Array":
    """The other way round, for one who already holds an Arrow column."""
    arrow = sys.modules["pyarrow"]
    buffers = [None, arrow.py_buffer(np.ascontiguousarray(values))]
    if is_there is not None and not is_there.all():
        buffers[0] = arrow.py_buffer(np.packbits(is_there, bitorder="little"))
    return arrow.Array.from_buffers(arrow.from_numpy_dtype(values.dtype), len(values), buffers)


def text_column(offsets: Buffer, text: Array | memoryview) -> "pa.Array":
    """The inverse of `text_buffers`."""
    import pyarrow as pa

    buffers = pa.py_buffer(offsets), pa.py_buffer(text[: offsets[-1]])
    return pa.LargeStringArray.from_buffers(len(offsets) - 1, *buffers)


def concatenated(columns: "list[pa.Array]") -> "pa.Array":
    """Text with no nulls. Arrow's own function is slower, since its memory has no huge pages."""
    if len(columns) == 1:
        return columns[0]
    buffers = list(map(text_buffers, columns))
    offsets, row = np.zeros(sum(map(len, columns)) + 1, np.int64), 0
    for own, _ in buffers:
        np.add(own, offsets[row] - own[0], out=offsets[row : row + len(own)])
        row += len(own) - 1
    return text_column(offsets, np.concatenate([text[own[0] :] for own, text in buffers]))


def pieces(text: "pa.Array", overlap: int = 0) -> Iterator[bytes]:
    """The bytes of all cells, in pieces that stay in the cache."""
    offsets, data = text_buffers(text)
    for start in range(offsets[0], len(data), _PIECE):
        yield data[start : start + _PIECE + overlap].tobytes()


def is_valid(values: "pa.Array") -> Array:
    """Whether each is not null. PyArrow's own method would import pyarrow.compute."""
    if not values.null_count or values.null_count == len(values):
        return np.full(len(values), not values.null_count)
    bits = np.unpackbits(np.frombuffer(values.buffers()[0], np.uint8), bitorder="little")
    return bits[values.offset : values.offset + len(values)].view(bool)


def flags(mask: "pa.Array") -> Array:
    """An Arrow mask with no nulls, in NumPy."""
    return from_arrow(mask.cast("uint8")).astype(bool)


def matching(text: "pa.Array", pattern: str) -> Array:
    """Whether the pattern matches each whole cell."""
    import pyarrow.compute as pc

    return flags(pc.match_substring_regex(text, f"^(?:{pattern})$"))
