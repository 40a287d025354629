"""The choice of kernel. docs/algorithm.md describes each one."""

from traffic._core import by_search
from traffic._kernels import euler_tour, peel, presorted
from traffic._kernels.problem import Problem

# In cities. `make bench SECTIONS=kernels` times the peel against the tour on six shapes, up to
# 300,000 cities. The last two are about where the tour first wins, which is on a shuffled path.
PEEL_FROM = 32  # below this, the call itself is most of the time
TOUR_FROM = 2**15  # for the flows, and for a city that needs two words
NARROW_BELOW = 110_000  # for the centre alone, with one word a city


def locate(problem: Problem) -> int:
    """The lowest best city. Raises BadInput if anything is wrong with the fans or the roads.

    A kernel for a special case gives None if the problem is not that case.
    """
    cities = problem.cities
    if cities < PEEL_FROM:
        return by_search(problem)
    if (centre := presorted.line_centre(problem)) is not None:
        return centre
    if (centre := presorted.solve(problem)) is not None:
        return centre
    narrow_below = TOUR_FROM if problem.wants_flows else NARROW_BELOW
    if cities < narrow_below and (centre := peel.narrow(problem)) is not None:
        return centre
    if cities < TOUR_FROM:
        return peel.wide(problem)
    return euler_tour.solve(problem)
