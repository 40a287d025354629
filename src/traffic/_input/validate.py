"""Anything array-like to checked int64 buffers. Conversion is exact, or it is refused."""

import numbers
import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from traffic._base.arrays import Array, Ints, first_true
from traffic._base.errors import TrafficError, changed, counted, quoted
from traffic._base.limits import MAX_CITIES, MAX_TOTAL
from traffic._base.spelling import missing_pattern
from traffic._input.foreign import is_masked_array, is_missing, to_list, to_numpy
from traffic._kernels import convert as _convert

_INT64 = np.dtype(np.int64)
_MACHINE_NUMBERS = {float} | {np.dtype(code).type for code in "bhilqBHILQefd"}


def number(value: object, place: str) -> Any:
    """`value`, if it is a real number."""
    if is_missing(value):
        raise TrafficError(f"{place} is missing ({quoted(value)})")
    if not isinstance(value, numbers.Number) or isinstance(
        value, (bool, complex, np.complexfloating, np.timedelta64)
    ):
        raise TypeError(f"{place} is {quoted(value)} ({type(value).__name__}), not a number")
    return value


def integer(given: object, place: str) -> int:
    """The number as an int, if it is exactly whole and fits in int64."""
    value = number(given, place)
    if isinstance(value, np.generic):
        value = value.item()
    if not -MAX_TOTAL - 1 <= value < MAX_TOTAL + 1:
        raise TrafficError(f"{place} is {quoted(value)}, which does not fit in 64 bits")
    if int(value) != value:
        raise TrafficError(f"{place} is {quoted(value)}, not a whole number")
    return int(value)


def city_count(value: object, place: str) -> int:
    """A number of cities within the limits."""
    count = value if type(value) is int else integer(value, place)
    if not 1 <= count <= MAX_CITIES:
        raise TrafficError(f"{place} is {quoted(count)}, but must be from 1 to {MAX_CITIES:,}")
    return count


def check_choice(value: object, name: str) -> None:
    if value is not None and not isinstance(value, (bool, np.bool_)):
        raise TypeError(f"{name} must be True, False or None, not {quoted(value)}")


def check_subtotals(subtotals: object, fans: object) -> None:
    check_choice(subtotals, "subtotals")
    if subtotals and fans is None:
        raise TrafficError("subtotals needs fans")


def patterns(given: object, name: str) -> list[str] | None:
    """One pattern or a collection of them, as a list. None stays None."""
    if given is None:
        return None
    found = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not all(isinstance(pattern, str) for pattern in found):
        raise TypeError(f"{name} must be a pattern or a list of patterns, not {quoted(given)}")
    return list(map(str, found))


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


def as_array(values: object, name: str) -> Array:
    """An array or column as a plain NumPy array, with no entry masked."""
    if type(values) is np.ndarray:
        return values
    if is_masked_array(values) and np.ma.is_masked(values):
        raise TrafficError(f"{name}[{np.ma.getmaskarray(values).argmax()}] is missing (masked)")
    array = to_numpy(values)
    if array.ndim != 1:
        raise TypeError(f"{name} must have one dimension, but its shape is {array.shape}")
    return array


def check_length(values: object, name: str, count: int, reason: str) -> None:
    """Raise unless there are `count` values. `reason` says why there must be so many."""
    found = length(values, name)
    if found != count:
        raise TrafficError(
            f"{name} has {counted(found, 'entry', 'entries')}, but needs {count:,}: {reason}"
        )


def integers(values: object, name: str, count: int, reason: str, room: Ints | None = None) -> Ints:
    """`values` as `count` contiguous int64, copied only if they are not that already.

    A list, a tuple or an array of signed ints is copied to the start of `room`, if there is one.
    """
    if type(values) is np.ndarray and _convert.is_int64s(values, count):
        return values
    if isinstance(values, (list, tuple)) and len(values) == count:
        return _from_items(values, name, np.empty(count, _INT64) if room is None else room[:count])
    check_length(values, name, count, reason)
    if room is not None and type(values) is np.ndarray and values.dtype.kind == "i":
        room[:count] = values
        return room[:count]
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


def _from_items(items: list[object] | tuple[object, ...], name: str, out: Ints) -> Ints:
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
        if type(item) is int and 0 <= item <= MAX_TOTAL:
            out[index] = item
        else:
            out[index] = integer(item, f"{name}[{index}]")
    return out


def _from_array(array: Array, name: str) -> Ints:
    if _convert.is_int64s(array, len(array)):
        return array
    kind = array.dtype.kind
    if kind not in "iuf" or not len(array):  # objects, or a type to refuse
        return _from_items(list(array), name, np.empty(len(array), _INT64))
    if kind == "f":
        bound = np.array([2.0**63])  # an array, so that float16 is widened to meet it
        wrong = ~((array >= -bound) & (array < bound) & (array == np.floor(array)))
    elif kind == "u":
        wrong = array > np.uint64(MAX_TOTAL)
    else:
        return array.astype(_INT64, order="C")
    if (index := first_true(wrong)) is not None:
        integer(array[index], f"{name}[{index}]")
        raise changed()
    return array.astype(_INT64, order="C")


def missing(given: object) -> str | None:
    """The argument `missing`, which is one value or several, as a pattern."""
    return None if given is None else missing_pattern(texts(given))


def texts(values: object) -> list[str]:
    """One value or a collection of them, as text."""
    several = isinstance(values, Iterable) and getattr(values, "ndim", 1) > 0
    several = several and not isinstance(values, (str, bytes))
    return [str(value) for value in (to_list(values) if several else [values])]


def blanked(values: object, missing: str) -> list[object]:
    """The values, with None for those that the pattern matches."""
    matches = re.compile(missing).fullmatch
    return [None if matches(str(value).strip()) else value for value in to_list(values)]
