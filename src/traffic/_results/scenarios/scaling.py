"""Scenarios through the kernel, on one scale of fixed point. It is exact if it can be."""

from __future__ import annotations

import math

import numpy as np

from traffic._base.arrays import Array, Ints, first_true
from traffic._base.errors import TrafficError, quoted
from traffic._base.limits import MAX_TOTAL
from traffic._kernels.peaks import Sides, row_sizes
from traffic._model import fixed_point, precision
from traffic._model.weights import Weights
from traffic._results.scenarios.table import Scenarios

_NO_COUNTS = np.empty(0, np.int64)
_SAMPLE = 4096  # columns


def all_through(scenarios: Scenarios, sides: Sides) -> Weights:
    """Returns weights that only give the scale. A block that needs a finer one starts all again."""
    first = scenarios.first_row[:, :_SAMPLE]
    is_finite = first.dtype.kind == "f" and np.isfinite(first).all()
    places = _counts(_as_counted(first, 0), 0)[1] if is_finite else 0
    while places is not None:
        scale, needed = _exactly(scenarios, sides, places)
        if needed == places:
            return scale
        places = needed
        sides.clear()
    return _rounded(scenarios, sides)


def _exactly(scenarios: Scenarios, sides: Sides, places: int) -> tuple[Weights, int | None]:
    """Stops at a block that needs more places, or None if it must be rounded, and gives those."""
    scale = Weights(_NO_COUNTS, places)
    for start, block in scenarios.blocks(sides.lanes):
        scale = scale._replace(are_floats=scale.are_floats or block.dtype.kind == "f")
        if block.dtype.kind == "u" and (row := first_true(block.max(1) > MAX_TOTAL)) is not None:
            raise _too_large(scenarios, start + row, f"{MAX_TOTAL:,}")
        values = _as_counted(block, places)
        if values.itemsize > 2 and sides.add_exactly(values, start, 10.0**places):
            continue
        # The kernel takes only short decimals and small counts. Others need a closer look.
        scenarios.check_finite(values, start)
        counts, needed = _counts(values, places)
        if needed != places:
            return scale, needed
        if (row := _first_overflow(counts)) is not None:
            if values.dtype.kind == "f":
                return scale, None
            raise _too_large(scenarios, start + row, f"{MAX_TOTAL:,}")
        sides.add_counts(_for_the_kernel(counts), start)
    return scale, places


def _as_counted(block: Array, places: int) -> Array:
    """A float keeps its width, since that says which decimal it stands for."""
    if block.dtype.kind == "f" and block.itemsize == 2:
        return block
    return _for_the_kernel(block.astype(float) if places and block.dtype.kind != "f" else block)


def _for_the_kernel(block: Array) -> Array:
    """As int64, float32 or float64. It is copied only if the kernel could not read it."""
    floats = np.float32 if block.itemsize == 4 else np.float64
    kind = floats if block.dtype.kind == "f" else np.int64
    block = block.astype(kind, copy=False).view(kind)  # on Windows, a long double is a float64
    return block if block.flags.aligned and block.itemsize in block.strides else block.copy()


def _counts(block: Array, places: int) -> tuple[Ints, int | None]:
    """The counts and their places, which are these or more. They are None if there are none."""
    if block.dtype.kind != "f":
        return block, places
    if short := fixed_point.short_decimals(block.ravel(), places):
        return short[0].reshape(block.shape), short[1]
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


def _rounded(scenarios: Scenarios, sides: Sides) -> Weights:
    """As `analyse` rounds the scenario whose sizes add up to the most."""
    largest = 0.0
    for start, block in scenarios.blocks(sides.lanes):
        totals = np.asarray(row_sizes(_as_doubles(block)))
        if (row := first_true(~np.isfinite(totals))) is not None:
            scenarios.check_finite(block, start)
            raise _too_large(scenarios, start + row, "the largest float")
        largest = max(largest, totals.max())
    bits = fixed_point.TOTAL_BITS - math.frexp(largest)[1]
    for start, block in scenarios.blocks(sides.lanes):
        sides.add_rounded(_as_doubles(block), start, bits)
    return Weights(_NO_COUNTS, bits=bits, unrounded=np.empty(0), are_floats=True)


def _as_doubles(block: Array) -> Array:
    return _for_the_kernel(block.astype(np.float64, copy=False))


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
        f"{scenarios.source}, row {quoted(scenarios.label(row))}: the sum would overflow, since "
        f"the sizes add up to more than {limit}. Use a larger unit"
    )
