"""The IOI signature."""

from __future__ import annotations

from typing import Any, SupportsIndex

import numpy as np

import traffic._validate as _validate
from traffic._core import LARGE, locate
from traffic._diagnose import Origin, refuse
from traffic._types import Numbers


def LocateCentre(N: SupportsIndex, P: Numbers, S: Numbers, D: Numbers) -> int:
    """The city whose busiest road carries the fewest fans; of several, the lowest-numbered.

    There are `N` cities, and city `i` has `P[i]` fans. Road `i` joins `S[i]` and `D[i]`.
    `P`, `S` and `D` may be lists, arrays or columns of whole numbers. Takes O(N) time.

    Raises:
        TypeError: an argument or entry is not a number.
        NotATreeError: the roads do not form a tree.
        TrafficError: a length, id or number of fans is impossible.

    >>> LocateCentre(5, [10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3])
    3
    """
    cities = _validate.city_count(N, "N")
    # Long lists share one block, which costs far fewer page faults than three.
    lists = cities >= LARGE and type(P) is type(S) is type(D) is list and len(P) == cities
    room: Any = np.empty((3, cities), np.int64) if lists else (None, None, None)
    fans = _validate.integers(P, "P", cities, "one for each of the N cities", room[0])
    if not lists and hasattr(P, "iloc"):
        _validate.doubt_order(P, "P", None, (S, D))
    reason = "one for each of the N - 1 roads"
    sources = _validate.integers(S, "S", cities - 1, reason, room[1])
    destinations = _validate.integers(D, "D", cities - 1, reason, room[2])
    centre = locate(fans, sources, destinations)
    if centre is None:
        _validate.total_fans(fans, "P")
        _validate.check_ids(cities, sources, destinations, ("S", "D"))
        refuse(range(cities), sources, destinations, Origin())
    return centre
