"""LocateCentre and Network on columns from pandas, Polars and Arrow."""

import numpy as np
import pytest
from helpers import optional

from traffic import LocateCentre, Network, TrafficError, analyse
from traffic._input.arrow import from_arrow

pd = pytest.importorskip("pandas")
pl = optional("polars")
pa = pytest.importorskip("pyarrow")

EXAMPLE = ([10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3])
FORMS = [
    lambda v: pd.Series(v, index=range(len(v), 0, -1)),
    lambda v: pd.Series(v, dtype="Int64"),
    lambda v: pd.Series(v, dtype="int64[pyarrow]"),
    pd.Index,
    pl.Series,
    lambda v: pl.Series(v, dtype=pl.Int128),
    pa.array,
    lambda v: pa.chunked_array([v[:2], v[2:]]),
]


@pytest.mark.parametrize("form", FORMS)
def test_every_column_gives_the_examples_answer(form):
    assert LocateCentre(5, *map(form, EXAMPLE)) == 3
    assert analyse(Network(*map(form, EXAMPLE))).congestion == 30


@pytest.mark.parametrize("form", [lambda v: pd.Series(v, dtype="Int64"), pl.Series, pa.array])
def test_a_null_is_named(form):
    with pytest.raises(TrafficError, match=r"P\[1\] is missing"):
        LocateCentre(3, form([1, None, 3]), [0, 1], [1, 2])


def test_a_frame_is_not_a_column():
    with pytest.raises(TypeError, match="P must have one dimension"):
        LocateCentre(3, pl.DataFrame({"a": [1, 2, 3]}), [0, 1], [1, 2])


@pytest.mark.parametrize("kind", [pa.string_view(), pa.binary_view()], ids=str)
def test_a_view_of_text_is_no_column_of_fans(kind):
    fans = pd.Series(pd.arrays.ArrowExtensionArray(pa.array(["1", "2"], kind)))
    with pytest.raises(TypeError, match=r"fans\[0\] is b?'1'"):
        Network(fans, [0], [1])
    with pytest.raises(TypeError, match=r"P\[0\] is b?'1'"):
        LocateCentre(2, fans, [0], [1])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("dtype", ["i1", "i4", "i8", "u1", "u8", "f2", "f4", "f8"])
def test_a_slice_of_arrow_numbers_reaches_numpy_without_dlpack(monkeypatch, dtype):
    monkeypatch.delattr(np, "from_dlpack")  # NumPy 2.0 warns of it
    found = from_arrow(optional("pyarrow").array(np.arange(5, dtype=dtype))[2:4])
    assert (found.tolist(), found.dtype, found.flags.writeable) == ([2, 3], dtype, False)
