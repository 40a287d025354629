import csv
import random
from fractions import Fraction

import numpy as np
import pytest
import reference
from helpers import text

from traffic import Network, NotATreeError, TrafficError, analyse, arenas, read_tables, subtrees


@pytest.mark.parametrize("seed", range(120))
def test_random_forests_against_a_walk_up_from_each_city(seed):
    rng = random.Random(seed)
    names = [f"c{city}" for city in range(rng.randint(1, 80))]
    reach, kept = rng.choice([1, 3, 80]), rng.choice([1, 0.9, 0.5])
    parent = {
        name: rng.choice(names[max(0, at - reach) : at]) if at and rng.random() < kept else None
        for at, name in enumerate(names)
    }
    rng.shuffle(names)
    fans = {name: rng.choice([[0, 1, 2**55], [0.1, 0.2, 7]][seed % 2]) for name in names}
    root, total, cities = {}, dict.fromkeys(names, 0), dict.fromkeys(names, 0)
    for name in names:
        above = name
        while above is not None:
            total[above] += Fraction(str(fans[name]))
            cities[above] += 1
            root[name], above = above, parent[above]

    table = subtrees(Network.from_parents(names, [parent[name] for name in names], fans))
    assert list(table) == ["city", "root", "total_fans", "cities"]
    exact = float if seed % 2 else int
    assert list(zip(*(column.tolist() for column in table.values()), strict=True)) == [
        (name, root[name], exact(total[name]), cities[name]) for name in names
    ]


def test_a_light_tree_beside_a_heavy_one_keeps_its_precision():
    totals = subtrees(Network([1e300 / 3, 0.1, 0.2], [1], [2]))["total_fans"]
    assert totals.tolist() == [1e300 / 3, 0.1, 0.3]


def test_walker_creek_has_its_publishers_totals(public_data):
    pytest.importorskip("pyarrow")
    path = public_data / "river_walker" / "reaches.csv"
    table = subtrees(read_tables(cities=path, id="Hydroseq", parent="DnHydroseq", fans="AreaSqKM"))
    published = [float(row["TotDASqKM"]) for row in csv.DictReader(path.read_text().splitlines())]
    assert table["total_fans"].tolist() == published


@pytest.mark.parametrize(
    ("sources", "destinations", "said"),
    [
        ("abb", "bcd", r"'b' is the source of two roads, road 1 \(to 'c'\) and road 2 .*swap"),
        ("abcb", "bcde", r"'b' is the source of two roads, road 1 .* road 3 \(to 'e'\).*swap"),
        (
            "abbe",
            "bcdd",
            "'b' is the source of two roads.*root=CITY.*--arena CITY --table subtrees",
        ),
    ],
)
def test_a_city_with_two_ways_up_is_named(sources, destinations, said):
    with pytest.raises(TrafficError, match=said):
        subtrees(Network.from_edges(list(sources), list(destinations)))


def test_a_table_has_its_lines_named():
    pytest.importorskip("pyarrow")
    with pytest.raises(TrafficError, match=r"^<input>: city 1 .* line 2 \(to 2\) and line 3"):
        subtrees(read_tables(text("a,b / 1,2 / 1,3"), ends="a,b"))


def test_a_loop_is_refused():
    with pytest.raises(NotATreeError, match="closes a loop"):
        subtrees(Network([1, 1, 1], [0, 1, 2], [1, 2, 0]))


def test_an_arena_in_a_forest_is_pointed_here():
    with pytest.raises(NotATreeError, match="--table subtrees") as caught:
        analyse(Network([1, 1, 1], [0], [1]), arena=1)
    assert "--each" not in str(caught.value)


def test_the_command(cli, examples):
    arguments = "explain", examples / "five-cities.in", "--table", "subtrees"
    rows = ["city,root,total_fans,cities", "0,2,10,1", "1,2,10,1", "2,2,70,5", "3,2,40,2"]
    assert cli(*arguments)[1].splitlines() == [*rows, "4,2,20,1"]
    assert cli(*arguments, "--arena", 2) == cli(*arguments)
    assert cli(*arguments, "--arena", 4)[1].splitlines()[3:] == ["2,4,30,3", "3,4,50,4", "4,4,70,5"]
    assert "arena is 5, but" in cli(*arguments, "--arena", 5)[2]


@pytest.mark.parametrize("seed", range(60))
def test_from_a_root_each_total_is_all_that_its_road_up_cuts_off(seed):
    rng = random.Random(seed)
    cities = rng.randint(1, 60)
    roads, root = reference.random_roads(rng, cities), rng.randrange(cities)
    fans = [rng.choice([[0, 1, 2**55], [1 / 4, 1 / 3]][seed % 2]) for _ in range(cities)]
    below = {root: set(range(cities))}
    for index, ends in enumerate(roads):
        cut_off = set(range(cities)) - reference.reach(root, roads, without=index)
        below[(set(ends) & cut_off).pop()] = cut_off

    table = subtrees(Network(fans, *reference.ends(roads)), root)
    assert table["root"].tolist() == [root] * cities
    assert table["cities"].tolist() == [len(below[city]) for city in range(cities)]
    totals = [sum(fans[each] for each in below[city]) for city in range(cities)]
    assert table["total_fans"].tolist() == (pytest.approx(totals) if seed % 2 else totals)


@pytest.mark.parametrize(
    ("ends", "root", "said"),
    [
        (([0], [1]), 1, "2 pieces.*For the totals from each tree's root"),
        (([0, 1], [1, 0]), 1, "repeats road 0"),
        (([0, 1], [1, 2]), 3, "root is 3, but the cities are 0 to 2"),
    ],
)
def test_a_root_must_be_a_city_of_one_tree(ends, root, said):
    with pytest.raises(TrafficError, match=said):
        subtrees(Network([1, 1, 1], *ends), root=root)


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("kind", ["whole", "decimals", "floats", "shares"])
def test_one_tree_alone_has_the_figures_that_it_has_in_a_forest(seed, kind):
    rng = np.random.default_rng(seed)
    floats = rng.random(40) ** 9
    fans = {"whole": rng.integers(0, 2, 40), "decimals": floats.round(2), "floats": floats}
    fans = fans.get(kind, floats / floats.sum())
    roads = np.arange(1, 40), rng.integers(0, np.arange(1, 40))
    alone, beside = Network(fans, *roads), Network(np.append(fans, 0), *roads)
    for table in (arenas, subtrees):
        for title, column in table(alone).items():
            expected = table(beside)[title][:-1]
            assert (column.tolist(), column.dtype) == (expected.tolist(), expected.dtype)
