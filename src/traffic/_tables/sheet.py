"""What is wanted from one table, and the columns that were found for it."""

from __future__ import annotations

import collections
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array
from traffic._base.errors import FormatError, TrafficError, listed, quoted
from traffic._base.origin import Origin
from traffic._base.spelling import fold
from traffic._building.join.columns import Column
from traffic._input.arrow import to_arrow
from traffic._model.labels import TextLabels
from traffic._tables.cells import as_text, pa, without
from traffic._tables.options import TextFormat

NO_HEADER = "If the table has no header, pass --no-header (in Python, header=False)"


class Sheet(NamedTuple):
    """Columns by the names that they were asked for. cells.py says what a column holds."""

    origin: Origin
    labels: Sequence[str]  # the titles of the columns that name cities
    columns: dict[str, pa.Array]  # of labels, and of values to skip
    weights: dict[str, pa.Array]
    points_are_decimal: bool  # the file's form rules out that 1.234 means 1234
    padded: pa.Array | None = None  # the last column of paths as it was written, if it is text

    def says(self, column: str, row: int) -> str:
        cells = self.columns[column] if column in self.columns else self.weights[column]
        origin = self.origin.only(np.array([row]))
        return Column(column, TextLabels(as_text(cells[row : row + 1])), origin).says(0)

    def without(self, missing: str) -> Sheet:
        """With a blank for each cell that the pattern matches."""
        return self._replace(
            columns={name: without(cells, missing) for name, cells in self.columns.items()},
            weights={name: without(cells, missing) for name, cells in self.weights.items()},
            padded=None if self.padded is None else without(self.padded, rf"\s*({missing})\s*"),
        )

    def only(self, kept: Array) -> Sheet:
        """The rows where `kept` is true, which still know their places."""
        if kept.all():
            return self
        rows = np.flatnonzero(kept)
        return self._replace(
            origin=self.origin.only(rows),
            columns={name: cells.take(to_arrow(rows)) for name, cells in self.columns.items()},
            weights={name: cells.take(to_arrow(rows)) for name, cells in self.weights.items()},
            padded=None if self.padded is None else self.padded.take(to_arrow(rows)),
        )


class Wanted(NamedTuple):
    """The columns to read from a table."""

    format: TextFormat
    labels: Sequence[str]  # they name cities: two ends, an id and its parent, an id, or levels
    weights: Sequence[str] = ()
    filters: Sequence[str] = ()  # other columns of text: those of --skip, and the names
    optional: Sequence[str] = ()  # filters that are read if they are there
    cities: Sequence[str] = ()  # the first of the roads, to show what the ids should be
    has_paths: bool = False  # the labels are one column of paths, or a column for each level
    uncut_titles: Mapping[tuple[str, ...], str] = {}  # the text that was cut into these titles
    if_one_column: str = ""  # the error if two labels turn out to be one column
    rest: Mapping[str, int] | None = None  # if all other columns are weights: their places

    def fitted(self, header: Sequence[str]) -> Wanted:
        """With a whole title such as "Ely, UK" in place of its parts, unless they are all there."""
        if not self.uncut_titles:
            return self
        there = set(map(fold, header))

        def titles(parts: Sequence[str]) -> Sequence[str]:
            whole = self.uncut_titles.get(tuple(parts))
            if whole is None or fold(whole) not in there or there.issuperset(map(fold, parts)):
                return parts
            return [whole]

        labels = titles(self.labels) if self.has_paths else self.labels
        return self._replace(labels=labels, weights=titles(self.weights))

    def with_the_rest(self, header: Sequence[str]) -> Wanted:
        """A title that comes again is told apart by spaces at its end."""
        if self.rest is None:
            return self
        rest: dict[str, int] = {}
        seen = collections.Counter(self.labels)
        for place, title in enumerate(map(str.strip, header)):
            if fold(title) not in map(fold, self.labels):
                rest[title + " " * seen[title]] = place
                seen[title] += 1
        return self._replace(weights=list(rest), rest=rest)

    @property
    def whole_paths(self) -> str | None:
        """The column of paths, if there is one, and not a column for each level."""
        return self.labels[0] if self.has_paths and len(self.labels) == 1 else None

    @property
    def needed(self) -> list[str]:
        return [*self.labels, *self.weights, *self.filters]

    @property
    def header(self) -> bool:
        """A table whose columns are asked for by name has a header, whatever the option says."""
        return self.format.header is not False or not all(map(str.isdecimal, self.needed))

    @property
    def compared(self) -> set[str]:
        """Those that belong in Sheet.columns."""
        return {*self.labels, *self.filters, *self.optional}

    def sheet(
        self,
        origin: Origin,
        cells: dict[str, pa.Array],
        points_are_decimal: bool,
        padded: pa.Array | None,
    ) -> Sheet:
        """From the cells of text, which are read in the same way for a label and for a weight."""
        compared = self.compared
        columns = {title: cells[title] for title in cells if title in compared}
        weights = {title: cells[title] for title in self.weights}
        return Sheet(origin, self.labels, columns, weights, points_are_decimal, padded)

    def places(self, header: Sequence[str], place: str) -> dict[str, int]:
        """Where each name stands in the header. An exact match beats one in another case."""
        exact, folded = collections.defaultdict(list), collections.defaultdict(list)
        for index, title in enumerate(header):
            exact[title.strip()].append(index)
            folded[fold(title)].append(index)
        found, needed = {}, set(self.needed)
        for column in [*self.needed, *self.optional]:
            matches = exact[column] or folded[fold(column)]
            if self.rest and column in self.rest:
                found[column] = self.rest[column]
            elif len(matches) == 1:
                found[column] = matches[0]
            elif column in needed and matches:
                raise FormatError(f"{place}: {len(matches)} columns are called {quoted(column)}")
            elif column in needed:
                there = listed([title.strip() for title in header], 100)
                hint = (
                    f". {NO_HEADER}" if self.format.header is not False and column.isdigit() else ""
                )
                raise FormatError(
                    f"{place}: there is no column {quoted(column)}; the columns are {there}{hint}"
                )
        if self.if_one_column and found[self.labels[0]] == found[self.labels[1]]:
            first, second = map(quoted, self.labels)
            raise TrafficError(f"{place}: {self.if_one_column}, but {first} and {second} are one")
        return found


def numbered(width: int) -> list[str]:
    """What the columns of a table with no header are called."""
    return [str(place + 1) for place in range(width)]
