"""The roads of a sparse matrix that has each of them on both sides of its diagonal."""

from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memcpy

from traffic._kernels.shared cimport AHEAD, address, block, poll, prefetch, scratch


def upper_half(const int32_t[::1] starts not None, const int32_t[::1] columns not None):
    """The rows and columns of the entries above the diagonal, from a CSR matrix with sorted rows.

    None unless the entries below it are just the same ones, and it has none itself.
    """
    cdef Py_ssize_t rows = starts.shape[0] - 1, entries = columns.shape[0], row, entry, count = 0
    cdef uint64_t column, mirror
    if rows < 1:
        return None
    result = scratch(entries // 2 + 1, "q"), scratch(entries // 2 + 1, "q")
    cdef int64_t[::1] sources = result[0], destinations = result[1]
    memory = block(rows * sizeof(int32_t))
    cdef int32_t *unmatched = <int32_t *>address(memory)  # by row: its first with no mirror yet
    memcpy(unmatched, &starts[0], rows * sizeof(int32_t))
    with nogil:
        for row in range(rows):
            poll(row)
            # The rows above have matched all that stands left of the diagonal.
            if not 0 <= unmatched[row] <= starts[row + 1] <= entries:
                count = -1
                break
            for entry in range(unmatched[row], starts[row + 1]):
                if entry + AHEAD < entries:
                    prefetch(unmatched, columns[entry + AHEAD])
                column = columns[entry]
                mirror = unmatched[column] if <uint64_t>row < column < <uint64_t>rows else entries
                if mirror >= <uint64_t>entries or columns[mirror] != row or 2 * count >= entries:
                    count = -1
                    break
                unmatched[column] += 1
                sources[count], destinations[count] = row, column
                count += 1
            if count < 0:
                break
    return (result[0][:count], result[1][:count]) if 2 * count == entries else None
