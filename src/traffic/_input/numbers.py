"""Python's objects, and other libraries' columns, as an array of ints or of floats."""

import math
import numbers
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from traffic._base.arrays import Array, Floats
from traffic._base.errors import TrafficError, quoted
from traffic._input import foreign, validate
from traffic._kernels import convert

Place = Callable[[int], str]  # what an error calls each entry
LONG = 2**53  # a float holds each whole number up to here
TOO_LONG = "which has too many digits to stand beside floats. Make all whole, or all floats"


def as_numbers(values: Any, place: Place) -> Array:
    """Ints if all are given as ints, or else floats, with NaN where one is missing.

    The array may share its memory with `values`.
    """
    if type(values) is np.ndarray and values.dtype.kind == "i":
        return values
    if isinstance(values, Sequence) and hasattr(values, "itemsize"):  # array.array or memoryview
        values = np.asarray(values)
    if not isinstance(values, (list, tuple)):
        known = foreign.machine_numbers(values := foreign.decoded(values))
        if known is not None and known.itemsize <= 8:
            return known
        values = foreign.to_list(values)
    if convert.copy_ints(values, ints := np.empty(len(values), np.int64)):
        return ints
    kinds = set(map(type, values))
    if kinds in ({float}, {np.float64}, {np.float32}, {np.float16}):
        return np.array(values)
    items = [x if type(x) is float else one_number(x, place, at) for at, x in enumerate(values)]
    if not any(type(item) is float for item in items):
        return np.array([validate.integer(x, place(at)) for at, x in enumerate(items)], np.int64)
    for entry, item in enumerate(items):
        if type(item) is int and is_too_long(item):
            raise TrafficError(f"{place(entry)} is {quoted(item)}, {TOO_LONG}")
    return np.array(items, float)


def one_number(given: object, place: Place, entry: int) -> int | float:
    if type(given) is int:
        return given
    if foreign.is_missing(given):
        return math.nan
    value = validate.number(given, place(entry))
    if isinstance(value, (np.float32, np.float16)):
        return float(widened(np.array(value)))
    if isinstance(value, numbers.Integral):
        return int(value)
    try:
        has_no_point = isinstance(value, Decimal) and value.as_tuple().exponent == 0
        is_long = not isinstance(value, float) and LONG < abs(value) < 2**63 and value == int(value)
        return int(value) if has_no_point or is_long else float(value)
    except OverflowError:
        return math.inf


def is_too_long(whole: int) -> bool:
    """Whether a float would round it."""
    return abs(whole) > LONG and (whole.bit_length() > 1023 or float(whole) != whole)


def on_one_type(parts: Sequence[Array], place: Callable[[int, int], str]) -> Sequence[Array]:
    """Arrays that NumPy can put together without a loss. `place` takes a part and its entry."""
    if len({part.dtype for part in parts}) == 1:
        return parts
    if all(part.dtype.kind != "f" for part in parts):
        return [part.astype(np.int64, copy=False) for part in parts]
    for index, part in enumerate(parts):
        if part.dtype.kind != "f" and part.itemsize == 8:
            for entry in np.flatnonzero(np.abs(part) > LONG).tolist():
                if is_too_long(int(part[entry])):
                    raise TrafficError(f"{place(index, entry)} is {part[entry]}, {TOO_LONG}")
    return [
        widened(part) if part.dtype.kind == "f" and part.itemsize < 8 else part for part in parts
    ]


def widened(values: Array, printed: Floats | None = None) -> Floats:
    """What narrow floats stand for: a whole one for itself, and any other for what it prints as.

    So the float32 that prints as 0.1 is not 0.10000000149. A caller may have `printed` already.
    """
    if printed is None:
        printed = values.astype(str).astype(np.float64)
    return np.where(values == np.floor(values), values.astype(np.float64), printed)
