"""The types of arguments. This imports `typing` but not NumPy, whose types are in arrays.py."""

import os
from collections.abc import Hashable, Sequence
from typing import Any, Protocol, SupportsFloat, TypeAlias


class ArrayLike(Protocol):
    """An array, or a pandas, Polars or Arrow column."""

    def __array__(self) -> Any: ...
    def __len__(self) -> int: ...


class Readable(Protocol):
    def read(self, size: int, /) -> bytes | str | None: ...


class Writable(Protocol):
    def write(self, data: Any, /) -> object: ...


Numbers: TypeAlias = Sequence[SupportsFloat] | ArrayLike
Names: TypeAlias = Sequence[Hashable] | ArrayLike
FilePath: TypeAlias = str | os.PathLike[str]
File: TypeAlias = FilePath | Readable
Target: TypeAlias = FilePath | Writable
