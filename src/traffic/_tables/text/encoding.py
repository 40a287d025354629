"""A table's text as UTF-8."""

import codecs
import re

import numpy as np

from traffic._base.errors import FormatError
from traffic._files import unicode
from traffic._input.arrow import text_column
from traffic._tables.cells import pa

_ORDER_MARKS = re.compile(b"(?:%b)+" % codecs.BOM_UTF8)


def as_utf8(data: bytes, name: str, encoding: str | None, is_whole: bool) -> bytes:
    """With no byte-order mark. Unless the data `is_whole`, it may stop inside a character."""
    if encoding is None and (data.isascii() or _is_utf8(data)):
        return data[marks.end() :] if (marks := _ORDER_MARKS.match(data)) else data
    codec = encoding or "utf-8-sig"
    try:
        text = codecs.getincrementaldecoder(codec)().decode(data, is_whole)
        return text.lstrip("\ufeff").encode()
    except UnicodeError as error:
        before = error.object[: error.start] if isinstance(error, UnicodeDecodeError) else b""
        line = len((before.decode(codec, "replace").encode() + b".").splitlines())
        raise FormatError(f"{name}, line {line}: {unicode.not_in(encoding)}") from None


def _is_utf8(data: bytes) -> bool:
    """Arrow checks it in a third of the time that decoding takes, and with no copy."""
    try:
        text_column(np.array([0, len(data)], np.int64), memoryview(data)).validate(full=True)
    except pa.ArrowInvalid:
        return False
    return True
