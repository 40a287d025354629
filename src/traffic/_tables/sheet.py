"""The wanted columns of one table, as text."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from traffic._arrays import Array
from traffic._errors import FormatError, listed, missing_extra, quoted
from traffic._foreign import from_arrow, to_arrow
from traffic._network.columns import Column
from traffic._network.labels import TextLabels
from traffic._origin import Hints, Origin
from traffic._spelling import fold
from traffic._tables.options import Options

try:
    import pyarrow as pa
    import pyarrow.compute as pc
except ImportError as error:
    raise missing_extra("reading tables", "PyArrow", "tables", error) from error

__all__ = ["pa", "pc"]  # the rest of this package takes PyArrow from here

NO_HEADER = "If the table has no header, pass --no-header (in Python, header=False)"


class Sheet(NamedTuple):
    """Trimmed cells by the column names asked for. A null is blank."""

    origin: Origin
    columns: dict[str, Any]
    points_are_decimal: bool  # the file's form rules out that 1.234 means 1234

    def says(self, column: str, row: int) -> str:
        return Column(column, TextLabels(self.columns[column]), self.origin).says(row)

    def error(self, row: int, cause: str) -> FormatError:
        return FormatError(f"{self.origin.name}, {self.origin.where(row)}: {cause}")

    def only(self, kept: Array) -> Sheet:
        """The rows where `kept` is true, which still know their places."""
        if kept.all():
            return self
        rows = np.flatnonzero(kept)
        columns = {column: cells.take(to_arrow(rows)) for column, cells in self.columns.items()}
        return Sheet(self.origin.only(rows), columns, self.points_are_decimal)


class Wanted(NamedTuple):
    """What to read from a table."""

    options: Options
    labels: list[str]  # the columns that name cities
    others: list[str]
    optional: list[str]  # read if they are there
    hints: Hints

    @property
    def needed(self) -> list[str]:
        return self.labels + self.others

    def places(self, header: Sequence[str], place: str) -> dict[str, int]:
        """Where each name stands in the header. An exact match beats one in another case."""
        found = {}
        for column in self.needed + self.optional:
            matches = [index for index, title in enumerate(header) if title.strip() == column]
            matches = matches or [i for i, each in enumerate(header) if fold(each) == fold(column)]
            if len(matches) == 1:
                found[column] = matches[0]
            elif column in self.needed and matches:
                raise FormatError(f"{place}: {len(matches)} columns are called {quoted(column)}")
            elif column in self.needed:
                there = listed([title.strip() for title in header], 100)
                hint = f". {NO_HEADER}" if self.options.header and column.isdigit() else ""
                raise FormatError(
                    f"{place}: there is no column {quoted(column)}; the columns are {there}{hint}"
                )
        return found


def numbered(width: int) -> list[str]:
    """What the columns of a table with no header are called."""
    return [str(place + 1) for place in range(width)]


def flags(mask: Any) -> Array:
    """An Arrow mask with no nulls, in NumPy."""
    return from_arrow(mask.cast(pa.uint8())).astype(bool)


def filled(cells: Any) -> Array:
    return from_arrow(pc.binary_length(cells)) > 0


def blanked(cells: Any, mask: Array) -> Any:
    """The cells, with a blank where the mask is true."""
    nothing = pc.utf8_slice_codeunits(cells, 0, 0)  # a scalar "" would import pandas
    return pc.if_else(to_arrow(mask.view(np.uint8)).cast(pa.bool_()), nothing, cells)


def first(mask: Any) -> int | None:
    """The first row where `mask` is true."""
    return int(pc.indices_nonzero(mask)[0].as_py()) if pc.any(mask).as_py() else None
