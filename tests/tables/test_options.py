import pytest
from sheets import TABLE, read

from traffic import TrafficError, read_tables


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"decimal": ","}, 'decimal must be "point" or "comma"'),
        ({"separator": "\udc80"}, "separator must be"),
        ({"encoding": "hex"}, "not a text encoding"),
        ({"parent": "id"}, "id and parent must be different"),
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
