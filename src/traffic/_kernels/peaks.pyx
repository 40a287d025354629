"""The peaks of one tree over many scenarios.

The cities stand in preorder, and each but the root has the road to its parent. A road has two
*sides*: the city's subtree below it, and the rest above it. Its load is the size of the net fans on
the side that is away from the arena. So the peaks of the two sides serve every arena.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memset

from traffic._kernels.shared cimport address, block, magnitude, poll, prefetch, scratch

cdef enum:
    # Scenarios at a time. With a number that is not constant, compilers use SIMD for the lanes.
    LEAST_LANES = 8  # a city's sums then fill a cache line
    MOST_LANES = 32
    SMALL_TREE = 16384  # cities
    AHEAD = 16          # cities

cdef uint64_t[MOST_LANES] NO_FANS  # all 0, as any static array

cdef struct Side:
    uint64_t peak
    int64_t scenario  # the first that reaches the peak

cdef struct Road:
    Side below
    Side above


@cython.final
cdef class Sides:
    """`parents` has the place of each city's parent, and `places` that of each column's city.

    No two columns may have one place. A city with no column has no fans.
    """

    cdef const uint32_t[::1] parents
    cdef const int64_t[::1] places
    cdef object memory
    cdef Road *roads
    cdef uint64_t *sums  # a lane for each scenario, city by city
    cdef Py_ssize_t cities
    cdef readonly Py_ssize_t lanes

    def __cinit__(self, const uint32_t[::1] parents not None, const int64_t[::1] places not None):
        cdef Py_ssize_t index
        self.parents, self.places, self.cities = parents, places, parents.shape[0]
        for index in range(self.cities):
            if parents[index] >= max(index, 1):
                raise ValueError("a city stands before its parent")
        for index in range(places.shape[0]):
            if not 0 <= places[index] < self.cities:
                raise ValueError("a column has no city")
        self.lanes = MOST_LANES if self.cities <= SMALL_TREE else LEAST_LANES
        self.memory = block(self.cities * sizeof(Road)), block(self.cities * self.lanes * 8 + 64)
        self.roads = <Road *>address(self.memory[0])
        self.sums = <uint64_t *>((<size_t>address(self.memory[1]) + 63) & ~<size_t>63)
        memset(self.roads, 0, self.cities * sizeof(Road))

    def add(self, const int64_t[:, :] fans not None, int64_t first):
        """Take in a row for each scenario from `first` on. Returns whether no sum can overflow."""
        cdef Py_ssize_t start = 0, rows = fans.shape[0]
        cdef uint64_t[MOST_LANES] totals
        cdef uint64_t seen = 0, limit = 1ULL << 62
        if fans.shape[1] != self.places.shape[0] or not fans.shape[1]:
            raise ValueError("the rows have another width")
        while limit > (1ULL << 62) // self.cities:
            limit >>= 1
        with nogil:
            while start < rows:
                self.gather(<const char *>&fans[start, 0], rows - start, fans.strides[0],
                            fans.strides[1])
                seen |= self.total(totals, limit)
                self.add_up(totals, first + start)
                start += self.lanes
        return seen < 2 * limit

    cdef int gather(self, const char *fans, Py_ssize_t rows, Py_ssize_t row_step,
                    Py_ssize_t column_step) except -1 nogil:
        # Spare lanes get no fans, which changes no peak.
        cdef Py_ssize_t column, lane, lanes = self.lanes, columns = self.places.shape[0]
        cdef const int64_t *places = &self.places[0]
        cdef uint64_t *own
        rows = min(rows, lanes)
        if columns < self.cities or rows < lanes:
            memset(self.sums, 0, self.cities * lanes * 8)
        for column in range(columns):
            poll(column)
            if column + AHEAD < columns:
                prefetch(self.sums, lanes * places[column + AHEAD])
            own = &self.sums[lanes * places[column]]
            if row_step == 8:
                for lane in range(rows // LEAST_LANES + 1):
                    prefetch(fans, AHEAD * column_step + 64 * lane)
                for lane in range(rows):
                    own[lane] = (<const uint64_t *>fans)[lane]
            else:
                for lane in range(rows):
                    own[lane] = (<const uint64_t *>(fans + lane * row_step))[0]
            fans += column_step
        return 0

    cdef uint64_t total(self, uint64_t *totals, uint64_t limit) noexcept nogil:
        # Returns a number below 2 * limit if no size is above the limit, which is a power of two.
        cdef Py_ssize_t place, lane, lanes = self.lanes
        cdef const uint64_t *own
        cdef uint64_t seen = 0
        memset(totals, 0, lanes * 8)
        for place in range(self.cities):
            own = &self.sums[lanes * place]
            for lane in range(lanes):
                seen |= own[lane] + limit
                totals[lane] += own[lane]
        return seen

    cdef int add_up(self, const uint64_t *totals, int64_t first) except -1 nogil:
        # Backwards through a preorder, a city is complete before its parent needs it. Most
        # scenarios set no new peak, and a sign shows if one may, with no branch for each lane.
        cdef Py_ssize_t place, lane, lanes = self.lanes
        cdef uint64_t below, above, peak_below, peak_above, signs_below, signs_above
        cdef uint64_t *own
        cdef uint64_t *parent
        for place in range(self.cities - 1, 0, -1):
            poll(place)
            own, parent = &self.sums[lanes * place], &self.sums[lanes * self.parents[place]]
            peak_below, peak_above = self.roads[place].below.peak, self.roads[place].above.peak
            signs_below = signs_above = 0
            for lane in range(lanes):
                below, above = own[lane], totals[lane] - own[lane]
                signs_below |= (peak_below - below) | (peak_below + below)
                signs_above |= (peak_above - above) | (peak_above + above)
                parent[lane] += below
            if signs_below >> 63:
                raise_peak(&self.roads[place].below, own, NO_FANS, lanes, first)
            if signs_above >> 63:
                raise_peak(&self.roads[place].above, own, totals, lanes, first)
        return 0

    def congestion(self):
        """By place. From a city, the roads on its way to the root show their sides above."""
        result = scratch(self.cities, "q")
        # The two largest of the peaks below that each child's branch has.
        cdef int64_t[::1] largest = result, second = scratch(self.cities, "q")
        cdef int64_t[::1] outside = scratch(self.cities, "q")  # the largest of all other roads
        cdef Py_ssize_t place, parent
        cdef int64_t branch, sisters
        with nogil:
            largest[:], second[:], outside[0] = 0, 0, 0
            for place in range(self.cities - 1, 0, -1):
                parent = self.parents[place]
                branch = max(<int64_t>self.roads[place].below.peak, largest[place])
                second[parent] = max(second[parent], min(branch, largest[parent]))
                largest[parent] = max(largest[parent], branch)
            for place in range(1, self.cities):
                parent = self.parents[place]
                branch = max(<int64_t>self.roads[place].below.peak, largest[place])
                sisters = second[parent] if branch == largest[parent] else largest[parent]
                outside[place] = max(outside[parent], sisters)
                outside[place] = max(outside[place], <int64_t>self.roads[place].above.peak)
            for place in range(self.cities):
                largest[place] = max(largest[place], outside[place])
        return result

    def loads(self, Py_ssize_t arena):
        """By place: the peak of each road with the arena at this place, and its first scenario."""
        if not 0 <= arena < self.cities:
            raise IndexError(arena)
        result = scratch(self.cities, "q"), scratch(self.cities, "q")
        cdef int64_t[::1] peaks = result[0], scenarios = result[1]
        cdef Py_ssize_t place
        cdef Side side
        with nogil:
            for place in range(self.cities - 1, -1, -1):
                side = self.roads[place].below
                if place == arena:
                    side, arena = self.roads[place].above, self.parents[place]
                peaks[place], scenarios[place] = <int64_t>side.peak, side.scenario
        return result


cdef inline void raise_peak(Side *side, const uint64_t *sums, const uint64_t *whole,
                            Py_ssize_t lanes, int64_t first) noexcept nogil:
    # The side has the `whole` less the sums.
    cdef uint64_t size, peak = side.peak
    cdef Py_ssize_t lane, best = -1
    for lane in range(lanes):
        size = magnitude(whole[lane] - sums[lane])
        best = lane if size > peak else best
        peak = max(peak, size)
    if best >= 0:
        side.peak, side.scenario = peak, first + best
