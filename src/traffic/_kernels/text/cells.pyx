"""Numbers as cells of text, and cells as rows.

A column of cells is in Arrow's form: cell `i` is text[offsets[i]:offsets[i + 1]]. Digits come out
last first, so each column is written from its end.
"""

from libc.math cimport rint, signbit
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

from traffic._kernels.shared cimport magnitude, scratch
from traffic._kernels.text.spans cimport Text, name_at

cdef enum:
    LINE_FEED = 10
    MINUS = 45
    POINT = 46
    ZERO = 48
    LONGEST = 24  # bytes, as in -2.2250738585072014e-308

cdef double LEAST_PLAIN = 1e-4  # Python gives a smaller float an exponent
cdef double MOST_EXACT = 1e15   # two decimals of fewer digits are never the same float


cdef inline Py_ssize_t put_digits(uint8_t[::1] text, Py_ssize_t end, uint64_t value) noexcept nogil:
    # Writes backwards from `end`, and returns where the number starts.
    while True:
        end -= 1
        text[end] = ord("0") + value % 10
        value //= 10
        if not value:
            return end


def of_integers(const int64_t[::1] values not None):
    cdef Py_ssize_t row, at = LONGEST * values.shape[0]
    result = scratch(values.shape[0] + 1, "q"), scratch(at, "B")
    cdef int64_t[::1] offsets = result[0]
    cdef uint8_t[::1] text = result[1]
    with nogil:
        for row in range(values.shape[0] - 1, -1, -1):
            offsets[row + 1] = at
            at = put_digits(text, at, magnitude(values[row]))
            if values[row] < 0:
                at -= 1
                text[at] = MINUS
        offsets[0] = at
    return result


def of_floats(const double[::1] values not None):
    """As `repr` writes them."""
    cdef Py_ssize_t row, start, at = LONGEST * values.shape[0]
    result = scratch(values.shape[0] + 1, "q"), scratch(at, "B")
    cdef int64_t[::1] offsets = result[0]
    cdef uint8_t[::1] text = result[1]
    with nogil:
        for row in range(values.shape[0] - 1, -1, -1):
            offsets[row + 1] = at
            start = put_short_decimal(text, at, values[row])
            at = start if start < at else put_repr(text, at, values[row])
        offsets[0] = at
    return result


cdef inline Py_ssize_t put_short_decimal(uint8_t[::1] text, Py_ssize_t end,
                                         double value) noexcept nogil:
    # Returns where it starts, which is `end` if the value has too many digits or needs a sign.
    cdef double unit = 10
    cdef Py_ssize_t _, places = 1
    if signbit(value) or not (value >= LEAST_PLAIN or value == 0):
        return end
    while value * unit < MOST_EXACT and rint(value * unit) / unit != value:
        unit, places = 10 * unit, places + 1
    if value * unit >= MOST_EXACT:
        return end
    cdef uint64_t digits = <uint64_t>rint(value * unit)
    for _ in range(places):
        end -= 1
        text[end], digits = ZERO + digits % 10, digits // 10
    text[end - 1] = POINT
    return put_digits(text, end - 1, digits)


cdef Py_ssize_t put_repr(uint8_t[::1] text, Py_ssize_t end, double value) except -1 with gil:
    cdef bytes spelled = repr(value).encode()
    memcpy(&text[end - len(spelled)], <char *>spelled, len(spelled))
    return end - len(spelled)


def as_rows(list columns not None, Py_ssize_t rows, bytes between not None):
    """The bytes of so many rows. Each column is its offsets and its text."""
    cdef const int64_t[::1] offsets
    cdef const uint8_t[::1] text
    cdef int64_t[::1] ends = scratch(rows, "q")  # where each row's next cell must end
    cdef Py_ssize_t row, size = 0
    cdef uint8_t after = LINE_FEED
    cdef Text cell
    ends[:] = len(columns)
    for offsets, text in columns:
        for row in range(rows):
            ends[row] += name_at(offsets, text, row).size
    for row in range(rows):
        size += ends[row]
        ends[row] = size
    result = scratch(size, "B")
    cdef uint8_t[::1] out = result
    for offsets, text in reversed(columns):
        with nogil:
            for row in range(rows):
                cell = name_at(offsets, text, row)
                out[ends[row] - 1] = after
                ends[row] -= cell.size + 1
                memcpy(&out[ends[row]], cell.start, cell.size)
        after = between[0]
    return result
