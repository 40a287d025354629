"""Labels, decimal weights, graphs and forests."""

import itertools
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import reference
from helpers import optional, roads_of
from hypothesis import given
from hypothesis import strategies as st

from traffic import Network, NotATreeError, TrafficError, analyse

nx = pytest.importorskip("networkx")
pd = pytest.importorskip("pandas")
pl = optional("polars")
pa = pytest.importorskip("pyarrow")
sparse = pytest.importorskip("scipy.sparse")

COLUMNS = [list, np.array, pd.Series, pl.Series, pa.array]


@pytest.mark.parametrize("column", COLUMNS)
@pytest.mark.parametrize("mapping", [dict, pd.Series])
def test_edges_with_names(column, mapping):
    fans = mapping({"d": 7, "a": 2, "b": 1})
    network = Network.from_edges(column(["a", "b", "c"]), column(["b", "c", "d"]), fans)
    assert (network.labels, network.fans.tolist()) == (("a", "b", "c", "d"), [2, 1, 0, 7])
    result = analyse(network, arena="b")
    assert (result.arena, result.congestion, result.best_cities) == ("b", 7, ["d"])
    assert type(result.arena) is str


def test_any_hashable_is_a_label_and_each_has_one_fan():
    result = analyse(Network.from_edges([(0, 1), 7], [7, frozenset()]), arena=(0, 1))
    assert (result.best_cities, result.city_congestion.tolist()) == ([7], [2, 1, 2])


def test_a_label_on_no_road_is_a_lone_city():
    network = Network.from_edges(["a"], ["b"], {"a": 1, "b": 0, "typo": 1})
    with pytest.raises(NotATreeError, match=r"2 pieces: city 'typo' cannot.*components\(\)"):
        analyse(network)
    assert [piece.labels for piece in network.components()] == [("a", "b"), ("typo",)]


@pytest.mark.parametrize("column", [list, pd.Series, pl.Series, pa.array])
@pytest.mark.parametrize("root_parent", [None, -1, 0, 10, 999])
def test_parents_with_every_kind_of_root(column, root_parent):
    network = Network.from_parents(column([20, 10, 30]), column([10, root_parent, 20]), [1, 1, 5])
    assert (analyse(network).arena, analyse(network).congestion) == (30, 2)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Network.from_edges(["a", None], ["b", "a"]), "sources[1] is missing"),
        (lambda: Network.from_edges([1], pd.Series([np.nan])), "destinations[0] is missing"),
        (lambda: Network.from_edges([[1]], [2]), "sources[0] is [1], which is unhashable"),
        (lambda: Network.from_edges([1], [2, 3]), "destinations has 2 entries"),
        (lambda: Network.from_edges([], []), "number of cities is 0"),
        (lambda: Network.from_edges([1], [2], [5, 5]), "fans must map"),
        (lambda: Network.from_edges(["a"], ["b"], {"b": -1}), "fans['b'] is -1"),
        (lambda: Network.from_edges(["a"], ["b"], {"b": "x"}), "fans['b'] is 'x'"),
        (lambda: Network.from_edges([1], [2], pd.Series([np.nan], ["b"])), "fans['b'] is missing"),
        (lambda: Network.from_edges([1], [2], {1: 2**62, 2: 2**62}), "fans[2] is 46"),
        (lambda: Network.from_edges([1], [2], pd.Series([1, 1], [2, 2])), "fans.index[1] is 2"),
        (lambda: Network.from_parents(["a", "a"], ["", "a"]), "ids[1] is 'a', as is ids[0]"),
        (lambda: Network.from_parents([2**60 + 1], [2.0**60]), "too long to be an exact id"),
        (lambda: Network.from_parents(list("ab"), list("ba")).components(), "('b'-'a') repeats"),
        (lambda: analyse(Network.from_edges(["a"], ["b"]), "c"), "arena is 'c'"),
        (lambda: Network.from_networkx(nx.path_graph(2), "load"), "no node has the attribute"),
        (lambda: analyse(Network.from_networkx(nx.MultiGraph([(1, 2), (1, 2)]))), "repeats"),
        (lambda: Network.from_scipy(sparse.eye(2, 3)), "must be square"),
        (lambda: analyse(Network.from_scipy(sparse.eye(1))), "joins a city to itself"),
        (lambda: Network([1.5, np.inf], [0], [1]), "fans[1] is inf"),
        (lambda: Network([1, 2**63], [0], [1]), "fans[1] is 9223372036854775808"),
        (lambda: Network([1e308, 1e308], [0], [1]), "largest float"),
    ],
)
def test_errors_speak_in_labels(make, message):
    with pytest.raises((TrafficError, TypeError)) as caught:
        make()
    assert message in str(caught.value)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
def test_networkx_graphs(kind):
    graph = kind([("a", "b"), ("c", "b")])
    nx.set_node_attributes(graph, {"a": 1.5, "c": 4}, "load")
    for each in (graph, nx.Graph(graph).to_directed()):
        assert analyse(Network.from_networkx(each)).arena == "b"
        assert analyse(Network.from_networkx(each, "load")).congestion == 1.5


@pytest.mark.parametrize("seed", range(5))
def test_equal_fans_give_the_centroid_of_networkx(seed):
    graph = nx.Graph(reference.random_roads(random.Random(seed), 400))
    assert set(analyse(Network.from_networkx(graph)).best_cities) == set(nx.tree.centroid(graph))


@pytest.mark.parametrize("kind", [sparse.csr_array, sparse.coo_matrix, sparse.lil_array, np.array])
def test_scipy_matrices(kind):
    upper = np.array([[0, 2, 0], [0, 0, -3], [0, 0, 0]])
    for matrix in (upper, upper.T, upper + upper.T):
        result = analyse(Network.from_scipy(kind(matrix), [1, 2, 9]))
        assert (result.arena, result.road_loads.tolist()) == (2, [1, 3])


def test_every_small_matrix_gives_its_arcs_with_each_pair_as_one_road():
    cells = list(itertools.product(range(3), repeat=2))
    for entries in itertools.product([0, 1], repeat=9):
        arcs = list(itertools.compress(cells, entries))
        network = Network.from_scipy(sparse.csr_array(np.reshape(entries, (3, 3))))
        assert roads_of(network) == [(a, b) for a, b in arcs if a <= b or (b, a) not in arcs]


def test_a_stored_zero_is_no_road_and_the_matrix_is_not_changed():
    entries, starts = [1, 0, 1, 0], [0, 2, 3, 4]
    assert roads_of(Network.from_scipy(sparse.csr_array((entries, [1, 2, 0, 0], starts)))) == [
        (0, 1)
    ]
    unsorted = sparse.csr_array(([1, 1, 1, 1], [2, 1, 0, 0], starts))
    assert roads_of(Network.from_scipy(unsorted)) == [(0, 1), (0, 2)]
    assert unsorted.indices.tolist() == [2, 1, 0, 0]


@pytest.mark.parametrize(
    "fans",
    [[0.1, 0.2, 0.3], np.array([0.1, 0.2, 0.3], "f4"), [Decimal("0.1"), Fraction(1, 5), 0.3]],
)
def test_short_decimals_are_exact(fans):
    result = analyse(Network(fans, [0, 1], [1, 2]))
    assert (result.best_cities, result.congestion, result.total_fans) == ([1, 2], 0.3, 0.6)
    assert result.city_congestion.tolist() == [0.5, 0.3, 0.3]


@given(st.lists(st.integers(0, 10**13), min_size=1, max_size=9), st.integers(0, 22), st.randoms())
def test_short_decimals_match_exact_fractions(digits, places, rng):
    exact = [Fraction(each, 10**places) for each in digits]
    roads = reference.random_roads(rng, len(exact))
    result = analyse(Network(list(map(float, exact)), *reference.ends(roads)))
    assert result.best_cities == reference.best_cities(exact, roads)
    assert result.city_congestion.tolist() == list(map(float, reference.congestions(exact, roads)))


@given(
    st.lists(st.floats(0, 1e6), min_size=1, max_size=20),
    st.sampled_from([1e-320, 1e-300, 1e-20, 1.0, 1e13, 1e300]),
    st.randoms(),
)
def test_other_floats_keep_the_documented_bound(values, scale, rng):
    fans, roads = [value * scale for value in values], reference.random_roads(rng, len(values))
    exact = list(map(Fraction, fans))
    bound = sum(exact) * (Fraction(len(fans), 2**62) + Fraction(1, 2**51))
    result = analyse(Network(fans, *reference.ends(roads)))
    truth = reference.congestions(exact, roads)
    for got, true in zip(result.city_congestion.tolist(), truth, strict=True):
        assert abs(Fraction(got) - true) <= bound
    assert truth[result.arena] - min(truth) <= 2 * bound


def test_a_tiny_tree_is_not_rounded_away_by_a_huge_neighbour():
    pieces = Network([1e30, 1e-30, 3e-30], [1], [2]).components()
    assert [(analyse(p).arena, analyse(p).congestion) for p in pieces] == [(0, 0), (2, 1e-30)]


@given(st.integers(1, 30), st.randoms())
def test_components_keep_labels_fans_and_order(cities, rng):
    roads = [road for road in reference.random_roads(rng, cities) if rng.random() < 0.7]
    pieces = Network(range(cities), *reference.ends(roads)).components()
    expected = sorted({tuple(sorted(reference.reach(city, roads))) for city in range(cities)})
    assert [piece.labels for piece in pieces] == expected
    for piece in pieces:
        names = np.array(piece.labels)
        assert piece.fans.tolist() == list(piece.labels)
        own = list(zip(names[piece.sources], names[piece.destinations], strict=True))
        assert own == [road for road in roads if road[0] in piece.labels]


def test_a_float32_with_more_than_six_digits_keeps_its_binary_value():
    fans = np.array([12345.68, 0.01], np.float32)
    assert Network(fans, [0], [1]).fans.tolist() == fans.tolist()


@pytest.mark.parametrize(("own", "fans"), [({"b": 1}, [7, 1, 7]), ({}, [7, 7, 7])])
def test_a_node_without_the_weight_has_the_default_of_its_graphml(own, fans):
    graph = nx.path_graph("abc")
    graph.graph["node_default"] = {"kw": 7}
    nx.set_node_attributes(graph, own or {"a": 7}, "kw")
    stored = nx.parse_graphml("".join(nx.generate_graphml(graph)))
    stored.nodes["a"].clear()
    assert Network.from_networkx(stored, "kw").fans.tolist() == fans
