# The marks and line ends of a text, found 64 bytes at a time. So the search for the end of a short
# cell is a shift and a count, and need not wait for the cell before.

from libc.stdint cimport uint8_t, uint64_t

from traffic._kernels.text.words cimport read_eight


cdef extern from *:
    """
    #ifdef __GNUC__
      #define TRAFFIC_LOWEST_BIT __builtin_ctzll
    #else
      static int TRAFFIC_LOWEST_BIT(uint64_t bits) {
          int place = 0;
          while (!(bits >> place & 1)) place++;
          return place;
      }
    #endif
    """
    int lowest_bit "TRAFFIC_LOWEST_BIT"(uint64_t bits) noexcept nogil

cdef enum:
    WINDOW = 64  # bytes

cdef struct Stops:
    const uint8_t *window
    uint64_t bits  # one for each byte of the window
    const uint8_t *end
    uint8_t mark


cdef inline const uint8_t *next_stop(Stops *stops, const uint8_t *at) noexcept nogil:
    # From `at` on, or NULL if that is too near the end.
    cdef uint64_t bits = 0
    if <size_t>(at - stops.window) < WINDOW:
        bits = stops.bits >> (at - stops.window)
    while not bits:
        if stops.end - at < WINDOW:
            return NULL
        stops.window = at
        stops.bits = bits = stops_at(at, stops.mark)
        if not bits:
            at += WINDOW
    return at + lowest_bit(bits)


cdef inline uint64_t stops_at(const uint8_t *window, uint8_t mark) noexcept nogil:
    cdef uint8_t[WINDOW] flags
    cdef uint64_t bits = 0
    cdef Py_ssize_t at
    for at in range(WINDOW):
        flags[at] = (window[at] == mark) | (window[at] == ord("\n")) | (window[at] == ord("\r"))
    for at in range(0, WINDOW, 8):  # the product brings eight flags together in its top byte
        bits |= (read_eight(&flags[at]) * 0x0102040810204080ULL) >> 56 << at
    return bits
