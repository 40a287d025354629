"""Paths and levels in the one form that the trie takes: a column of bytes."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._input.arrow import packed, taken

BETWEEN_LEVELS = b"\xff"  # no text has this byte in UTF-8
# It starts a row of levels, so that a blank first level does not pass for a leading separator.
BEFORE_LEVELS = b" "
_SAMPLE = 100  # rows


class Paths(NamedTuple):
    """Each row's path in UTF-8, as `arrow.text_buffers` gives a column."""

    offsets: Ints
    text: Array
    has_levels: bool  # BETWEEN_LEVELS parts the steps, and not the separator
    is_arrow: bool  # the labels may be an Arrow column
    titles: Sequence[str] = ()  # of the levels, if each came from a column
    is_indented: bool = False  # the levels were made from indented names

    @property
    def size(self) -> int:
        return len(self.offsets) - 1

    @property
    def is_listing(self) -> bool:
        """Whether these are paths of files, as `du` and `find` print them."""
        first = list(self.cells(0, min(self.size, _SAMPLE)))
        listed = sum(cell == b"." or cell.startswith((b"/", b"./", b"../")) for cell in first)
        return not self.has_levels and 2 * listed >= len(first)

    def cells(self, start: int = 0, stop: int | None = None) -> Iterator[bytes]:
        """The bytes of these rows."""
        offsets = self.offsets[start : None if stop is None else stop + 1]
        data = self.text[offsets[0] : offsets[-1]].tobytes()
        spans = itertools.pairwise((offsets - offsets[0]).tolist())
        return (data[first:last] for first, last in spans)

    def levels(self, row: int) -> list[str]:
        """One row's levels, with the blank ones."""
        parts = next(self.cells(row, row + 1)).split(BETWEEN_LEVELS)
        return list(map(decoded, parts[1:]))

    def level(self, index: int) -> tuple[Ints, Array]:
        """One level of every row, as a column. A row that ends sooner has a blank."""
        steps = (cell.split(BETWEEN_LEVELS)[index + 1 : index + 2] for cell in self.cells())
        return packed(list(map(b"".join, steps)))

    def has_a_blank_level(self) -> Array:
        """By row. Of paths that are to be cut, the whole path is the one level."""
        is_blank: Array = np.diff(self.offsets) == 0
        if self.has_levels:
            marks = np.flatnonzero(self.text == BETWEEN_LEVELS[0])
            rows = np.searchsorted(self.offsets, marks, side="right") - 1
            ends_a_row = marks + 1 == self.offsets[rows + 1]
            is_blank[rows[ends_a_row | (np.diff(marks, append=0) == 1)]] = True
        return is_blank

    def ends_of_inner_blanks(self) -> Ints:
        """Where the mark stands that ends each blank level, if its row has a later step."""
        is_mark = self.text == BETWEEN_LEVELS[0]
        ends = 1 + np.flatnonzero(is_mark[1:] & is_mark[:-1])
        ends = ends[ends > self.offsets[0]]
        if not len(ends):
            return np.empty(0, np.int64)
        # A run of blanks is followed by a step unless its last mark is the row's last byte.
        is_last = np.diff(ends, append=0) != 1
        is_inner = ~np.isin(ends[is_last] + 1, self.offsets)
        inner: Ints = ends[is_inner[np.cumsum(is_last) - is_last]]
        return inner

    def only(self, kept: Array) -> Paths:
        """The rows where `kept` is true."""
        offsets, text = taken((self.offsets, self.text), np.flatnonzero(kept))
        return self._replace(offsets=offsets, text=text)


def encoded(text: str) -> bytes:
    return text.encode(errors="surrogatepass")


def decoded(text: bytes) -> str:
    return text.decode(errors="surrogatepass")
