"""A table's text as UTF-8."""

import codecs

from traffic._base.errors import FormatError
from traffic._files import unicode


def as_utf8(data: bytes, name: str, encoding: str | None, is_whole: bool) -> bytes:
    """With no byte-order mark. Unless the data `is_whole`, it may stop inside a character."""
    if encoding is None and data.isascii():
        return data
    codec = encoding or "utf-8-sig"
    try:
        text = codecs.getincrementaldecoder(codec)().decode(data, is_whole)
        return text.lstrip("\ufeff").encode()
    except UnicodeError as error:
        before = error.object[: error.start] if isinstance(error, UnicodeDecodeError) else b""
        line = len((before.decode(codec, "replace").encode() + b".").splitlines())
        raise FormatError(f"{name}, line {line}: {unicode.not_in(encoding)}") from None
