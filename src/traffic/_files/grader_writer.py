"""Columns written in the IOI grader format."""

import io
import os
from collections.abc import Callable
from typing import Any

from traffic._base.arrays import Buffer, Columns
from traffic._base.types import Target
from traffic._files import streams
from traffic._files.atomic import written_whole
from traffic._kernels.text import cells

_BATCH = 2**16  # rows formatted at a time


def write(columns: Columns, path_or_file: Target) -> None:
    """Write the fans, sources and destinations, gzipped if the path ends in .gz."""
    file: Any = path_or_file
    if streams.is_path(file):
        with written_whole(file) as stream:
            if os.fspath(file).endswith(".gz"):
                import gzip

                with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
                    _write(columns, packed.write)
            else:
                _write(columns, stream.write)
    elif not hasattr(file, "write"):
        raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
    elif isinstance(file, io.TextIOBase) or hasattr(file, "encoding"):
        _write(columns, lambda text: file.write(str(text, "ascii")))
    else:
        _write(columns, file.write)


def _write(columns: Columns, write: Callable[[bytes], int | None]) -> None:
    def put(text: bytes) -> None:
        while text:  # an unbuffered file may take only a part
            text = text[write(text) or len(text) :]

    fans, sources, destinations = columns
    put(b"%d\n" % len(fans))
    for start in range(0, len(fans), _BATCH):
        put(_lines(fans[start : start + _BATCH]))
    for start in range(0, len(sources), _BATCH):
        rows = slice(start, start + _BATCH)
        put(_lines(sources[rows], destinations[rows]))


def _lines(*columns: Buffer) -> bytes:
    first, *others = map(cells.of_integers, columns)
    rest = (part for column in others for part in (b" ", column))
    return bytes(cells.joined([first, *rest, b"\n"], len(columns[0]))[1])
