"""Numbers as cells of text, and columns of cells joined or gathered.

A column of cells is in Arrow's form: cell `i` is text[offsets[i]:offsets[i + 1]]. Digits come out
last first, so each column is written from its end.
"""

from libc.math cimport signbit
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

from traffic._kernels.shared cimport AHEAD, address, block, magnitude, prefetch, scratch
from traffic._kernels.text.spans cimport Text, name_at

cdef enum:
    MINUS = 45
    POINT = 46
    ZERO = 48
    WORDS = 16  # bytes
    LONGEST = 24  # bytes, as in -2.2250738585072014e-308

cdef uint8_t[200] PAIRS = list(b"".join([b"%02d" % pair for pair in range(100)]))
cdef double LEAST_PLAIN = 1e-4  # Python gives a smaller float an exponent
cdef double MOST_EXACT = 1e15   # two decimals of fewer digits are never the same float


cdef inline Py_ssize_t put_digits(uint8_t[::1] text, Py_ssize_t end, uint64_t value) noexcept nogil:
    # Writes backwards from `end`, two digits at a time, and returns where the number starts.
    while value >= 100:
        end -= 2
        memcpy(&text[end], &PAIRS[2 * (value % 100)], 2)
        value //= 100
    memcpy(&text[end - 2], &PAIRS[2 * value], 2)
    return end - 1 - (value >= 10)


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


def of_short_decimals(const double[::1] values not None):
    """As `repr` writes them, or None if one has many digits, a sign or an exponent."""
    cdef Py_ssize_t row, at = LONGEST * values.shape[0]
    result = scratch(values.shape[0] + 1, "q"), scratch(at, "B")
    cdef int64_t[::1] offsets = result[0]
    cdef uint8_t[::1] text = result[1]
    with nogil:
        for row in range(values.shape[0] - 1, -1, -1):
            offsets[row + 1] = at
            at = put_short_decimal(text, at, values[row])
            if at == offsets[row + 1]:
                with gil:
                    return None
        offsets[0] = at
    return result


cdef inline int64_t nearest(double value) noexcept nogil:
    return <int64_t>(value + 0.5)


cdef inline Py_ssize_t put_short_decimal(uint8_t[::1] text, Py_ssize_t end,
                                         double value) noexcept nogil:
    # Returns where it starts, which is `end` if the value has too many digits or needs a sign.
    cdef double unit = 100
    cdef Py_ssize_t _, places = 2
    if signbit(value) or not (value >= LEAST_PLAIN or value == 0):
        return end
    while value * unit < MOST_EXACT and nearest(value * unit) / unit != value:
        unit, places = 100 * unit, places + 2
    if value * unit >= MOST_EXACT:
        return end
    cdef uint64_t digits = nearest(value * unit)
    if digits % 10 == 0:
        digits, places = digits // 10, places - 1
    for _ in range(places):
        end -= 1
        text[end], digits = ZERO + digits % 10, digits // 10
    text[end - 1] = POINT
    return put_digits(text, end - 1, digits)


cdef struct Part:
    const int64_t *offsets  # or NULL, if every row has all of the text
    const uint8_t *text
    Py_ssize_t size


def joined(list parts not None, Py_ssize_t rows):
    """A column of so many rows. Each part is a column, or bytes that stand in every row."""
    cdef const int64_t[::1] offsets
    cdef const uint8_t[::1] text
    cdef Py_ssize_t index, row, size = 0, count = len(parts)
    memory = block(count * sizeof(Part))
    cdef Part *part = <Part *>address(memory)
    for index in range(count):
        if isinstance(parts[index], bytes):
            part[index] = Part(NULL, <const uint8_t *><bytes>parts[index], len(parts[index]))
            size += rows * part[index].size
        else:
            offsets, text = parts[index]
            check(offsets, text, rows)
            part[index] = Part(&offsets[0], NULL, text.shape[0])
            if text.shape[0]:
                part[index].text = &text[0]
            size += offsets[rows] - offsets[0]
    result = scratch(rows + 1, "q"), scratch(size + WORDS, "B")
    cdef int64_t[::1] starts = result[0]
    cdef uint8_t[::1] out = result[1]
    cdef Py_ssize_t start, stop, at = 0
    with nogil:
        for row in range(rows):
            starts[row] = at
            for index in range(count):
                start, stop = 0, part[index].size
                if part[index].offsets:
                    start, stop = part[index].offsets[row], part[index].offsets[row + 1]
                at += copy(&out[at], part[index].text, start, stop, part[index].size)
        starts[rows] = at
    return result[0], result[1][:at]


def taken(const int64_t[::1] offsets not None, const uint8_t[::1] text not None,
          const int64_t[::1] rows not None):
    """A column of the cells in these rows."""
    cdef Py_ssize_t index, count = rows.shape[0]
    cdef Text cell
    places = scratch(count + 1, "q")
    memory = block(count * sizeof(Text))
    cdef int64_t[::1] starts = places
    cdef Text *cells = <Text *>address(memory)
    starts[0] = 0
    for index in range(count):
        if <uint64_t>rows[index] >= <uint64_t>(offsets.shape[0] - 1):
            raise IndexError(rows[index])
        if index + AHEAD < count:
            prefetch(&offsets[0], rows[index + AHEAD])
        cells[index] = name_at(offsets, text, rows[index])
        starts[index + 1] = starts[index] + cells[index].size
    result = scratch(starts[count] + 1, "B")
    cdef uint8_t[::1] out = result
    with nogil:
        for index in range(count):
            if index + AHEAD < count:
                prefetch(cells[index + AHEAD].start, 0)
            cell = cells[index]
            memcpy(&out[starts[index]], cell.start, cell.size)
    return places, result[:starts[count]]


cdef int check(const int64_t[::1] offsets, const uint8_t[::1] text, Py_ssize_t rows) except -1:
    cdef Py_ssize_t row
    cdef bint falls = False
    if offsets.shape[0] <= rows or offsets[0] < 0 or offsets[rows] > text.shape[0]:
        raise ValueError("a column is too short")
    for row in range(rows):
        falls |= offsets[row + 1] < offsets[row]
    if falls:
        raise ValueError("a column's offsets fall")
    return 0


cdef inline Py_ssize_t copy(uint8_t *out, const uint8_t *text, Py_ssize_t start, Py_ssize_t stop,
                            Py_ssize_t size) noexcept nogil:
    # A copy of a fixed size needs no call. What it writes past the cell is overwritten by the next.
    if stop - start <= WORDS and start + WORDS <= size:
        memcpy(out, &text[start], WORDS)
    elif stop - start == 1:
        out[0] = text[start]
    elif stop > start:
        memcpy(out, &text[start], stop - start)
    return stop - start
