"""The cities that paths name: each path, and each shorter path that leads to it."""

import functools
import os

import numpy as np

from traffic._base.arrays import Array, Ints, objects
from traffic._base.errors import quoted
from traffic._base.limits import MAX_PATH_LABELS, MAX_STEPS
from traffic._building.join import join
from traffic._building.join.columns import Column, Numbering
from traffic._building.paths.steps import BETWEEN_LEVELS, Paths, decoded, encoded
from traffic._input.arrow import text_column
from traffic._kernels.text.trie import Trie
from traffic._model.labels import Labels, ObjectLabels, TextLabels
from traffic._model.numbering import first_repeat
from traffic._model.rooted import Rooted


class ParentTable:
    """Cities as they first appear, so a parent comes before its children. City 0 is the root.

    `rows` gives the name and the origin of the rows.
    """

    def __init__(self, paths: Paths, separator: str, rows: Column) -> None:
        self.paths, self.separator, self.rows = paths, separator, rows
        mark = BETWEEN_LEVELS if paths.has_levels else encoded(separator)
        trie = Trie(paths.offsets, paths.text, mark, MAX_STEPS, int.from_bytes(os.urandom(8)))
        if trie.too_deep >= 0:
            fault = f"has more than the {MAX_STEPS:,} steps that a path may have"
            raise rows.error(trie.too_deep, fault)
        owners, parents = np.asarray(trie.owners), np.asarray(trie.parents())
        self.has_made_root = _needs_a_root(owners, parents)  # the separator names it
        self._trie, self._first = trie, 0 if self.has_made_root else 1
        self.owners: Ints = owners - self._first  # the city of each row
        self.parents: Ints = np.maximum(parents[self._first + 1 :], 0) - self._first  # from city 1
        self.parent_of: Ints = np.append(0, self.parents)  # from city 0, which has itself
        self.count = len(self.parents) + 1

    @functools.cached_property
    def labels(self) -> Labels:
        joint = encoded(self.separator)
        if (offsets := self._trie.label_offsets(joint, MAX_PATH_LABELS)) is None:
            fault = (
                f"is the longest of paths whose labels would take over {MAX_PATH_LABELS:,} bytes"
            )
            raise self.rows.error(int(np.diff(self.paths.offsets).argmax()), fault)
        labels: Labels
        if self.paths.is_arrow:
            text = self._trie.label_text(joint, offsets)
            labels = TextLabels(text_column(offsets[self._first :], text))
        else:
            labels = ObjectLabels(objects(self._trie.label_strings(joint))[self._first :])
        if self.paths.has_levels or len(self.separator) > 1:
            self._check_distinct(labels)
        return labels

    @functools.cached_property
    def tree(self) -> Rooted:
        return Rooted.in_preorder(self.parent_of.astype(np.uint32))

    @functools.cached_property
    def depths(self) -> Ints:
        return self.tree.add_down(np.minimum(np.arange(self.count, dtype=np.int64), 1))

    @functools.cached_property
    def is_leaf(self) -> Array:
        is_leaf = np.ones(self.count, bool)
        is_leaf[0] = is_leaf[self.parents] = False
        return is_leaf

    @functools.cached_property
    def names(self) -> Numbering:
        """The cities' last steps, numbered. That of a root that was added is blank."""
        return join.number([Column("", self.last_steps(np.arange(self.count)))])

    def names_of(self, cities: Array) -> list[str]:
        return list(map(str, self.last_steps(cities)))

    def opening_rows(self, cities: Array) -> Array:
        """For each of these cities, the first row that is in it or below it."""
        return np.searchsorted(self.cities_so_far(), cities + self._first)

    def cities_so_far(self) -> Ints:
        """For each row, the last city that it or a row above it adds. The trie's root is 0."""
        counts: Ints = np.maximum.accumulate(self.owners) + self._first
        return counts

    def last_steps(self, cities: Array) -> Labels:
        """The size of these follows that of the input, however deep the paths are."""
        offsets, text = self._trie.last_steps(cities.astype(np.int64) + self._first)
        if self.paths.is_arrow:
            return TextLabels(text_column(offsets, text))
        steps = self.paths._replace(offsets=np.asarray(offsets), text=np.asarray(text))
        return ObjectLabels(objects(list(map(decoded, steps.cells()))))

    def first_rows(self) -> Array:
        """For each city, its own first row, or else the first row that passes through it."""
        rows = np.full(self.count, -1)
        rows[self.owners[::-1]] = np.arange(len(self.owners) - 1, -1, -1)
        rowless = np.flatnonzero(rows < 0)
        rows[rowless] = self.opening_rows(rowless)
        return rows

    def gives(self, row: int, city: int) -> str:
        return f"{self.rows.where(row)} gives the city {quoted(self.labels[city], reveal=True)}"

    def _check_distinct(self, labels: Labels) -> None:
        numbers = join.number([Column("", labels)]).cities
        if (city := first_repeat(numbers)) is not None:
            own, earlier = map(int, self.first_rows()[[city, numbers[city]]])
            raise self.rows.error(
                own,
                f"gives the label {quoted(labels[city])} to another city than "
                f"{self.rows.where(earlier)} does, since a step has {quoted(self.separator)} in "
                "it. Choose other text with --path-separator (in Python, path_separator= or "
                "separator=)",
            )


def _needs_a_root(owners: Ints, parents: Ints) -> bool:
    """Whether city 0, which the separator names, is kept. One shared first step would do."""
    has_a_row = owners.min() == 0
    starts_a_path = (parents == 0).any()
    first_steps = (parents[1:] < 0).sum()
    return bool(has_a_row or starts_a_path or first_steps != 1)
