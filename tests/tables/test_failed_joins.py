"""Tables whose names do not meet, and parent tables with several roots."""

import re
import shlex

import pytest
from helpers import text

from traffic import Network, NotATreeError, TrafficWarning, analyse, read_tables

pytest.importorskip("pyarrow")

ROADS = "a,b / B1_1,B2_1 / B2_1,B3_1"


def grid(cities, roads=ROADS, fans="kw", **options):
    return read_tables(text(roads), text(cities), ends="a,b", id="bus", fans=fans, **options)


def staff(rows, **options):
    return read_tables(cities=text(rows), id="id", parent="up", **options)


def refusal(network):
    with pytest.raises(NotATreeError) as caught:
        analyse(network)
    return str(caught.value)


@pytest.mark.parametrize(
    ("read", "said"),
    [
        (
            lambda: grid("bus,kw / B1,1 / B2,5 / B3,1"),
            "^100% of the fans .*line 3: 'bus' is 'B2', with .*line 2: 'a' is 'B1_1'$",
        ),
        (lambda: grid("bus,kw / B1_1,0.001 / B2,9.999"), "^99.9% of .* 'b' is 'B2_1'$"),
        (lambda: grid("bus,kw / B1_1,49 / B2,51"), "^51% of the fans"),
        (lambda: grid("bus / B1 / B2 / B3", fans=None), "^100% of the listed cities"),
        (lambda: grid("bus,kw / 7,1 / 8,1", "a,b / 1,2"), "'bus' is '7', with .*'a' is '1'"),
        (lambda: grid("bus,kw / B1_1,1 / b2_1,9"), "nearly matches.*90% of the fans"),
        (
            lambda: staff("id,up / 101, / 102,1 / 103,2"),
            "^100% of the listed .*line 3: 'up' is '1', with .*line 3: 'id' is '102'$",
        ),
        (lambda: staff("id,up,w / a,,1 / b,a,1 / c,x,3", fans="w"), "^60% of the fans"),
        (
            lambda: Network.from_edges(["a_1"], ["b_1"], {"a": 1, "b": 2}),
            r"fans\[1\] is 'b', with sources\[0\] is 'a_1'",
        ),
        (lambda: Network.from_parents([5, 6, 7], [None, 1, 2]), r"^100% .*parents\[1\] is 1"),
    ],
)
def test_a_join_that_leaves_most_fans_on_no_road_gets_a_note(read, said):
    with pytest.warns(TrafficWarning, match=said) as notes:
        network = read()
    assert len(notes) == 1
    assert str(notes[0].message) in refusal(network) and "--each" not in refusal(network)


@pytest.mark.parametrize(
    "read",
    [
        lambda: grid("bus,kw / B1_1,50 / isle,50"),
        lambda: grid("bus / B1_1 / B2_1 / isle", fans=None),
        lambda: grid("bus,kw / isle,0"),
        lambda: staff("id,up / a, / b,NA / c,-1 / d,d"),
        lambda: staff("id,up / 1, / 2,1 / 3,99 / 4,3"),
        lambda: staff("id,up / 01,NA / 02,01 / 03,OCEAN / 04,03"),
        lambda: staff("id,up / a,sea / b,a / c,lake / d,c"),
        lambda: Network.from_edges([], [], {"a": 1, "b": 1}),
    ],
)
def test_an_ordinary_forest_gets_none(read):
    assert "--each" in refusal(read())


@pytest.mark.parametrize("mark", ["", "NA", "-1", "0", "Mill"])
def test_a_parent_with_no_row_beside_a_marked_root_gets_a_note(mark):
    with pytest.warns(TrafficWarning, match=r"line 4: 'up' is 'Marked', which has no row"):
        network = staff(f"id,up / Mill,{mark} / Market,Mill / Hill,Marked")
    assert "--each" not in refusal(network)


def test_each_root_is_named_with_its_reason():
    with pytest.warns(TrafficWarning):
        error = refusal(staff("id,up / ceo,XX / a,ceo / b,b / c,b"))
    roots = "'ceo' (line 2: its parent 'XX' has no row), 'b' (line 4: it is its own parent)."
    assert error.endswith(roots)
    error = refusal(staff("id,up,s / 1,, / 2,1,off / 3,0, / 4,, / 5,,", skip={"s": "off"}))
    assert "'2' (line 3: its parent is blank or skipped), '3' (line 4: " in error
    assert "and 2 more" in error
    error = refusal(Network.from_parents(["a", "b"], [None, None]))
    assert "'b' (ids[1]: its parent is blank)" in error


def test_a_parent_that_all_roots_name_may_be_a_city():
    error = refusal(staff("id,up / b,a / c,a / d,a / e,b"))
    assert "To make 'a' a city" in error and "--roads TABLE --ends id,up" in error
    assert "--each" not in error
    assert "--roads" not in refusal(staff("id,up / 1,0 / 2,0"))


def pasted(message, flag):
    """The words that a shell makes of the hint."""
    return shlex.split(re.search(rf"{flag}.*?(?= \(in Python| to drop| to read)", str(message))[0])


def test_hints_paste_into_a_shell():
    roads, cities = "a,b,Reports to / x,y,A / x,y,$X's", "bus,kw,Reports to / x,1,$X's"
    with pytest.warns(TrafficWarning) as notes:
        grid(cities, roads, skip={"Reports to": "$X's"})
    assert pasted(notes[0].message, "--skip-fans") == ["--skip-fans", "Reports to=$X's"]
    with pytest.warns(TrafficWarning) as notes:
        read_tables(text("a,-b c / x,<NA>"), ends="a,-b c")
    assert pasted(notes[0].message, "--skip") == ["--skip=-b c=<NA>"]
    table = text('my id,"up, if any" / b,a / c,a / d,b / e,c')
    error = refusal(read_tables(cities=table, id="my id", parent="up, if any"))
    assert pasted(error, "--ends") == ["--ends", 'my id,"up, if any"']


@pytest.mark.parametrize("slip", ["St Ives.", "St Ives;", "St Ives ?", "St. Ives", "st ives..."])
def test_a_stray_stop_nearly_matches(slip):
    with pytest.warns(TrafficWarning, match="nearly matches the city 'St Ives'"):
        read_tables(text(f"a,b / Mill,St Ives / {slip},Market"), ends="a,b")
    with pytest.warns(TrafficWarning, match="nearly matches the city 'St Ives'"):
        Network.from_parents(["St Ives", "Mill"], [None, slip])


def test_other_marks_make_another_name():
    assert len(Network.from_edges(["C", "C#", ".", "1.5"], [".git", "git", "0", "15"]).labels) == 8
