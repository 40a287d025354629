"""Keys to 0, 1, 2... in the order they first appear."""

import os

from libc.stdint cimport UINT32_MAX, int64_t, uint32_t, uint64_t

from traffic._kernels.shared cimport AHEAD, mix, poll, prefetch, scratch

cdef uint32_t EMPTY = UINT32_MAX
cdef Py_ssize_t FEW = 40_000  # different keys, such as hours, whose table stays in the cache


cdef inline Py_ssize_t place(Py_ssize_t step, Py_ssize_t pairs) noexcept nogil:
    return (step >> 1) + (step & 1) * pairs if step < 2 * pairs else step


def number(const int64_t[::1] keys not None, Py_ssize_t pairs):
    """Each key's number, and where each number first stands.

    The keys start with two columns of `pairs` entries, which are read row by row.
    """
    if not 0 <= 2 * pairs <= keys.shape[0] < EMPTY:
        raise MemoryError
    return up_to(min(keys.shape[0], FEW), keys, pairs) or up_to(keys.shape[0], keys, pairs)


cdef object up_to(Py_ssize_t most, const int64_t[::1] keys, Py_ssize_t pairs):
    # None, if there are more different keys than that.
    cdef Py_ssize_t size = keys.shape[0], step, at, count = 0
    cdef uint64_t mask = 1, slot
    cdef uint64_t seed = int.from_bytes(os.urandom(8))  # so that no set of keys is slow
    cdef uint64_t[2 * AHEAD] slots
    cdef uint32_t code
    cdef int64_t key
    while mask < <uint64_t>(most + most // 2):
        mask = 2 * mask + 1
    numbered, appearances = scratch(size, "q"), scratch(most, "q")
    cdef int64_t[::1] codes = numbered, firsts = appearances, distinct = scratch(most, "q")
    cdef uint32_t[::1] table = scratch(mask + 1, "I")
    with nogil:
        table[:] = EMPTY
        # A key's slot is asked for first, then the key that holds the slot, and then both are used.
        for step in range(-2 * AHEAD, size):
            if step >= 0:
                poll(step)
                at, slot = place(step, pairs), slots[step & (2 * AHEAD - 1)]
                key, code = keys[at], table[slot]
                while code != EMPTY and distinct[code] != key:
                    slot = (slot + 1) & mask
                    code = table[slot]
                if code == EMPTY:
                    if count == most:
                        with gil:
                            return None
                    table[slot] = code = <uint32_t>count
                    distinct[count], firsts[count] = key, at
                    count += 1
                codes[at] = code
            if 0 <= step + AHEAD < size:
                code = table[slots[(step + AHEAD) & (2 * AHEAD - 1)]]
                prefetch(&distinct[0], code if code != EMPTY else 0)
            if step + 2 * AHEAD < size:
                slot = mix(keys[place(step + 2 * AHEAD, pairs)] ^ seed) & mask
                slots[step & (2 * AHEAD - 1)] = slot
                prefetch(&table[0], slot)
    return numbered, appearances[:count]
