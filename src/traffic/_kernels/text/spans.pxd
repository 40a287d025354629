# Pieces of text that point into a buffer.

from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcmp, memcpy

from traffic._kernels.shared cimport mix, read_once


cdef struct Text:
    const uint8_t *start
    Py_ssize_t size


cdef inline Text text_of(const uint8_t *start, Py_ssize_t size) noexcept nogil:
    cdef Text text
    text.start, text.size = start, size
    return text


cdef inline bint is_same(Text one, Text other) noexcept nogil:
    return one.size == other.size and not memcmp(one.start, other.start, one.size)


cdef inline Text name_at(const int64_t[::1] offsets, const uint8_t[::1] text,
                         Py_ssize_t entry) noexcept nogil:
    # One cell of a column in Arrow's form. It is empty if its offsets lie outside the text.
    cdef uint64_t start = read_once(&offsets[entry]), stop = read_once(&offsets[entry + 1])
    if start < stop <= <uint64_t>text.shape[0]:
        return text_of(&text[start], stop - start)
    return text_of(<const uint8_t *>&offsets[0], 0)


cdef inline uint64_t hash_of(Text name, uint64_t seed) noexcept nogil:
    # Eight bytes at a time. The last eight may overlap the ones before.
    cdef uint64_t word = 0, state = (seed + name.size) * 0x9E3779B97F4A7C15ULL
    cdef Py_ssize_t at = 0
    if name.size < 8:
        for at in range(name.size):
            word = word << 8 | name.start[at]
        return mix(state ^ word)
    while at < name.size:
        memcpy(&word, &name.start[min(at, name.size - 8)], 8)
        state = mix(state ^ word)
        at += 8
    return state


cdef inline bint is_space(uint8_t byte) noexcept nogil:
    return byte == ord(" ") or ord("\t") <= byte <= ord("\r")


cdef inline Py_ssize_t size_of_space(Text text) noexcept nogil:
    # In bytes, if the UTF-8 starts with what `str.strip` would take off. If not, 0.
    cdef const uint8_t *at = text.start
    cdef uint64_t letter
    if at[0] < 0xC2:
        return is_space(at[0]) or 0x1C <= at[0] <= 0x1F
    if at[0] == 0xC2:
        return 2 * (text.size > 1 and at[1] in (0x85, 0xA0))
    if text.size < 3 or not 0xE1 <= at[0] <= 0xE3:
        return 0
    letter = (at[0] & 0xF) << 12 | (at[1] & 0x3F) << 6 | at[2] & 0x3F
    return 3 * (
        0x2000 <= letter <= 0x200A or letter in (0x1680, 0x2028, 0x2029, 0x202F, 0x205F, 0x3000)
    )
