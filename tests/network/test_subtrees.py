import csv
import random
from fractions import Fraction

import pytest
from helpers import text

from traffic import Network, NotATreeError, TrafficError, analyse, read_tables, subtrees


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
        ("abbe", "bcdd", "'b' is the source of two roads.*use analyse with an arena"),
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
    assert cli(*arguments, "--arena", 2)[:2] == (2, "")
