"""Floats to fixed point, with a scale for each tree."""

from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, Floats, Ints
from traffic._kernels import convert

_POWERS = np.array([float(10**places) for places in range(23)])  # all that a float holds exactly

# A bound on the error of a sum of floats, as a share of the sum of their sizes. Each value may be
# off by 2**-53 of itself, and each addition as much again, so this allows for a few rows a city.
_SUM_ERROR = 2.0**-50
# A count must stay below 2**63, which is 9.22e18. The rest is a margin for a test done in floats.
_LARGEST_COUNT = 9e18
# A rounded total takes so many bits. The 63rd is spare, since each count may be rounded up.
_TOTAL_BITS = 62
_SAMPLE = 256  # values
_BATCH = 2**14  # values at a time, so that the steps between stay in the cache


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
    if np.any(places) and np.max(counts, initial=0) > 2**53:
        # Such a count is rounded as it becomes a float. Python's ints divide without that.
        each = np.broadcast_to(places, units.shape)
        long = (counts > 2**53) & (each > 0)
        units[long] = np.asarray(counts)[long].astype(object) / 10 ** each[long].astype(object)
    if np.any(bits):
        with np.errstate(under="ignore", over="ignore"):
            units = np.ldexp(units, -bits)
    return units


def widened(values: Array, printed: Floats | None = None) -> Floats:
    """What narrow floats stand for: a whole one for itself, and any other for what it prints as.

    So the float32 that prints as 0.1 is not 0.10000000149. A caller may have `printed` already.
    """
    if printed is None:
        printed = values.astype(str).astype(np.float64)
    return np.where(values == np.floor(values), values.astype(np.float64), printed)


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


def scale_alike(values: Array) -> Scaled:
    """As `scale` for one tree, but a sample gives the places, and one pass checks them."""
    sample, places, start = values[:_SAMPLE], -1, np.zeros(1, np.int64)
    longest = 10.0 ** int(np.finfo(values.dtype).precision)
    while len(values) > _SAMPLE:
        tried = scale(sample, start)
        if tried.rounded[0] or tried.places[0] <= places:
            break
        places = int(tried.places[0])
        if float(values.max()) * _POWERS[places] >= longest:
            break
        counts, misfits = _in_places(values, _POWERS[places])
        if misfits.any():
            sample = values[misfits][:_SAMPLE]
        elif convert.total(counts) is not None:
            return tried._replace(counts=counts)
    return scale(values, start)


def _in_places(values: Array, unit: float) -> tuple[Ints, Array]:
    """The nearest counts of `1 / unit`, and which values they do not give back."""
    counts, misfits = np.empty(len(values), np.int64), np.empty(len(values), bool)
    for start in range(0, len(values), _BATCH):
        batch = slice(start, start + _BATCH)
        counts[batch] = digits = np.rint(values[batch].astype(np.float64, copy=False) * unit)
        misfits[batch] = (digits / unit).astype(values.dtype, copy=False) != values[batch]
    return counts, misfits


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
            exact &= (places == 0) | (top * _POWERS[places] < _LARGEST_COUNT)
        if not exact.all():
            bits = np.where(exact, 0, _bits_for_total(wide, top, starts, sizes))
            grid = np.rint(np.ldexp(wide, np.repeat(bits, sizes)))
            np.copyto(counts, grid, casting="unsafe", where=np.repeat(~exact, sizes))
    return Scaled(counts, places * exact, bits, ~exact)


def _bits_for_total(values: Floats, top: Floats, starts: Array, sizes: Array) -> Array:
    """For each tree, the power of two that gives its total _TOTAL_BITS bits."""
    shift = -np.frexp(top)[1]  # brings its largest weight below 1, so the sum cannot overflow
    total = np.add.reduceat(np.ldexp(values, np.repeat(shift, sizes)), starts)
    bits: Array = _TOTAL_BITS + shift - np.frexp(total)[1]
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
