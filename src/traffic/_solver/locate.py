"""The choice of kernel. docs/algorithm.md describes each one."""

from traffic._core import by_search
from traffic._kernels import euler_tour, peel, presorted
from traffic._kernels.problem import Problem

# In cities. The last two come from `make bench SECTIONS=kernels`: each is about where the tour
# overtakes the peel on the first of the six shapes, which is the shuffled path.
PEEL_FROM = 32  # below this, the call itself is most of the time
TOUR_FROM = 2**15  # for the flows, and for a city that needs two words
NARROW_BELOW = 110_000  # for the centre alone, with one word a city


def locate(problem: Problem) -> int | None:
    """The lowest best city, or None if anything is wrong with the fans or the roads."""
    cities = problem.cities
    if cities < PEEL_FROM:
        return by_search(problem) if problem.add_up() else None
    centre = presorted.line_centre(problem)
    if centre is not None or not problem.add_up():
        return centre
    centre = presorted.solve(problem)
    if centre is None and cities < (TOUR_FROM if problem.wants_flows else NARROW_BELOW):
        centre = peel.narrow(problem)
    if centre is None:
        centre = peel.wide(problem) if cities < TOUR_FROM else euler_tour.solve(problem)
    return centre
