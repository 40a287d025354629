"""What LocateCentre and Network take, and what they say when they refuse."""

import array
import collections
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from traffic import LocateCentre, Network, NotATreeError, TrafficError, analyse
from traffic._input import validate

EXAMPLE = ([10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3])
DTYPES = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "q", ">i8", ">u2", "f2", "f4", ">f8", "g"]
FORMS = [
    tuple,
    collections.deque,
    lambda v: array.array("i", v),
    lambda v: memoryview(array.array("q", v)),
    lambda v: np.repeat(v, 2)[::2],
    lambda v: np.array(v[::-1])[::-1],
    lambda v: np.frombuffer(b"x" + np.array(v, np.int64).tobytes(), np.int64, offset=1),
    lambda v: np.array(v, object),
    np.ma.array,
    lambda v: list(np.array(v, np.int32)),
    lambda v: [float(x) for x in v],
    lambda v: [Decimal(v[0]), Fraction(v[1]), np.float16(v[2]), *v[3:]],
    *(lambda v, dtype=dtype: np.array(v, dtype) for dtype in DTYPES),
]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_examples_answer(form):
    assert LocateCentre(np.int16(5), *map(form, EXAMPLE)) == 3
    assert analyse(Network(*map(form, EXAMPLE))).congestion == 30


def test_read_only_memory_maps_are_read(tmp_path, either_path):
    np.array([x for values in EXAMPLE for x in values], np.int64).tofile(tmp_path / "data")
    data = np.memmap(tmp_path / "data", np.int64, "r")
    network = Network(data[:5], data[5:9], data[9:])
    assert analyse(network).arena == LocateCentre(5, data[:5], data[5:9], data[9:]) == 3


@pytest.mark.parametrize("dtype", [float, bool, object, "U1", complex, "M8[s]"])
def test_one_city_takes_empty_roads_of_any_type(dtype):
    assert LocateCentre(1, [4], np.array([], dtype), np.array([], dtype)) == 0


def test_an_int_beside_a_float_is_not_rounded():
    assert LocateCentre(3, [2**60, 0.0, 2**60 + 1], [0, 1], [1, 2]) == 2


@pytest.mark.parametrize(
    ("fans", "error", "message"),
    [
        ([1, 2], TrafficError, "P has 2 entries, but needs 3"),
        (range(10**18), TrafficError, "P has 1,000,000,000,000,000,000 entries"),
        (range(10**30), TrafficError, "P has more than"),
        (range(2**63 - 2, 2**63 + 1), TrafficError, "P[2] is 9223372036854775808"),
        ([1, -1, 3], TrafficError, "P[1] is -1, but fans cannot be negative"),
        ([1, 1.5, 3], TrafficError, "P[1] is 1.5, not a whole number"),
        (np.array([1, 1.5, 3]), TrafficError, "P[1] is 1.5, not a whole number"),
        (np.array([1, np.nan, 3]), TrafficError, "P[1] is missing (nan)"),
        (np.array([1, np.inf, 3], "f2"), TrafficError, "P[1] is inf"),
        (np.array([1, 2.0**63, 3]), TrafficError, "does not fit"),
        (np.array([1, 2**63, 3], "u8"), TrafficError, "P[1] is 9223372036854775808"),
        ([1, 10**5000, 3], TrafficError, "P[1] is a number of 16610 bits"),
        ([1, None, 3], TrafficError, "P[1] is missing (None)"),
        ([1, Decimal("sNaN"), 3], TrafficError, "P[1] is missing"),
        (np.ma.array([1, 2, 3], mask=[0, 1, 0]), TrafficError, "P[1] is missing (masked)"),
        ([2**62, 2**62 - 1, 1], TrafficError, "P[2] is 1, which takes the total past"),
        ([2**63 - 1, 2**63 - 1, 2], TrafficError, "P[1] is 9223372036854775807, which takes"),
        ([1, "2", 3], TypeError, "P[1] is '2' (str)"),
        (np.array(["1", "2", "3"]), TypeError, "P[0] is '1'"),
        ([1, True, 3], TypeError, "P[1] is True"),
        ([1, 2j, 3], TypeError, "P[1] is 2j"),
        ([1, np.ones(2), 3], TypeError, "P[1] is [1. 1.]"),
        (np.array([1, 2, 3], "m8[ns]"), TypeError, "P[0]"),
        (np.ones((3, 1)), TypeError, "P must have one dimension"),
        *((bad, TypeError, "P must be") for bad in ("123", b"123", {1, 2, 3}, {}, iter([]), None)),
    ],
)
def test_bad_fans_are_named(either_path, fans, error, message):
    with pytest.raises(error) as caught:
        LocateCentre(3, fans, [0, 1], [1, 2])
    assert message in str(caught.value)


@pytest.mark.parametrize("cities", [0, -1, 2**31, 2.5, "3", None, True])
def test_bad_n_is_named(cities):
    with pytest.raises((TypeError, TrafficError), match=r"^N is"):
        LocateCentre(cities, [1], [], [])


def test_the_largest_n_passes_the_limit():
    assert validate.city_count(2**31 - 1, "N") == 2**31 - 1


@pytest.mark.parametrize("city", [-1, 3, 2**32, 2**32 + 1, -(2**63)])
def test_an_id_out_of_range_is_named(either_path, city):
    with pytest.raises(TrafficError, match=rf"^D\[1\] is {city}, but the cities are 0 to 2$"):
        LocateCentre(3, [1, 1, 1], [0, 0], [2, city])
    with pytest.raises(TrafficError, match=rf"^sources\[0\] is {city}"):
        Network([1, 1, 1], [city, 0], [2, 1])


def test_ids_that_count_from_one_get_a_hint():
    with pytest.raises(TrafficError, match="1-based"):
        LocateCentre(3, [1, 1, 1], [1, 2], [2, 3])


@pytest.mark.parametrize(
    ("sources", "destinations", "message"),
    [
        ([0, 1, 2], [1, 2, 2], r"road 2 \(2-2\) joins a city to itself"),
        ([0, 1, 1], [1, 2, 0], r"road 2 \(1-0\) repeats road 0"),
        ([0, 1, 2], [1, 2, 0], r"road 1 \(1-2\) closes a loop"),
    ],
)
def test_a_non_tree_names_a_road_and_a_city(either_path, sources, destinations, message):
    with pytest.raises(NotATreeError, match=message + ", so city 3 cannot be reached from city 0"):
        LocateCentre(4, [1] * 4, sources, destinations)


@pytest.mark.parametrize("cut_off", [2, 600_000])
def test_a_large_non_tree_is_refused_whether_or_not_the_lost_piece_has_a_cut(cut_off):
    n = 10**6
    sources, destinations = np.arange(n - 1), np.arange(1, n)
    sources[n - cut_off - 1] = n - 1
    with pytest.raises(NotATreeError, match=f"city {n - cut_off} cannot be reached"):
        LocateCentre(n, np.ones(n), sources, destinations)


@pytest.mark.parametrize("arena", [-1, 5, 1.5, "2"])
def test_an_arena_that_is_no_city_is_refused(arena):
    with pytest.raises((TrafficError, TypeError), match=r"^arena is"):
        analyse(Network(*EXAMPLE), arena)


def test_networks_and_analyses_pickle_and_cannot_be_changed():
    result = pickle.loads(pickle.dumps(analyse(Network(*EXAMPLE))))
    assert repr(result) == repr(analyse(result.network))
    assert repr(result) == "<Analysis: arena 3, congestion 30 of 70 fans>"
    with pytest.raises(ValueError, match="read-only"):
        result.network.fans[0] = 1
    for holder, name in ((result, "arena"), (result.network, "fans"), (result.network, "other")):
        with pytest.raises(AttributeError):
            setattr(holder, name, 1)


@pytest.mark.parametrize("kind", [list, tuple])
@pytest.mark.parametrize("city", [0, 31, 32, 33, 4063, 4064, 4095, 4096, 4128, 8199])
def test_long_lists_keep_each_entry_in_its_place(either_path, kind, city):
    fans, sources, destinations = [0] * 8200, kind(range(8199)), kind(range(1, 8200))
    fans[city] = 2**40
    assert LocateCentre(8200, kind(fans), sources, destinations) == city
    fans[city] = 0.5
    with pytest.raises(TrafficError, match=rf"P\[{city}\] is 0.5"):
        LocateCentre(8200, kind(fans), sources, destinations)


@pytest.mark.parametrize(
    ("cities", "lengths", "error", "message"),
    [
        (4, (3, 2, 2), TrafficError, "P has 3 entries, but needs 4"),
        (3, (3, 3, 3), TrafficError, "S has 3 entries, but needs 2"),
        (3, (3, 2, 1), TrafficError, "D has 1 entry, but needs 2"),
        (0, (0, 0, 0), TrafficError, "N is 0"),
        (True, (1, 0, 0), TypeError, "N is True"),
        (3, ((3, 1), 2, 2), TypeError, "P must have one dimension"),
        (1, ((), 0, 0), TypeError, "P must have one dimension"),
    ],
)
def test_int64_arrays_get_the_same_errors(cities, lengths, error, message):
    with pytest.raises(error, match=message):
        LocateCentre(cities, *(np.ones(length, np.int64) for length in lengths))


def test_one_city_takes_ranges():
    assert LocateCentre(1, range(1), range(0), range(0)) == 0


@pytest.mark.parametrize("dtype", ["i2", "i4", ">i4", "i8", "u4"])
def test_long_arrays_of_any_integers_and_strides(dtype):
    roads = np.column_stack([np.arange(1, 1000), np.arange(999)]).astype(dtype)
    fans = np.ones(1000, dtype)
    fans[-1] = 201  # 600 of the 1,200 fans live in the cities up to 599
    assert LocateCentre(1000, fans, roads[:, 0], roads[:, 1]) == 599
    with pytest.raises(TrafficError, match="D has 998 entries"):
        LocateCentre(1000, fans, roads[:, 0], roads[1:, 1])
