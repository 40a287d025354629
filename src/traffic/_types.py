"""What type checkers see. At run time this imports neither NumPy nor `typing`, which are slow."""

from __future__ import annotations

import importlib

TYPE_CHECKING = False  # checkers go by the name

if TYPE_CHECKING:
    import os
    from collections.abc import Sequence
    from typing import Any, Protocol, SupportsFloat, TypeAlias

    import numpy as np

    class _ArrayLike(Protocol):
        """An array, or a pandas, Polars or Arrow column."""

        def __array__(self) -> Any: ...
        def __len__(self) -> int: ...

    class _Readable(Protocol):
        def read(self, size: int, /) -> bytes | str | None: ...

    class _Writable(Protocol):
        def write(self, data: Any, /) -> object: ...

    Ints: TypeAlias = np.ndarray[Any, np.dtype[np.int64]]
    Floats: TypeAlias = np.ndarray[Any, np.dtype[np.float64]]
    Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]
    Buffer: TypeAlias = Ints | memoryview  # contiguous int64, which is all that a kernel asks
    Numbers: TypeAlias = Sequence[SupportsFloat] | _ArrayLike
    Table: TypeAlias = dict[str, Array]
    File: TypeAlias = str | os.PathLike[str] | _Readable
    Target: TypeAlias = str | os.PathLike[str] | _Writable
else:
    Ints = Floats = Array = Buffer = Numbers = Table = File = Target = object


def offer_lazily(package: dict[str, Any], homes: str) -> None:
    """Let a package take each name of its `__all__`, on first use, from the first home with it."""

    def find(name: str) -> Any:
        for home in homes.split() if name in package["__all__"] else ():
            module = importlib.import_module(f"{package['__name__']}.{home}")
            if name == home or name in vars(module):
                return package.setdefault(name, vars(module).get(name, module))
        raise AttributeError(f"module {package['__name__']!r} has no attribute {name!r}")

    package.update(__getattr__=find, __dir__=lambda: sorted({*package, *package["__all__"]}))
