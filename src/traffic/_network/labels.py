"""The cities' names, kept as one column until someone asks for Python objects."""

import functools
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

import traffic._validate as _validate
from traffic._errors import TrafficError, quoted
from traffic._types import Array


class Labels(Sequence[Any]):
    """`values` is a range, an array of int64 or of objects, or Arrow text."""

    def __init__(self, values: Any) -> None:
        self.values = values
        self.arrow = not isinstance(values, (range, np.ndarray))

    def __len__(self) -> int:
        return len(self.values)

    def __getitem__(self, city: Any) -> Any:
        if isinstance(self.values, np.ndarray):
            return self.values.item(city)
        return self.values[int(city)].as_py() if self.arrow else self.values[city]

    def __iter__(self) -> Iterator[Any]:
        values: Iterable[Any] = self.values.to_pylist() if self.arrow else self.values
        values = values.tolist() if isinstance(values, np.ndarray) else values
        return iter(values)

    @functools.cached_property
    def public(self) -> Sequence[Hashable]:
        return self.values if isinstance(self.values, range) else tuple(self)

    @property
    def integers(self) -> bool:
        return not self.arrow and getattr(self.values, "dtype", None) != np.dtype(object)

    def take(self, cities: Array) -> "Labels":
        if isinstance(self.values, range):
            return Labels(cities.astype(np.int64) + self.values.start)
        return Labels(self.values.take(to_arrow(cities) if self.arrow else cities))

    def array(self) -> Array:
        """Int64, or objects."""
        if isinstance(self.values, range):
            return np.arange(self.values.start, self.values.stop, dtype=np.int64)
        return objects(list(self)) if self.arrow else self.values

    def column(self, cities: Array) -> Array:
        """The labels of `cities`, for a table. Numbers are objects only if no array holds them."""
        if self.arrow and len(cities) < len(self):
            return self.take(cities).array()
        values = self.array()
        kinds = set() if self.arrow or self.integers else set(map(type, values))
        if kinds and all(issubclass(kind, (int, float, np.number, np.bool_)) for kind in kinds):
            plain = np.array(values.tolist())
            values = plain if plain.tolist() == values.tolist() else values
        return values[cities]

    def position(self, arena: Any) -> int:
        """Where the arena's label stands."""
        if isinstance(self.values, range):
            if not isinstance(arena, str) and _validate.integer(arena, "arena") in self.values:
                return int(arena) - self.values.start
            some = f"{self[0]} to {self[-1]}"
        else:
            try:
                return self.public.index(arena)
            except ValueError:
                some = ", ".join(map(quoted, self.public[:5])) + ", ..." * (len(self) > 5)
        raise TrafficError(f"arena is {quoted(arena)}, but the cities are {some}")


def objects(items: Sequence[Any]) -> Array:
    """An array of the items themselves, tuples included."""
    return np.fromiter(items, object, len(items))


def from_arrow(values: Any) -> Array:
    """An Arrow array of numbers with no nulls. PyArrow's own method would import pandas."""
    return np.from_dlpack(values) if len(values) else np.empty(0, np.int64)


def to_arrow(values: Array) -> Any:
    """The other way round, for one who already holds an Arrow column."""
    import pyarrow as pa

    buffers = [None, pa.py_buffer(np.ascontiguousarray(values))]
    return pa.Array.from_buffers(pa.from_numpy_dtype(values.dtype), len(values), buffers)
