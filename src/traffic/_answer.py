"""Checked columns to their answer, or to the error that says why they have none. No NumPy."""

from __future__ import annotations

from traffic._diagnose import Wording, refuse
from traffic._errors import changed
from traffic._kernels.congestion import summarise
from traffic._kernels.problem import Problem
from traffic._locate import locate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from traffic._arrays import Buffer, Columns


def find_centre(problem: Problem, wording: Wording) -> int:
    """As `locate`, but a refusal is raised."""
    centre = locate(problem)
    if centre is None:
        refuse(problem.columns, wording)
    return centre


def measure(
    columns: Columns, wording: Wording, arena: int | None, loads: Buffer, congestion: Buffer
) -> tuple[int, int, int]:
    """Fill each road's load, with the arena in `arena` or the centre, and each city's congestion.

    Returns the centre, the first of the busiest roads, and the total of the fans.
    """
    _, sources, destinations = columns
    problem = Problem(columns, arena or 0, loads)
    centre = find_centre(problem, wording)
    total = problem.total
    busiest = summarise(loads, sources, destinations, total, centre, arena is None, congestion)
    if busiest is None:
        raise changed()
    return centre, busiest, total
