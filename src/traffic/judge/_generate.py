"""Seeded networks that keep the contest's rules on fans."""

from collections.abc import Callable

import numpy as np
from numpy.random import RandomState  # unlike Generator, its stream is fixed across releases

from traffic._base.arrays import Array
from traffic._base.errors import TrafficError, quoted
from traffic._input import validate
from traffic._network.network import Network
from traffic.judge._rules import MAX_FANS


def _below(random: RandomState, bound: int | Array, count: int) -> Array:
    return random.randint(0, bound, count, dtype=np.int64)


def _uniform(child: Array, random: RandomState) -> Array:
    # Aldous's construction: once the ids are shuffled, every labelled tree is equally likely.
    parents: Array = np.minimum(child - 1, _below(random, len(child) + 1, len(child)))
    return parents


def _caterpillar(child: Array, random: RandomState) -> Array:
    spine = len(child) // 2 + 1
    return np.where(child < spine, child - 1, _below(random, spine, len(child)))


# Each shape gives the parents of the cities 1 to N - 1.
_PARENTS: dict[str, Callable[[Array, RandomState], Array]] = {
    "line": lambda child, _: child - 1,
    "random-parent": lambda child, random: _below(random, child, len(child)),
    "uniform-random": _uniform,
    "path": lambda child, _: child - 1,
    "caterpillar": _caterpillar,
    "binary": lambda child, _: (child - 1) // 2,
    "star": lambda child, _: child * 0,
    "broom": lambda child, _: np.minimum(child - 1, len(child) // 2),
}


def _skewed(cities: int, random: RandomState) -> Array:
    # Zipf's law, as real cities roughly follow. In integers, so every platform agrees.
    share = 2**31 // (random.permutation(cities).astype(np.int64) + 1)
    fans: Array = 1 + share * (MAX_FANS - cities) // share.sum()
    return fans


def _heavy(cities: int, random: RandomState, city: int) -> Array:
    fans = 1 + _below(random, max(1, MAX_FANS // 4 // cities), cities)
    fans[city] += MAX_FANS - fans.sum()
    return fans


_FANS: dict[str, Callable[[int, RandomState], Array]] = {
    "even": lambda cities, random: 1 + _below(random, MAX_FANS // cities, cities),
    "equal": lambda cities, _: np.full(cities, MAX_FANS // cities, np.int64),
    "skewed": _skewed,
    "heavy": lambda cities, random: _heavy(cities, random, _below(random, cities, 1)[0]),
    "heavy-first": lambda cities, random: _heavy(cities, random, 0),
    "heavy-last": lambda cities, random: _heavy(cities, random, -1),
}

SHAPES = tuple(_PARENTS)
FANS = tuple(_FANS)


def generate(shape: str, cities: int, seed: int = 0, fans: str = "even") -> Network:
    """A seeded tree with the contest's limit on fans. The same arguments give the same network.

    Args:
        shape: one of SHAPES. Except in "line", the ids, the order of the roads and their directions
            are shuffled.
        cities: how many there are.
        seed: from 0 to 2**32 - 1.
        fans: one of FANS, which says how they are spread.

    Returns:
        The tree, with at least one fan in each city.

    Raises:
        TrafficError: a name is unknown, or `cities` or `seed` is out of range.

    >>> generate("star", 1000, seed=7)
    <Network: 1,000 cities, 999 roads>
    """
    for name, value, known in (("shape", shape, SHAPES), ("fans", fans, FANS)):
        if value not in known:
            raise TrafficError(f"{name} is {quoted(value)}, but must be one of {', '.join(known)}")
    cities, seed = validate.city_count(cities, "cities"), validate.integer(seed, "seed")
    if cities > MAX_FANS:
        raise TrafficError(f"cities is {cities:,}, but {MAX_FANS:,} fans cannot fill so many")
    if not 0 <= seed < 2**32:
        raise TrafficError(f"seed is {seed}, but must be from 0 to 2**32 - 1")
    random = RandomState(seed)
    destinations = np.arange(1, cities, dtype=np.int64)
    sources = _PARENTS[shape](destinations, random)
    if shape != "line":
        ids, order = random.permutation(cities), random.permutation(cities - 1)
        sources, destinations = ids[sources[order]], ids[destinations[order]]
        turned = _below(random, 2, cities - 1) == 1
        sources[turned], destinations[turned] = destinations[turned], sources[turned]
    return Network(_FANS[fans](cities, random), sources, destinations)
