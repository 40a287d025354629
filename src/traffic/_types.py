"""Type aliases. NumPy is not imported for them."""

from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import numpy as np

    Ints: TypeAlias = np.ndarray[Any, np.dtype[np.int64]]
    Floats: TypeAlias = np.ndarray[Any, np.dtype[np.float64]]
    Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]
    Buffer: TypeAlias = Ints | memoryview  # contiguous int64, which is all that a kernel asks
else:
    Ints = Floats = Array = Buffer = Any
