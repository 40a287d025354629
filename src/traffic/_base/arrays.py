"""The types of NumPy arrays, and two small helpers for them."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Ints: TypeAlias = NDArray[np.int64]
Floats: TypeAlias = NDArray[np.float64]
Table: TypeAlias = dict[str, Array]

Buffer: TypeAlias = Ints | memoryview  # contiguous int64, which is all that a kernel asks for
Columns: TypeAlias = tuple[Buffer, Buffer, Buffer]  # the fans, sources and destinations


def first_true(mask: Array) -> int | None:
    return int(mask.argmax()) if mask.any() else None


def objects(items: Sequence[object]) -> Array:
    """An array of the items themselves, tuples included."""
    return np.fromiter(items, object, len(items))
