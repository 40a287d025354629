import pytest
from helpers import text
from sheets import TABLE, read, stored

from traffic import TrafficError, read_tables


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"decimal": ","}, 'decimal must be "point" or "comma"'),
        ({"separator": "\udc80"}, "separator must be"),
        ({"encoding": "hex"}, "not a text encoding"),
        ({"parent": "id"}, "id and parent must be different"),
        ({"parent": "ID"}, "id and parent must be different columns, but 'id' and 'ID' are one"),
        ({"fans": "kW,kw"}, "fans must name one or more different columns"),
        ({"fans": []}, "fans must name one or more"),
        ({"id": None}, "cities needs id"),
    ],
)
def test_options_that_cannot_be_meant(options, message):
    with pytest.raises(TrafficError, match=message):
        read(TABLE, **options)


@pytest.mark.parametrize("ends", ["a", "a,a", "a,b,c"])
def test_a_road_has_two_ends(ends):
    with pytest.raises(TrafficError, match="ends must name two different columns"):
        read_tables("unread.csv", ends=ends)


def test_titles_that_differ_in_case_are_two_columns_only_if_the_header_has_both():
    assert read_tables(text("a,A / x,y"), ends="a,A").labels == ("x", "y")
    with pytest.raises(TrafficError, match="ends must name two different columns"):
        read_tables(stored({"a": ["x"], "b": ["y"]}), ends="a,A")


@pytest.mark.parametrize("form", [dict, stored, "text"])
@pytest.mark.parametrize(
    ("more", "fans"), [({}, 1), ({"Ely": [2]}, 1), ({"Ely": [2], "UK": [4]}, 6)]
)
def test_a_title_with_a_comma_is_one_column_unless_its_parts_are_all_columns(form, more, fans):
    columns = {"Town, county": ["a/b"], "Ely, UK": [1]} | more
    lines = ";".join(columns), ";".join(str(cells[0]) for cells in columns.values())
    table = text(" / ".join(lines)) if form == "text" else form(columns)
    network = read_tables(cities=table, path="Town, county", fans="Ely, UK")
    assert (network.labels, network.fans.tolist()) == (("a", "a/b"), [0, fans])
