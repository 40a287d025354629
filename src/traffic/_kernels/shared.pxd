# What the kernels share.
#
# Every path computes each road's *flow*: the fans who drive along it from an arena in `root`,
# positive from source to destination. Another thread may change the caller's arrays at any
# moment, so a kernel checks each id where it reads it, and sums are unsigned: they may wrap,
# but are never undefined.

from cpython.bytearray cimport (
    PyByteArray_AsString, PyByteArray_FromStringAndSize, PyByteArray_Resize
)
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport UINT64_MAX, int64_t, uint64_t


cdef extern from *:
    """
    #if defined(__GNUC__) || defined(__clang__)
      #define TRAFFIC_HINT(address) __builtin_prefetch(address)
    #elif defined(_MSC_VER) && (defined(_M_X64) || defined(_M_IX86))
      #include <xmmintrin.h>
      #define TRAFFIC_HINT(address) _mm_prefetch((const char *)(address), _MM_HINT_T0)
    #else
      #define TRAFFIC_HINT(address) ((void)0)
    #endif
    #define TRAFFIC_PREFETCH(array, index) \\
      TRAFFIC_HINT((const void *)((uintptr_t)(array) + (uintptr_t)(index) * sizeof(*(array))))
    #define TRAFFIC_READ_ONCE(address) ((uint64_t)*(const volatile int64_t *)(address))
    #ifdef __linux__
      #include <sys/mman.h>
    #endif
    #ifdef MADV_HUGEPAGE
      #define TRAFFIC_HUGE_PAGES(start, size) \\
        madvise((void *)(((uintptr_t)(start) + 4095) & ~(uintptr_t)4095), (size) - 4096, \\
                MADV_HUGEPAGE)
    #else
      #define TRAFFIC_HUGE_PAGES(start, size) ((void)0)
    #endif
    """
    void advise_huge_pages "TRAFFIC_HUGE_PAGES" (void *start, size_t size) noexcept nogil
    # A hint only, so `index` may lie outside the array.
    void prefetch "TRAFFIC_PREFETCH" (const void *array, uint64_t index) noexcept nogil
    # Stops the compiler from reading an id again after it was checked. Negatives come out huge.
    uint64_t read_once "TRAFFIC_READ_ONCE" (const int64_t *address) noexcept nogil


cdef enum:
    AHEAD = 32          # roads between asking for a city's record and using it
    STREAM_AHEAD = 256  # the same for input read in order; the hardware alone falls behind
    LINE = 8            # int64 entries in a cache line
    POLL_MASK = 0x3FFFFF


cdef inline void ask_for_huge_pages(void *start, Py_ssize_t size) noexcept nogil:
    # Blocks are not aligned to them: that gains only 1% to 6% at ten million cities.
    if size >= 1 << 21:  # that of one such page
        advise_huge_pages(start, size)


cdef inline object block(Py_ssize_t size):
    # So many bytes, not cleared. They last as long as the object. If the first call asked for
    # them and failed, CPython would free a half-made bytearray and print a SystemError.
    memory = PyByteArray_FromStringAndSize(NULL, 0)
    PyByteArray_Resize(memory, size)
    ask_for_huge_pages(address(memory), size)
    return memory


cdef inline void *address(memory) noexcept:
    return PyByteArray_AsString(memory)


cdef inline object scratch(Py_ssize_t count, str code):
    # A block of `count` items of the type "B", "I", "Q" or "q", for a typed memoryview.
    return memoryview(block(count * (1 if code == "B" else 4 if code == "I" else 8))).cast(code)


cdef inline list scratches(Py_ssize_t many, Py_ssize_t count):
    # Each of so many int64. A few are freed one by one, but more share a block, for huge pages.
    if many < 32:
        return [scratch(count, "q") for _ in range(many)]
    whole = scratch(many * count, "q")
    return [whole[index * count:(index + 1) * count] for index in range(many)]


cdef inline bint holds_int64s(Py_buffer *view) noexcept:
    # Any other byte order or alignment would put a sign before the letter.
    return view.ndim == 1 and view.itemsize == 8 and view.format[0] in b"lq"


cdef inline uint64_t mix(uint64_t value) noexcept nogil:
    # Every bit of the result depends on every bit of `value` (the SplitMix64 finaliser).
    value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9ULL
    value = (value ^ (value >> 27)) * 0x94D049BB133111EBULL
    return value ^ (value >> 31)


cdef inline int poll(uint64_t step) except -1 nogil:
    # Lets Ctrl-C through once in four million steps.
    if step & POLL_MASK == POLL_MASK:
        with gil:
            PyErr_CheckSignals()
    return 0


cdef inline int stream_roads(Py_ssize_t road, const int64_t *sources, const int64_t *destinations,
                             const int64_t *values) except -1 nogil:
    # For each step of a forward pass over the roads: once a cache line, polls and asks ahead.
    if road % LINE == LINE - 1:
        poll(road)
        prefetch(sources, road + STREAM_AHEAD)
        prefetch(destinations, road + STREAM_AHEAD)
        prefetch(values, road + STREAM_AHEAD)
    return 0


cdef inline uint64_t magnitude(uint64_t flow) noexcept nogil:
    cdef uint64_t sign = 0 - (flow >> 63)
    return (flow ^ sign) - sign


cdef inline bint total_fits(uint64_t total, uint64_t high_halves) noexcept nogil:
    # `high_halves` sums the top 32 bits of each city's fans. If it is below 2**31, no entry was
    # negative and `total`, of fewer than 2**31 entries, did not wrap.
    return high_halves >> 31 == 0 and total >> 63 == 0


cdef inline bint sum_fits(const int64_t *fans, Py_ssize_t count, uint64_t *total) noexcept nogil:
    cdef uint64_t each, summed = 0, high_halves = 0
    cdef Py_ssize_t city
    for city in range(count):
        each = fans[city]
        summed += each
        high_halves += each >> 32
    total[0] = summed
    return total_fits(summed, high_halves)


cdef struct Search:
    uint64_t total       # of all fans
    uint64_t trail       # the XOR of the root and the ends of the roads that carry more than half
    uint64_t lowest_tie  # the lowest end of a road that carries exactly half, or UINT64_MAX


cdef inline Search start_search(uint64_t total, uint64_t root) noexcept nogil:
    cdef Search search
    search.total, search.trail, search.lowest_tie = total, root, UINT64_MAX
    return search


cdef inline void consider(Search *search, uint64_t load, uint64_t source,
                          uint64_t destination) noexcept nogil:
    # The roads that carry more than half form a path from the root to the centre. XOR of the
    # root and their ends cancels every city but the last, in whatever order the roads come.
    cdef uint64_t rest = search.total - load
    search.trail ^= (source ^ destination) & (0 - <uint64_t>(load > rest))
    if load == rest:
        search.lowest_tie = min(search.lowest_tie, source, destination)
