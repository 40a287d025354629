"""Columns of text as one array of numbers, where every cell is spelled in the plainest way.

A column is a pair, and its cell `i` is text[offsets[i]:offsets[i + 1]]. A blank cell gives 0.
"""

from libc.stdint cimport INT64_MAX, int64_t, uint8_t, uint64_t

from traffic._kernels.shared cimport poll, scratch
from traffic._kernels.text.spans cimport Text, name_at, text_of
from traffic._kernels.text.words cimport (
    bytes_below, first_marked, non_digits, read_digits, value_of_eight
)

cdef enum:
    MINUS = 45
    POINT = 46
    ZERO = 48
    WORD = 8              # bytes
    MOST_DIGITS = 19      # of an integer
    MOST_IN_A_FLOAT = 15  # digits

cdef int64_t[MOST_IN_A_FLOAT + 1] POWERS = [10**n for n in range(MOST_IN_A_FLOAT + 1)]


def plain_integers(list columns not None):
    """The cells as int64, or None unless each is like 17, -17 or 17.0. 007 may be a name."""
    return parse_all(tuple(columns), are_floats=False)


def short_decimals(list columns not None):
    """The bits of the cells as floats, or None unless each is like 17 or -0.25, and short."""
    return parse_all(tuple(columns), are_floats=True)


cdef object parse_all(tuple columns, bint are_floats):
    cdef Py_ssize_t start = 0, rows
    result = scratch(sum([len(offsets) - 1 for offsets, _ in columns]), "q")
    for offsets, text in columns:
        rows = len(offsets) - 1
        if not parse_column(offsets, text, are_floats, result[start:start + rows]):
            return None
        start += rows
    return result


cdef bint parse_column(const int64_t[::1] offsets, const uint8_t[::1] text, bint are_floats,
                       int64_t[::1] values) except -1:
    cdef Py_ssize_t row
    cdef Text cell
    cdef const uint8_t *end
    with nogil:
        for row in range(values.shape[0]):
            poll(row)
            cell, values[row] = name_at(offsets, text, row), 0
            if not cell.size:
                continue
            end = &text[0] + text.shape[0]
            if are_floats and not decimal(cell, end, &values[row]):
                return False
            if not are_floats and not integer(cell, end, &values[row]):
                return False
    return True


cdef inline bint integer(Text cell, const uint8_t *end, int64_t *out) noexcept nogil:
    cdef bint negative = cell.start[0] == MINUS
    cdef Py_ssize_t size = cell.size
    cdef uint64_t value = 0
    if size > 2 and cell.start[size - 2] == POINT and cell.start[size - 1] == ZERO:
        size -= 2
    if not 0 < size - negative <= MOST_DIGITS or (cell.start[negative] == ZERO and size > 1):
        return False
    if not append_digits(cell.start + negative, size - negative, end, &value):
        return False
    out[0] = <int64_t>(0 - value if negative else value)
    return value <= <uint64_t>INT64_MAX + negative


cdef inline bint decimal(Text cell, const uint8_t *end, int64_t *out) noexcept nogil:
    cdef bint negative = cell.start[0] == MINUS
    cell = text_of(cell.start + negative, cell.size - negative)
    cdef Py_ssize_t places
    cdef uint64_t value = 0
    if 0 < cell.size <= WORD and cell.start + WORD <= end:
        places = in_one_word(cell, &value)
    else:
        places = in_two_parts(cell, end, &value)
    if places < 0:
        return False
    # Both are exact, so their quotient is the nearest float.
    value = (value ^ (0 - <uint64_t>negative)) + negative
    (<double *>out)[0] = <double><int64_t>value / <double>POWERS[places]
    return True


cdef inline Py_ssize_t in_one_word(Text cell, uint64_t *value) noexcept nogil:
    # Returns the places of the digits, or -1 if it is no decimal. No branch depends on the point.
    cdef uint64_t word = read_digits(cell.start) << 8 * (WORD - cell.size)
    cdef uint64_t points = bytes_below(word ^ 0x0101010101010101ULL * (POINT ^ ZERO), 1)
    cdef uint64_t point = points & (0 - points)
    cdef uint64_t moved = 2 * point - (point != 0)  # the bytes up to the point, if there is one
    word = (word & ~moved) | (word << 8 & moved)
    value[0] = value_of_eight(word)
    if non_digits(word) or cell.start[0] == POINT:
        return -1
    return (WORD - 1 - first_marked(points)) * (point != 0)


cdef inline Py_ssize_t in_two_parts(Text cell, const uint8_t *end, uint64_t *value) noexcept nogil:
    # The same for any size.
    cdef Py_ssize_t places = 0, whole = cell.size
    while whole and cell.start[whole - 1] != POINT:
        whole, places = whole - 1, places + 1
    if whole:
        whole -= 1
    else:  # there is no point
        whole, places = places, 0
    if not whole or whole + places > MOST_IN_A_FLOAT:
        return -1
    if not append_digits(cell.start, whole, end, value):
        return -1
    return places if append_digits(cell.start + cell.size - places, places, end, value) else -1


cdef inline bint append_digits(const uint8_t *at, Py_ssize_t count, const uint8_t *end,
                               uint64_t *value) noexcept nogil:
    # Returns whether all are digits.
    cdef uint64_t word
    cdef Py_ssize_t step
    while count:
        if at + WORD <= end:
            step = min(count, <Py_ssize_t>WORD)
            word = read_digits(at) << 8 * (WORD - step)  # the shift puts zeros before the digits
        else:
            step, word = 1, <uint64_t>(at[0] ^ ZERO) << 8 * (WORD - 1)
        if non_digits(word):
            return False
        value[0] = value[0] * POWERS[step] + value_of_eight(word)
        at, count = at + step, count - step
    return True
