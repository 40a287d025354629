"""A table's text as UTF-8, whether it came as Unicode or as Windows-1252."""

import codecs
import re

from traffic._base.errors import FormatError
from traffic._files.unicode import announced_encoding

_UTF8_LETTER = rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}"
# In Windows-1252, an accented letter and the punctuation after it can pass for one UTF-8 letter.
# Next to these neighbours, that letter would be a stranger: phonetic, Arabic, N'Ko.
_PUNCTUATION = rb"[\x85\x91-\x94\x96\x97\x99\xa0\xab\xae\xbb]"
_ACCIDENT = rb"(?:[\xc9-\xcd\xd2-\xde](?<=[A-Z]{2}.)|\xdf(?<=[A-Za-z].))" + _PUNCTUATION
_LONG_ACCIDENT = rb"[\xe0-\xef](?<=[A-Za-z].)" + _PUNCTUATION + b"{2}"  # or CJK, in real UTF-8


def as_utf8(data: bytes, name: str, encoding: str | None, whole: bool) -> tuple[bytes, bool]:
    """A table's text as UTF-8 with no mark, and whether it was taken to be Windows-1252.

    Unless the data is `whole`, it may stop in the middle of a character.
    """
    known = announced_encoding(data) or encoding
    if known is None and data.isascii():
        return data, False
    for attempt in [known] if known else _likely_encodings(data):
        try:
            text = codecs.getincrementaldecoder(attempt)().decode(data, whole)
            is_as_wanted = whole and not known and attempt == "utf-8"
            data = data if is_as_wanted else text.lstrip("\ufeff").encode()
            return data, not known and attempt == "cp1252"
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


def _likely_encodings(data: bytes) -> list[str]:
    only_accidents = re.fullmatch(rb"(?:[\0-\x7f]++|%b)*+" % _ACCIDENT, data)
    return ["cp1252"] if only_accidents else ["utf-8", "cp1252"]
