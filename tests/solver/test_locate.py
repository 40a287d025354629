"""Which kernel gets which tree. Any would give the right city, but ten times as slowly."""

import random
from fractions import Fraction

import numpy as np
import pytest
import reference

from traffic import LocateCentre, Network, analyse
from traffic._solver import locate
from traffic.judge import generate


@pytest.fixture
def answered_by(monkeypatch):
    """The names of the kernels that give a city."""
    names = []

    def watch(home, function, name):
        kernel = getattr(home, function)

        def watched(problem):
            centre = kernel(problem)
            names.extend([] if centre is None else [name])
            return centre

        monkeypatch.setattr(home, function, watched)

    watch(locate, "by_search", "dfs")
    watch(locate.presorted, "line_centre", "line")
    watch(locate.presorted, "solve", "in order")
    watch(locate.peel, "narrow", "narrow")
    watch(locate.peel, "wide", "wide")
    watch(locate.euler_tour, "solve", "tour")
    return names


@pytest.mark.parametrize(
    ("shape", "cities", "shift", "for_centre", "for_loads"),
    [
        ("binary", 31, 0, "dfs", "dfs"),
        ("binary", 32, 0, "narrow", "narrow"),
        ("line", 32, 0, "line", "in order"),
        ("line", 200_000, 0, "line", "in order"),
        ("binary", 32_767, 0, "narrow", "narrow"),
        ("binary", 32_768, 0, "narrow", "tour"),
        ("binary", 109_999, 0, "narrow", "tour"),
        ("binary", 110_000, 0, "tour", "tour"),
        ("binary", 32_767, 30, "wide", "wide"),
        ("binary", 32_768, 30, "tour", "tour"),
        ("star", 20_000, 8, "wide", "wide"),
    ],
)
def test_the_choice(answered_by, shape, cities, shift, for_centre, for_loads):
    tree = generate(shape, cities)
    columns = tree.fans << shift, tree.sources, tree.destinations
    assert LocateCentre(cities, *columns) == analyse(Network(*columns)).arena
    assert answered_by == [for_centre, for_loads]


def test_rows_that_come_before_their_parents_are_in_order(answered_by):
    rows = np.arange(99)
    assert LocateCentre(100, np.ones(100, np.int64), rows, np.minimum(rows + 2, 99)) == 98
    assert answered_by == ["in order"]


@pytest.mark.parametrize("seed", range(200))
def test_a_best_city_is_best_for_any_capacities(seed):
    rng = random.Random(seed)
    cities = rng.randint(2, 9)
    fans, roads = [rng.randrange(9) for _ in range(cities)], reference.random_roads(rng, cities)
    capacities = [rng.randint(1, 30) for _ in roads]
    worst = [max(map(Fraction, loads, capacities)) for loads in reference.all_loads(fans, roads)]
    best_cities = analyse(Network(fans, *reference.ends(roads))).best_cities
    assert {worst[city] for city in best_cities} == {min(worst)}
