"""Checked columns to their answer, or to the error that says why they have none. No NumPy."""

from __future__ import annotations

from traffic._diagnose import Wording, refuse
from traffic._errors import changed
from traffic._kernels import convert
from traffic._kernels.congestion import summarise
from traffic._locate import locate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from traffic._arrays import Buffer, Columns


def find_centre(
    columns: Columns, wording: Wording, root: int = 0, flows: Buffer | None = None
) -> int:
    """As `locate`, but a refusal is raised."""
    centre = locate(columns, root, flows)
    if centre is None:
        refuse(columns, wording)
    return centre


def measure(
    columns: Columns, wording: Wording, arena: int | None, loads: Buffer, congestion: Buffer
) -> tuple[int, int, int]:
    """Fill each road's load, with the arena in `arena` or the centre, and each city's congestion.

    Returns the centre, the first of the busiest roads, and the total of the fans.
    """
    fans, sources, destinations = columns
    total = convert.total(fans)
    if total is None:
        refuse(columns, wording)
    centre = find_centre(columns, wording, arena or 0, loads)
    busiest = summarise(loads, sources, destinations, total, centre, arena is None, congestion)
    if busiest is None:
        raise changed()
    return centre, busiest, total
