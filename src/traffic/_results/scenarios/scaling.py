"""Scenarios on one scale of fixed point, which is found while they go through the kernel."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from traffic._base.arrays import Array, Ints, first_true
from traffic._base.errors import TrafficError, quoted
from traffic._base.limits import MAX_TOTAL
from traffic._kernels.peaks import Sides
from traffic._model import fixed_point, precision
from traffic._model.weights import Weights
from traffic._results.scenarios.table import Scenarios

_NO_COUNTS = np.empty(0, np.int64)


def all_through(scenarios: Scenarios, new_sides: Callable[[], Sides]) -> tuple[Sides, Weights]:
    """The peaks, and weights that only give their scale. It is exact if it can be."""
    places: int | None = 0
    are_floats = False
    while places is not None:
        tried, sides = places, new_sides()
        for start, block in scenarios.blocks(sides.lanes):
            are_floats |= block.dtype.kind == "f"
            counts, places = _exactly(scenarios, block, start, tried)
            if places is None or (start and places != tried):  # start again, on that scale
                break
            tried = places
            if not sides.add(counts, start) and (row := _first_overflow(counts)) is not None:
                if not places and block.dtype.kind != "f":
                    raise _too_large(scenarios, start + row, f"{MAX_TOTAL:,}")
                places = None
                break
        else:
            return sides, Weights(_NO_COUNTS, tried, are_floats=are_floats)
    return _rounded(scenarios, new_sides())


def _exactly(
    scenarios: Scenarios, block: Array, start: int, places: int
) -> tuple[Ints, int | None]:
    """The counts and their places, which are these or more. They are None if there are none."""
    if block.dtype.kind in "iu" and not places:
        if (
            block.dtype.kind == "u"
            and (row := first_true(block.max(axis=1) > MAX_TOTAL)) is not None
        ):
            raise _too_large(scenarios, start + row, f"{MAX_TOTAL:,}")
        return block.astype(np.int64, copy=not block.flags.aligned), places
    if block.dtype.kind != "f" or block.itemsize > 8:
        block = block.astype(np.float64)
    # In the order of its memory, so that the copy is quick or not needed.
    turned = block.T if abs(block.strides[0]) < abs(block.strides[1]) else block
    if short := fixed_point.short_decimals(turned.ravel(), places):
        counts = short[0].reshape(turned.shape)
        return counts if turned is block else counts.T, short[1]
    scenarios.check_finite(block, start)
    sizes = np.abs(block)
    each = fixed_point.scale(sizes.ravel(), np.arange(len(block)) * block.shape[1])
    places = max(places, int(each.places.max()))
    if each.rounded.any() or float(sizes.max()) * 10.0**places >= fixed_point.LARGEST_COUNT:
        return _NO_COUNTS, None
    factors = 10 ** np.minimum(places - each.places, 18)  # where it is more, the row is all 0
    counts = each.counts.reshape(block.shape) * factors[:, np.newaxis]
    return np.where(block < 0, -counts, counts), places


def _first_overflow(counts: Ints) -> int | None:
    """The first row whose sizes add up to more than an int64 holds."""
    sizes = np.abs(counts).view(np.uint64)
    high, low = (half.sum(axis=1) for half in np.divmod(sizes, np.uint64(2**32)))
    return first_true(high + low // np.uint64(2**32) >= 2**31)


def _rounded(scenarios: Scenarios, sides: Sides) -> tuple[Sides, Weights]:
    """As `analyse` rounds the scenario whose sizes add up to the most."""
    largest = 0.0
    for start, block in scenarios.blocks(sides.lanes):
        with np.errstate(over="ignore"):
            totals = np.abs(block, dtype=np.float64).sum(axis=1)
        if (row := first_true(~np.isfinite(totals))) is not None:
            scenarios.check_finite(block, start)
            raise _too_large(scenarios, start + row, "the largest float")
        largest = max(largest, totals.max())
    bits = fixed_point.TOTAL_BITS - math.frexp(largest)[1]
    for start, block in scenarios.blocks(sides.lanes):
        # The whole power of two may be too large for a float.
        with np.errstate(under="ignore"):
            grid = np.multiply(block, 2.0 ** (bits // 2), dtype=np.float64)
            grid *= 2.0 ** (bits - bits // 2)
        sides.add(np.rint(grid, out=grid).astype(np.int64), start)
    return sides, Weights(_NO_COUNTS, bits=bits, unrounded=np.empty(0), are_floats=True)


def check_digits(scenarios: Scenarios, scale: Weights) -> None:
    """For a congestion of very few steps. It is right only if no light weight was rounded."""
    largest, row, column, is_harmed = 0.0, 0, 0, False
    for start, block in scenarios.blocks(1):
        sizes = np.abs(block, dtype=np.float64)
        is_harmed |= bool(sizes[sizes < scale.one_in_units(precision.LEAST_STEPS)].any())
        if sizes.max() > largest:
            largest, (row, column) = sizes.max(), divmod(int(sizes.argmax()), sizes.shape[1])
            row += start
    if is_harmed:
        raise precision.too_coarse(scenarios.place(row, column), largest)


def _too_large(scenarios: Scenarios, row: int, limit: str) -> TrafficError:
    return TrafficError(
        f"scenarios, row {quoted(scenarios.label(row))}: the sum would overflow, since the sizes "
        f"add up to more than {limit}. Use a larger unit"
    )
