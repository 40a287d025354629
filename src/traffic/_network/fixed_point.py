"""Floats to fixed point, with a scale for each tree."""

from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, Floats, Ints

_POWERS = np.array([float(10**places) for places in range(23)])  # all that a float holds exactly


class Scaled(NamedTuple):
    """The weights of tree `i` are its `counts / 10**places[i] / 2**bits[i]`."""

    counts: Ints
    places: Array
    bits: Array
    rounded: Array


def in_units(counts: Array, places: Array | int, bits: Array | int) -> Floats:
    """The nearest float to each sum."""
    units = np.asarray(counts / _POWERS[places])
    if np.any(places) and np.max(counts, initial=0) > 2**53:
        # Such a count is rounded as it becomes a float. Python's ints divide without that.
        each = np.broadcast_to(places, units.shape)
        long = (counts > 2**53) & (each > 0)
        units[long] = np.asarray(counts)[long].astype(object) / 10 ** each[long].astype(object)
    with np.errstate(under="ignore", over="ignore"):
        scaled: Floats = np.ldexp(units, -bits)
    return scaled


def sums(values: Array, negative: Array, cities: Ints, count: int) -> tuple[Array, Array]:
    """Each city's sum of its values, and a bound on its error. Short decimals add up exactly."""
    wide = values.astype(np.float64, copy=False)
    totals = np.bincount(cities, np.where(negative, -wide, wide), count)
    errors = np.bincount(cities, wide * 2.0**-50, count)
    order = np.argsort(cities, kind="stable")
    starts = np.flatnonzero(np.diff(cities[order], prepend=-1))
    counts, places, bits, rounded = scale(values[order], starts)
    net = np.add.reduceat(np.where(negative[order], -counts, counts), starts)
    exact = cities[order[starts]][~rounded]
    totals[exact], errors[exact] = in_units(net, places, bits)[~rounded], 0
    return totals, errors


def scale(values: Array, starts: Array) -> Scaled:
    """Trees begin at `starts`. One is exact if its weights are short, and their total fits."""
    wide, sizes = values.astype(np.float64, copy=False), np.diff(starts, append=len(values))
    top = np.maximum.reduceat(wide, starts)
    counts, places = np.zeros(len(values), np.int64), np.zeros(len(starts), np.int64)
    bits = np.zeros(len(starts), np.int32)
    with np.errstate(under="ignore", over="ignore", divide="ignore"):
        exact = (top < 2.0**63) & _is_short(top.astype(values.dtype))  # turns most long floats away
        if exact.any():
            tried = np.flatnonzero(np.repeat(exact, sizes))
            firsts = np.cumsum(sizes[exact]) - sizes[exact]
            counts[tried], places[exact], exact[exact.copy()] = _decimals(values[tried], firsts)
            exact &= (places == 0) | (top * _POWERS[places] < 9e18)
        if not exact.all():  # the power of two that brings the total between 2**61 and 2**62
            shift = -np.frexp(top)[1]
            total = np.add.reduceat(np.ldexp(wide, np.repeat(shift, sizes)), starts)
            bits = np.where(exact, 0, 62 + shift - np.frexp(total)[1])
            grid = np.rint(np.ldexp(wide, np.repeat(bits, sizes)))
            np.copyto(counts, grid, "unsafe", np.repeat(~exact, sizes))
    return Scaled(counts, places * exact, bits, ~exact)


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
    fits = (np.add.reduceat(counts >> 32, starts) < 2**31) & (np.add.reduceat(counts, starts) >= 0)
    return counts, places, fits & np.logical_and.reduceat(short, starts)
