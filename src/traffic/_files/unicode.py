"""Bytes as text: UTF-8, or the encoding that the user gives. Nothing is detected."""

from __future__ import annotations

import codecs
import io
from collections.abc import Iterator

from traffic._base.errors import TrafficError, quoted

CURE = (
    "Give its --encoding (in Python, encoding=). Excel's plain CSV usually needs cp1252, "
    "and a file from PowerShell's > needs utf-16"
)
UNDECODED = "\ufffd".encode()  # what `plain_text` gives for bytes that are not in the encoding

_WIDE_SPACES = [*"\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000", *map(chr, range(0x2000, 0x200B))]


def check_encoding(encoding: str | None, name: str = "encoding") -> None:
    try:
        "".encode(encoding or "utf-8")
    except (LookupError, ValueError):
        raise TrafficError(f"{name} is {quoted(encoding)}, which is not a text encoding") from None


def encoding_of(file: object, given: str | None) -> str | None:
    """A file that is open as text has been decoded already."""
    return None if isinstance(file, io.TextIOBase) else given


def not_in(encoding: str | None) -> str:
    return f"the text is not valid {encoding or 'UTF-8'}. {CURE}"


def plain_text(chunks: Iterator[bytes], encoding: str | None = None) -> Iterator[bytes]:
    """The same text as UTF-8 with no byte-order mark, and every space an ASCII one."""
    decoder = codecs.getincrementaldecoder(encoding or "utf-8-sig")("replace")
    for index, chunk in enumerate(chunks):
        if index and not encoding and chunk.isascii() and not decoder.getstate()[0]:
            yield chunk
        else:
            yield _respaced(decoder.decode(chunk))
    yield _respaced(decoder.decode(b"", final=True))


def _respaced(text: str) -> bytes:
    for space in _WIDE_SPACES:
        text = text.replace(space, " ")
    return text.encode(errors="replace")
