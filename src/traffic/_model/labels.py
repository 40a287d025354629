"""The cities' names, kept as one column until someone asks for Python objects."""

from __future__ import annotations

import abc
import functools
from collections.abc import Hashable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from traffic._base.arrays import Array, Ints, objects
from traffic._base.errors import TrafficError, quoted
from traffic._input import validate
from traffic._input.arrow import taken, text_buffers, text_column

if TYPE_CHECKING:
    import pyarrow as pa

# An empty array of objects would not tell Arrow or Polars what the labels are.
_TYPED_WHEN_EMPTY = ({str}, {bytes}, {np.datetime64}, {np.timedelta64})


class Labels(Sequence[Hashable]):
    """A column of labels. Each subclass holds its `values` in another form."""

    def __init__(self, values: Any) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    @abc.abstractmethod
    def take(self, cities: Array) -> Labels:
        """The labels at these positions."""

    @abc.abstractmethod
    def array(self) -> Array:
        """Int64, or objects."""

    def without(self, dropped: Array) -> Labels:
        """Less those where `dropped` is true."""
        return self.take(np.flatnonzero(~dropped))

    def head(self, count: int) -> Labels:
        """The first labels, in memory that holds little else, and that no caller can change."""
        return self.take(np.arange(count))

    @functools.cached_property
    def public(self) -> Sequence[Hashable]:
        return tuple(self)

    def column(self, cities: Array | None = None) -> Array:
        """A new array for a table, with the labels of `cities` or of all."""
        return (self if cities is None else self.take(cities)).array()

    def position(self, label: Hashable, argument: str = "arena") -> int:
        """Where the label stands, which the user gave as this argument."""
        try:
            return self.public.index(label)
        except ValueError:
            pass
        raise _no_such_city(argument, label, self.described())

    def described(self) -> str:
        """For an error about a label that is none of them."""
        some = ", ".join(map(quoted, self.take(np.arange(min(len(self), 5)))))
        return f"{some}, ..." if len(self) > 5 else some


class _ArrayLabels(Labels):
    values: Array

    def __getitem__(self, city: Any) -> Any:
        return self.values.item(city)

    def __iter__(self) -> Iterator[Hashable]:
        labels: list[Hashable] = self.values.tolist()
        return iter(labels)

    def take(self, cities: Array) -> Labels:
        return type(self)(self.values.take(cities))

    def head(self, count: int) -> Labels:
        return type(self)(self.values[:count].copy())

    def array(self) -> Array:
        return self.values


class IntLabels(_ArrayLabels):
    """An array of int64."""

    def column(self, cities: Array | None = None) -> Array:
        return self.values.copy() if cities is None else self.values.take(cities)


class ObjectLabels(_ArrayLabels):
    """An array of any hashable objects."""

    def column(self, cities: Array | None = None) -> Array:
        kinds = set(map(type, self.values))
        if cities is not None and not len(cities) and kinds in _TYPED_WHEN_EMPTY:
            return np.array([self[0]])[:0]
        is_numeric = all(issubclass(kind, (int, float, np.number, np.bool_)) for kind in kinds)
        values = self._as_numbers(kinds) if is_numeric else self.values
        return values.copy() if cities is None else values.take(cities)

    def _as_numbers(self, kinds: set[type]) -> Array:
        """They stay objects only if no plain array holds them exactly."""
        numbers = self.values.tolist()
        plain = np.array(numbers)
        is_whole = all(issubclass(kind, (int, np.integer)) for kind in kinds)
        if is_whole and plain.dtype.kind == "f" and plain.min() >= 0:  # some need all 64 bits
            plain = np.array(numbers, np.uint64)
        return plain if plain.tolist() == numbers else self.values


class TextLabels(Labels):
    """An Arrow array of text."""

    values: pa.Array

    def __getitem__(self, city: Any) -> Any:
        return self.values[int(city)].as_py()

    def __iter__(self) -> Iterator[str]:
        names: list[str] = self.values.to_pylist()
        return iter(names)

    def take(self, cities: Array) -> Labels:
        return TextLabels(text_column(*taken(text_buffers(self.values), cities)))

    def head(self, count: int) -> Labels:
        """Arrow's arrays do not change, so only a part of one needs a copy."""
        is_whole = self.values.get_total_buffer_size() <= 2 * self.values[:count].nbytes
        return TextLabels(self.values[:count]) if is_whole else super().head(count)

    def without(self, dropped: Array) -> Labels:
        """If those that go are empty, the others keep their bytes where they are."""
        offsets, text = text_buffers(self.values)
        if (dropped & (offsets[1:] != offsets[:-1])).any():
            return super().without(dropped)
        return TextLabels(text_column(offsets[np.append(~dropped, True)], text))

    def array(self) -> Array:
        return objects(self.values.to_pylist())

    def column(self, cities: Array | None = None) -> Array:
        return super().column(cities) if cities is None or len(cities) else np.empty(0, str)


class RangeLabels(Labels):
    """The cities are numbered, from 0 or from 1."""

    values: range

    def __getitem__(self, city: Any) -> Any:
        return self.values[city]

    def take(self, cities: Array) -> Labels:
        return IntLabels(cities.astype(np.int64) + self.values.start)

    def array(self) -> Ints:
        return np.arange(self.values.start, self.values.stop, dtype=np.int64)

    @functools.cached_property
    def public(self) -> range:
        return self.values

    def position(self, label: Hashable, argument: str = "arena") -> int:
        number = None if isinstance(label, str) else validate.integer(label, argument)
        if number is None or number not in self.values:
            raise _no_such_city(argument, label, self.described())
        return number - self.values.start

    def described(self) -> str:
        return f"{self[0]} to {self[-1]}"


def from_array(values: Array) -> Labels:
    return ObjectLabels(values) if values.dtype == object else IntLabels(values)


def _no_such_city(argument: str, label: Hashable, cities: str) -> TrafficError:
    return TrafficError(f"{argument} is {quoted(label)}, but the cities are {cities}")
