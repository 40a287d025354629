import numpy as np
import pytest
from helpers import optional, roads_of, text

from traffic import Network, TrafficError, analyse, outline, read_tables

pd, pl = optional("pandas"), optional("polars")
LINE = Network.from_edges([2, 1], [1, 0])


@pytest.mark.parametrize(
    ("make", "fans"),
    [
        (lambda: [5, 6, 7], [5, 6, 7]),
        (lambda: pl.Series([0.1, 0.2, 0.3]), [0.1, 0.2, 0.3]),
        (lambda: pd.Series([5, 6, 7]), [7, 6, 5]),
        (lambda: pd.Series({"0": 1 / 3}), [0, 0, 1 / 3]),
        (lambda: {1: 4}, [0, 4, 0]),
        (dict, [0, 0, 0]),
    ],
)
def test_a_column_goes_by_position_and_a_dict_or_a_series_by_label(make, fans):
    network = LINE.with_fans(make())
    assert (network.labels, roads_of(network)) == ((2, 1, 0), roads_of(LINE))
    assert network.fans.tolist() == fans and LINE.fans.tolist() == [1, 1, 1]


@pytest.mark.parametrize(
    ("fans", "said"),
    [
        ({3: 1}, "is 3, but the cities are 2, 1, 0"),
        ({1: 1, "1": 2}, "which are one city"),
        ({1: -1}, r"fans\[1\] is -1, but fans cannot be negative"),
        (np.ones(2), "has 2 entries, but needs 3"),
    ],
)
def test_fans_that_cannot_be_meant(fans, said):
    with pytest.raises(TrafficError, match=said):
        LINE.with_fans(fans)


def test_paths_and_lines_stay():
    pytest.importorskip("pyarrow")
    network = read_tables(cities=text("p / a/b / a/c"), path="p").with_fans({"a/c": 3})
    assert analyse(network).road_table()["line"].tolist() == [2, 3]
    assert "─ c  <- arena" in str(outline(network)).replace("|- ", "─ ")


@pytest.mark.parametrize("dtype", [np.int64, float])
@pytest.mark.parametrize(
    "wrap", [np.asarray, memoryview, lambda x: pd.Series(x, copy=False), pl.Series]
)
def test_a_network_does_not_change_with_its_callers_arrays(wrap, dtype):
    fans, sources, ends = np.array([9, 1, 1], dtype), np.array([0, 1]), np.array([1, 2])
    networks = [
        Network(wrap(fans), wrap(sources), wrap(ends)),
        Network([0] * 3, [0, 1], [1, 2]).with_fans(wrap(fans)),
        Network.from_parents([0, 1, 2], [1, 2, None], wrap(fans)),
        read_tables(
            cities={"id": [0, 1, 2], "up": [1, 2, None], "w": fans}, id="id", parent="up", fans="w"
        ),
    ]
    fans[:], sources[:], ends[:] = -1, 7, 7
    for network in networks:
        assert (network.fans.tolist(), roads_of(network)) == ([9, 1, 1], [(0, 1), (1, 2)])
