"""A column of text as integers, where every cell is spelled in the plainest way."""

from libc.stdint cimport INT64_MAX, int64_t, uint8_t, uint64_t

from traffic._kernels.shared cimport poll, scratch


cdef enum:
    MINUS = 45
    POINT = 46
    ZERO = 48
    MOST_DIGITS = 19


cdef inline bint parse(const uint8_t *cell, Py_ssize_t size, int64_t *out) noexcept nogil:
    cdef bint negative = cell[0] == MINUS
    cdef uint64_t value = 0, digit
    cdef Py_ssize_t at
    if size > 2 and cell[size - 2] == POINT and cell[size - 1] == ZERO:
        size -= 2
    if not 0 < size - negative <= MOST_DIGITS or (cell[negative] == ZERO and size > 1):
        return False
    for at in range(negative, size):
        digit = <uint64_t>cell[at] - ZERO
        if digit > 9:
            return False
        value = 10 * value + digit
    out[0] = <int64_t>(0 - value if negative else value)
    return value <= <uint64_t>INT64_MAX + negative


def plain_integers(const int64_t[::1] offsets not None, const uint8_t[::1] text not None):
    """The cells as int64, or None unless each is like 17, -17 or 17.0. A blank cell gives 0.

    Cell `i` is text[offsets[i]:offsets[i + 1]]. 007 and +7 are not plain: they may be names.
    """
    cdef Py_ssize_t count = offsets.shape[0] - 1, cell
    cdef int64_t start, stop
    cdef bint plain = True
    result = scratch(count, "q")
    cdef int64_t[::1] values = result
    with nogil:
        for cell in range(count):
            poll(cell)
            start, stop, values[cell] = offsets[cell], offsets[cell + 1], 0
            if start != stop:
                plain = 0 <= start < stop <= text.shape[0]
                plain = plain and parse(&text[start], stop - start, &values[cell])
                if not plain:
                    break
    return result if plain else None
