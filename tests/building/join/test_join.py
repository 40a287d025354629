"""Every kind of column reaches the same numbering and the same checks."""

import subprocess
import sys

import numpy as np
import pytest
from helpers import optional
from hypothesis import given
from hypothesis import strategies as st

from traffic import (
    LocateCentre,
    Network,
    NotATreeError,
    TrafficError,
    analyse,
    arenas,
    read_tables,
)
from traffic._input.arrow import text_buffers
from traffic._kernels.text import names

pd = pytest.importorskip("pandas")
pl = optional("polars")
pa = pytest.importorskip("pyarrow")
sparse = pytest.importorskip("scipy.sparse")

KINDS = [list, np.array, pd.Series, pd.Categorical, pl.Series, pa.array]
INTS = st.integers(-3, 9).map(lambda n: n * 2**32) | st.integers(-(2**63), 2**63 - 1)


@given(
    st.lists(st.tuples(INTS, INTS), min_size=1, max_size=150),
    st.sampled_from([int, "c{}".format]),
    st.sampled_from(KINDS),
    st.sampled_from(KINDS),
)
def test_cities_are_numbered_as_they_appear(roads, spell, left, right):
    sources, destinations = ([spell(road[end]) for road in roads] for end in (0, 1))
    network = Network.from_edges(left(sources), right(destinations), as_written=True)
    labels = tuple(dict.fromkeys(spell(end) for road in roads for end in road))
    assert network.labels == labels
    assert set(map(type, network.labels)) == {type(labels[0])}
    assert [labels[city] for city in network.sources] == sources
    assert [labels[city] for city in network.destinations] == destinations


def test_a_series_or_dict_of_fans_goes_by_its_labels():
    ids, parents, fans = list("dcba"), [None, *"dcb"], {"a": 1, "b": 1, "c": 1, "d": 100}
    for keyed in (fans, pd.Series(fans), {"d": 1}, pd.Series({"d": 1})):
        assert analyse(Network.from_parents(ids, parents, keyed)).arena == "d"
    frame = pd.DataFrame({"id": ids, "up": parents, "w": fans.values()}, index=list(fans))
    assert analyse(Network.from_parents(frame.id, frame.up, frame.w)).arena == "a"
    for index in (None, [7, 5, 3, 1]):
        assert Network.from_parents(ids, parents, pd.Series([1, 2, 3, 4], index)).fans[0] == 1
    with pytest.raises(TrafficError, match="'e', but the cities are"):
        Network.from_parents(ids, parents, {"e": 1})
    with pytest.raises(TrafficError, match="'x', which is no id"):
        Network.from_parents(ids, parents, pd.Series([1, 2, 3, 4], list("abcx")))


@pytest.mark.parametrize(
    "solve",
    [
        lambda fans: LocateCentre(3, fans, [0, 1], [1, 2]),
        lambda fans: analyse(Network(fans, pd.Series([0, 1]), [1, 2])).arena,
        lambda fans: analyse(Network.from_parents([0, 1, 2], [None, 0, 1], fans)).arena,
        lambda fans: analyse(Network.from_scipy(sparse.csr_array(np.eye(3, k=1)), fans)).arena,
    ],
)
def test_an_index_that_reorders_the_cities_is_read_if_it_is_named_or_text(solve):
    counts = pd.Series([2] * 9 + [0, 0, 1]).value_counts()
    with pytest.raises(TrafficError, match=r"to_dict\(\).*to_numpy\(\)"):
        solve(counts)
    assert solve(counts.to_numpy()) == 0
    assert (
        solve(counts.sort_index())
        == solve(counts.rename_axis("id"))
        == solve(counts.rename(str))
        == 2
    )
    assert solve(optional("xarray").DataArray(counts.rename_axis("id"))) == 2
    assert solve(optional("narwhals").from_native(counts.rename(str), series_only=True)) == 2


def test_columns_of_one_frame_are_silent():
    frame = pd.DataFrame({"fans": [9, 1, 1], "a": [0, 0, 1], "b": [0, 1, 2]}, index=[2, 1, 0])
    assert LocateCentre(3, frame.fans, frame.a.iloc[1:], frame.b.iloc[1:]) == 0


@pytest.mark.parametrize(
    "wrap", [lambda c: c, lambda c: pd.Series(pd.arrays.ArrowExtensionArray(c))]
)
def test_a_null_in_a_dictionary_is_missing(wrap):
    column = wrap(pa.chunked_array([pa.array([1, None, 2]).dictionary_encode()]))
    for make in (
        lambda: Network(column, [0, 1], [1, 2]),
        lambda: Network([1] * 4, column, [0, 3, 3]),
        lambda: Network.from_edges(column, [0, 3, 3]),
        lambda: LocateCentre(3, column, [0, 1], [1, 2]),
    ):
        with pytest.raises(TrafficError, match=r"\[1\] is missing"):
            make()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("value", [np.float32(20000001), np.float64(2**53 + 1)])
def test_a_float_too_long_to_be_exact_is_refused(kind, value):
    floats = kind(np.array([value]))
    with pytest.raises(TrafficError, match=r"parents\[0\] is the float .* too long"):
        Network.from_parents([20000000], floats)
    with pytest.raises(TrafficError, match=r"destinations\[0\] is the float .* too long"):
        Network.from_edges([1], floats)


@pytest.mark.parametrize("kind", [list, pa.array, pl.Series, lambda v: pd.Series(v, dtype="Int64")])
def test_long_parents_beside_nulls_stay_exact(kind):
    ids = [2**60 + 1, 2**60, 5]
    assert Network.from_parents(ids, kind([None, 5, 2**60 + 1])).destinations.tolist() == [2, 0]


def test_text_against_numbers_is_named():
    with pytest.raises(TrafficError, match=r"parents\[1\] is 710, .* the city '0710'"):
        Network.from_parents(["0710", "0864"], np.array([np.nan, 710]))
    with pytest.raises(TrafficError, match=r"is '2', which nearly matches the city 2"):
        Network.from_edges([1], [2], {"2": 5})


def test_repeats_merge_into_the_first():
    network = Network.from_edges(["a", "b", "b", "c"], ["b", "a", "c", "b"], merge_repeats=True)
    assert (network.sources.tolist(), network.destinations.tolist()) == ([0, 1], [1, 2])


def test_a_long_loop_is_listed_in_part():
    with pytest.raises(NotATreeError, match=r"runs through (\d+, ){11}\d+ and 88 more$"):
        analyse(Network([1] * 100, range(100), [*range(1, 100), 0]))


EDGES = pd.DataFrame({"id": [2, 0, 1], "up": [None, 2, 0], "w": [9, 1, 1]})


@pytest.mark.parametrize(
    "fans",
    [
        pd.Series([1, 1, 9], [0, 1, 7]),
        pd.Series([1, 1, 9], [0, 0, 2]),
        pd.Series([1, 1, 9], [0, 0, 2]).rename_axis("id"),
        EDGES.w.sort_values(),
    ],
)
def test_a_series_that_could_be_read_in_two_ways_is_refused(fans):
    with pytest.raises(TrafficError, match="fans is a Series"):
        Network.from_parents(EDGES.id, EDGES.up, fans)


def test_a_named_index_goes_by_label_though_it_looks_like_the_default():
    fans = EDGES.groupby("id").w.sum()
    assert Network.from_parents(EDGES.id, EDGES.up, fans).fans.tolist() == [9, 1, 1]
    assert LocateCentre(4, fans, [0, 1, 2], [1, 2, 3]) == 2


def test_the_other_columns_keep_their_labels_too():
    parents = EDGES.groupby("id").up.first()
    assert Network.from_parents([2, 0, 1], parents).destinations.tolist() == [0, 1]
    by_id = EDGES.set_index("id").sort_index()
    assert Network.from_parents([2, 0, 1], by_id.up, by_id.w).fans.tolist() == [9, 1, 1]
    for make in (
        lambda: Network.from_parents(EDGES.id, EDGES.up[::-1]),
        lambda: Network.from_edges(EDGES.id[1:], EDGES.up[:0:-1]),
        lambda: LocateCentre(3, [1, 1, 1], EDGES.id[1:], EDGES.up[:0:-1]),
        lambda: read_tables({"a": EDGES.id, "b": EDGES.w[::-1]}, ends="a,b"),
    ):
        with pytest.raises(TrafficError, match="to_numpy"):
            make()
    assert Network.from_edges(EDGES.id[:-1], EDGES.id[1:]).labels == (2, 0, 1)


@pytest.mark.parametrize("kind", [float, "category"])
def test_an_index_of_any_type_may_reorder_numbered_cities(kind):
    counts = pd.Series([2] * 9 + [0, 0, 1], dtype=kind).value_counts()
    assert LocateCentre(3, counts.rename_axis("id"), [0, 1], [1, 2]) == 2


def test_a_series_that_gives_the_same_weights_either_way_is_silent():
    for fans in (EDGES.w, EDGES.set_index("id").w):
        assert Network.from_parents([2, 0, 1], [None, 2, 0], fans).fans.tolist() == fans.tolist()


def test_one_level_of_a_multiindex_is_a_plain_index():
    counts = pd.DataFrame({"id": list("bbba")}).value_counts(["id"])
    assert Network.from_parents(["a", "b"], [None, "a"], counts).fans.tolist() == [1, 3]
    assert Network.from_edges(["a"], ["b"], counts).fans.tolist() == [1, 3]
    assert Network.from_edges([("a",)], [("b",)], counts).fans.tolist() == [1, 3]


@pytest.mark.parametrize("outlet", [-1, -1.0, "-1", "null"])
def test_an_end_that_may_be_no_city_is_refused(outlet):
    with pytest.raises(TrafficError, match=r"destinations\[0\] is .* may mean no city"):
        Network.from_edges([1, 2], [outlet, outlet])


@given(st.lists(st.integers(0, 10**15 - 1), min_size=2, max_size=2), st.integers(0, 14))
def test_fans_come_back_as_given(digits, places):
    fans = [digits[0] / 10**places, digits[1] % 10 / 10 ** (places + 3)]
    assert Network(fans, [0], [1]).fans.tolist() == fans
    assert Network([75598.039268567, 2e-12], [0], [1]).fans[0] == 75598.039268567


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_a_tree_keeps_its_tie_beside_one_of_long_floats(kind):
    ids, parents = [1, 2, 3], [None, 1, None]
    table = {"id": ids, "up": parents, "a": [0.3, 0.1, 1 / 3], "b": [0, 0.2, 0]}
    table["a"], table["b"] = np.array(table["a"], kind), np.array(table["b"], kind)
    forest = read_tables(cities=table, id="id", parent="up", fans="a,b")
    assert analyse(forest.components()[0]).best_cities == [1, 2]

    fans = np.array([0.3, 0.1, 0.2, 1 / 3], kind)
    for given_as in (fans, dict(enumerate(fans)), dict(enumerate(fans)) | {3: 1 / 3}):
        forest = Network.from_parents(range(4), [None, 0, 1, None], given_as)
        assert analyse(forest.components()[0]).best_cities == [0, 1]
        assert arenas(forest)["congestion"][0] == 0.3


def test_zero_with_empty_decimals_nearly_matches_zero():
    with pytest.raises(TrafficError, match="is '0.0', which nearly matches the city '0'"):
        Network.from_edges(["0"], ["1"], {"0.0": 1, "1": 1})


def test_a_near_match_is_refused_unless_both_names_have_roads_and_fans():
    roads = ["ely", "Ely"], ["a", "b"]
    assert len(Network.from_edges(*roads, {"ely": 1, "Ely": 1}).labels) == 4
    for fans in ({"ely": 1}, {"Ely": 1}):
        with pytest.raises(TrafficError, match="nearly matches"):
            Network.from_edges(*roads, fans)


def test_a_masked_parent_is_blank():
    network = Network.from_parents([1, 2], np.ma.array([2, 1], mask=[True, False]))
    assert (network.sources.tolist(), network.destinations.tolist()) == ([1], [0])


@pytest.mark.parametrize("use", [analyse, arenas])
def test_what_is_no_network_is_refused(use):
    with pytest.raises(TypeError, match="must be a Network, not list"):
        use([1, 2])


@pytest.mark.parametrize("count", [39_999, 40_000, 40_001])
def test_many_cities_are_numbered_as_few_are(count):
    ids = np.random.default_rng(0).permutation(count) * 7
    network = Network.from_edges(ids[:-1], ids[1:])
    assert network.labels == tuple(ids.tolist())
    assert network.destinations.tolist() == list(range(1, count))


def test_two_names_with_one_hash_stay_two_cities(monkeypatch):
    monkeypatch.setattr(names, "hashes", lambda offsets, *_: np.diff(offsets) // 100)
    for starts, ends in [(["ab", "ba"], ["ba", "bb"]), (["a", "ab"], ["ab", "abc"])]:
        network = Network.from_edges(pa.array(starts), pa.array(ends))
        assert network.labels == (*starts, ends[1])
        assert (network.sources.tolist(), network.destinations.tolist()) == ([0, 1], [1, 2])


def test_names_of_any_length_that_differ_in_one_byte_have_different_hashes():
    texts = {
        "a" * at + mark + "a" * rest for at in range(20) for rest in range(20) for mark in "b\0"
    }
    column = pa.array(sorted(texts), pa.large_string())
    assert len(set(names.hashes(*text_buffers(column), 1))) == len(texts)


@pytest.mark.parametrize("has_arrow", [True, False])
def test_polars_text_is_read_as_a_column_whatever_was_imported_before(has_arrow):
    pytest.importorskip("polars")
    script = f"""if True:
        import sys, polars, traffic
        if not {has_arrow}:
            sys.modules["pyarrow"] = None
        ids = polars.int_range(2000, eager=True).cast(str)
        network = traffic.Network.from_parents(ids, ids.shift())
        print(type(network._data.labels).__name__, traffic.analyse(network).arena)
    """
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output.split() == ["TextLabels" if has_arrow else "ObjectLabels", "999"]
