"""The centre and the flows of a large tree by an Euler tour, with many memory loads in flight.

The ring starts after the root. A road's flow is the difference of the fans ahead of its pair.
"""

import os

cimport cython
from libc.stdint cimport UINT32_MAX, int64_t, uint8_t, uint32_t, uint64_t

from traffic._kernels.euler_ring cimport BLOCK, LANES, RUN, chain, cut, link, walk, word
from traffic._kernels.problem cimport Problem
from traffic._kernels.shared cimport (
    AHEAD, LINE, STREAM_AHEAD, Search, centre_of, consider, magnitude, poll, prefetch, scratch,
    start_search, stream_roads,
)

cdef enum:
    BATCH = 2048
    EARLY = 1  # all of a block lies before the halfway point of the fans
    LATE = 2   # or after it


def solve(Problem problem not None):
    """The lowest best city, or None for a non-tree."""
    cdef Tour tour = Tour(problem)
    if not tour.segments:
        return None
    if not problem.flows:
        is_tree = tour.find_centre()
    elif problem.total <= UINT32_MAX:
        is_tree = find_flows[uint32_t](tour, scratch(problem.cities, "I"))
    else:
        is_tree = find_flows[uint64_t](tour, scratch(problem.cities, "Q"))
    return centre_of(tour.search, problem.cities) if is_tree else None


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
    cdef uint8_t[::1] unsettled   # by road, one bit: whole blocks cannot tell its side of half
    cdef Py_ssize_t pending       # how many of those bits are set
    cdef uint32_t[::1] opened     # by block: its place in `exact`, or 0 if it has none
    cdef uint64_t[::1] exact      # by place and offset: the fans ahead of that slot in its block
    cdef Py_ssize_t places        # how many places `exact` has

    def __cinit__(self, Problem problem):
        cdef Py_ssize_t cities = problem.cities, root = problem.root
        cdef Py_ssize_t blocks = cities // BLOCK + cities // RUN + LANES + 1
        cdef uint64_t seed = int.from_bytes(os.urandom(8), "little")
        self.fans, self.sources, self.destinations = problem.columns
        self.pairs = problem.flow_buffer if problem.flows else scratch(cities - 1, "q")
        self.ring, self.following = scratch(cities, "I"), scratch(blocks, "I")
        self.cuts = scratch(cities // RUN + 1, "I")
        self.weight, self.start = scratch(blocks, "Q"), scratch(blocks, "Q")
        self.search, self.first = start_search(problem.total, root), root // RUN
        with nogil:
            if link(self.ring, self.sources, self.destinations, self.pairs):
                self.segments = cut(self.ring, root, seed, self.cuts, self.following)

    cdef int find_centre(self) except -1:
        cdef Py_ssize_t blocks, cities = self.fans.shape[0]
        cdef uint8_t[::1] sides = scratch(cities // 4 + 1, "B")
        cdef uint8_t[::1] side_of = scratch(self.start.shape[0], "B")
        self.unsettled = scratch(cities // 8 + 1, "B")
        self.opened = scratch(self.start.shape[0], "I")
        with nogil:
            blocks = walk[uint32_t](self.ring, self.segments, self.following, self.weight, NULL)
            if not blocks:
                return False
            if self.search.total:
                weigh_blocks(self.ring, self.fans, self.weight)
            if chain(self.first, self.following, self.weight, self.start) != blocks:
                return False
            if not self.search.total:  # every city ties
                self.search.lowest_tie = 0
                return True
            self.move_root()
            find_sides(self.ring, self.start[:blocks], self.weight, self.search.total, side_of,
                       sides)
            self.unsettled[:], self.opened[:], self.places = 0, 0, 1
            self.sift(sides)
        while self.pending:
            self.exact = scratch(self.places * BLOCK, "Q")
            with nogil:
                self.open_blocks()
                self.settle_pending(True)
                self.opened[:], self.places = 0, 1
                self.settle_pending(False)
            self.exact = None
        return True

    cdef void move_root(self) noexcept nogil:
        # The nearer the root is to the centre, the fewer roads pass the sieve. So start the ring at
        # the first cut after the road that splits the fans most evenly, of a sample.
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

    cdef int sift(self, const uint8_t[::1] sides) except -1 nogil:
        # A road can carry half of the fans only if its pair is not both early, nor both late.
        cdef uint32_t[BATCH] kept
        cdef Py_ssize_t road = 0, count, i, roads = self.pairs.shape[0]
        cdef const int64_t *pair = &self.pairs[0] if roads else NULL
        while road < roads:
            poll(road + BATCH - 1)
            count = 0
            for i in range(road, min(road + BATCH, roads)):
                prefetch(pair, i + STREAM_AHEAD)
                kept[count] = <uint32_t>i
                count += not side(sides, pair[i] >> 32) & side(sides, <uint32_t>pair[i]) & 3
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
        # Most loads are far from half. For the others, asks for the blocks to be opened.
        cdef uint32_t one = self.ring[self.pairs[road] >> 32] // BLOCK
        cdef uint32_t other = self.ring[<uint32_t>self.pairs[road]] // BLOCK
        cdef uint64_t load = magnitude(self.start[one] - self.start[other])
        cdef uint64_t error = max(self.weight[one], self.weight[other])
        if not error or magnitude(load - (self.search.total >> 1)) > error + 1:
            consider(&self.search, load, self.sources[road], self.destinations[road])
            return True
        if self.places * BLOCK <= self.ring.shape[0] // 2 + BLOCK:  # keeps the scratch in bounds
            if self.is_closed(one):
                self.opened[one], self.places = self.places, self.places + 1
            if self.is_closed(other):
                self.opened[other], self.places = self.places, self.places + 1
        return False

    cdef inline bint is_closed(self, uint32_t block) noexcept nogil:
        return self.weight[block] and not self.opened[block]  # empty blocks all share place 0

    cdef int open_blocks(self) except -1 nogil:
        # Fills `exact` with the fans ahead of each slot in its block, for the opened blocks.
        cdef Py_ssize_t city, place
        cdef uint64_t before = 0
        cdef uint32_t slot
        cdef const uint32_t *ring = &self.ring[0]
        cdef const uint32_t *opened = &self.opened[0]
        self.exact[:] = 0
        for city in range(self.ring.shape[0]):
            poll(city)
            slot = ring[city]
            if opened[slot // BLOCK]:
                self.exact[<size_t>opened[slot // BLOCK] * BLOCK + slot % BLOCK] = self.fans[city]
        for place in range(self.exact.shape[0]):
            if place % BLOCK == 0:
                before = 0
            self.exact[place], before = before, before + self.exact[place]
        return 0

    cdef inline uint64_t ahead_of(self, uint32_t slot) noexcept nogil:
        cdef size_t place = self.opened[slot // BLOCK]
        return self.start[slot // BLOCK] + self.exact[place * BLOCK + slot % BLOCK]

    cdef inline bint settle_exactly(self, Py_ssize_t road) noexcept nogil:
        cdef uint32_t one = self.ring[self.pairs[road] >> 32]
        cdef uint32_t other = self.ring[<uint32_t>self.pairs[road]]
        if self.is_closed(one // BLOCK) or self.is_closed(other // BLOCK):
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
                if self.unsettled[byte] >> (road & 7) & 1 and (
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


cdef void find_sides(const uint32_t[::1] slots, const uint64_t[::1] start,
                     const uint64_t[::1] weight, uint64_t total, uint8_t[::1] side_of,
                     uint8_t[::1] sides) noexcept nogil:
    # Two bits a city, few enough to stay in the cache. The last cities may be on neither side.
    cdef Py_ssize_t i, whole = slots.shape[0] // 4
    for i in range(start.shape[0]):
        side_of[i] = EARLY * (start[i] + weight[i] < total >> 1) | LATE * (start[i] > total >> 1)
    for i in range(whole):
        sides[i] = (side_of[slots[4 * i] // BLOCK] | side_of[slots[4 * i + 1] // BLOCK] << 2
                    | side_of[slots[4 * i + 2] // BLOCK] << 4
                    | side_of[slots[4 * i + 3] // BLOCK] << 6)
    sides[whole] = 0


cdef inline uint32_t side(const uint8_t[::1] sides, uint32_t city) noexcept nogil:
    return sides[city >> 2] >> 2 * (city & 3)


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
