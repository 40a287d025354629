"""Cells as weights."""

import io

import pytest
from helpers import text
from sheets import read

from traffic import FormatError, NotATreeError, TrafficError, analyse, read_tables


@pytest.mark.parametrize(
    ("cells", "decimal", "expected"),
    [
        (["1,234", "2,5"], None, [1.234, 2.5]),
        (["1,234", "2.5"], None, [1234, 2.5]),
        (["1.234", "1.000,5"], None, [1234, 1000.5]),
        (["1,234", "1,000,000"], None, [1234, 10**6]),
        (["1 234,5", "0,125"], None, [1234.5, 0.125]),
        (["1,234", "7"], "comma", [1.234, 7]),
        (["1,234", "7"], "point", [1234, 7]),
        (["9007199254740993.0", "+1"], None, [2**53 + 1, 1]),
        ([".5", "-0"], None, [0.5, 0]),
    ],
)
def test_the_column_or_the_option_settles_the_decimal_mark(cells, decimal, expected):
    network = read("id;parent;kW\na;;{}\nb;a;{}".format(*cells), decimal=decimal)
    assert network.fans.tolist() == expected


def test_columns_and_rows_add_up_exactly_and_open_roads_are_skipped():
    def network(**options):
        roads = io.StringIO("a,b,state\n1,2,\n2.0,3,closed\n3,1,Open\n")
        cities = io.StringIO("n,x,y\n1,0.1,0.1\n3,0.3,\n1,,0.1\n")
        return read_tables(roads, cities, ends="a,b", id="n", fans=["x", "y"], **options)

    result = analyse(network(skip={"STATE": "OPEN"}))
    assert (result.best_cities, result.congestion) == ([1, 2, 3], 0.3)
    with pytest.raises(NotATreeError, match="closes a loop"):
        analyse(network())
    with pytest.raises(TrafficError, match="either roads or parent"):
        network(parent="x")


@pytest.mark.parametrize(
    ("plus", "minus", "net"), [(5, -2, 3), (0.3, -0.1, 0.2), (1 / 3, -1 / 3, 0)]
)
def test_a_negative_row_is_fine_where_the_sum_is_not(plus, minus, net):
    def read(rows):
        return read_tables(text("a,b / x,y"), text(rows), ends="a,b", id="n", fans="w")

    assert read(f"n,w / x,{minus} / y,1 / x,{plus}").fans.tolist() == [net, 1]
    with pytest.raises(FormatError, match="line 3: .*city 'y' add up to less than 0"):
        read(f"n,w / x,{plus} / y,{minus}")


def test_fans_listed_in_another_order_than_the_roads_reach_their_cities():
    cities = text("n,w / z,9 / y,2 / x,1")
    network = read_tables(text("a,b / x,y / y,z"), cities, ends="a,b", id="n", fans="w")
    assert (network.fans.tolist(), analyse(network).arena) == ([1, 2, 9], "z")


def test_rows_that_cancel_leave_a_city_with_no_fans():
    network = read_tables(text("a,b / x,y"), text("n,w / x,2 / x,-2"), ends="a,b", id="n", fans="w")
    assert network.fans.tolist() == [0, 0]


def test_a_table_of_fans_with_no_rows_is_refused():
    with pytest.raises(FormatError, match="no rows, so no city has fans"):
        read_tables(text("a,b / x,y"), text("n,w"), ends="a,b", id="n", fans="w")
