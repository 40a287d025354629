"""Which encoding a file is in, and its text as UTF-8."""

from __future__ import annotations

import codecs
import itertools
from collections.abc import Iterator

from traffic._base.errors import FormatError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_UNMARKED: dict[tuple[int, ...], str] = {  # by which of the first four bytes are not NUL
    (1, 0, 0, 0): "utf-32-le",
    (0, 0, 0, 1): "utf-32-be",
    (1, 0, 1, 0): "utf-16-le",
    (0, 1, 0, 1): "utf-16-be",
}
# Unicode's spaces, and the lone byte that is a non-breaking space in Windows-1252.
_WIDE_SPACES = [*"\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000\udca0"]
_WIDE_SPACES += map(chr, range(0x2000, 0x200B))


def announced_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the pattern of NUL bytes, gives away."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    return _UNMARKED.get(tuple(min(byte, 1) for byte in head[:4]))


def plain_text(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """The same text as UTF-8 with no mark, and every space an ASCII one."""
    head = next(chunks, b"")
    encoding = announced_encoding(head) or "utf-8"
    narrow = encoding.startswith("utf-8")
    decoder = codecs.getincrementaldecoder(encoding)("surrogateescape" if narrow else "strict")
    try:
        for chunk in itertools.chain([head], chunks):
            if narrow and chunk.isascii() and not decoder.getstate()[0]:
                yield chunk
            else:
                yield _respaced(decoder.decode(chunk))
        yield _respaced(decoder.decode(b"", final=True))
    except UnicodeError:
        raise FormatError(f"{name}: the file starts as {encoding}, but is damaged") from None


def _respaced(text: str) -> bytes:
    for space in _WIDE_SPACES:
        text = text.replace(space, " ")
    return text.encode("utf-8", "surrogateescape")
