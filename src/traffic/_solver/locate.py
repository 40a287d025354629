"""The choice of kernel. docs/algorithm.md describes each one."""

from traffic._core import by_search
from traffic._kernels import euler_tour, peel, presorted
from traffic._kernels.problem import Problem

# In cities. The DFS serves below the first, and the peel up to the second.
PEEL_FROM = 32
TOUR_FROM = 2**15


def locate(problem: Problem) -> int | None:
    """The lowest best city, or None if anything is wrong with the fans or the roads."""
    cities = problem.cities
    if cities < PEEL_FROM:
        return by_search(problem) if problem.add_up() else None
    centre = presorted.line_centre(problem)
    if centre is None and problem.add_up():
        centre = presorted.solve(problem)
        if centre is None:
            centre = peel.solve(problem) if cities < TOUR_FROM else euler_tour.solve(problem)
    return centre
