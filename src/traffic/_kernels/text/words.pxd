# SWAR, or SIMD within a register: one word holds eight bytes, and each step works on all of them.
# So no branch depends on the count of digits.

from libc.stdint cimport uint8_t, uint64_t


cdef inline uint64_t read_eight(const uint8_t *text) noexcept nogil:
    # The first byte lowest on any machine. Compilers make this one load.
    return (text[0] | <uint64_t>text[1] << 8 | <uint64_t>text[2] << 16 | <uint64_t>text[3] << 24
            | <uint64_t>text[4] << 32 | <uint64_t>text[5] << 40 | <uint64_t>text[6] << 48
            | <uint64_t>text[7] << 56)


cdef inline uint64_t read_digits(const uint8_t *text) noexcept nogil:
    return read_eight(text) ^ 0x3030303030303030ULL  # "0" to "9" become 0 to 9


cdef inline uint64_t non_digits(uint64_t word) noexcept nogil:
    # The top bit of the first byte that is above 9 is set, and none before it.
    return ((word + 0x7676767676767676ULL) | word) & 0x8080808080808080ULL


cdef inline uint64_t first_marked(uint64_t marks) noexcept nogil:
    # The number of the first byte whose top bit is set, or 0 if none is.
    return (((marks & (0 - marks)) >> 7) * 0x0001020304050607ULL) >> 56


cdef inline uint64_t value_of_eight(uint64_t word) noexcept nogil:
    # Each product joins neighbours: eight digits become four pairs, then two fours, then a number.
    word = ((word * (10 << 8 | 1)) >> 8) & 0x00FF00FF00FF00FFULL
    word = ((word * (100 << 16 | 1)) >> 16) & 0x0000FFFF0000FFFFULL
    return (word * (10000ULL << 32 | 1)) >> 32


cdef inline uint64_t bytes_below(uint64_t word, uint64_t limit) noexcept nogil:
    # The top bit of the first such byte is set, and none before it.
    return (word - 0x0101010101010101ULL * limit) & ~word & 0x8080808080808080ULL
