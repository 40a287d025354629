"""The peaks of one tree over many scenarios.

The cities stand in preorder, and each but the root has the road to its parent. A road has two
*sides*: the city's subtree below it, and the rest above it. Its load is the size of the net fans on
the side that is away from the arena. So the peaks of the two sides serve every arena.
"""

cimport cython
from cpython.buffer cimport PyBUF_RECORDS_RO, PyBuffer_Release, PyObject_GetBuffer
from libc.math cimport fabs, ldexp
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memset

from traffic._kernels cimport lanes
from traffic._kernels.lanes cimport Batch, Form, Road, Side, Tree
from traffic._kernels.shared cimport address, block, prefetch, scratch


cdef extern from *:
    """
    /* `flatten` puts all of lanes.pxd into each build, with the instructions of its `target`. */
    #if defined(__GNUC__) && defined(__x86_64__) && !defined(_WIN32)
      #define TRAFFIC_BUILD(set) __attribute__((flatten, target(set)))
      #define TRAFFIC_HAS(set) __builtin_cpu_supports(set)
    #else
      #define TRAFFIC_BUILD(set)
      #define TRAFFIC_HAS(set) 0
    #endif
    TRAFFIC_BUILD("sse2") static int traffic_plain(const void *, const void *);
    TRAFFIC_BUILD("avx2") static int traffic_avx2(const void *, const void *);
    TRAFFIC_BUILD("avx512f") static int traffic_avx512(const void *, const void *);
    """
    bint has_avx2 'TRAFFIC_HAS("avx2")'
    bint has_avx512 'TRAFFIC_HAS("avx512f")'


ctypedef bint (*Build)(const void *tree, const void *batch) noexcept nogil

cdef enum:
    SMALL_TREE = 16384  # cities

# Those that this processor can run, with the fastest last.
BUILDS = ["plain"] + ["AVX2"] * bool(has_avx2) + ["AVX-512"] * bool(has_avx512)


cdef bint plain "traffic_plain"(const void *tree, const void *batch) noexcept nogil:
    cdef lanes.Two[lanes.MANY_LANES] totals
    return lanes.take_in(<const Tree *>tree, <const Batch *>batch, &totals[0])


cdef bint avx2 "traffic_avx2"(const void *tree, const void *batch) noexcept nogil:
    cdef lanes.Four[lanes.MANY_LANES] totals
    return lanes.take_in(<const Tree *>tree, <const Batch *>batch, &totals[0])


cdef bint avx512 "traffic_avx512"(const void *tree, const void *batch) noexcept nogil:
    cdef lanes.Four[lanes.MANY_LANES] totals
    return lanes.take_in(<const Tree *>tree, <const Batch *>batch, &totals[0])


@cython.final
cdef class Sides:
    """`parents` has the place of each city's parent, and `places` that of each column's city.

    `includers` has the place of the subtotal that includes each column, or -1. Fans are aligned,
    have a row for each scenario from `first` on, and are contiguous along their rows or columns.
    """

    cdef const uint32_t[::1] parents
    cdef const int64_t[::1] places, includers
    cdef readonly object roads  # by place: the peak below, its scenario, and the same above
    cdef readonly Py_ssize_t lanes
    cdef object sums
    cdef Tree tree
    cdef Build build

    def __cinit__(self, const uint32_t[::1] parents not None, const int64_t[::1] places not None,
                  const int64_t[::1] includers, str build):
        cdef Py_ssize_t index, cities = parents.shape[0], columns = places.shape[0]
        cdef Tree *tree = &self.tree
        if build not in BUILDS or not columns:
            raise ValueError("there is no such build, or no column")
        for index in range(cities):
            if parents[index] >= max(index, 1):
                raise ValueError("a city stands before its parent")
        for index in range(columns):
            if not 0 <= places[index] < cities:
                raise ValueError("a column has no city")
            if includers is not None and not (
                includers.shape[0] == columns and includers[index] < cities
            ):
                raise ValueError("a subtotal has no city")
        self.build = avx512 if build == "AVX-512" else avx2 if build == "AVX2" else plain
        self.parents, self.places, self.includers = parents, places, includers
        self.lanes = lanes.MANY_LANES if cities <= SMALL_TREE else lanes.FEW_LANES
        self.roads, self.sums = block(cities * sizeof(Road)), block(cities * self.lanes * 8 + 64)
        tree.cities, tree.columns = cities, columns
        tree.parents, tree.places = &parents[0], &places[0]
        tree.includers = NULL if includers is None else &includers[0]
        tree.roads = <Road *>address(self.roads)
        tree.sums = <uint64_t *>((<size_t>address(self.sums) + 63) & ~<size_t>63)
        tree.limit = 1ULL << 62
        while tree.limit > (1ULL << 62) // columns:
            tree.limit >>= 1
        memset(tree.sums, 0, cities * self.lanes * 8)
        self.clear()

    def clear(self):
        """Forget all scenarios."""
        memset(self.tree.roads, 0, self.tree.cities * sizeof(Road))

    def add_counts(self, fans, int64_t first):
        """Int64, in which no row's sizes add up to more than one holds."""
        self.add(fans, first, lanes.COUNTS, 1, 1)

    def add_exactly(self, fans, int64_t first, double unit):
        """Int64, or floats to multiply by `unit`. Returns False unless all give small counts."""
        if fans.dtype.kind != "f":
            return unit == 1 and self.add(fans, first, lanes.INTEGERS, 1, 1)
        form = lanes.SINGLES if fans.itemsize == 4 else lanes.DOUBLES
        return self.add(fans, first, form, unit, 1)

    def add_rounded(self, fans, int64_t first, int bits):
        """Finite doubles, to multiply by 2**bits."""
        self.add(fans, first, lanes.ROUNDED, ldexp(1, bits // 2), ldexp(1, bits - bits // 2))

    cdef bint add(self, fans, int64_t first, Form form, double factor,
                  double second_factor) except -1:
        cdef Py_buffer view
        cdef Batch batch
        cdef Py_ssize_t row = 0
        cdef bint fits = True
        batch.form, batch.factor, batch.second_factor = form, factor, second_factor
        batch.size = 4 if form == lanes.SINGLES else 8
        PyObject_GetBuffer(fans, &view, PyBUF_RECORDS_RO)
        try:
            if view.ndim != 2 or view.shape[1] != self.tree.columns or view.itemsize != batch.size:
                raise ValueError("the rows have another width")
            batch.row_step, batch.column_step = view.strides[0], view.strides[1]
            if batch.size not in (batch.row_step, batch.column_step):
                raise ValueError("the fans are not contiguous")
            batch.lanes = lanes.FEW_LANES if batch.column_step == batch.size else self.lanes
            with nogil:
                while fits and row < view.shape[0]:
                    batch.fans = <const char *>view.buf + row * batch.row_step
                    batch.first, batch.rows = first + row, min(view.shape[0] - row, batch.lanes)
                    fits = self.build(&self.tree, &batch)
                    row += batch.lanes
        finally:
            PyBuffer_Release(&view)
        return fits

    def congestion(self):
        """By place. From a city, the roads on its way to the root show their sides above."""
        result = scratch(self.tree.cities, "q")
        # The two largest of the peaks below that each child's branch has.
        cdef int64_t[::1] largest = result, second = scratch(self.tree.cities, "q")
        cdef int64_t[::1] outside = scratch(self.tree.cities, "q")  # the largest of all other roads
        cdef Py_ssize_t place, parent
        cdef int64_t branch, sisters
        with nogil:
            largest[:], second[:], outside[0] = 0, 0, 0
            for place in range(self.tree.cities - 1, 0, -1):
                parent = self.parents[place]
                branch = max(<int64_t>self.tree.roads[place].below.peak, largest[place])
                second[parent] = max(second[parent], min(branch, largest[parent]))
                largest[parent] = max(largest[parent], branch)
            for place in range(1, self.tree.cities):
                parent = self.parents[place]
                branch = max(<int64_t>self.tree.roads[place].below.peak, largest[place])
                sisters = second[parent] if branch == largest[parent] else largest[parent]
                outside[place] = max(outside[parent], sisters)
                outside[place] = max(outside[place], <int64_t>self.tree.roads[place].above.peak)
            for place in range(self.tree.cities):
                largest[place] = max(largest[place], outside[place])
        return result

    def loads(self, Py_ssize_t arena):
        """By place: the peak of each road with the arena at this place, and its first scenario."""
        if not 0 <= arena < self.tree.cities:
            raise IndexError(arena)
        result = scratch(self.tree.cities, "q"), scratch(self.tree.cities, "q")
        cdef int64_t[::1] peaks = result[0], scenarios = result[1]
        cdef Py_ssize_t place
        cdef Side side
        with nogil:
            for place in range(self.tree.cities - 1, -1, -1):
                side = self.tree.roads[place].below
                if place == arena:
                    side, arena = self.tree.roads[place].above, self.parents[place]
                peaks[place], scenarios[place] = <int64_t>side.peak, side.scenario
        return result


def row_sizes(const double[:, :] fans not None):
    """The sum of the sizes in each row. The fans are read in the order of their memory."""
    result = memoryview(bytearray(8 * fans.shape[0])).cast("d")
    cdef double[::1] sums = result
    cdef Py_ssize_t row, column, part, rows = fans.shape[0], columns = fans.shape[1]
    cdef double[8] parts
    cdef const double *run
    if fans.strides[0] != 8 and fans.strides[1] != 8:
        raise ValueError("the fans are not contiguous")
    with nogil:
        if fans.strides[1] != 8:
            for column in range(columns):
                run = &fans[0, column]
                for row in range(0, rows, 8):
                    prefetch(run, fans.strides[1] // 8 * lanes.AHEAD + row)
                for row in range(rows):
                    sums[row] += fabs(run[row])
        else:
            for row in range(rows):
                memset(parts, 0, sizeof(parts))
                run = &fans[row, 0]
                for column in range(0, columns - 7, 8):
                    for part in range(8):
                        parts[part] += fabs(run[column + part])
                for column in range(columns // 8 * 8, columns):
                    sums[row] += fabs(run[column])
                for part in range(8):
                    sums[row] += parts[part]
    return result
