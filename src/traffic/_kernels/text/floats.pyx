"""Floats as Arrow writes them, laid out as `repr` does. The digits of the two are the same."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memchr, memcmp, memcpy, memset

from traffic._kernels.shared cimport scratch
from traffic._kernels.text.spans cimport Text, name_at

cdef enum:
    PLUS = 43
    MINUS = 45
    POINT = 46
    ZERO = 48
    EXPONENT = 101  # e
    LONGEST = 32    # bytes of a cell
    # The places of the point, counted from the first digit, for which Python needs no exponent.
    LEAST_POINT = -3
    MOST_POINT = 16


def as_repr(const int64_t[::1] offsets not None, const uint8_t[::1] text not None):
    """A column of text from one with cells such as 1, 0.00001, -1.5e+10 or inf."""
    cdef Py_ssize_t row, at = 0, count = offsets.shape[0] - 1
    result = scratch(count + 1, "q"), scratch(2 * LONGEST * count + 1, "B")
    cdef int64_t[::1] starts = result[0]
    cdef uint8_t[::1] out = result[1]
    cdef Text cell
    with nogil:
        for row in range(count):
            starts[row], cell = at, name_at(offsets, text, row)
            if 0 < cell.size <= LONGEST:
                at += put(&out[at], cell)
        starts[count] = at
    return result[0], result[1][:at]


cdef inline Py_ssize_t put(uint8_t *out, Text cell) noexcept nogil:
    # Returns the size of what it wrote.
    cdef bint negative = cell.start[0] == MINUS
    cdef bint is_tiny = cell.size > 6 + negative and not memcmp(&cell.start[negative], b"0.0000", 6)
    memcpy(out, cell.start, cell.size)
    if not ZERO <= cell.start[cell.size - 1] <= ZERO + 9:
        return cell.size
    if memchr(cell.start, POINT, cell.size) and not memchr(cell.start, EXPONENT, cell.size):
        if not is_tiny:
            return cell.size
    cdef uint8_t[LONGEST] digits
    cdef Py_ssize_t point, count = read(cell, digits, &point)
    if LEAST_POINT <= point <= MOST_POINT:
        return negative + put_plain(out + negative, digits, count, point)
    return negative + put_with_exponent(out + negative, digits, count, point - 1)


cdef inline Py_ssize_t read(Text cell, uint8_t *digits, Py_ssize_t *point) noexcept nogil:
    # The digits from the first to the last that is not 0, and how many stand before the point.
    cdef Py_ssize_t at = cell.start[0] == MINUS, count = 0, exponent = 0, index
    cdef bint is_fraction = False
    point[0] = 0
    while at < cell.size and cell.start[at] != EXPONENT:
        if cell.start[at] == POINT:
            is_fraction = True
        elif count or cell.start[at] != ZERO:
            digits[count], count = cell.start[at], count + 1
            point[0] += not is_fraction
        else:
            point[0] -= is_fraction
        at += 1
    for index in range(at + 2, min(cell.size, at + 5)):  # past the e and its sign
        exponent = 10 * exponent + cell.start[index] - ZERO
    point[0] += -exponent if at + 1 < cell.size and cell.start[at + 1] == MINUS else exponent
    while count and digits[count - 1] == ZERO:
        count -= 1
    if not count:
        digits[0], count, point[0] = ZERO, 1, 1
    return count


cdef inline Py_ssize_t put_plain(uint8_t *out, const uint8_t *digits, Py_ssize_t count,
                                 Py_ssize_t point) noexcept nogil:
    cdef Py_ssize_t index, whole = max(point, 1), places = max(count - point, 1)
    memset(out, ZERO, whole + 1 + places)
    out[whole] = POINT
    for index in range(count):
        out[whole - point + index + (index >= point)] = digits[index]
    return whole + 1 + places


cdef inline Py_ssize_t put_with_exponent(uint8_t *out, const uint8_t *digits, Py_ssize_t count,
                                         Py_ssize_t exponent) noexcept nogil:
    cdef Py_ssize_t size = max(exponent, -exponent), at = count + (count > 1)
    out[0], out[1] = digits[0], POINT
    memcpy(out + 2, digits + 1, count - 1)
    out[at], out[at + 1] = EXPONENT, MINUS if exponent < 0 else PLUS
    if size >= 100:
        out[at + 2], at = ZERO + size // 100, at + 1
    out[at + 2], out[at + 3] = ZERO + size // 10 % 10, ZERO + size % 10
    return at + 4
