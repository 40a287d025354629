"""What an error can tell about input: where its rows came from, and what reading them showed."""

from __future__ import annotations

from collections import namedtuple

from traffic._base.errors import note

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


class Hints:
    """What one read has shown that would explain the network's failure to be a tree."""

    def __init__(self, can_merge: bool = False) -> None:
        self.can_merge = can_merge  # the function that read it takes merge_repeats
        self.loops: list[str] = []  # notes that would explain a loop or a repeated id
        self.splits: list[str] = []  # notes that would explain several pieces
        self.lone_city = ""  # a cause of several pieces that may well be meant, and so is no note
        self.roots = ""  # the first roots of a parent table, and why each is one
        self.advice = ""  # what would make one tree of the pieces

    def note_loop(self, text: str) -> None:
        self.loops.append(text)
        note(text)

    def note_split(self, text: str) -> None:
        self.splits.append(text)
        note(text)
