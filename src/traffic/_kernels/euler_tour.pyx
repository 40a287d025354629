"""The centre and the flows of a large tree by an Euler tour, with many memory loads in flight.

The ring starts after the root. A road's flow is the difference of the fans ahead of its pair.

The centre alone needs only the roads that carry half of the fans or more. It takes three steps:

1. `rule_out_by_halves` drops each road whose pair lies in one half of the fans.
2. `settle_by_blocks` settles a road if whole blocks show that its load is far from half.
3. `settle_exactly` settles the rest, with the exact sums in their blocks.
"""

import os

cimport cython
from libc.stdint cimport UINT32_MAX, int64_t, uint8_t, uint32_t, uint64_t

from traffic._kernels.euler_ring cimport BLOCK, LANES, RUN, chain, cut, link, walk, word
from traffic._kernels.problem cimport Problem
from traffic._kernels.shared cimport (
    AHEAD, LINE, STREAM_AHEAD, Search, consider, magnitude, poll, prefetch, scratch, start_search,
    stream_roads,
)

from traffic._kernels.problem import BadInput

cdef enum:
    BATCH = 2048
    EARLY = 1  # all of a block lies before the halfway point of the fans
    LATE = 2   # or after it
    HALVES = EARLY | LATE


def solve(Problem problem not None):
    """The lowest best city. Raises BadInput if there is none."""
    cdef Tour tour = Tour(problem)
    if not tour.segments:
        is_tree = False
    elif not problem.flows:
        is_tree = tour.find_centre()
    elif problem.total() <= UINT32_MAX:
        is_tree = find_flows[uint32_t](tour, scratch(problem.cities, "I"))
    else:
        is_tree = find_flows[uint64_t](tour, scratch(problem.cities, "Q"))
    if not is_tree:
        raise BadInput
    return problem.centre(tour.search)


@cython.final
@cython.internal
cdef class Tour:
    """The ring, linked and cut. `segments` is 0 if an id is out of range."""

    cdef const int64_t[::1] fans, sources, destinations
    cdef int64_t[::1] pairs       # by road: the two pointers that it swapped; later its flow
    cdef uint32_t[::1] ring       # by city: the next city, and after the walk its own slot
    cdef uint32_t[::1] cuts       # by segment: the city before its first
    cdef uint32_t[::1] following  # by segment: its first city; after the walk, by block: the next
    cdef uint64_t[::1] weight     # by block: its fans
    cdef uint64_t[::1] start      # by block: the fans ahead of it
    cdef Py_ssize_t segments      # how many stretches the cuts make
    cdef Py_ssize_t first         # the segment that follows the root
    cdef Search search
    # The rest is used only when the flows are not wanted.
    cdef uint8_t[::1] unsettled   # by road, one bit: it is left for step 3
    cdef Py_ssize_t pending       # how many of those bits are set
    cdef uint32_t[::1] row_of     # by block: its row of `sums`, or 0 if it has none
    cdef uint64_t[::1] sums       # by row and offset: the fans ahead of that slot in its block
    cdef Py_ssize_t rows          # how many rows `sums` has; row 0 is all zeros

    def __cinit__(self, Problem problem):
        cdef Py_ssize_t cities = problem.cities, root = problem.root
        cdef Py_ssize_t blocks = cities // BLOCK + cities // RUN + LANES + 1
        cdef uint64_t seed = int.from_bytes(os.urandom(8), "little")
        self.search, self.first = start_search(problem.total(), root), root // RUN
        self.fans, self.sources, self.destinations = problem.columns
        self.pairs = problem.flow_buffer if problem.flows else scratch(cities - 1, "q")
        self.ring, self.following = scratch(cities, "I"), scratch(blocks, "I")
        self.cuts = scratch(cities // RUN + 1, "I")
        self.weight, self.start = scratch(blocks, "Q"), scratch(blocks, "Q")
        with nogil:
            if link(self.ring, self.sources, self.destinations, self.pairs):
                self.segments = cut(self.ring, root, seed, self.cuts, self.following)

    cdef int find_centre(self) except -1:
        # Returns whether the roads are a tree.
        cdef Py_ssize_t blocks
        with nogil:
            blocks = self.order_blocks()
        if not blocks:
            return False
        if not self.search.total:  # every city ties
            self.search.lowest_tie = 0
            return True
        self.settle_most(blocks)
        while self.pending:
            self.settle_rest()
        return True

    cdef Py_ssize_t order_blocks(self) except -1 nogil:
        # Walks the ring without the fans, and weighs whole blocks. Returns 0 unless it is one ring.
        cdef Py_ssize_t blocks = walk[uint32_t](self.ring, self.segments, self.following,
                                                self.weight, NULL)
        if not blocks:
            return 0
        if self.search.total:
            weigh_blocks(self.ring, self.fans, self.weight)
        return blocks if chain(self.first, self.following, self.weight, self.start) == blocks else 0

    cdef int settle_most(self, Py_ssize_t blocks) except -1:
        # Steps 1 and 2.
        cdef Py_ssize_t cities = self.fans.shape[0]
        cdef uint8_t[::1] halves = scratch(cities // 4 + 1, "B")
        cdef uint8_t[::1] half_of_block = scratch(blocks, "B")
        self.unsettled, self.row_of = scratch(cities // 8 + 1, "B"), scratch(blocks, "I")
        with nogil:
            self.move_root()
            find_halves(self.ring, self.start[:blocks], self.weight, self.search.total,
                        half_of_block, halves)
            self.unsettled[:], self.row_of[:], self.rows = 0, 0, 1
            self.rule_out_by_halves(halves)
        return 0

    cdef int settle_rest(self) except -1:
        # Step 3, for the blocks that have a row. Step 2 then gives the rows to other blocks.
        self.sums = scratch(self.rows * BLOCK, "Q")
        with nogil:
            self.fill_sums()
            self.settle_pending(True)
            self.row_of[:], self.rows = 0, 1
            self.settle_pending(False)
        self.sums = None
        return 0

    cdef void move_root(self) noexcept nogil:
        # The nearer the root is to the centre, the more roads step 1 rules out. So start the ring
        # at the first cut after the road that splits the fans most evenly, of a sample.
        cdef uint64_t load, light, best = 0
        cdef uint32_t one, other
        cdef Py_ssize_t sample, road
        for sample in range(self.segments - 1):
            road = sample * RUN + self.cuts[sample] % RUN
            one = self.ring[self.pairs[road] >> 32] // BLOCK
            other = self.ring[<uint32_t>self.pairs[road]] // BLOCK
            load = magnitude(self.start[one] - self.start[other])
            light = min(load, self.search.total - load)
            if light > best:
                best, self.first = light, one
        while self.first >= self.segments:
            self.first = self.following[self.first]
        chain(self.first, self.following, self.weight, self.start)
        self.search = start_search(self.search.total, self.cuts[self.first])

    cdef int rule_out_by_halves(self, const uint8_t[::1] halves) except -1 nogil:
        # A road can carry half of the fans only if its pair is not both early, nor both late.
        # Those that are left go on to step 2, a batch at a time.
        cdef uint32_t[BATCH] kept
        cdef Py_ssize_t road = 0, count, i, roads = self.pairs.shape[0]
        cdef const int64_t *pair = &self.pairs[0] if roads else NULL
        while road < roads:
            poll(road + BATCH - 1)
            count = 0
            for i in range(road, min(road + BATCH, roads)):
                prefetch(pair, i + STREAM_AHEAD)
                kept[count] = <uint32_t>i
                count += not lies_in_one_half(halves, pair[i])
            for i in range(-AHEAD, count):
                if i + AHEAD < count:
                    prefetch(&self.ring[0], pair[kept[i + AHEAD]] >> 32)
                    prefetch(&self.ring[0], <uint32_t>pair[kept[i + AHEAD]])
                    prefetch(&self.sources[0], kept[i + AHEAD] + STREAM_AHEAD)
                    prefetch(&self.destinations[0], kept[i + AHEAD] + STREAM_AHEAD)
                if i >= 0 and not self.settle_by_blocks(kept[i]):
                    self.unsettled[kept[i] >> 3] |= 1 << (kept[i] & 7)
                    self.pending += 1
            road += BATCH
        return 0

    cdef inline bint settle_by_blocks(self, Py_ssize_t road) noexcept nogil:
        # Most loads are far from half. For the others, it gives their blocks rows for step 3.
        cdef uint32_t one = self.ring[self.pairs[road] >> 32] // BLOCK
        cdef uint32_t other = self.ring[<uint32_t>self.pairs[road]] // BLOCK
        cdef uint64_t load = magnitude(self.start[one] - self.start[other])
        cdef uint64_t error = max(self.weight[one], self.weight[other])
        if not error or magnitude(load - (self.search.total >> 1)) > error + 1:
            consider(&self.search, load, self.sources[road], self.destinations[road])
            return True
        if self.rows * BLOCK <= self.ring.shape[0] // 2 + BLOCK:  # keeps the scratch in bounds
            if self.lacks_row(one):
                self.row_of[one], self.rows = self.rows, self.rows + 1
            if self.lacks_row(other):
                self.row_of[other], self.rows = self.rows, self.rows + 1
        return False

    cdef inline bint lacks_row(self, uint32_t block) noexcept nogil:
        return self.weight[block] and not self.row_of[block]  # empty blocks all share row 0

    cdef int fill_sums(self) except -1 nogil:
        # For each block that has a row, the fans ahead of each of its slots.
        cdef Py_ssize_t city, index
        cdef uint64_t before = 0
        cdef uint32_t slot
        cdef const uint32_t *ring = &self.ring[0]
        cdef const uint32_t *row_of = &self.row_of[0]
        self.sums[:] = 0
        for city in range(self.ring.shape[0]):
            poll(city)
            slot = ring[city]
            if row_of[slot // BLOCK]:
                self.sums[<size_t>row_of[slot // BLOCK] * BLOCK + slot % BLOCK] = self.fans[city]
        for index in range(self.sums.shape[0]):
            if index % BLOCK == 0:
                before = 0
            self.sums[index], before = before, before + self.sums[index]
        return 0

    cdef inline uint64_t ahead_of(self, uint32_t slot) noexcept nogil:
        cdef size_t row = self.row_of[slot // BLOCK]
        return self.start[slot // BLOCK] + self.sums[row * BLOCK + slot % BLOCK]

    cdef inline bint settle_exactly(self, Py_ssize_t road) noexcept nogil:
        cdef uint32_t one = self.ring[self.pairs[road] >> 32]
        cdef uint32_t other = self.ring[<uint32_t>self.pairs[road]]
        if self.lacks_row(one // BLOCK) or self.lacks_row(other // BLOCK):
            return False
        consider(&self.search, magnitude(self.ahead_of(one) - self.ahead_of(other)),
                 self.sources[road], self.destinations[road])
        return True

    cdef int settle_pending(self, bint exactly) except -1 nogil:
        cdef Py_ssize_t byte, road
        if not self.pending:
            return 0
        for byte in range(self.unsettled.shape[0]):
            poll(8 * byte + 7)
            if not self.unsettled[byte]:
                continue
            for road in range(8 * byte, 8 * byte + 8):
                if (self.unsettled[byte] >> (road & 7)) & 1 and (
                    self.settle_exactly(road) if exactly else self.settle_by_blocks(road)
                ):
                    self.unsettled[byte] ^= 1 << (road & 7)
                    self.pending -= 1
        return 0


cdef int weigh_blocks(const uint32_t[::1] slots, const int64_t[::1] fans,
                      uint64_t[::1] weight) except -1 nogil:
    cdef Py_ssize_t city
    for city in range(slots.shape[0]):
        if city % LINE == LINE - 1:
            poll(city)
            prefetch(&fans[0], city + STREAM_AHEAD)
        weight[slots[city] // BLOCK] += <uint64_t>fans[city]
    return 0


cdef void find_halves(const uint32_t[::1] slots, const uint64_t[::1] start,
                      const uint64_t[::1] weight, uint64_t total, uint8_t[::1] of_block,
                      uint8_t[::1] halves) noexcept nogil:
    # Two bits a city, few enough to stay in the cache. The last cities may be in neither half.
    cdef Py_ssize_t i, whole = slots.shape[0] // 4
    for i in range(start.shape[0]):
        of_block[i] = EARLY * (start[i] + weight[i] < total >> 1) | LATE * (start[i] > total >> 1)
    for i in range(whole):
        halves[i] = (of_block[slots[4 * i] // BLOCK] | of_block[slots[4 * i + 1] // BLOCK] << 2
                     | of_block[slots[4 * i + 2] // BLOCK] << 4
                     | of_block[slots[4 * i + 3] // BLOCK] << 6)
    halves[whole] = 0


cdef inline bint lies_in_one_half(const uint8_t[::1] halves, int64_t pair) noexcept nogil:
    cdef uint32_t shared = half_of(halves, pair >> 32) & half_of(halves, <uint32_t>pair)
    return (shared & HALVES) != 0


cdef inline uint32_t half_of(const uint8_t[::1] halves, uint32_t city) noexcept nogil:
    # In the lowest two bits. Those above them belong to other cities.
    return halves[city >> 2] >> (2 * (city & 3))


cdef int find_flows(Tour tour, word[::1] before) except -1:
    cdef const int64_t[::1] fans = tour.fans, sources = tour.sources, ends = tour.destinations
    cdef int64_t[::1] pairs = tour.pairs
    cdef const uint32_t[::1] slots = tour.ring
    cdef const uint64_t[::1] start = tour.start
    cdef Py_ssize_t city, road, blocks, roads = sources.shape[0]
    cdef Search search = tour.search
    cdef uint64_t flow
    with nogil:
        for city in range(roads + 1):
            poll(city)
            before[city] = <word>fans[city]
        blocks = walk(tour.ring, tour.segments, tour.following, tour.weight, &before[0])
        if not blocks or chain(tour.first, tour.following, tour.weight, tour.start) != blocks:
            return False
        for city in range(roads + 1):
            before[city] += <word>start[slots[city] // BLOCK]
        for road in range(roads):
            stream_roads(road, &sources[0], &ends[0], &pairs[0])
            if road + AHEAD < roads:
                prefetch(&before[0], pairs[road + AHEAD] >> 32)
                prefetch(&before[0], <uint32_t>pairs[road + AHEAD])
            flow = <uint64_t>before[pairs[road] >> 32] - <uint64_t>before[<uint32_t>pairs[road]]
            consider(&search, magnitude(flow), sources[road], ends[road])
            pairs[road] = <int64_t>flow
    tour.search = search
    return True
