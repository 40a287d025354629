"""The peel at the edges of the fields in a city's word."""

import numpy as np
import pytest
from helpers import assert_agrees_with_the_dfs, assert_refuses, problem

from traffic._kernels import peel, rooting
from traffic._solver.locate import locate
from traffic.judge import generate

BOTH = [peel.narrow, peel.wide]


def spread(total, cities):
    fans = np.full(cities, total // cities, np.int64)
    fans[-1] += total % cities
    return fans


def broom(cities, degree):
    """City 0 has so many roads. None is a 64th road, which a sample would see."""
    roads = np.arange(cities - 1)
    at_hub = np.flatnonzero(roads % 64)[:degree]
    sources, destinations = np.zeros((2, cities - 1), np.int64)
    destinations[at_hub] = np.arange(1, degree + 1)
    handle = np.delete(roads, at_hub)
    apart = np.append(roads[degree::2], roads[degree + 1 :: 2])  # so that no two in a sample meet
    sources[handle], destinations[handle] = apart, apart + 1
    return sources, destinations


@pytest.mark.parametrize("cities", [2, 3, 255, 256, 257, 2**16 - 1, 2**16, 2**16 + 1])
@pytest.mark.parametrize("shape", ["path", "uniform-random"])
def test_ids_on_both_sides_of_a_power_of_two(cities, shape):
    tree = generate(shape, cities)
    for root in (0, cities - 1):
        assert_agrees_with_the_dfs(
            peel.narrow, tree.fans, tree.sources, tree.destinations, root=root
        )


@pytest.mark.parametrize("bits", range(1, 63))
@pytest.mark.parametrize("shape", ["path", "star"])
def test_totals_on_both_sides_of_a_power_of_two(bits, shape):
    tree = generate(shape, 100)  # 7 bits for an id, and 7 for any degree
    for total in (2**bits - 1, 2**bits):
        columns = spread(total, 100), tree.sources, tree.destinations
        if total < 2**50:
            assert_agrees_with_the_dfs(peel.narrow, *columns, root=3)
        else:
            assert peel.narrow(problem(*columns)) is None
        assert_agrees_with_the_dfs(locate, *columns, root=3)


@pytest.mark.parametrize("degree", [509, 510, 511, 512, 513, 514, 1025])
def test_a_degree_that_overflows_never_passes_for_a_leaf(degree):
    columns = spread(2**44 - 1, 2000), *broom(2000, degree)  # 11 bits for an id, 9 for a degree
    flows = np.empty(1999, np.int64)
    assert (peel.narrow(problem(*columns)) is None) == (degree > 511)
    assert (peel.narrow(problem(*columns, 0, flows)) is None) == (degree > 509)  # with the pin
    for root in (0, 1999):
        assert_agrees_with_the_dfs(locate, *columns, root=root)


@pytest.mark.parametrize("kernel", BOTH)
@pytest.mark.parametrize("loop", [1, 2, 3, 10])
@pytest.mark.parametrize("length", [1, 2, 3, 40, 41])
def test_a_path_with_a_small_loop_apart_from_it_is_refused(kernel, loop, length):
    cities, ring = length + loop, np.arange(length, length + loop)
    sources = np.append(np.arange(length - 1), ring)
    destinations = np.append(np.arange(1, length), np.roll(ring, 1))
    for root in (0, length // 2, length):
        for flows in (None, np.empty(cities - 1, np.int64)):
            given = problem(spread(cities, cities), sources, destinations, root, flows)
            assert_refuses(kernel, given)
        assert rooting.rooted(cities, sources, destinations, root) is None
