"""Weights in the user's units, held as int64 in fixed point."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

import traffic._validate as _validate
from traffic._errors import TrafficError, changed, quoted
from traffic._kernels import convert as _convert
from traffic._types import Array, Floats, Ints

_MAX_PLACES = 22  # 10**22 is the last power of ten that a float holds exactly


class Weights(NamedTuple):
    """Exact weights are `counts / 10**places`. Rounded ones are `counts / 2**bits`."""

    counts: Ints
    places: int = 0
    bits: int = 0
    unrounded: Floats | None = None

    @property
    def whole(self) -> bool:
        return self.places == 0 and self.unrounded is None

    def in_units(self, counts: Array) -> Array:
        """Sums of these counts, in the user's units."""
        if self.whole:
            return counts
        units: Array = np.ldexp(counts / float(10**self.places), -self.bits)
        return units

    def one_in_units(self, count: int) -> float:
        return count if self.whole else float(self.in_units(np.array(count)))

    def take(self, cities: Array) -> Weights:
        """The weights of some cities. Rounded ones get a scale that suits their own total."""
        if self.unrounded is not None:
            return _fixed_point(self.unrounded[cities])
        return Weights(self.counts[cities], self.places)

    def gather(self, cities: Array, count: int) -> Weights:
        """The weights of `count` cities, where weight `i` belongs to `cities[i]`."""
        return self.net(cities, count, np.zeros(1, bool))[0]

    def net(self, cities: Array, count: int, negative: Array) -> tuple[Weights, Array]:
        """The same, where some weights are taken away. Also says which cities end below 0."""
        if self.unrounded is None:
            counts = np.zeros(count, np.int64)
            np.add.at(counts, cities, np.where(negative, -self.counts, self.counts))
            return Weights(counts, self.places), counts < 0
        sums = np.bincount(cities, np.where(negative, -self.unrounded, self.unrounded), count)
        rounding = np.bincount(cities, self.unrounded * 2.0**-50, count) if negative.any() else 0
        return _fixed_point(np.maximum(sums, 0)), sums < -rounding


def ones(count: int) -> Weights:
    return Weights(np.ones(count, np.int64))


def convert(values: Any, name: str, count: int, keys: Sequence[Any] | None = None) -> Weights:
    """Check `count` weights. Errors call entry `i` by `keys[i]`, if there are keys."""
    reason = "one for each city"
    _validate.check_length(values, name, count, reason)
    try:
        counts = _validate.integers(values, name, count, reason)
        if _convert.total(counts) is not None:
            return Weights(counts)
    except (TrafficError, TypeError):
        pass  # decimals, or a fault that is named below

    def place(index: Any) -> str:
        return f"{name}[{index if keys is None else quoted(keys[index])}]"

    if hasattr(values, "__array__"):
        values = _validate.as_array(values, name)
    floats = _floats(values, place)
    if len(floats) != count:
        raise changed()
    for index in np.flatnonzero(~np.isfinite(floats) | (floats < 0))[:1]:
        value = _validate.number(values[index], place(index))
        cause = "fans cannot be negative" if value < 0 else "that is too large"
        raise TrafficError(f"{place(index)} is {quoted(value)}, but {cause}")
    if all(isinstance(value, numbers.Integral) for value in values):
        counts = np.array([_validate.integer(v, place(i)) for i, v in enumerate(values)], np.int64)
        _validate.total_fans(counts, name, keys)
    return _fixed_point(floats)


def _floats(values: Any, place: Callable[[int], str]) -> Array:
    if isinstance(values, np.ndarray):
        if values.dtype.kind == "f" and values.itemsize <= 8:
            return values.copy()
    elif set(map(type, values)) == {float}:
        return np.array(values)
    floats = np.empty(len(values))
    for index, value in enumerate(values):
        try:
            floats[index] = float(_validate.number(value, place(index)))
        except OverflowError:
            floats[index] = math.inf
    return floats


def _fixed_point(values: Array) -> Weights:
    # A few entries are enough to turn most long floats away.
    exact = _short_decimals(values[:64]) and _short_decimals(values)
    return exact or _rounded(values.astype(np.float64))


def _short_decimals(values: Array) -> Weights | None:
    """The decimals that these floats stand for, if each is short and their total fits."""
    wide = values.astype(np.float64)
    if wide.max() >= 2.0**63:
        return None
    digits, places = np.floor(wide), np.zeros(len(values), np.int64)
    pending = np.flatnonzero(digits != wide)
    most = 0
    while len(pending):
        most += 1
        scale = float(10**most)
        trial = np.rint(wide[pending] * scale)
        if most > _MAX_PLACES or trial.max() >= 10 ** np.finfo(values.dtype).precision:
            return None
        digits[pending], places[pending] = trial, most
        pending = pending[(trial / scale).astype(values.dtype) != values[pending]]
    if most and wide.max() * 10.0**most >= 9e18:
        return None
    counts = digits.astype(np.int64) * 10 ** np.minimum(most - places, 18)  # only zeros need more
    return None if _convert.total(counts) is None else Weights(counts, most)


def _rounded(values: Floats) -> Weights:
    """Scale by the power of two that brings the total between 2**61 and 2**62."""
    with np.errstate(under="ignore", over="ignore"):
        top = math.frexp(values.max())[1]
        bits = 62 - top - math.frexp(np.ldexp(values, -top).sum())[1]
        counts = np.rint(np.ldexp(values, bits)).astype(np.int64)
        weights = Weights(counts, bits=bits, unrounded=values)
        if math.isinf(weights.one_in_units(int(counts.sum()))):
            raise TrafficError("the fans add up to more than the largest float; use a larger unit")
    return weights
