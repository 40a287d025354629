"""Tables whose names do not meet, and parent tables with several roots."""

import re
import shlex
from functools import partial

import pytest
from helpers import text

from traffic import Network, NotATreeError, TrafficError, TrafficWarning, analyse, read_tables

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
            partial(grid, "bus,kw / B1,1 / B2,5 / B3,1"),
            "line 3: 'bus' is 'B2'.*line 2: 'a' is 'B1_1'",
        ),
        (partial(grid, "bus,kw / B1_1,99 / B2,1"), "'b' is 'B2_1', which is not listed"),
        (partial(grid, "bus / B1 / B2 / B3", fans=None), "3 such cities"),
        (partial(grid, "bus,kw / 7,1 / 8,1", "a,b / 1,2"), "'bus' is '7'.*'a' is '1'"),
        (partial(grid, "bus,kw / B1_1,1 / b2_1,9"), "nearly matches"),
        (partial(staff, "id,up / 101, / 102,1 / 103,2"), "line 3: 'up' is '1', which has no row"),
        (partial(staff, "id,up / a,sea / b,a / c,lake / d,c"), "line 4: 'up' is 'lake'"),
        (
            partial(Network.from_edges, ["a_1"], ["b_1"], {"a": 1, "b": 2}),
            r"fans\[1\] is 'b'.* sources\[0\] is 'a_1'",
        ),
        (partial(Network.from_parents, [5, 6, 7], [None, 1, 2]), r"parents\[1\] is 1"),
    ],
)
def test_names_that_do_not_meet_are_refused_unless_they_are_meant(read, said):
    with pytest.raises(TrafficError, match=f"{said}.*--as-written"):
        read()
    assert "--each" in refusal(read(as_written=True))


@pytest.mark.parametrize(
    "read",
    [
        lambda: grid("bus / B1_1 / B2_1 / B3_1 / isle", fans=None),
        lambda: staff("id,up / a, / b,NA / c,-1 / d,d"),
        lambda: staff("id,up,s / 1,99, / 2,1,off / 3,99,", skip={"s": "off"}),
        lambda: Network.from_edges([], [], {"a": 1, "b": 1}),
        lambda: Network.from_parents([1, 2], [None, -9999.0], [-9999, 1], missing=-9999),
    ],
)
def test_an_ordinary_forest_is_read(read):
    assert "--each" in refusal(read())


@pytest.mark.parametrize("mark", ["", "NA", "-1", "0", "Mill"])
def test_a_parent_with_no_row_beside_a_marked_root_is_refused(mark):
    with pytest.raises(TrafficError, match=r"line 4: 'up' is 'Marked', which has no row"):
        staff(f"id,up / Mill,{mark} / Market,Mill / Hill,Marked")


def pasted(message, flag):
    """The words that a shell makes of the hint."""
    return shlex.split(re.search(rf"{flag}.*?(?= \(in Python| to drop| to read)", str(message))[0])


def test_hints_paste_into_a_shell():
    roads, cities = "a,b,Reports to / x,y,A / x,y,$X's", "bus,kw,Reports to / x,1,$X's"
    with pytest.warns(TrafficWarning) as notes:
        grid(cities, roads, skip={"Reports to": "$X's"})
    assert pasted(notes[0].message, "--skip-fans") == ["--skip-fans", "Reports to=$X's"]
    with pytest.raises(TrafficError) as caught:
        read_tables(text("a,-b c / x,<NA>"), ends="a,-b c")
    assert pasted(caught.value, "--skip") == ["--skip=-b c=<NA>"]


@pytest.mark.parametrize("slip", ["St Ives.", "St Ives;", "St Ives ?", "St. Ives", "st ives..."])
def test_a_stray_stop_nearly_matches(slip):
    with pytest.raises(TrafficError, match="nearly matches the city 'St Ives'"):
        read_tables(text(f"a,b / Mill,St Ives / {slip},Market"), ends="a,b")
    with pytest.raises(TrafficError, match="nearly matches the city 'St Ives'"):
        Network.from_parents(["St Ives", "Mill"], [None, slip])


def test_other_marks_make_another_name():
    assert len(Network.from_edges(["C", "C#", ".", "1.5"], [".git", "git", "0", "15"]).labels) == 8
