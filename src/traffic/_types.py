"""Type aliases. NumPy is not imported for them."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Protocol, SupportsFloat, TypeAlias

if TYPE_CHECKING:
    import numpy as np

    Ints: TypeAlias = np.ndarray[Any, np.dtype[np.int64]]
    Floats: TypeAlias = np.ndarray[Any, np.dtype[np.float64]]
    Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]
    Buffer: TypeAlias = Ints | memoryview  # contiguous int64, which is all that a kernel asks
else:
    Ints = Floats = Array = Buffer = Any


class _ArrayLike(Protocol):
    """An array, or a pandas, Polars or Arrow column."""

    def __array__(self) -> Any: ...
    def __len__(self) -> int: ...


Numbers: TypeAlias = Sequence[SupportsFloat] | _ArrayLike
Table: TypeAlias = dict[str, Array]
