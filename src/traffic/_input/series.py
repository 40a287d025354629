"""A pandas Series of fans has both positions and labels. This is the rule for when they differ."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from traffic._base.arrays import Ints, first_true
from traffic._base.errors import note, quoted
from traffic._input.foreign import is_pandas

if TYPE_CHECKING:
    import pandas as pd


def labels_of(fans: "pd.Series") -> "pd.Index":
    """The index. A MultiIndex of one level holds plain labels."""
    return fans.index.get_level_values(0) if fans.index.nlevels == 1 else fans.index


def has_own_labels(fans: "pd.Series", others: Sequence[object]) -> bool:
    """False for an unnamed default index, and for a column of the same frame as one of `others`."""
    index = fans.index
    if _is_default(index):
        return False
    for own in (other.index for other in others if is_pandas(other)):
        if own.names != index.names or _is_default(own):
            continue
        # The columns of roads may lack the row of the root.
        if own.equals(index) or index[index.isin(own)].equals(own):
            return False
    return True


def note_numbered(fans: "pd.Series", name: str, counts: Ints, others: Sequence[object]) -> None:
    """Apply the rule where the cities are 0, 1, 2..."""
    if has_own_labels(fans, others):
        import pandas as pd

        cities = pd.RangeIndex(len(counts)).get_indexer(labels_of(fans))
        note_order(name, counts, cities, range(len(counts)))


def note_order(
    name: str, counts: Ints, cities: Ints, labels: Sequence[object], owners: Ints | None = None
) -> None:
    """Note weights that were read by position, if their index would give others.

    `cities` has the city that each entry of the index names, or -1. By position, weight `i`
    belongs to city `owners[i]`, or else to city `i`.
    """
    known = cities >= 0
    by_label = np.zeros_like(counts)
    np.add.at(by_label, cities[known], counts[known])
    by_position = counts
    if owners is not None:
        np.add.at(by_position := np.zeros_like(counts), owners, counts)
    city = first_true(by_label != by_position)
    if known.any() and city is not None:
        note(
            f"{name} is read by position, but {known.sum():,} of its {len(known):,} index entries "
            f"are ids, and by label the city {quoted(labels[city])} would have other fans. "
            f"Reindex it, or pass {name}.to_numpy() if the order is meant"
        )


def _is_default(index: "pd.Index") -> bool:
    unnamed_integers = index.name is None and index.dtype.kind in "iu"
    return unnamed_integers and np.array_equal(index, np.arange(len(index)))
