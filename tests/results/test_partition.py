import itertools
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import reference

from traffic import Network, NotATreeError, TrafficError, analyse, arenas, partition, read_tables
from traffic._kernels.recut import Recutter
from traffic._results import cuts
from traffic.judge import SHAPES, generate


def pieces(cities, roads, cuts):
    left, found = [road for index, road in enumerate(roads) if index not in cuts], []
    for city in range(cities):
        if not any(city in piece for piece in found):
            found.append(reference.reach(city, left))
    return found


def weights(fans, found):
    return [sum(fans[city] for city in piece) for piece in found]


def line(fans):
    return Network(fans, range(len(fans) - 1), range(1, len(fans)))


@pytest.mark.parametrize("seed", range(150))
def test_small_forests_against_every_set_of_cuts(seed):
    rng = random.Random(seed)
    cities = rng.randint(1, 9)
    fans = [rng.choice([[0, 1], [1], range(9), range(2**58)][seed % 4]) for _ in range(cities)]
    roads = [road for road in reference.random_roads(rng, cities) if rng.random() < 0.9]
    network, heaviest = Network(fans, *reference.ends(roads)), {}
    for count in range(len(roads) + 1):
        ways = [pieces(cities, roads, c) for c in itertools.combinations(range(len(roads)), count)]
        heaviest[len(ways[0])] = min(max(weights(fans, way)) for way in ways)

    def checked(result):
        found = pieces(cities, roads, result.cut_roads.tolist())
        assert [set(np.flatnonzero(result.part == i)) for i in range(len(found))] == found
        assert [set(tree.labels) for tree in result.network.components()] == found
        assert result.fans.tolist() == weights(fans, found)
        return result.fans.tolist()

    for parts, least in heaviest.items():
        got = checked(partition(network, parts=parts))
        assert (len(got), max(got)) == (parts, least)
        for bound in {least, max(least - 1, *fans), least + 1}:
            got = checked(partition(network, max_fans=bound))
            assert len(got) == min(k for k, weight in heaviest.items() if weight <= bound)
            assert max(got) == heaviest[len(got)]


@pytest.mark.parametrize("shape", SHAPES)
def test_the_best_cut_in_two_is_the_busiest_road(shape):
    network = generate(shape, 3000, fans="skewed")
    result = analyse(network)
    assert partition(network, parts=2).fans.max() == result.total_fans - result.congestion


@pytest.mark.parametrize("kept", [1, 17, 2500, 4999])
def test_a_hub_keeps_its_lightest_leaves(kept):
    leaves = np.random.default_rng(kept).integers(1, 900, 5000)
    star = Network([1000, *leaves], [0] * 5000, range(1, 5001))
    least = 1000 + np.sort(leaves)[:kept].sum()
    assert partition(star, parts=5001 - kept).fans.max() == least
    assert len(partition(star, max_fans=least).fans) == 5001 - kept
    assert len(partition(star, max_fans=least - 1).fans) == 5002 - kept


@pytest.mark.parametrize(
    ("fans", "parts", "expected"),
    [
        ([100] + [1] * 12, 3, [6, 6, 100]),
        ([100] + [1] * 12, 4, [4, 4, 4, 100]),
        ([100] + [1] * 12, 9, [1, 1, 1, 1, 2, 2, 2, 2, 100]),
        ([100, 0, 0, 3, 0, 4, 0, 0], 3, [3, 4, 100]),
        ([100, 0, 0, 3, 0, 4, 0, 0], 5, [0, 0, 3, 4, 100]),
        ([0] * 5, 3, [0, 0, 0]),
    ],
)
def test_spare_cuts_make_even_splits(fans, parts, expected):
    assert sorted(partition(line(fans), parts=parts).fans) == expected


@pytest.mark.parametrize("bound", [0.3, np.float32(0.3), Decimal("0.3"), Fraction(3, 10), 0.39])
def test_short_decimals_are_exact(bound):
    assert partition(line([0.1, 0.2, 0.3]), max_fans=bound).fans.tolist() == [0.3, 0.3]


@pytest.mark.parametrize(
    ("goal", "lightest", "heaviest"), [({"parts": 10}, 9, 10), ({"max_fans": 90}, 45, 46)]
)
def test_a_line_is_left_with_no_sliver(goal, lightest, heaviest):
    fans = partition(line([1] * 91), **goal).fans
    assert (fans.min(), fans.max()) == (lightest, heaviest)


def test_a_real_river_is_left_with_none(public_data):
    pytest.importorskip("pyarrow")
    (table,) = (public_data / "river_colorado").glob("*.csv")
    river = read_tables(cities=table, id="link", parent="to")
    fans = partition(river, parts=41).fans
    assert (fans.min(), fans.max()) == (191, 299)
    assert partition(river, max_fans=4500).fans.max() == 3052


def test_light_parts_come_close_to_the_best_of_every_set_of_cuts():
    rng, shares = random.Random(0), []
    for _ in range(60):
        cities, parts = rng.randint(8, 14), rng.randint(2, 5)
        fans = [rng.randint(1, 9) for _ in range(cities)]
        roads = [(rng.randrange(max(0, city - 3), city), city) for city in range(1, cities)]
        result = partition(Network(fans, *reference.ends(roads)), parts=parts)
        ways = {
            frozenset(cuts): weights(fans, pieces(cities, roads, cuts))
            for cuts in itertools.combinations(range(cities - 1), parts - 1)
        }
        allowed = {cuts: min(way) for cuts, way in ways.items() if max(way) <= result.fans.max()}
        shares.append(result.fans.min() / max(allowed.values()))
    assert np.mean(shares) >= 0.95


@pytest.mark.parametrize("shape", ["path", "star", "broom"])
def test_the_work_of_evening_is_bounded(monkeypatch, shape):
    made = []
    monkeypatch.setattr(cuts, "Recutter", lambda *a: made.append(Recutter(*a)) or made[0])
    assert len(partition(generate(shape, 200_000), parts=100_000).fans) == 100_000
    assert 0 < made[0].visits <= 200_000 + 2**23


@pytest.mark.parametrize("seed", range(200))
def test_the_heaviest_part_can_be_given_back_as_the_limit(seed):
    rng = np.random.default_rng(seed)
    fans = rng.random(rng.integers(2, 2000 if seed % 10 == 0 else 9)) * 100
    if seed % 3 == 0:  # short decimals, whose sums are not short
        fans = np.append(fans.round(13), 1e-14)[:30]
    network = line(fans.astype(np.float32) if seed % 7 == 0 else fans)
    first = partition(network, parts=rng.integers(1, len(fans) + 1))
    second = partition(network, max_fans=first.fans.max())
    assert len(second.fans) <= len(first.fans) and second.fans.max() <= first.fans.max()


def test_a_sum_that_rounds_down_still_fits_under_itself():
    pair = line([66.54328170561783, 8.345502885760897])
    assert len(partition(pair, max_fans=partition(pair, parts=1).fans.max()).fans) == 1


def test_long_floats_and_large_bounds():
    fans = [1 / 3, 1e-30 / 3, 2 / 7]
    assert partition(line(fans), parts=3).fans.tolist() == pytest.approx(fans, rel=1e-15, abs=0)
    assert len(partition(line(fans), max_fans=1 / 3).fans) == 2
    for bound, network in itertools.product([np.inf, 10**400, 1e300], [line(fans), line([1, 2])]):
        assert len(partition(network, max_fans=bound).cut_roads) == 0


def test_each_part_gets_its_arena():
    network = Network.from_edges(list("abcde"), list("bcdef"))
    result = pickle.loads(pickle.dumps(partition(network, parts=2)))
    assert arenas(result.network)["arena"].tolist() == ["b", "e"]
    assert repr(result) == "<Partition: 2 parts, heaviest 3, lightest 3>"


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        ({}, "exactly one"),
        ({"parts": 2, "max_fans": 9}, "exactly one"),
        ({"parts": 1}, "parts is 1, but the network already has 2 pieces"),
        ({"parts": 4}, "parts is 4, but the network has only 3 cities"),
        ({"parts": 2.5}, "not a whole number"),
        ({"max_fans": 7}, "city 'b' alone has 7.5 fans, more than the 7 that"),
        ({"max_fans": 0}, "'b' alone .* heaviest of 3 such"),
        ({"max_fans": -1}, "negative"),
        ({"max_fans": np.nan}, "missing"),
    ],
)
def test_a_goal_that_cannot_be_met(goal, message):
    with pytest.raises(TrafficError, match=message):
        partition(Network.from_edges(["a"], ["b"], {"a": 1, "b": 7.5, "c": 2}), **goal)


def test_loops_and_wrong_types_are_refused():
    with pytest.raises(NotATreeError, match="closes a loop"):
        partition(Network([1, 1, 1], [0, 1, 2], [1, 2, 0]), parts=2)
    for goal in ({"parts": True}, {"max_fans": "3"}):
        with pytest.raises(TypeError, match="not a number"):
            partition(line([1, 1]), **goal)


def test_the_command(cli, examples):
    file = examples / "five-cities.in"
    summary = "2 parts: the heaviest has 40 fans, and the lightest 30\n"
    expected = (0, "city,part\n0,0\n1,0\n2,0\n3,1\n4,1\n", summary)
    assert cli("partition", file, "--parts", 2) == expected
    assert cli("partition", file, "--max-fans", 40.5) == expected
    assert cli("partition", file, "--max-fans", 19)[:2] == (1, "")
    assert cli("partition", file)[0] == cli("partition", file, "--max-fans", "many")[0] == 2


def test_one_fan_over_a_large_limit_is_too_many():
    with pytest.raises(TrafficError, match="alone has"):
        partition(line([2**60 + 1, 1]), max_fans=2**60)


def test_a_tree_needs_one_part():
    with pytest.raises(TrafficError, match="^parts is 0, but must be at least 1$"):
        partition(line([1, 1]), parts=0)
