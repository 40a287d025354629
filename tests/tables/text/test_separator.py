"""The separator of a table with no header."""

import io
import re

import pytest
from helpers import roads_of, text
from hypothesis import given, settings
from hypothesis import strategies as st

from traffic import FormatError, TrafficError, analyse, read_tables

pytest.importorskip("pyarrow")


def roads(table, **options):
    return roads_of(read_tables(text(table), ends="1,2", header=False, **options))


@pytest.mark.parametrize(
    ("table", "separator"),
    [
        ("0 1 {'weight': 1, 'kind': 'x'} / 1 2 {'weight': 2, 'kind': 'x'}", None),
        ("0 1 {} / 1 2 {'a': 1, 'b': 2}", None),
        ("0,1,{'a': 1, 'b': 2} / 1,2,{}", None),
        ("0,1,a;b / 1,2,a;b", None),
        ("0,1,a;b,c / 1,2,a;b,c", None),
        ("0 1 a,b / 1 2 c", None),
        ("0 1 0,5 / 1 2 0,5", None),
        ("0 1\t0.5 / 1 2\t0.5", None),
        ("0\t1 / 1 2", None),
        ("#my list / 0\t1 / 1\t2", None),
        ("0\t|\t1\t|\tno rank\t| / 1\t|\t2\t|\tgenus\t|", None),
        ("0\t|\t1\t| / 1\t|\t2\t|", "\t|\t"),
        ("0 -> 1 /  / 1 -> 2", " -> "),
        ("0→1 / 1→2", "→"),
        ("0]1 / 1]2", "]"),
        ("0\t1 / 1\t2", "tab"),
        ("0  1 x,y / 1 2 x,y", "space"),
    ],
)
def test_numbered_cities(table, separator):
    assert roads(table, separator=separator) == [(0, 1), (1, 2)]


@pytest.mark.parametrize("separator", ["\t", " | ", ", ", ";", "|"])
@pytest.mark.parametrize("name", ["Bus {}", "1{} 20", "City of {}"])
@pytest.mark.parametrize("ends", [[(1, 2), (3, 4)], [(1, 2), (2, 3)], [(1, 2), (1, 3)]])
def test_names_with_spaces_are_read_with_no_note(separator, name, ends):
    expected = [(name.format(a), name.format(b)) for a, b in ends]
    assert roads(" / ".join(map(separator.join, expected))) == expected


@pytest.mark.parametrize(
    ("table", "last_road"),
    [
        ("{'a'}\t{'a', 'b'} / {'a', 'b'}\t{'b'}", ("{'a', 'b'}", "{'b'}")),
        ("{'a'}\t{'a', 'b'}\t{'w': 1} / {'a', 'b'}\t{'b'}\t{'w': 1}", ("{'a', 'b'}", "{'b'}")),
        ("{'a'} {'b'} / {'b'} {'c'}", ("{'b'}", "{'c'}")),
        ('"a","b","x;y" / "c","d","x;y"', ("c", "d")),
        ('a,b,"x;y" / c,d,"x;y"', ("c", "d")),
        ('"a","b",x;y / "c","d",x;y', ("c", "d")),
        ("gi|1,gi|2 / gi|1,gi|3", ("gi|1", "gi|3")),
        ("k;a k;b / k;b k;c", ("k;b", "k;c")),
        ("10 20,11 20 / 11 20,12 20", ("11 20", "12 20")),
        ("Ray, Al;Lee, Jo / Lee, Jo;Kim, Bo", ("Lee, Jo", "Kim, Bo")),
        ("St Ives,Ely / St Mary,Hull", ("St Mary", "Hull")),
        ("New Mill\tEly / Hull\tNew Farm", ("Hull", "New Farm")),
        ("New Mill, Ely / New Mill, Hull / Ely, New Farm", ("Ely", "New Farm")),
        ("1 High St;2 High St / 2 High St;3 High St", ("2 High St", "3 High St")),
        ("a,b,x;y / b,c,x;z / c,d,e", ("c", "d")),
        ("a\tb / b c / c\td", ("c", "d")),
        ("x,y,a;b / y,z,a;b", ("y", "z")),
        ("a b\t0.5 / b c\t0.7", ("b", "c")),
        ("a b 0,5 / b c 0,7", ("b", "c")),
        ("a b x,y / b c x,y / c d z", ("c", "d")),
        ("a gi|1 0 / gi|1 b 0 / a gi|3 0", ("a", "gi|3")),
        ("1 2\tmain road / 2 3\tmain road / 3 4\tmain road", (3, 4)),
        ("a b\tmain road / b c\tside street", ("b", "c")),
        ("1 2\t2020-01-01 10:00 / 1 3\t2020-01-01 10:00", (1, 3)),
        ("Mill Lane\tHigh Street / Fen Road\tOld Quay", ("Fen Road", "Old Quay")),
        ("0 1\t0 2 / 1 0\t1 1 / 2 1\t2 2", ("2 1", "2 2")),
    ],
)
def test_a_mark_inside_the_cells_is_no_separator(table, last_road):
    assert roads(table)[-1] == last_road


@pytest.mark.parametrize(
    ("table", "one", "other", "last_road"),
    [
        ("x,y,a;b / p,q,a;b", ",", "';'", ("p", "q")),
        ("gi|1,gi|2 / gi|3,gi|4", ",", "'|'", ("gi|3", "gi|4")),
        ("a b\t0.5 / c d\t0.7", "space", "tab", ("c", "d")),
        ("Mill Lane\tOld Quay / Fen Road\tOld Quay", "tab", "space", ("Fen Road", "Old Quay")),
        ("a;b,c,x / d;e,c,y", "';'", ",", ("d", "e,c,y")),
        ("1 2 0,5 1 7 / 3 4 0,5 1 8", "space", ",", (3, 4)),
    ],
)
def test_two_separators_that_fit_are_refused(table, one, other, last_road):
    with pytest.raises(FormatError, match=re.escape(f"--separator {one} or --separator {other}")):
        roads(table)
    assert roads(table, separator=one.strip("'"))[-1] == last_road


@pytest.mark.parametrize("separator", ["\t", ",", " | "])
@pytest.mark.parametrize(("rows", "line"), [(2, 2), (3, 1), (3, 3), (2000, 700), (2000, 1500)])
def test_a_damaged_table_is_not_read_in_another_way(separator, rows, line):
    lines = [f"Bus {row}{separator}Bus {row + 1}" for row in range(rows)]
    lines[line - 1] = lines[line - 1].replace(separator, " ")
    with pytest.raises(FormatError, match=f"line {line}: found 1 cell"):
        roads(" / ".join(lines))


def test_one_bad_weight_does_not_change_the_separator():
    table = text("Bus 1\t5 / Bus 2\tlots / Bus 3\t1")
    with pytest.raises(FormatError, match="line 2: '2' is 'lots'"):
        read_tables(text("Bus 1\tBus 2"), table, ends="1,2", id="1", fans="2", header=False)


@pytest.mark.parametrize(
    ("ends", "cities", "fans"),
    [
        ("gi|1,gi|2 / gi|2,gi|3", "gi|1,4 / gi|2,5", [4, 5, 0]),
        ("10 20,11 20 / 11 20,12 20", "10 20,4 / 11 20,5", [4, 5, 0]),
        ("10 11 / 11 12", "10 20,4 / 11 20,5", [20.4, 20.5, 0]),
    ],
)
def test_ids_should_look_like_the_cities_of_the_roads(ends, cities, fans):
    network = read_tables(text(ends), text(cities), ends="1,2", id="1", fans="2", header=False)
    assert network.fans.tolist() == fans


def test_first_rows_that_do_not_meet_settle_nothing():
    rows = [f"a{row} b{row} 0,{row}" for row in range(1100)]
    with pytest.raises(FormatError, match="--separator space"):
        roads(" / ".join(rows))


@pytest.mark.parametrize("parent", ["2", "3"])
def test_a_taxonomy_dump(parent):
    rows = [(1, 1, "no rank"), (2, 1, "genus"), (6, 2, "species")]
    dump = "".join("{}\t|\t{}\t|\t{}\t|\n".format(*row) for row in rows)
    network = read_tables(cities=text(dump), id="1", parent=parent, header=False)
    assert roads_of(network) == [(2, 1), (6, 2)]


def test_a_given_separator_is_text_between_quotes_and_in_errors():
    assert read_tables(text('a::b / "x::y"::z'), ends="a,b", separator="::").labels == ("x::y", "z")
    with pytest.raises(FormatError, match="line 3: found 3 cells .*'x::y::z'"):
        read_tables(text("a::b / p::q / x::y::z"), ends="a,b", separator="::")
    for separator in ("", "\n", 9):
        with pytest.raises(TrafficError, match="separator must be"):
            read_tables(text("a,b"), ends="a,b", separator=separator)


def test_a_tab_between_quotes_is_part_of_the_name():
    assert read_tables(text('a b / "x\ty"\tz'), ends="a,b").labels == ("x\ty", "z")


def test_no_header_is_for_the_table_that_is_read_by_number():
    tables = text("1 2 / 2 3"), text("node,n / 3,3 / 1,1")
    network = read_tables(*tables, ends="1,2", id="node", fans="n", header=False)
    assert analyse(network).arena == 3


NAMES = ["n{}", "Bus {}", "{} High Street", "gi|{}", "k;{}", "Town {}, UK", "({}, 7)", "1{} 20"]


@settings(max_examples=600)
@given(
    name=st.sampled_from(NAMES),
    separator=st.sampled_from(["\t", ";", "|", ",", " ", ", ", " | "]),
    remark=st.sampled_from([[], ["0.5"], ["main road"], ["a, b"]]),
    parents=st.lists(st.integers(0, 9), min_size=2, max_size=9),
)
def test_a_tree_with_spaces_and_marks_in_its_names_is_right_or_refused(
    name, separator, remark, parents
):
    def cell(value):
        return f'"{value}"' if (separator.strip() or separator) in value else value

    expected = [(name.format(up % city), name.format(city)) for city, up in enumerate(parents, 1)]
    table = "\n".join(separator.join(map(cell, [*road, *remark])) for road in expected)
    try:
        network = read_tables(io.StringIO(table), ends="1,2", header=False)
    except FormatError as error:
        assert "two separators fit" in str(error) and separator != "\t"
        mark = separator.strip() or "space"
        network = read_tables(io.StringIO(table), ends="1,2", header=False, separator=mark)
    assert roads_of(network) == expected


def test_a_bare_mark_is_no_city():
    assert roads("a\t|\tb / c\t|\td") == [("a", "b"), ("c", "d")]


@pytest.mark.parametrize(
    ("table", "root"),
    [
        ("a,,x;y / b,a,x;y / c,a,z;y", "a"),
        ('a "" 1,5 / b a 1,5 / c a 1,5', "a"),
        ('"a, UK", "NA", "1,5" / "b, UK", "a, UK", "1,5" / "c, UK", "NA", "1,5"', "a, UK"),
    ],
)
def test_a_parent_table_is_cut_where_its_parents_are_ids(table, root):
    network = read_tables(cities=text(table), id="1", parent="2", header=False)
    assert {parent for _, parent in roads_of(network)} == {root}


def test_points_between_tabs_stay_whole_though_their_coordinates_join():
    points = [f"{row % 40} {row // 40}" for row in range(2400)]
    expected = list(zip(points[:1200], points[1200:], strict=True))
    assert roads(" / ".join(map("\t".join, expected))) == expected
