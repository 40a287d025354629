"""Floats that stand for short decimals, as whole counts of their last place."""

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from traffic._kernels.shared cimport poll, scratch

cdef enum:
    MOST_PLACES = 22  # a double holds no higher power of ten exactly
    BATCH = 64        # values

cdef double[MOST_PLACES + 1] UNITS = [float(10**places) for places in range(MOST_PLACES + 1)]
cdef uint64_t LONGEST_DOUBLE = 1_000_000_000_000_000, LONGEST_SINGLE = 1_000_000

ctypedef fused Real:
    float
    double


def of_doubles(const double[::1] values not None, Py_ssize_t places):
    """The counts, and the fewest places from these up that give every value back. Or else None."""
    return in_places(values, places, LONGEST_DOUBLE)


def of_singles(const float[::1] values not None, Py_ssize_t places):
    return in_places(values, places, LONGEST_SINGLE)


cdef object in_places(const Real[::1] values, Py_ssize_t places, uint64_t longest):
    # Two counts below `longest` are never the same Real.
    cdef Py_ssize_t count = values.shape[0]
    result = scratch(count, "q")
    cdef int64_t[::1] counts = result
    cdef Py_ssize_t size, done = 0
    with nogil:
        while done < count and 0 <= places <= MOST_PLACES:
            poll(done - 1 + BATCH)
            size = min(count - done, <Py_ssize_t>BATCH)
            if fit(&values[done], &counts[done], size, UNITS[places], longest):
                done += size
                continue
            while places <= MOST_PLACES and not fit(
                &values[done], &counts[done], size, UNITS[places], longest
            ):
                places += 1
            done = 0
    return (result, places) if done == count else None


cdef inline bint fit(const Real *values, int64_t *counts, Py_ssize_t size, double unit,
                     uint64_t longest) noexcept nogil:
    # It has no branch, so that the compiler can take several values at once. Adding 1.5 * 2**52
    # rounds a double to a whole number, which then stands in its low bits.
    cdef double shifted, shift = 6755399441055744.0
    cdef uint64_t count, differences = 0, too_long = 0
    cdef Py_ssize_t index
    for index in range(size):
        shifted = values[index] * unit + shift
        count = bits_of(shifted) - bits_of(shift)
        counts[index] = <int64_t>count
        too_long |= (longest - 1 - count) | (longest - 1 + count)  # also for infinity and NaN
        differences |= bits_of(<Real>((shifted - shift) / unit)) ^ bits_of(values[index])
    return not (differences << 1 or too_long >> 63)  # the sign differs only for -0.0


cdef inline uint64_t bits_of(double value) noexcept nogil:
    cdef uint64_t bits
    memcpy(&bits, &value, sizeof(bits))
    return bits
