"""The hashes that rule names out must never rule out a pair that `loosely` would find."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from traffic import Network, TrafficError
from traffic._building.join import near_matches
from traffic._building.join.columns import column

pa = pytest.importorskip("pyarrow")
NAMES = st.lists(st.text("00.. 1aAß,é-\t\u200b\uff21", min_size=1, max_size=5), min_size=1)


@settings(max_examples=500)
@given(names=NAMES, strangers=NAMES, kind=st.sampled_from([list, pa.array]))
def test_hashes_find_what_a_look_at_every_name_finds(names, strangers, kind):
    labels, others = (column(kind(each), "").labels for each in (names, strangers))
    found = []
    for few in (0, 10**9):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(near_matches, "_FEW", few)
            found.append((near_matches.within(labels), near_matches.between(others, labels)))
    assert found[0] == found[1]


@pytest.mark.parametrize("kind", [list, pa.array])
@pytest.mark.parametrize(
    ("name", "slip"),
    [("17", "017.00"), ("Bus 7", " bus  7."), ("Straße", "STRASSE"), ("a", "\uff21")],
)
def test_a_slip_is_found_among_many_names(kind, name, slip):
    names = [f"city {number}" for number in range(500)]
    with pytest.raises(TrafficError, match="nearly matches the city .* .1 such name"):
        Network.from_edges(kind([*names[1:], name, slip]), kind([*names[:-1], names[0], "far"]))
    with pytest.raises(TrafficError, match="nearly matches the city .* .1 such name"):
        Network.from_parents(kind([name, *names]), kind([None, slip, *names[:-1]]))
