"""Hashes and comparisons of a column of text. Name `i` is text[offsets[i]:offsets[i + 1]]."""

from libc.stdint cimport int64_t, uint8_t, uint64_t

from traffic._kernels.shared cimport AHEAD, poll, prefetch, scratch
from traffic._kernels.text.spans cimport Text, hash_of, is_same, name_at, size_of_space, text_of

cdef enum:
    SPACE = 32
    POINT = 46
    ZERO = 48

# By byte: what it counts as in a rough hash, or 0 if it does not count.
cdef uint8_t[256] ROUGH = [
    0 if byte <= SPACE or byte in b".,;:!?" else bytes([byte]).lower()[0] for byte in range(256)
]


def hashes(const int64_t[::1] offsets not None, const uint8_t[::1] text not None, uint64_t seed):
    """64 bits for each name. Two names rarely have the same."""
    result = scratch(offsets.shape[0] - 1, "q")
    cdef int64_t[::1] out = result
    cdef Py_ssize_t entry
    with nogil:
        for entry in range(out.shape[0]):
            poll(entry)
            out[entry] = <int64_t>hash_of(name_at(offsets, text, entry), seed)
    return result


def all_match(const int64_t[::1] offsets not None, const uint8_t[::1] text not None,
              const int64_t[::1] numbers not None, const int64_t[::1] firsts not None):
    """Whether each name is the same as the first that has its number."""
    cdef Py_ssize_t entry, first, count = numbers.shape[0]
    cdef bint match = True
    with nogil:
        for entry in range(count):
            poll(entry)
            # Each of these three addresses is read from the one before.
            if entry + 3 * AHEAD < count:
                prefetch(&firsts[0], numbers[entry + 3 * AHEAD])
                prefetch(&offsets[0], firsts[numbers[entry + 2 * AHEAD]])
                prefetch(name_at(offsets, text, firsts[numbers[entry + AHEAD]]).start, 0)
            first = firsts[numbers[entry]]
            if first != entry:
                match = is_same(name_at(offsets, text, entry), name_at(offsets, text, first))
                if not match:
                    break
    return match


def has_padding(const int64_t[::1] offsets not None, const uint8_t[::1] text not None):
    """Whether a name starts or ends with a space of any kind."""
    cdef Py_ssize_t entry, last
    cdef Text name
    with nogil:
        for entry in range(offsets.shape[0] - 1):
            name = name_at(offsets, text, entry)
            if not name.size:
                continue
            last = name.size - 1
            if SPACE < name.start[0] < 0x80 and SPACE < name.start[last] < 0x80:
                continue
            while last and name.start[last] & 0xC0 == 0x80:  # to the first byte of its letter
                last -= 1
            if size_of_space(name) or size_of_space(text_of(&name.start[last], name.size - last)):
                with gil:
                    return True
    return False


def starts_with(const int64_t[::1] offsets not None, const uint8_t[::1] text not None,
                list starts not None):
    """Whether each name starts with one of these. Only their first two bytes count."""
    result = scratch(offsets.shape[0] - 1, "B")
    cdef uint8_t[::1] out = result, is_start = bytearray(256 * 256)
    cdef Py_ssize_t entry, first
    cdef Text name
    for start in starts:
        first = 256 * start[0]
        if len(start) == 1:
            is_start[first:first + 256] = True
        else:
            is_start[first + <uint8_t>start[1]] = True
    with nogil:
        for entry in range(out.shape[0]):
            name = name_at(offsets, text, entry)
            first = 256 * name.start[0] + (name.start[1] if name.size > 1 else 0)
            out[entry] = name.size and is_start[first]
    return result


def rough_hashes(const int64_t[::1] offsets not None, const uint8_t[::1] text not None):
    """Hashes that leave out ASCII case, spaces, stops, and zeros that lead or follow a point."""
    result = scratch(offsets.shape[0] - 1, "q")
    cdef int64_t[::1] out = result
    cdef Py_ssize_t entry
    with nogil:
        for entry in range(out.shape[0]):
            poll(entry)
            out[entry] = <int64_t>rough_hash_of(name_at(offsets, text, entry))
    return result


cdef inline uint64_t rough_hash_of(Text name) noexcept nogil:
    cdef uint64_t state = 0
    cdef bint follows_point = False
    cdef uint8_t byte
    cdef Py_ssize_t at
    for at in range(name.size):
        byte = name.start[at]
        if (follows_point or not state) and byte == ZERO:
            continue
        follows_point = byte == POINT
        if ROUGH[byte]:
            state = (state + ROUGH[byte]) * 0x9E3779B97F4A7C15ULL
    return state
