"""The IOI signature."""

from __future__ import annotations

from typing import SupportsIndex

import numpy as np

from traffic._base.types import Numbers
from traffic._input import series, validate
from traffic._kernels.problem import BadInput, Problem, in_place
from traffic._solver.diagnose import Wording, refuse
from traffic._solver.locate import locate

_LONG_LIST = 256  # entries
_EACH_CITY = "one for each of the N cities"
_EACH_ROAD = "one for each of the N - 1 roads"


def LocateCentre(N: SupportsIndex, P: Numbers, S: Numbers, D: Numbers) -> int:
    """The city whose busiest road carries the fewest fans. Takes O(N) time.

    This is the weighted centroid of the tree, which is also its 1-median. The columns may be lists,
    arrays, or columns of pandas, Polars or Arrow. Contiguous int64 arrays are fastest.

    Args:
        N: the number of cities, which are 0 to N - 1.
        P: each city's fans, as whole numbers from 0 up.
        S: the first city of each of the N - 1 roads.
        D: the second city of each road.

    Returns:
        The best city. Of several that tie, it is the lowest.

    Raises:
        TypeError: an argument or entry is not a number.
        NotATreeError: the roads do not form a tree.
        TrafficError: a length, id or number of fans is impossible.

    >>> LocateCentre(5, [10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3])
    3
    """
    problem = _validated(N, P, S, D)
    try:
        return locate(problem)
    except BadInput:
        pass  # so that the user's traceback does not show it
    refuse(problem.columns, Wording(range(problem.cities), names=("P", "S", "D")))


def _validated(N: SupportsIndex, P: Numbers, S: Numbers, D: Numbers) -> Problem:
    if type(P) is type(S) is type(D) is np.ndarray and (problem := in_place(N, P, S, D)):
        return problem
    cities = validate.city_count(N, "N")
    for_fans = for_sources = for_destinations = None
    if not _are_plain(P, S, D):
        series.check_order([("S", S), ("D", D)], allows_shifts=True)
        P = series.by_city(P, "P", cities, (S, D))
    elif cities >= _LONG_LIST and validate.length(P, "P") == cities:
        # One block costs far fewer page faults than three.
        for_fans, for_sources, for_destinations = np.empty((3, cities), np.int64)
    fans = validate.integers(P, "P", cities, _EACH_CITY, for_fans)
    sources = validate.integers(S, "S", cities - 1, _EACH_ROAD, for_sources)
    destinations = validate.integers(D, "D", cities - 1, _EACH_ROAD, for_destinations)
    return Problem((fans, sources, destinations))


def _are_plain(P: Numbers, S: Numbers, D: Numbers) -> bool:
    return type(P) is type(S) is type(D) and type(P) in (list, np.ndarray)
