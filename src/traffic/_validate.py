"""Anything array-like to checked int64 buffers. Conversion is exact, or it is refused."""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from typing import Any

import numpy as np

from traffic._errors import TrafficError, changed, counted, note, quoted
from traffic._kernels import convert as _convert
from traffic._limits import MAX_CITIES, MAX_TOTAL
from traffic._types import Array, Ints

_INT64 = np.dtype(np.int64)
_MACHINE_NUMBERS = {float} | {np.dtype(code).type for code in "bhilqBHILQefd"}


def is_missing(value: Any) -> bool:
    """Whether this is None, NaN, or the null of NumPy or pandas."""
    if value is None or type(value).__name__ in ("NAType", "MaskedConstant"):
        return True
    try:
        return bool(value != value)
    except ArithmeticError:  # a signalling decimal NaN
        return True
    except (TypeError, ValueError):  # an array
        return False


def number(value: Any, place: str) -> Any:
    """`value`, if it is a real number."""
    if is_missing(value):
        raise TrafficError(f"{place} is missing ({quoted(value)})")
    if not isinstance(value, numbers.Number) or isinstance(
        value, (bool, complex, np.complexfloating, np.timedelta64)
    ):
        raise TypeError(f"{place} is {quoted(value)} ({type(value).__name__}), not a number")
    return value


def integer(value: Any, place: str) -> int:
    """`value` as an int, if it is exactly whole and fits in int64."""
    value = number(value, place)
    if isinstance(value, np.generic):
        value = value.item()
    if not -MAX_TOTAL - 1 <= value < MAX_TOTAL + 1:
        raise TrafficError(f"{place} is {quoted(value)}, which does not fit in 64 bits")
    if int(value) != value:
        raise TrafficError(f"{place} is {quoted(value)}, not a whole number")
    return int(value)


def city_count(value: Any, place: str) -> int:
    """A number of cities within the limits."""
    count = value if type(value) is int else integer(value, place)
    if not 1 <= count <= MAX_CITIES:
        raise TrafficError(f"{place} is {quoted(count)}, but must be from 1 to {MAX_CITIES:,}")
    return count


def length(values: Any, name: str) -> int:
    """The length of an ordered collection, without converting it."""
    if type(values) is list or (type(values) is np.ndarray and values.ndim == 1):
        return len(values)
    ordered = isinstance(values, Sequence) or hasattr(values, "__array__")
    if not ordered or isinstance(values, (str, bytes, bytearray)):
        raise TypeError(f"{name} must be a list, array or column, not {type(values).__name__}")
    if getattr(values, "ndim", 1) != 1 or len(getattr(values, "shape", (0,))) != 1:
        raise TypeError(f"{name} must have one dimension, but its shape is {values.shape}")
    try:
        return len(values)
    except OverflowError:
        raise TrafficError(f"{name} has more than {MAX_CITIES:,} entries") from None


def decoded(values: Any) -> Any:
    """An Arrow dictionary as its values, since NumPy would fill in its nulls. Else as it is."""
    if hasattr(getattr(getattr(values, "dtype", None), "pyarrow_dtype", None), "index_type"):
        values = getattr(values, "array", values).__arrow_array__()
    kind: Any = getattr(values, "type", None)
    return values.cast(kind.value_type) if hasattr(kind, "index_type") else values


def as_array(values: Any, name: str) -> Array:
    """An array or column as a plain NumPy array, with no entry masked."""
    if type(values) is np.ndarray:
        return values
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise TrafficError(f"{name}[{np.ma.getmaskarray(values).argmax()}] is missing (masked)")
    if str(getattr(values, "dtype", "")).endswith("Int128"):  # Polars: NumPy has no such type
        return np.array(values.to_list(), dtype=object)
    array = np.asarray(decoded(values))
    if array.ndim != 1:
        raise TypeError(f"{name} must have one dimension, but its shape is {array.shape}")
    return array


def check_length(values: Any, name: str, count: int, reason: str) -> None:
    """Raise unless there are `count` values. `reason` says why there must be so many."""
    found = length(values, name)
    if found != count:
        raise TrafficError(
            f"{name} has {counted(found, 'entry', 'entries')}, but needs {count:,}: {reason}"
        )


def integers(values: Any, name: str, count: int, reason: str, room: Ints | None = None) -> Ints:
    """`values` as `count` contiguous int64, copied only if they are not that already.

    A list or tuple is copied to the start of `room`, if there is one.
    """
    if isinstance(values, (list, tuple)) and len(values) == count:
        return _from_items(values, name, np.empty(count, _INT64) if room is None else room[:count])
    check_length(values, name, count, reason)
    if isinstance(values, range) and count > 1:
        first = integer(values[0], f"{name}[0]")
        integer(values[-1], f"{name}[{count - 1}]")
        if abs(values.step) <= MAX_TOTAL:
            return np.arange(count, dtype=np.int64) * values.step + first
    if not hasattr(values, "itemsize") and isinstance(values, Sequence):
        return _from_items(list(values), name, np.empty(count, _INT64))
    array = _from_array(as_array(values, name), name)
    if len(array) != count:
        raise changed()
    return array


def _from_items(items: list[Any] | tuple[Any, ...], name: str, out: Ints) -> Ints:
    try:
        if _convert.copy_ints(items, out):
            return out
    except IndexError:
        raise changed() from None
    items = tuple(items)
    if len(items) != len(out):
        raise changed()
    # Only items of one type are sure to reach an array unrounded.
    kinds = set(map(type, items))
    if len(kinds) == 1 and kinds <= _MACHINE_NUMBERS:
        return _from_array(np.array(items), name)
    for index, item in enumerate(items):
        plain = type(item) is int and 0 <= item <= MAX_TOTAL
        out[index] = item if plain else integer(item, f"{name}[{index}]")
    return out


def _from_array(array: Array, name: str) -> Ints:
    if array.dtype == _INT64 and array.flags.c_contiguous and array.flags.aligned:
        return array
    kind = array.dtype.kind
    if kind not in "iuf" or not len(array):  # objects, or a type to refuse
        return _from_items(list(array), name, np.empty(len(array), _INT64))
    if kind == "f":
        bound = np.array([2.0**63])  # an array, so that float16 is widened to meet it
        wrong = ~((array >= -bound) & (array < bound) & (array == np.floor(array)))
    else:
        wrong = array > np.uint64(MAX_TOTAL) if kind == "u" else np.zeros(1, bool)
    if wrong.any():
        index = wrong.argmax()
        integer(array[index], f"{name}[{index}]")
        raise changed()
    return array.astype(_INT64, order="C")


def total_fans(fans: Ints, name: str, keys: Sequence[Any] | None = None) -> int:
    """The sum of the fans, none of which may be negative."""
    total = _convert.total(fans)
    if total is not None:
        return total
    city = int(np.argmax((fans < 0) | (np.cumsum(fans) < 0)))
    place = f"{name}[{city if keys is None else quoted(keys[city])}]"
    if fans[city] < 0:
        raise TrafficError(f"{place} is {fans[city]}, but fans cannot be negative")
    raise TrafficError(f"{place} is {fans[city]}, which takes the total past 2**63 - 1")


def check_ids(cities: int, sources: Ints, destinations: Ints, names: Sequence[str]) -> None:
    """Raise unless every road ends at cities that exist."""
    for ends, name in zip((sources, destinations), names, strict=True):
        unsigned = ends.view(np.uint64)
        if len(ends) and int(unsigned.max()) >= cities:
            road = np.argmax(unsigned >= cities)
            from_one = all(1 <= e.min() <= e.max() <= cities for e in (sources, destinations))
            raise TrafficError(
                f"{name}[{road}] is {ends[road]}, but the cities are 0 to {cities - 1}"
                + (". The ids look 1-based; if so, subtract 1 from each." if from_one else "")
            )


def doubt_order(fans: Any, name: str, cities: Any, others: Sequence[Any] = ()) -> None:
    """Note a pandas Series that is read by position, though its index reorders the cities."""
    index = fans.index
    if index.dtype.kind not in "iu" or _is_default(index) or not index.is_unique:
        return
    for other in others:
        own = other.index if hasattr(other, "iloc") else None
        if own is not None and not _is_default(own) and index[index.isin(own)].equals(own):
            return  # columns of one frame
    cities = np.arange(len(index)) if cities is None else cities
    if index.isin(cities).all() and (moved := np.flatnonzero(index != cities)).size:
        note(
            f"{name} is read by position, but its index has the cities in another order: "
            f"{len(moved):,} differ, and the entry for {quoted(cities[moved[0]])} has the index "
            f"{index[moved[0]]}. Reindex it, or pass {name}.to_numpy() if the order is meant"
        )


def _is_default(index: Any) -> bool:
    return bool(np.array_equal(index, np.arange(len(index))))
