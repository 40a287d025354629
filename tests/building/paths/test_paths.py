"""Network.from_paths."""

import pickle
import re
import tracemalloc
from pathlib import PurePosixPath

import numpy as np
import pytest
from helpers import optional, roads_of

from traffic import Network, TrafficError, analyse, subtrees
from traffic._building.paths import parent_table

pa, pd, pl = optional("pyarrow"), optional("pandas"), optional("polars")


def fans_of(network):
    return dict(zip(network.labels, network.fans.tolist(), strict=True))


@pytest.mark.parametrize("kind", [list, np.array, pa.array, pd.Series, pd.Categorical, pl.Series])
def test_each_start_of_a_path_is_a_city(kind):
    network = Network.from_paths(kind(["/a/b", "/a/é"]), [1, 2])
    assert fans_of(network) == {"/": 0, "/a": 0, "/a/b": 1, "/a/é": 2}
    assert roads_of(network) == [("/a", "/"), ("/a/b", "/a"), ("/a/é", "/a")]
    assert analyse(pickle.loads(pickle.dumps(network))).arena == "/a/é"


@pytest.mark.parametrize(
    ("paths", "separator", "fans"),
    [
        (["a"], "/", {"a": 1}),
        (["/"], "/", {"/": 1}),
        ([None], "/", {"/": 1}),
        (["a/b", "a", "a/b"], "/", {"a": 1, "a/b": 2}),
        (["a/b", "c"], "/", {"/": 0, "a": 0, "a/b": 1, "c": 1}),
        (["a//b/", "a/ /b", "a/"], "/", {"a": 1, "a/b": 2}),
        (["a/b", "", np.nan], "/", {"/": 2, "a": 0, "a/b": 1}),
        (["//a", "a"], "/", {"/": 0, "/a": 1, "a": 1}),
        (["./a b/ c"], "/", {".": 0, "./a b": 0, "./a b/ c": 1}),
        (["A > B > C", "A > B", "A>B"], ">", {"A": 0, "A > B": 2, "A > B > C": 1}),
        (["a::b:c", "::x"], "::", {"::": 0, "a": 0, "a::b:c": 1, "::x": 1}),
        (["a→b", "a→\udc80"], "→", {"a": 0, "a→b": 1, "a→\udc80": 1}),
        ([PurePosixPath("a/b")], "/", {"a": 0, "a/b": 1}),
        ([("a", "b/c"), ("a", None), ["", "a", "b/c"]], "/", {"a": 1, "a/b/c": 2}),
        ([(2020.0, 1), (np.nan, 2020), ()], "-", {"-": 1, "2020": 1, "2020-1": 1}),
        ([("a", "b"), "a/b", "/c"], "/", {"/": 0, "a": 0, "a/b": 2, "/c": 1}),
    ],
)
def test_the_rules_of_paths(paths, separator, fans):
    network = Network.from_paths(paths, separator=separator, fill_down=False, as_written=True)
    assert list(fans_of(network).items()) == list(fans.items())
    assert subtrees(network)["total_fans"][0] == len(paths)


@pytest.mark.parametrize(
    ("paths", "separator"),
    [
        ([("a/b", "c"), ("a", "b/c")], "/"),
        ([("a", "b"), ("a/b",)], "/"),
        ([("x",), ("/",)], "/"),
        (["a:::b", "a: ::/::b", "a: ::::b"], "::"),
    ],
)
def test_two_cities_never_share_a_label(paths, separator):
    with pytest.raises(TrafficError, match=r"paths\[\d\] gives the label .*--path-separator"):
        Network.from_paths(paths, separator=separator)


@pytest.mark.parametrize("mark", ["\\", ".", ";", "|", "::"])
def test_another_usual_separator_is_refused(mark):
    paths = ["top", f"top{mark}a.txt", f"top{mark}b"]
    with pytest.raises(TrafficError, match=f"{re.escape(repr(mark))} in it.*--path-separator"):
        Network.from_paths(paths)
    assert len(Network.from_paths(paths, separator="/").labels) == 4
    assert len(Network.from_paths([*paths, "x/"]).labels) == 5
    assert len(Network.from_paths([*paths, "x"]).labels) == 5


def test_the_limits_of_paths(monkeypatch):
    assert len(Network.from_paths(["a/" * 1000]).labels) == 1000
    with pytest.raises(TrafficError, match=r"paths\[1\] has more than the 1,000 steps"):
        Network.from_paths(["a", "a/" * 1001])
    monkeypatch.setattr(parent_table, "MAX_PATH_LABELS", len("/" + "a" + "a/b"))
    assert len(Network.from_paths(["a/b"]).labels) == 2
    with pytest.raises(TrafficError, match=r"paths\[1\] is the longest .* over 5 bytes"):
        Network.from_paths(["a", "a/bc"])


@pytest.mark.parametrize(
    ("arguments", "options", "said"),
    [
        ([[]], {}, "the number of paths is 0"),
        (["a/b"], {}, "paths must be a list"),
        ([["a", 7]], {}, r"paths\[1\] is 7 \(int\), not text"),
        ([["a"], [1, 2]], {}, "fans has 2 entries, but needs 1: one for each path"),
        ([["a"], [None]], {}, r"fans\[0\] is missing"),
        ([["a"]], {"separator": ""}, "separator must be some text"),
    ],
)
def test_arguments_that_cannot_be_meant(arguments, options, said):
    with pytest.raises((TrafficError, TypeError), match=said):
        Network.from_paths(*arguments, **options)


def test_subtotals_pass_through_a_city_with_no_row():
    network = Network.from_paths(["a/b/c", "a", "a/b/d"], [0.1, 0.6, 0.2], subtotals=True)
    assert fans_of(network) == {"a": 0.3, "a/b": 0, "a/b/c": 0.1, "a/b/d": 0.2}


@pytest.mark.parametrize(
    ("paths", "said"),
    [
        (
            ["Ely/a", "ely/b"],
            r"paths\[1\] gives the city 'ely', which nearly matches the city 'Ely' \(1 such",
        ),
        (["Ely/a", "Ely/b", "ely/c/d"], r"paths\[2\] gives the city 'ely', which nearly"),
        (["Ely", "Ely/a", "ely/b"], r"paths\[2\] gives the city 'ely', which nearly"),
        (
            [("Ely", "Sales"), ("Ely", "Sales.")],
            "'Ely/Sales.', which nearly matches the city 'Ely/Sales'",
        ),
    ],
)
def test_a_likely_slip_is_refused(paths, said):
    with pytest.raises(TrafficError, match=said):
        Network.from_paths(paths)


def test_a_relative_path_does_not_nearly_match_an_absolute_one():
    assert Network.from_paths(["a/x", "/a/y"]).labels == ("/", "a", "a/x", "/a", "/a/y")


def test_files_may_have_any_names():
    paths = ["a/Data", "a/Data/x", "a/data", "a/data/x", "a/X", "a/x", "a/total"]
    assert len(Network.from_paths([f"./{path}" for path in paths]).labels) == 9
    assert len(Network.from_paths(paths, as_written=True).labels) == 8


def test_a_missing_value_at_the_end_of_a_tuple_is_refused_as_in_a_table():
    assert "All/NA/USA" in Network.from_paths([("All", "NA", "USA")]).labels
    assert "NA" in Network.from_paths([("EU", "x"), ("NA", None)]).labels
    with pytest.raises(TrafficError, match=r"paths\[1\]\[2\] is 'NA' \(2 such rows"):
        Network.from_paths([("x", "y", "z"), ("x", "NA", "NA"), ("x", "null", "")])


def test_only_the_zeros_that_start_a_label_are_padding():
    assert len(Network.from_paths([("v", "01"), ("v", "1")]).labels) == 3
    with pytest.raises(TrafficError, match="'1', which nearly matches the city '01'"):
        Network.from_paths([("01", "a"), ("1", "b")])


@pytest.mark.own_memory
@pytest.mark.parametrize("kind", [list, pa.array])
def test_deep_paths_take_little_more_memory_than_their_labels(kind):
    paths = kind([f"r{row}/" + "é/" * 900 for row in range(20)])
    Network.from_paths(paths[:1])  # for the imports
    tracemalloc.start()
    network = Network.from_paths(paths)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.5 * sum(len(label.encode()) for label in network.labels)


@pytest.mark.parametrize("paths", [["a/x", "a/y"], [("a", "x"), ("a", "y")]])
def test_a_series_whose_index_is_the_paths_is_read_by_label(paths):
    fans = pd.Series(dict(zip(paths[::-1], [2, 1], strict=True)))
    assert fans_of(Network.from_paths(paths, fans)) == {"a": 0, "a/x": 1, "a/y": 2}
    assert fans_of(Network.from_paths(fans.index, fans)) == {"a": 0, "a/x": 1, "a/y": 2}
    assert fans_of(Network.from_paths(paths, fans[:1])) == {"a": 0, "a/x": 0, "a/y": 2}


def test_with_repeated_paths_it_must_agree_with_them_or_have_each_once():
    paths = ["a", "b", "a"]
    for fans in (pd.Series([1, 2, 4], paths), pd.Series({"b": 2, "a": 5})):
        assert fans_of(Network.from_paths(paths, fans)) == {"/": 0, "a": 5, "b": 2}
    for index in (["b", "a", "a"], ["x", "y", "z"]):
        with pytest.raises(TrafficError, match="to_numpy"):
            Network.from_paths(paths, pd.Series([1, 2, 4], index))
