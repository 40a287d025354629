"""Floats to fixed point, with a scale for each tree."""

from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, Floats, Ints
from traffic._kernels import decimals

_POWERS = np.array([float(10**places) for places in range(23)])  # all that a float holds exactly

# A bound on the error of a sum of floats, as a share of the sum of their sizes. Each value may be
# off by 2**-53 of itself, and each addition as much again, so this allows for a few rows a city.
_SUM_ERROR = 2.0**-50
# A count must stay below 2**63, which is 9.22e18. The rest is a margin for a test done in floats.
LARGEST_COUNT = 9e18
# A rounded total takes so many bits. The 63rd is spare, since each count may be rounded up.
TOTAL_BITS = 62
_KERNELS = {np.dtype(np.float64): decimals.of_doubles, np.dtype(np.float32): decimals.of_singles}


class Scaled(NamedTuple):
    """The weights of tree `i` are its `counts / 10**places[i] / 2**bits[i]`."""

    counts: Ints
    places: Array
    bits: Array
    rounded: Array

    def in_units(self, sums: Array, trees: Array) -> Floats:
        """Sums of these counts, where sum `i` is from tree `trees[i]`."""
        return in_units(sums, self.places[trees], self.bits[trees])


def in_units(counts: Array, places: Array | int, bits: Array | int) -> Floats:
    """The nearest float to each sum."""
    units = np.asarray(counts / _POWERS[places])
    if np.count_nonzero(places) and counts.max(initial=0) > 2**53:
        # Such a count is rounded as it becomes a float. Python's ints divide without that.
        each = np.broadcast_to(places, units.shape)
        long = (counts > 2**53) & (each > 0)
        units[long] = np.asarray(counts)[long].astype(object) / 10 ** each[long].astype(object)
    if np.count_nonzero(bits):
        with np.errstate(under="ignore", over="ignore"):
            units = np.ldexp(units, -bits)
    return units


def is_near_another_scale(counts: Ints) -> bool:
    """Whether rounded weights, added in another order, might have taken one bit more or less."""
    share = int(counts.sum()) / 2**TOTAL_BITS
    return not 0.500001 < share < 0.999999


def sums(values: Array, negative: Array, cities: Ints, count: int) -> tuple[Array, Array]:
    """Each city's sum of its values, and a bound on its error. Short decimals add up exactly."""
    wide = values.astype(np.float64, copy=False)
    totals = np.bincount(cities, np.where(negative, -wide, wide), count)
    errors = np.bincount(cities, wide * _SUM_ERROR, count)
    order = np.argsort(cities, kind="stable")
    starts = np.flatnonzero(np.diff(cities[order], prepend=-1))
    counts, places, bits, rounded = scale(values[order], starts)
    net = np.add.reduceat(np.where(negative[order], -counts, counts), starts)
    exact = cities[order[starts]][~rounded]
    totals[exact], errors[exact] = in_units(net, places, bits)[~rounded], 0
    return totals, errors


def short_decimals(values: Array, places: int = 0) -> tuple[Ints, int] | None:
    """A quick way to exact counts, with these places or more. It checks no sign and no total."""
    kernel = _KERNELS.get(values.dtype)
    if kernel is None:
        return None
    is_in_place = values.flags.c_contiguous and values.flags.aligned
    values = values.view(f"f{values.itemsize}")  # on Windows, a long double is a float64
    found = kernel(values if is_in_place else values.copy(), places)
    return (np.asarray(found[0]), found[1]) if found else None


def as_doubles(singles: Array) -> Floats:
    """Rows of float32. Those of short decimals stand for them, and long floats for themselves."""
    if short := short_decimals(singles.ravel()):
        return np.asarray(short[0] / _POWERS[short[1]]).reshape(singles.shape)
    wide = singles.astype(np.float64)
    with np.errstate(all="ignore"):
        rows = np.flatnonzero(_is_short(np.abs(singles[:, :8])).all(axis=1))
        unit = _POWERS[np.searchsorted(_POWERS[1:], 10.0**6 / np.abs(wide[rows]))]
        decimal = np.rint(wide[rows] * unit) / unit
        wide[rows] = np.where(decimal.astype(np.float32) == singles[rows], decimal, wide[rows])
    return wide


def scale(values: Array, starts: Array) -> Scaled:
    """Trees begin at `starts`. One is exact if its weights are short, and their total fits."""
    wide, sizes = values.astype(np.float64, copy=False), np.diff(starts, append=len(values))
    top = np.maximum.reduceat(wide, starts)
    counts, places = np.zeros(len(values), np.int64), np.zeros(len(starts), np.int64)
    bits = np.zeros(len(starts), np.int32)
    with np.errstate(under="ignore", over="ignore", divide="ignore"):
        # A look at each tree's largest weight turns most long floats away.
        exact = (top < 2.0**63) & _is_short(top.astype(values.dtype))
        if len(tried := np.flatnonzero(exact)):
            own = np.repeat(exact, sizes)
            own_starts = np.cumsum(sizes[tried]) - sizes[tried]
            counts[own], places[tried], exact[tried] = _decimals(values[own], own_starts)
            exact &= (places == 0) | (top * _POWERS[places] < LARGEST_COUNT)
        if not exact.all():
            bits = np.where(exact, 0, _bits_for_total(wide, top, starts, sizes))
            grid = np.rint(np.ldexp(wide, np.repeat(bits, sizes)))
            np.copyto(counts, grid, casting="unsafe", where=np.repeat(~exact, sizes))
    return Scaled(counts, places * exact, bits, ~exact)


def _bits_for_total(values: Floats, top: Floats, starts: Array, sizes: Array) -> Array:
    """For each tree, the power of two that gives its total TOTAL_BITS bits."""
    shift = -np.frexp(top)[1]  # brings its largest weight below 1, so the sum cannot overflow
    total = np.add.reduceat(np.ldexp(values, np.repeat(shift, sizes)), starts)
    bits: Array = TOTAL_BITS + shift - np.frexp(total)[1]
    return bits


def _is_short(values: Array) -> Array:
    """Whether each is whole, or stands for a decimal with no more digits than its type keeps."""
    wide = values.astype(np.float64, copy=False)
    room = 10.0 ** int(np.finfo(values.dtype).precision) / wide
    unit = _POWERS[np.searchsorted(_POWERS[1:], room)]
    short: Array = (np.rint(wide * unit) / unit).astype(values.dtype) == values
    return short


def _decimals(values: Array, starts: Array) -> tuple[Ints, Ints, Array]:
    """The counts, each tree's places, and whether all went well in it."""
    wide, short = values.astype(np.float64, copy=False), _is_short(values)
    digits, own = np.floor(wide), np.zeros(len(values), np.int64)
    # Give each value one more decimal place, until its digits give it back. `own` counts them.
    pending = np.flatnonzero(short & (digits != wide))
    for step, unit in enumerate(_POWERS[1:], 1):
        if not len(pending):
            break
        trial = np.rint(wide[pending] * unit)
        digits[pending], own[pending] = trial, step
        pending = pending[(trial / unit).astype(values.dtype) != values[pending]]
    places = np.maximum.reduceat(own, starts)
    zeros = np.repeat(places, np.diff(starts, append=len(values))) - own
    counts = digits.astype(np.int64) * (10 ** np.arange(19)).take(zeros, mode="clip")
    # The sum of the high halves cannot wrap. If it is small, the whole sum wraps only to below 0.
    fits = (np.add.reduceat(counts >> 32, starts) < 2**31) & (np.add.reduceat(counts, starts) >= 0)
    return counts, places, fits & np.logical_and.reduceat(short, starts)
