"""Paths and levels as a parent table: each start of a path is a city."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, Ints, objects
from traffic._base.errors import note, quoted
from traffic._base.limits import MAX_PATH_LABELS, MAX_STEPS
from traffic._base.spelling import as_option
from traffic._kernels.text.trie import Trie
from traffic._network.join import join, path_notes
from traffic._network.join.columns import Column
from traffic._network.model.data import NetworkData
from traffic._network.model.labels import Labels, ObjectLabels, TextLabels
from traffic._network.model.numbering import first_repeat
from traffic._network.model.weights import Rows

BETWEEN_LEVELS = b"\xff"  # no text has this byte in UTF-8
_USUAL_SEPARATORS = ("/", "\\", ";", "|", ">", "::", ":", ".")  # the likeliest first


class Paths(NamedTuple):
    """Each row's path in UTF-8, as `arrow.text_buffers` gives a column."""

    offsets: Ints
    text: Array
    has_levels: bool  # BETWEEN_LEVELS parts the steps, and not the separator
    is_arrow: bool  # the labels may be an Arrow column


def network(
    paths: Paths, separator: str, place: Column, fans: Rows | None, roadless: Array | None = None
) -> NetworkData:
    """`place` gives the name and the origin of the rows."""
    table = _parent_table(paths, separator, place)
    path_notes.about_cities(table, separator, paths.has_levels, place)
    return join.by_paths(table, place, fans, separator, roadless)


def _parent_table(paths: Paths, separator: str, rows: Column) -> join.ParentTable:
    joint = encoded(separator)
    mark = BETWEEN_LEVELS if paths.has_levels else joint
    trie = Trie(paths.offsets, paths.text, mark, MAX_STEPS, int.from_bytes(os.urandom(8)))
    if trie.too_deep >= 0:
        raise rows.error(
            trie.too_deep, f"has more than the {MAX_STEPS:,} steps that a path may have"
        )
    owners, parents = np.asarray(trie.owners), np.asarray(trie.parents())
    if (spelled := trie.labels(joint, MAX_PATH_LABELS)) is None:
        longest = int(np.diff(paths.offsets).argmax())
        fault = f"is the longest of paths whose labels would take over {MAX_PATH_LABELS:,} bytes"
        raise rows.error(longest, fault)
    if not paths.has_levels and parents.max() < 0:
        _note_other_separator(paths, separator, rows)

    first = 0 if _needs_a_root(owners, parents) else 1
    labels = _labels(np.asarray(spelled[0])[first:], spelled[1], paths.is_arrow)
    table = join.ParentTable(labels, np.maximum(parents[first + 1 :], 0) - first, owners - first)
    if paths.has_levels or len(separator) > 1:
        _check_distinct(table, separator, rows)
    return table


def _needs_a_root(owners: Ints, parents: Ints) -> bool:
    """Whether city 0, which the separator names, is kept. One shared first step would do."""
    has_a_row = owners.min() == 0
    starts_a_path = (parents == 0).any()
    first_steps = (parents[1:] < 0).sum()
    return bool(has_a_row or starts_a_path or first_steps != 1)


def encoded(text: str) -> bytes:
    return text.encode(errors="surrogatepass")


def _labels(offsets: Ints, text: memoryview, is_arrow: bool) -> Labels:
    if is_arrow:
        import pyarrow as pa

        buffers = pa.py_buffer(offsets), pa.py_buffer(text)
        return TextLabels(pa.LargeStringArray.from_buffers(len(offsets) - 1, *buffers))
    cells = _unpacked(offsets, bytes(text))
    return ObjectLabels(objects([cell.decode(errors="surrogatepass") for cell in cells]))


def _unpacked(offsets: Ints, data: bytes) -> Iterator[bytes]:
    return (data[start:stop] for start, stop in itertools.pairwise(offsets.tolist()))


def _check_distinct(table: join.ParentTable, separator: str, rows: Column) -> None:
    numbers = join.number([Column("", table.labels)]).cities
    if (city := first_repeat(numbers)) is not None:
        own, earlier = map(int, table.first_rows()[[city, numbers[city]]])
        raise rows.error(
            own,
            f"gives the label {quoted(table.labels[city])} to another city than "
            f"{rows.where(earlier)} does, since a step has {quoted(separator)} in it. Choose other "
            "text with --path-separator (in Python, path_separator= or separator=)",
        )


def _note_other_separator(paths: Paths, separator: str, rows: Column) -> None:
    data = paths.text.tobytes()
    cells = list(filter(None, _unpacked(paths.offsets, data)))

    def holding(mark: str) -> int:
        sign = encoded(mark)
        return sum(sign in cell for cell in cells) if sign in data else 0

    counts = {mark: holding(mark) for mark in _USUAL_SEPARATORS}
    other = max(counts, key=counts.__getitem__)
    if 2 * counts[other] > len(cells) and not holding(separator):
        fault = (
            f"no path has {quoted(separator)} in it, so each is one step, but {counts[other]:,} "
            f"of {len(cells):,} have {quoted(other)}. To cut them there, pass "
            f"{as_option('--path-separator', other)} (in Python, path_separator= or separator=)"
        )
        note(rows.origin.blame(fault))
