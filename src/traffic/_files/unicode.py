"""Which encoding a file is in, and its text as UTF-8."""

from __future__ import annotations

import codecs
import itertools
import re
from collections.abc import Iterator

from traffic._errors import FormatError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_UNMARKED = {
    rb"[^\0]\0\0\0": "utf-32-le",
    rb"\0\0\0[^\0]": "utf-32-be",
    rb"[^\0]\0[^\0]\0": "utf-16-le",
    rb"\0[^\0]\0[^\0]": "utf-16-be",
}
# Unicode's spaces, and the lone byte that is a non-breaking space in Windows-1252.
_WIDE_SPACE = "[\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\udca0]"
_UTF8_LETTER = rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}"
# In Windows-1252, an accented letter and the punctuation after it can pass for one UTF-8 letter.
# Next to these neighbours, that letter would be a stranger: phonetic, Arabic, N'Ko.
_PUNCTUATION = rb"[\x85\x91-\x94\x96\x97\x99\xa0\xab\xae\xbb]"
_ACCIDENT = rb"(?:[\xc9-\xcd\xd2-\xde](?<=[A-Z]{2}.)|\xdf(?<=[A-Za-z].))" + _PUNCTUATION
_LONG_ACCIDENT = rb"[\xe0-\xef](?<=[A-Za-z].)" + _PUNCTUATION + b"{2}"  # or CJK, in real UTF-8


def announced_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the pattern of NUL bytes, gives away."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    if b"\0" in head[:4]:
        for pattern, encoding in _UNMARKED.items():
            if re.match(pattern, head):
                return encoding
    return None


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
    return re.sub(_WIDE_SPACE, " ", text).encode("utf-8", "surrogateescape")


def as_utf8(data: bytes, name: str, encoding: str | None, whole: bool) -> tuple[bytes, bool]:
    """A table's text as UTF-8 with no mark, and whether it was taken to be Windows-1252.

    Unless the data is `whole`, it may stop in the middle of a character.
    """
    known = announced_encoding(data) or encoding
    if known is None and data.isascii():
        return data, False
    accidental = not known and re.fullmatch(rb"(?:[\0-\x7f]++|%b)*+" % _ACCIDENT, data)
    for attempt in [known] if known else ["cp1252"] if accidental else ["utf-8", "cp1252"]:
        try:
            text = codecs.getincrementaldecoder(attempt)().decode(data, whole)
            return text.lstrip("\ufeff").encode(), not known and attempt == "cp1252"
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if re.search(_UTF8_LETTER, re.sub(_ACCIDENT + b"|" + _LONG_ACCIDENT, b"", data)):
            break  # partly UTF-8: either reading would split a name in two
    if b"\0" in data and not known:
        return data, False  # binary, which the reader says
    raise FormatError(
        f"{name}, line {line}: the text is not valid {known or 'UTF-8, nor all Windows-1252'}. "
        "Save it as UTF-8, or pass --encoding (in Python, encoding=)."
    )
