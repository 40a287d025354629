"""Cells as names of cities, and names that may be no city."""

import pytest
from helpers import text
from sheets import ROADS, contents, parent_table, read

from traffic import NotATreeError, TrafficError, analyse, read_tables


@pytest.mark.parametrize(
    ("cell", "label"),
    [
        *((str(value), value) for value in (0, 2**63 - 1)),
        *((cell, cell) for cell in ("00", "-0", "+7", "0x10", "7.", ".0", "-", str(2**63), "1:")),
        ("0.000000000000000000e+00", 0),
        ("-1.700000000000000000e+01", -17),
        ("-0.0", "-0.0"),
        (str(-(2**63)), -(2**63)),
        (str(-(2**63) - 1), str(-(2**63) - 1)),
    ],
)
def test_which_cells_are_integers(cell, label):
    assert parent_table(text(f"id,up,w / {cell},,1")).labels == (label,)


@pytest.mark.parametrize("big", [2**53, 2**70])
def test_long_ids_are_not_rounded(big):
    network = read(f"id,parent,kW\n{big},,1\n{big + 1},{big}.0,2\n")
    assert str(analyse(network).arena) == str(big + 1)


@pytest.mark.parametrize(
    "spelling", ["100000,0", "1e+05", "1.00000E+05", "100,000.0", "100.000,00", "100\xa0000,0"]
)
def test_an_id_spelled_as_a_float_is_the_same_city(spelling):
    assert contents(read(f"id;parent;kW\n100000;;1\n5;{spelling};2"))[2:] == ([1], [0])
    assert read(f"id;parent;kW\n{spelling};;1").labels == (100000,)


@pytest.mark.parametrize("name", ["1E5", "1.10", "1.000", "10.0.0", "1.25e+1"])
def test_a_name_that_is_not_surely_a_whole_number_keeps_its_spelling(name):
    assert read(f"id;parent;kW\n{name};;1").labels == (name,)


@pytest.mark.parametrize("word", ["null", "nan", "\\N", "<NA>", "n/a", "NONE", "(Null)"])
def test_one_set_of_words_for_missing(word):
    with pytest.raises(TrafficError, match="may mean no city"):
        read_tables(text(f"a,b / 1,2 / 2,{word}"), ends="a,b")
    network = parent_table(text(f"id,up,w / 1,{word},{word} / 2,{word},1"))
    assert network.fans.tolist() == [0, 1]
    with pytest.raises(NotATreeError, match="^<input>: the network has 2 pieces"):
        analyse(network)


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("a,b / 1,2 / 2,-1 / 4,5 / 5,-1", "line 3: 'b' is '-1', .*--skip b=-1"),
        ("a,b / x,y / y,-9999", "'-9999', which may mean no city"),
        *((f"a b c / p1 j1 j2 / {mark}p3 j3 j4", "line 3: the row") for mark in ";%!#"),
        *((f"a,b / x,y / {mark} x,z", "If it is a comment") for mark in ("//", "--")),
        ("a,b / 1.23457E+11,x / 1.23457E+11,y", "may be a rounded id.*2 such cells"),
        ("a,b / 1.23457e+06,x", "may be a rounded id"),
    ],
)
def test_a_value_that_may_be_no_city_is_refused(table, said):
    with pytest.raises(TrafficError, match=said):
        read_tables(text(table), ends="a,b")
    assert read_tables(text(table), ends="a,b", as_written=True).sources.size


@pytest.mark.parametrize(
    "table", ["a,b / 1,2 / 2,0", "a,b / -1,1 / 1,-2", "a,b / #1,#2 / #2,#3", "a,b / x,%y / %y,z"]
)
def test_names_that_only_look_special_are_read(table):
    assert len(read_tables(text(table), ends="a,b").labels) == 3


def test_direction_marks_are_escaped_and_an_arena_may_be_spelled_as_a_float(solve, cli):
    assert solve(ROADS, "a,b / x\u202ey,z")[1] == "x\\u202ey\n"
    for table in ("a,b / 2,1.0", "a,b / x,1"):
        solve(ROADS, table)
        assert "city 1, of 2" in cli("explain", *ROADS.split(), "--arena", "1.0")[1]


@pytest.mark.parametrize(
    ("cell", "label"),
    [("1E+11", "1E+11"), ("9.007199254740992e+15", 2**53), ("1.23457e+06", 1234570)],
)
def test_an_id_that_may_be_rounded_is_refused(cell, label):
    with pytest.raises(TrafficError, match="may be a rounded id"):
        parent_table(text(f"id,up,w / {cell},,1"))
    assert parent_table(text(f"id,up,w / {cell},,1"), as_written=True).labels == (label,)


@pytest.mark.parametrize("spelling", ["1700.0", "1.7e+03", "1.700E+03", "1,700.00"])
def test_options_spell_an_id_as_the_join_does(cli, spelling):
    for cell, value in [(spelling, "1700"), ("1700", spelling)]:
        table = f'a,b / 1,2 / "{cell}",2'
        assert read_tables(text(table), ends="a,b", skip={"a": value}).labels == (1, 2)
    words, roads = ["--roads", "-", "--ends", "a,b"], b"a,b\n1,2\n1700,2"
    assert "city 1700, of 3" in cli("explain", *words, "--arena", spelling, stdin=roads)[1]
    assert cli("outline", *words, "--root", spelling, "--top", 1, "--csv", stdin=roads)[0] == 0


def test_ids_are_numbers_only_if_those_of_both_tables_are_whole():
    def labels(cities):
        return read_tables(text("a,b / 1,1.0"), text(cities), ends="a,b", id="n").labels

    assert labels("n / 1.0") == (1,)
    assert labels("n / 1 / 1.0 / 1.1") == ("1", "1.0", "1.1")
