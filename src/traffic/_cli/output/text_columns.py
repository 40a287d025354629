"""Text that is made a column at a time, with no Python object for each row."""

import codecs
import io
import os
from collections.abc import Iterable
from typing import IO, TypeAlias

import numpy as np

from traffic._base.arrays import Array, Buffer, Floats
from traffic._input.arrow import packed, pieces, taken, text_buffers, to_arrow
from traffic._kernels.text import cells, floats
from traffic._model.labels import Labels, ObjectLabels, TextLabels

TextColumn: TypeAlias = tuple[Buffer, Array | memoryview]  # as `text_buffers` gives it
Part: TypeAlias = TextColumn | bytes
joined = cells.joined

_BATCH, _BATCH_BYTES = 2**14, 2**20  # so that memory stays flat, and the work stays in the cache


def of_numbers(values: Array) -> TextColumn:
    if values.dtype.kind == "f":
        return _of_floats(np.ascontiguousarray(values))
    return cells.of_integers(np.ascontiguousarray(values, np.int64))


def _of_floats(values: Floats) -> TextColumn:
    """As `repr` writes them, but without the GIL. Only a table has floats, so PyArrow is there."""
    if short := cells.of_short_decimals(values):
        return short
    from traffic._tables.cells import cast, pa

    return floats.as_repr(*text_buffers(cast(to_arrow(values), pa.large_string())))


def of_labels(labels: Labels) -> TextColumn:
    if isinstance(labels, TextLabels):
        return text_buffers(labels.values)
    return (
        of_texts(map(str, labels))
        if isinstance(labels, ObjectLabels)
        else of_numbers(labels.array())
    )


def of_texts(texts: Iterable[str]) -> TextColumn:
    return packed([text.encode() for text in texts])


def where(is_kept: Array, column: TextColumn) -> TextColumn:
    """The other cells are empty."""
    offsets = np.asarray(column[0])
    with_a_blank = np.append(offsets, offsets[-1]), column[1]
    return taken(with_a_blank, np.where(is_kept, np.arange(len(is_kept)), len(is_kept)))


def grouped(column: TextColumn, starts: Array) -> TextColumn:
    """The cells from each start to the next become one."""
    return np.asarray(column[0])[starts], column[1]


def batch_for(labels: Labels) -> int:
    """How many rows to make at a time."""
    if not isinstance(labels, TextLabels):
        return _BATCH
    mean = len(text_buffers(labels.values)[1]) // len(labels)
    return min(_BATCH, _BATCH_BYTES // (mean + 1) + 1)


def has_only(labels: TextLabels, allowed: bytes) -> bool:
    return not any(piece.translate(None, allowed) for piece in pieces(labels.values))


def write(column: TextColumn, out: IO[str]) -> None:
    """All its cells, which are in UTF-8."""
    text = column[1].data if isinstance(column[1], np.ndarray) else column[1]
    if isinstance(out, io.TextIOWrapper) and _takes_bytes(out):
        out.flush()
        while len(text):  # a stream with no buffer may take only a part
            text = text[out.buffer.write(text) :]
    else:
        out.write(str(text, "utf-8"))


def _takes_bytes(out: io.TextIOWrapper) -> bool:
    """Whether it would change nothing."""
    is_utf8 = codecs.lookup(out.encoding).name == "utf-8"
    return (
        is_utf8
        and os.linesep == "\n"
        and (isinstance(out.buffer, io.BufferedWriter) or _waits(out.buffer))
    )


def _waits(stream: object) -> bool:
    return isinstance(stream, io.FileIO) and os.get_blocking(stream.fileno())
