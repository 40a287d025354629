"""Checked columns to their answer, or to the error that says why they have none. No NumPy."""

from __future__ import annotations

from traffic._base.errors import changed
from traffic._kernels.congestion import summarise
from traffic._kernels.problem import BadInput, Problem
from traffic._solver.diagnose import Wording, refuse
from traffic._solver.locate import locate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from traffic._base.arrays import Buffer, Columns


def find_centre(problem: Problem, wording: Wording, has_arena: bool = False) -> int:
    """As `locate`, but the error says what is wrong."""
    try:
        return locate(problem)
    except BadInput:
        pass  # so that the user's traceback does not show it
    refuse(problem.columns, wording, has_arena)


class Measures:
    """The figures of a tree, with the arena in `arena` or else in the centre.

    `empty(count)` must give a buffer of so many int64.
    """

    def __init__(
        self, columns: Columns, wording: Wording, arena: int | None, empty: Callable[[int], Buffer]
    ) -> None:
        fans, sources, destinations = columns
        self.loads = empty(len(sources))
        problem = Problem(columns, arena or 0, self.loads)
        self.centre = find_centre(problem, wording, has_arena=arena is not None)
        self.total = problem.total()
        # By city. It is made only now, so that it can take the place of the kernel's scratch.
        self.congestion = empty(len(fans))
        from_centre = arena is None
        busiest = summarise(
            self.loads, sources, destinations, self.total, self.centre, from_centre, self.congestion
        )
        if busiest is None:
            raise changed()
        self.busiest_road = busiest if len(sources) else None
