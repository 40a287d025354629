"""Where the rows of some input came from, for its errors."""

from __future__ import annotations

from collections import namedtuple

from traffic._base.errors import FormatError, TrafficError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from traffic._base.arrays import Ints


class Origin(namedtuple("Origin", ["name", "unit", "rows"], defaults=["", "", None])):
    """A place. Columns from Python have no name, and only tables have a unit and rows."""

    __slots__ = ()
    name: str  # such as "a.csv"
    unit: str  # "line" or "row"
    rows: Ints  # the number of each line or row

    def only(self, kept: Ints) -> Origin:
        """The origin of some of the rows."""
        return self._replace(rows=self.rows[kept]) if self.unit else self

    def where(self, row: int) -> str:
        return f"{self.unit} {self.rows[row]}" if self.unit else f"road {row}"

    def blame(self, fault: str) -> str:
        return f"{self.name}: {fault}" if self.name else fault

    def blame_row(self, row: int, fault: str) -> str:
        return f"{self.name}, {self.where(row)}: {fault}"

    def error(self, fault: str) -> TrafficError:
        """For a fault that names its place already."""
        return FormatError(fault) if self.unit else TrafficError(fault)
