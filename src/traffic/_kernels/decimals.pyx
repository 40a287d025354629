"""Floats that stand for short decimals, as whole counts of their last place."""

from libc.stdint cimport int64_t, uint64_t

from traffic._kernels.shared cimport poll, scratch, sum_fits

cdef enum:
    MOST_PLACES = 22  # a double holds no higher power of ten exactly

ctypedef fused Real:
    float
    double


def of_doubles(const double[::1] values not None):
    """The counts and the fewest places that give every value back, or None if there are none."""
    return in_places(&values[0], values.shape[0], 1e15) if values.shape[0] else None


def of_singles(const float[::1] values not None):
    return in_places(&values[0], values.shape[0], 1e6) if values.shape[0] else None


cdef object in_places(const Real *values, Py_ssize_t count, double longest):
    # Two counts below `longest` are never the same Real.
    result = scratch(count, "q")
    cdef int64_t[::1] counts = result
    cdef Py_ssize_t index = 0, places = 0
    cdef double scaled, unit = 1
    cdef uint64_t total
    with nogil:
        while index < count and places <= MOST_PLACES:
            poll(index)
            scaled = values[index] * unit
            if not 0 <= scaled < longest:  # a NaN fails too
                break
            counts[index] = <int64_t>(scaled + 0.5)
            if <Real>(counts[index] / unit) == values[index]:
                index += 1
            else:
                index, places, unit = 0, places + 1, 10 * unit
    return (result, places) if index == count and sum_fits(&counts[0], count, &total) else None
