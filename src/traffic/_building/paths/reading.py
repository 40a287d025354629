"""What the user has said of some paths."""

from collections.abc import Sequence
from typing import NamedTuple


class Reading(NamedTuple):
    """None is for what was not said."""

    given_separator: str | None
    fill_down: bool | None
    subtotals: bool | None
    total_rows: Sequence[str] | None
    as_written: bool

    @property
    def separator(self) -> str:
        return self.given_separator or "/"
