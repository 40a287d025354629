"""The wanted columns of one table, as text."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from traffic._errors import FormatError, missing_extra, quoted

try:
    import pyarrow as pa
    import pyarrow.compute as pc
except ImportError as error:
    raise missing_extra("reading tables", "PyArrow", "tables", error) from error

__all__ = ["Sheet", "find_columns", "first", "fold", "pa", "pc"]


@dataclass(frozen=True)
class Sheet:
    """Trimmed cells by the column names asked for. A null is blank."""

    name: str
    columns: dict[str, Any]
    where: Callable[[int], str]  # "line 7", for a row
    points_are_decimal: bool  # the file's form rules out that 1.234 means 1234

    def error(self, row: int, cause: str) -> FormatError:
        return FormatError(f"{self.name}, {self.where(row)}: {cause}")

    def keep(self, mask: Any) -> Sheet:
        """Only the rows where `mask` is true, which still know their places."""
        rows = pc.indices_nonzero(mask)
        columns = {column: cells.filter(mask) for column, cells in self.columns.items()}
        return Sheet(
            self.name, columns, lambda row: self.where(rows[row].as_py()), self.points_are_decimal
        )


def first(mask: Any) -> int | None:
    """The first row where `mask` is true."""
    return int(pc.indices_nonzero(mask)[0].as_py()) if pc.any(mask).as_py() else None


def fold(text: str) -> str:
    """Text as it is compared: case and padding do not count."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def find_columns(wanted: Sequence[str], header: Sequence[str], place: str) -> dict[str, int]:
    """Where each wanted name stands in the header. An exact match beats one in another case."""
    found = {}
    for column in wanted:
        matches = [index for index, title in enumerate(header) if title.strip() == column]
        matches = matches or [i for i, title in enumerate(header) if fold(title) == fold(column)]
        if not matches:
            there = ", ".join(quoted(title.strip()) for title in header[:100])
            raise FormatError(
                f"{place}: there is no column {quoted(column)}; the columns are {there}"
            )
        if len(matches) > 1:
            raise FormatError(f"{place}: {len(matches)} columns are called {quoted(column)}")
        found[column] = matches[0]
    return found
