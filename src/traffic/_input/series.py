"""A pandas Series has both positions and labels. This is the one rule for which of them counts."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from traffic._base.arrays import Ints, first_true
from traffic._base.errors import TrafficError, quoted
from traffic._input.foreign import is_pandas, unwrapped

if TYPE_CHECKING:
    import pandas as pd


def rows_by_label(
    values: object,
    name: str,
    others: Sequence[object],
    find: Callable[["pd.Index"], Ints],
    rows: int | Ints,
) -> Ints | None:
    """The row that each value belongs to by its label, or None if the values go by position.

    `others` are the columns beside it. `find` gives the row of each id in an index, or -1.
    `rows` is their number or, if ids may repeat, what `find` gives for each row's own id.
    """
    if (index := index_of(values)) is None:
        return None
    beside = [each for each in map(index_of, others) if each is not None]
    if any(_is_shared(index, each) for each in beside) or (not beside and is_default(index)):
        return None
    found = find(index)
    if np.array_equal(found, np.arange(rows) if isinstance(rows, int) else rows):
        return None  # the two ways agree
    if not beside and index.dtype.kind in "iu" and (found < 0).all():
        return None
    if not has_labels(index):
        fault = "its index has numbers that may be ids or old positions"
    elif (entry := first_true(found < 0)) is not None:
        fault = f"its index has {quoted(index[entry : entry + 1].tolist()[0])}, which is no id"
    elif np.bincount(found).max(initial=0) > 1:
        fault = "its index has an id twice"
    else:
        return found
    raise TrafficError(
        f"{name} is a Series that does not line up with the other columns, and {fault}. To read it "
        f"by label, use {name}.to_dict() or name its index. To read it by position, use "
        f"{name}.to_numpy()"
    )


def by_city(fans: Any, name: str, cities: int, roads: Sequence[object]) -> Any:
    """The fans in the order of the cities 0, 1, 2... A city that a Series leaves out has 0."""

    def find(index: "pd.Index") -> Ints:
        import pandas as pd

        numbers = pd.to_numeric(np.asarray(index), errors="coerce")
        return np.asarray(pd.RangeIndex(cities).get_indexer(numbers), np.int64)

    if (index := index_of(fans)) is None or is_default(index):
        return fans
    if (found := rows_by_label(fans, name, roads, find, cities)) is None:
        return fans
    return unwrapped(fans).set_axis(found).reindex(range(cities), fill_value=0)


def check_order(columns: Iterable[tuple[str, object]], allows_shifts: bool = False) -> None:
    """Raise unless the Series among these named columns have one index."""
    indexes = [(name, index) for name, each in columns if (index := index_of(each)) is not None]
    for name, index in indexes[1:]:
        first, own = indexes[0]
        if not index.equals(own) and not (allows_shifts and not index.isin(own).all()):
            raise TrafficError(
                f"{first} and {name} are Series with different indexes. To line them up by label, "
                "put them in one pandas.DataFrame. To read them by position, use .to_numpy()"
            )


def index_of(values: object) -> "pd.Index | None":
    """That of a Series. A MultiIndex of one level holds plain labels."""
    if type(values) in (list, np.ndarray) or not is_pandas(values := unwrapped(values)):
        return None
    if values.ndim != 1:
        return None
    return values.index.get_level_values(0) if values.index.nlevels == 1 else values.index


def has_labels(index: "pd.Index") -> bool:
    """Numbers with no name may be only the positions that the rows once had."""
    return index.name is not None or index.dtype.kind not in "iuf"


def is_default(index: "pd.Index") -> bool:
    unnamed_integers = index.name is None and index.dtype.kind in "iu"
    return unnamed_integers and np.array_equal(index, np.arange(len(index)))


def _is_shared(index: "pd.Index", other: "pd.Index") -> bool:
    """The columns of roads may lack the row of the root."""
    if index.names != other.names:
        return False
    is_shorter = len(other) == len(index) - 1 and not is_default(other)
    return bool(other.equals(index[index.isin(other)] if is_shorter else index))
