"""Right answers, on every path."""

import itertools
import random

import numpy as np
import pytest
import reference
from helpers import assert_agrees_with_the_dfs, assert_refuses, problem
from hypothesis import given
from hypothesis import strategies as st

from traffic import LocateCentre, Network, NotATreeError, _core, analyse
from traffic._kernels import euler_tour, peel, presorted, rooting
from traffic.judge import SHAPES, generate

KERNELS = (_core.by_search, peel.narrow, peel.wide, euler_tour.solve, presorted.solve)
EXAMPLE = ([10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3])


def assert_matches_the_statement(fans, roads, arenas):
    loads = reference.all_loads(fans, roads)
    congestions = [max(row, default=0) for row in loads]
    best = [city for city, each in enumerate(congestions) if each == min(congestions)]
    assert LocateCentre(len(fans), fans, *reference.ends(roads)) == best[0]
    network = Network(fans, *reference.ends(roads))
    for arena in [None, *arenas]:
        result, city = analyse(network, arena), best[0] if arena is None else arena
        assert (result.arena, result.congestion) == (city, congestions[city])
        assert (result.best_cities, result.total_fans) == (best, sum(fans))
        assert result.road_loads.tolist() == loads[city]
        assert result.city_congestion.tolist() == congestions
        assert result.busiest_road == (loads[city].index(congestions[city]) if roads else None)


def test_the_example_gives_a_python_int(either_path):
    city = LocateCentre(5, *EXAMPLE)
    assert (city, type(city)) == (3, int)
    assert analyse(Network(*EXAMPLE), arena=2).congestion == 40


@pytest.mark.parametrize("fans", [0, 1, 10**9, 2**31, 2**62 - 1])
def test_exact_tie_returns_the_lower_city(either_path, fans):
    assert LocateCentre(2, [fans, fans], [1], [0]) == 0
    assert LocateCentre(2, [fans, fans], [0], [1]) == 0
    assert LocateCentre(2, [fans, fans + 1], [0], [1]) == 1


@pytest.mark.parametrize("cities", range(1, 7))
def test_every_labelled_tree(either_path, cities):
    rng, trees = random.Random(cities), list(reference.labelled_trees(cities))
    assert len({frozenset(map(frozenset, roads)) for roads in trees}) == cities ** max(
        cities - 2, 0
    )
    for roads in trees:
        for choices in ([1], [0, 0, 1, 2]):
            assert_matches_the_statement(rng.choices(choices, k=cities), roads, range(cities))


@pytest.mark.parametrize("cities", [2, 3, 4])
def test_every_road_list_is_solved_or_refused(either_path, cities):
    pairs = list(itertools.product(range(cities), repeat=2))
    for roads in itertools.product(pairs, repeat=cities - 1):
        if reference.is_tree(cities, roads):
            assert_matches_the_statement([1] * cities, roads, [])
        else:
            with pytest.raises(NotATreeError, match=r"road \d"):
                LocateCentre(cities, [1] * cities, *reference.ends(roads))


@pytest.mark.parametrize("total", [2**31, 2**32 - 1, 2**32, 2**63 - 1])
def test_totals_at_the_edges_of_each_word(either_path, total):
    for fans in ([total, 0, 0], [0, 0, total], [total // 2, total % 2, total // 2]):
        for roads in ([(0, 1), (1, 2)], [(2, 0), (1, 2)], [(1, 0), (1, 2)]):
            assert_matches_the_statement(fans, roads, range(3))


@st.composite
def trees(draw):
    fans = draw(st.lists(st.integers(0, 3) | st.integers(0, 2**57), min_size=1, max_size=40))
    return fans, reference.random_roads(draw(st.randoms()), len(fans))


@given(trees(), st.integers(0))
def test_each_kernel_gives_the_statements_loads(tree, seed):
    fans, roads = tree
    root, best = seed % len(fans), reference.best_cities(fans, roads)[0]
    arrays = [np.array(values, np.int64) for values in (fans, *reference.ends(roads))]
    signed = []
    for kernel in KERNELS:
        flows = np.empty(len(roads), np.int64)
        centre = kernel(problem(*arrays, root, flows))
        if centre is not None or kernel not in (presorted.solve, peel.narrow):
            assert centre == best
            assert abs(flows).tolist() == reference.all_loads(fans, roads)[root]
            signed.append(flows.tolist())
    assert all(flows == signed[0] for flows in signed)


@given(st.lists(st.integers(0, 3) | st.integers(0, 2**57), min_size=1, max_size=50))
def test_all_paths_agree_on_a_line(fans):
    ids = np.arange(len(fans), dtype=np.int64)
    arrays = np.array(fans, np.int64), ids[:-1], ids[1:]
    best = reference.best_cities(fans, list(itertools.pairwise(range(len(fans)))))[0]
    for kernel in (presorted.line_centre, *KERNELS):
        assert kernel(problem(*arrays)) in (best, None if kernel is peel.narrow else best)


@pytest.mark.parametrize("cities", [31, 32, 33, 255, 256, 257, 511, 512, 513])
def test_sizes_around_the_switch_over_and_the_cuts(either_path, cities):
    rng = random.Random(cities)
    fans, roads = rng.choices([0, 0, 1, 5], k=cities), reference.random_roads(rng, cities)
    assert_matches_the_statement(fans, roads, [0, 1, cities // 2, cities - 1])


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("shift", [0, 30])
@pytest.mark.parametrize("kernel", [euler_tour.solve, peel.wide])
def test_kernels_agree_on_a_tree_too_large_for_the_cache(kernel, shape, shift):
    tree = generate(shape, 40_000, seed=1)
    fans = (tree.fans * (tree.fans % 3 == 0)) << shift
    for root in (0, 512, 39_999):
        assert_agrees_with_the_dfs(kernel, fans, tree.sources, tree.destinations, root=root)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("cities", [1, 2, 50, 40_000])
@pytest.mark.parametrize("kept", [1, 0.99, 0.5, 0])
def test_the_peel_roots_a_forest_in_the_order_of_the_dfs(shape, cities, kept):
    tree, rng = generate(shape, cities), np.random.default_rng(0)
    roads = rng.random(cities - 1) < kept
    for root in (0, cities // 2):
        arguments = cities, tree.sources[roads], tree.destinations[roads], root
        assert rooting.rooted(*arguments) == _core.Forest(*arguments).rooted()


@pytest.mark.parametrize("roads", [[(1, 1)], [(1, 2), (2, 1)], [(0, 1), (1, 0)], [(0, 4)]])
def test_the_peel_leaves_what_is_no_forest_to_the_dfs(roads):
    assert rooting.rooted(4, *(np.array(ends) for ends in reference.ends(roads)), 0) is None


def awkward_fans(cities, rng):
    """Fans that leave whole blocks unable to say which side of half a road is on."""
    few, heavy, halves = np.zeros((3, cities), np.int64)
    few[rng.choice(cities, 6, replace=False)] = 1
    heavy[:] = rng.integers(0, 3, cities)
    heavy[rng.integers(cities)] = heavy.sum() + rng.integers(-2, 3)
    halves[rng.choice(cities, 2, replace=False)] = [2**62 - 1, 2**62 - rng.integers(2)]
    return [np.zeros(cities, np.int64), np.ones(cities, np.int64), few, heavy, halves]


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("cities", [600, 3001, 40_000])
def test_blocks_that_cannot_settle_a_road_are_opened(shape, cities):
    tree, rng = generate(shape, cities, seed=2), np.random.default_rng(cities)
    for _ in range(5):  # the cuts differ from call to call
        for fans in awkward_fans(cities, rng):
            columns, root = (fans, tree.sources, tree.destinations), rng.integers(cities)
            for kernel in (euler_tour.solve, peel.wide):
                assert_agrees_with_the_dfs(kernel, *columns, root=root)


@pytest.mark.parametrize("heavy", [0, 1, 20_000, 39_999])
def test_more_unsettled_blocks_than_one_round_can_open(heavy):
    # Along a line, one pointer is handed from road to road, so its block is in every pair.
    ids, fans = np.arange(40_000), np.ones(40_000, np.int64)
    for weight in (39_000, 39_999, 10**6):
        fans[heavy] = weight
        for roads in ((ids[:-1], ids[1:]), (ids[:0:-1].copy(), ids[-2::-1].copy())):
            for root in (0, 12_345, 39_999):
                assert_agrees_with_the_dfs(euler_tour.solve, fans, *roads, root=root)


@pytest.mark.parametrize("cities", [600, 40_000])
def test_a_large_non_tree_is_refused_whether_or_not_each_ring_has_a_cut(cities):
    tree = generate("path", cities)
    for road in range(0, cities - 2, cities // 50):
        sources, destinations = tree.sources.copy(), tree.destinations.copy()
        sources[road], destinations[road] = sources[-1], destinations[-1]
        for fans in (tree.fans, 0 * tree.fans):
            for flows in (None, np.empty(cities - 1, np.int64)):
                for kernel in KERNELS:
                    assert_refuses(kernel, problem(fans, sources, destinations, 0, flows))


@pytest.mark.parametrize("cities", [5000, 300_000])
@pytest.mark.parametrize("turned", [1, -1])
@pytest.mark.parametrize("step", [1, -1])
def test_roads_from_or_to_the_root_take_the_direct_path(cities, turned, step):
    rng = np.random.default_rng(0)
    ids, children = rng.permutation(cities), np.arange(1, cities)
    roads = [ids[rng.integers(0, children)][::step].copy(), ids[children][::step].copy()][::turned]
    assert_agrees_with_the_dfs(presorted.solve, np.ones(cities, np.int64), *roads, root=4321)
    roads[0][2500], roads[1][2500] = roads[0][2501], roads[1][2501]
    assert presorted.solve(problem(np.ones(cities, np.int64), *roads)) is None


@pytest.mark.parametrize("heavy", [0, 15, 16, 17, 4095, 4096, 4097, 5002])
def test_line_finds_a_heavy_city_at_the_edge_of_any_block(heavy):
    fans = np.zeros(5003, np.int64)
    fans[heavy] = 1
    assert LocateCentre(5003, fans, range(5002), range(1, 5003)) == heavy


def test_million_city_line_path_and_star(either_path):
    n, rng = 10**6, np.random.default_rng(0)
    fans, ids, order = np.full(n, 2000), rng.permutation(n), rng.permutation(n - 1)
    assert LocateCentre(n, fans, range(n - 1), range(1, n)) == n // 2 - 1
    assert LocateCentre(n, fans, ids[order], ids[order + 1]) == min(ids[n // 2 - 1 : n // 2 + 1])
    hub, leaves = np.full(n - 1, ids[0]), ids[1:].copy()
    hub[::2], leaves[::2] = leaves[::2].copy(), ids[0]
    assert LocateCentre(n, fans, hub, leaves) == ids[0]


@pytest.mark.parametrize("seed", range(50))
def test_the_best_cities_give_the_least_total_distance(seed):
    rng = random.Random(seed)
    fans = rng.choices([0, 1, 2, 9], k=rng.randint(1, 12))
    roads = reference.random_roads(rng, len(fans))
    distance = np.where(np.eye(len(fans)), 0, 10**6)
    for a, b in roads:
        distance[a, b] = distance[b, a] = rng.choice([1, 2, 1000])
    for via in range(len(fans)):  # Floyd and Warshall
        distance = np.minimum(distance, distance[:, [via]] + distance[[via]])
    driven = distance @ fans
    medians = np.flatnonzero(driven == driven.min()).tolist()
    assert analyse(Network(fans, *reference.ends(roads))).best_cities == medians
