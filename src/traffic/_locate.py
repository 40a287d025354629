"""The choice of kernel. docs/algorithm.md describes each one."""

from __future__ import annotations

from traffic._core import by_search
from traffic._kernels import convert, euler_tour, presorted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from traffic._arrays import Buffer, Columns

TOUR_FROM = 256  # cities; fewer go to the DFS, which has less to set up


def locate(columns: Columns, root: int = 0, flows: Buffer | None = None) -> int | None:
    """The lowest best city, or None if anything is wrong with the fans or the roads.

    If `flows` is given, it gets each road's flow for an arena in `root`.
    """
    cities = len(columns[0])
    if flows is None and cities >= TOUR_FROM:
        centre = presorted.line_centre(*columns)
        if centre is not None:
            return centre
    total = convert.total(columns[0])
    if total is None:
        return None
    for kernel in (by_search,) if cities < TOUR_FROM else (presorted.solve, euler_tour.solve):
        centre = kernel(*columns, total, root, flows)
        # Input that changes between two passes can lead a kernel to a number that is no city.
        if centre is not None and centre < cities:
            return centre
    return None
