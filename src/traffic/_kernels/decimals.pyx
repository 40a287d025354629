"""Floats that stand for short decimals, as whole counts of their last place."""

from libc.stdint cimport INT64_MAX, uint64_t

from traffic._kernels.floats cimport Real, as_decimals
from traffic._kernels.shared cimport poll, scratch

cdef enum:
    MOST_PLACES = 22  # a double holds no higher power of ten exactly
    BATCH = 64        # values

cdef double[MOST_PLACES + 1] UNITS = [float(10**places) for places in range(MOST_PLACES + 1)]


def of_doubles(const double[::1] values not None, Py_ssize_t places):
    """The counts, and the fewest places from these up that give every value back. Or else None."""
    return in_places(values, places)


def of_singles(const float[::1] values not None, Py_ssize_t places):
    return in_places(values, places)


cdef object in_places(const Real[::1] values, Py_ssize_t places):
    cdef Py_ssize_t count = values.shape[0]
    result = scratch(count, "q")
    cdef uint64_t[::1] counts = result.cast("B").cast("Q")
    cdef Py_ssize_t size, done = 0
    with nogil:
        while done < count and 0 <= places <= MOST_PLACES:
            poll(done - 1 + BATCH)
            size = min(count - done, <Py_ssize_t>BATCH)
            if as_decimals(&values[done], &counts[done], size, UNITS[places], INT64_MAX):
                done += size
                continue
            while places <= MOST_PLACES and not as_decimals(
                &values[done], &counts[done], size, UNITS[places], INT64_MAX
            ):
                places += 1
            done = 0
    return (result, places) if done == count else None
