"""How much room text takes in a terminal, and how much there is."""

import itertools
import sys
import unicodedata

_IN_A_PIPE = 100  # columns


def columns() -> int:
    import shutil

    is_terminal = getattr(sys.stdout, "isatty", bool)()
    return shutil.get_terminal_size().columns if is_terminal else _IN_A_PIPE


def writable(text: str) -> str:
    """With the letters escaped that standard output cannot encode."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)


def width(text: str) -> int:
    return len(text) if text.isascii() else sum(map(_width_of, text))


def padded(text: str, room: int) -> str:
    return text + " " * (room - width(text))


def clipped(text: str, room: int) -> str:
    """Within so many columns. As in messages, the end is kept."""
    if width(text) <= room:
        return text
    if room < 6:
        return _start_of(text, room)
    start = _start_of(text, (room - 3) // 2)
    return f"{start}...{_start_of(text[::-1], room - 3 - width(start))[::-1]}"


def _start_of(text: str, room: int) -> str:
    ends = itertools.accumulate(map(_width_of, text))
    return text[: sum(1 for _ in itertools.takewhile(lambda end: end <= room, ends))]


def _width_of(letter: str) -> int:
    if unicodedata.category(letter) in ("Mn", "Me", "Cf") or "\u1160" <= letter <= "\u11ff":
        return 0  # it joins the letter before it
    return 2 if unicodedata.east_asian_width(letter) in "WF" else 1
