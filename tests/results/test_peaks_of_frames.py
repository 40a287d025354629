"""Tables of many columns, and of several types."""

import numpy as np
import pytest
from helpers import optional

from traffic import Network, TrafficError, peaks
from traffic._kernels.stack import Stack

pa, pd, pl = optional("pyarrow"), optional("pandas"), optional("polars")
CITIES, ROWS = 4500, 41  # several blocks, of which the last is short
STAR = Network([0] * CITIES, [0] * (CITIES - 1), range(1, CITIES))
FORMS = {
    "dict": dict,
    "strided": lambda columns: {key: np.repeat(x[::-1], 2)[::-2] for key, x in columns.items()},
    "one list": lambda columns: columns | {"9": list(columns["9"])},
    "pandas": lambda columns: pd.DataFrame(columns),
    "pandas in blocks": lambda columns: pd.DataFrame(columns, copy=False),
    "Polars": lambda columns: pl.DataFrame(columns),
    "lazy Polars": lambda columns: pl.LazyFrame(columns),
    "Arrow": lambda columns: pa.table(columns),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("usual", "odd"), [("f4", "i8"), ("f8", "u1"), ("i2", "f4"), ("i4", "u8")])
def test_each_value_keeps_its_city_and_its_row(form, usual, odd):
    whole = np.random.default_rng(0).integers(0, 250, (CITIES, ROWS))
    kinds = [odd if city in (1, 2000, 2001) else usual for city in range(CITIES)]
    values = [row / 10 if "f" in kind else row for row, kind in zip(whole, kinds, strict=True)]
    columns = {str(city): values[city].astype(kinds[city]) for city in range(CITIES)}
    found = peaks(STAR, FORMS[form](columns), 0).road_table()
    assert found["load"].tolist() == np.max(values[1:], axis=1).tolist()
    assert found["scenario"].tolist() == np.argmax(values[1:], axis=1).tolist()


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("usual", "odd", "value", "said"),
    [
        ("f4", "i8", 2**53 + 1, "too many digits"),
        ("i8", "u8", 2**63, "does not fit"),
    ],
)
def test_an_error_names_the_column_and_the_row(form, usual, odd, value, said):
    columns = {str(city): np.ones(ROWS, usual) for city in range(CITIES)}
    columns |= {"5": np.ones(ROWS, odd), "70": np.ones(ROWS, odd)}
    columns["70"][35] = value
    with pytest.raises(TrafficError, match=f"'70' of scenarios, row 35, is {value}.*{said}"):
        peaks(STAR, FORMS[form](columns))


def test_an_error_names_the_column_also_if_all_are_unsigned():
    with pytest.raises(TrafficError, match=r"column 2 of scenarios, row 1, .* does not fit"):
        peaks(STAR, {1: np.ones(2, "u8"), 2: np.array([1, 2**63], "u8")})


@pytest.mark.parametrize("other", [np.ones(2), np.ones(3, "f4"), np.ones((3, 1))])
def test_a_stack_takes_only_columns_that_are_alike(other):
    with pytest.raises(ValueError, match="differ"):
        Stack([np.ones(3), other], 3, 8)


@pytest.mark.parametrize(("start", "rows"), [(-1, 1), (0, 4), (4, 0), (2, 2), (1, -1)])
def test_a_stack_reads_only_within_its_columns(start, rows):
    with pytest.raises(IndexError):
        Stack([np.ones(3)], 3, 8).take(start, rows)
