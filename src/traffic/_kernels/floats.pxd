# Floats as whole counts. The loops have no branch, so that compilers take several values at once.

from libc.stdint cimport uint64_t
from libc.string cimport memcpy

ctypedef fused Real:
    float
    double


cdef inline double shift() noexcept nogil:
    # Adding 1.5 * 2**52 rounds a double to a whole number, which then stands in its low bits.
    return 6755399441055744.0


cdef inline uint64_t bits_of(double value) noexcept nogil:
    cdef uint64_t bits
    memcpy(&bits, &value, sizeof(bits))
    return bits


cdef inline bint as_decimals(const Real *values, uint64_t *counts, Py_ssize_t size, double unit,
                             uint64_t limit) noexcept nogil:
    # Returns whether each count gives its value back, and has a size below the limit.
    cdef uint64_t count, differences = 0, too_long = 0
    cdef double shifted
    cdef Py_ssize_t index
    # Two shorter counts are never the same Real.
    limit = min(limit, <uint64_t>(1_000_000 if sizeof(Real) == 4 else 1_000_000_000_000_000))
    for index in range(size):
        shifted = values[index] * unit + shift()
        count = bits_of(shifted) - bits_of(shift())
        counts[index] = count
        too_long |= (limit - 1 - count) | (limit - 1 + count)  # also for infinity and NaN
        differences |= bits_of(<Real>((shifted - shift()) / unit)) ^ bits_of(values[index])
    return not (differences << 1 or too_long >> 63)  # the sign differs only for -0.0


cdef inline void as_rounded(const double *values, uint64_t *counts, Py_ssize_t size, double factor,
                            double second_factor) noexcept nogil:
    # The factors are powers of two. A count is too long for one shift, so it goes in two halves.
    cdef double value, high, low, half = 4294967296.0
    cdef Py_ssize_t index
    for index in range(size):
        value = values[index] * factor * second_factor
        high = value / half + shift()
        low = value - (high - shift()) * half + shift()
        counts[index] = (bits_of(high) << 32) + bits_of(low) - bits_of(shift())
