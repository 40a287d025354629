"""Bytes from paths and open files."""

from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterator

from traffic._base.errors import FormatError, printable
from traffic._base.limits import MAX_TABLE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeGuard

    from traffic._base.types import FilePath

CHUNK = 2**18
PARQUET = b"PAR1\x15"  # how such a file starts. Text may have the first four bytes.
_MAX_IDLE = 2**20  # bytes of gzip that may pass without giving a chunk
_SIGNATURES = {
    b"PK\x03\x04": "a zip archive or an .xlsx workbook; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an .xls workbook; save the sheet as CSV",
    b"\xfd7zXZ": "compressed with xz; unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it, or use gzip",
    **{b"BZh%d1AY" % n: "compressed with bzip2; unpack it, or use gzip" for n in range(1, 10)},
}


def name_of(file: object) -> str:
    """What errors call a path or an open file."""
    name = file if is_path(file) else getattr(file, "name", None)
    return printable(os.fsdecode(name)) if is_path(name) else "<input>"


def is_path(file: object) -> TypeGuard[FilePath]:
    return isinstance(file, (str, os.PathLike))


def chunks(file: object) -> Iterator[bytes]:
    """The file's bytes, gunzipped if need be. Only the last chunk is short. Text is UTF-8."""
    if is_path(file):
        with open(file, "rb") as opened:
            yield from chunks(opened)
        return
    if not hasattr(file, "read"):
        raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
    name = name_of(file)
    # A buffered read would go on waiting for a stalled pipe after Ctrl-C.
    stream = _filled(file.read1 if isinstance(file, io.BufferedReader) else file.read, name)
    head = next(stream, b"")
    if head.startswith(b"\x1f\x8b"):
        stream = _gunzipped(_Rejoined(head, stream), name)
        head = next(stream, b"")
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            raise FormatError(f"{name}: this file is {kind}")
    yield head
    yield from stream


def joined(chunks: Iterator[bytes], name: str, expected: int = 0) -> bytes:
    """A whole table in memory. It is faster if its size is as `expected`."""
    from traffic._kernels.text.rows import room_for

    whole = io.BytesIO(room_for(expected if expected <= MAX_TABLE else 0))
    for chunk in chunks:
        if whole.tell() + len(chunk) > MAX_TABLE:
            raise too_large(name)
        whole.write(chunk)
    whole.truncate()
    return whole.getvalue()


def too_large(name: str) -> FormatError:
    return FormatError(f"{name}: a table may hold {MAX_TABLE:,} bytes, once it is decompressed")


def _filled(read: Callable[[int], bytes | str | None], name: str) -> Iterator[bytes]:
    buffer = bytearray()
    while True:
        try:
            piece = read(CHUNK - len(buffer))
        except UnicodeError as error:
            raise FormatError(f"{name}: {error}. Open the file in binary mode.") from None
        if piece is None:
            raise FormatError(f"{name}: the stream is non-blocking, and has no data ready")
        if not buffer and type(piece) is bytes and len(piece) == CHUNK:
            yield piece
            continue
        buffer += piece.encode("utf-8", "surrogatepass") if isinstance(piece, str) else piece
        if buffer and (len(buffer) >= CHUNK or not piece):
            yield bytes(buffer)
            buffer.clear()
        if not piece:
            return


class _Rejoined(io.RawIOBase):
    """A stream whose first chunk was taken off. `idle` counts the bytes since it was reset."""

    def __init__(self, head: bytes, rest: Iterator[bytes]) -> None:
        self.chunk, self.rest, self.idle = io.BytesIO(head), rest, 0

    def read(self, size: int = -1) -> bytes:
        piece = self.chunk.read(size)
        if len(piece) < size:
            self.chunk = io.BytesIO(next(self.rest, b""))
            piece += self.chunk.read(size - len(piece))
        self.idle += len(piece)
        if self.idle > _MAX_IDLE:
            raise EOFError("it goes on without giving any data")
        return piece


def _gunzipped(stream: _Rejoined, name: str) -> Iterator[bytes]:
    import gzip
    import zlib

    try:
        with gzip.GzipFile(fileobj=stream) as unpacked:
            while chunk := unpacked.read(CHUNK):
                stream.idle = 0
                yield chunk
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise FormatError(f"{name}: the gzip data is damaged or cut short ({error})") from None
