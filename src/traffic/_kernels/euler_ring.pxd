# A tree as one ring of its cities, on which each side of a road is one stretch. It is an Euler
# tour that lists each city at one of its visits. docs/algorithm.md says why this is right.
#
# `ring` changes its meaning once. After `link`, a city's entry is a pointer: the next city on the
# ring. `walk` replaces each pointer by the city's slot, which is its place in a block.

from libc.stdint cimport int64_t, uint32_t, uint64_t

from traffic._kernels.shared cimport AHEAD, mix, poll, prefetch, read_once, stream_roads

ctypedef fused word:  # the narrowest that holds the total
    uint32_t
    uint64_t

cdef enum:
    LANES = 32
    RUN = 512    # ids for each cut
    BLOCK = 256  # a city's slot is its block * BLOCK + its offset there
    CUT = 31     # the bit of a pointer that is free to flag a cut

cdef struct Lane:  # one of the walks that take turns
    uint32_t city   # the next to visit
    uint32_t block  # the one being filled, times BLOCK
    uint64_t fans   # in that block so far


cdef inline int link(uint32_t[::1] ring, const int64_t[::1] sources,
                     const int64_t[::1] destinations, int64_t[::1] pairs) except -1 nogil:
    # A swap joins two rings or splits one, so only a tree ends as a single ring.
    # The two pointers that a road swaps are its pair: the cities at which its sides will start.
    cdef Py_ssize_t road, city, roads = sources.shape[0]
    cdef uint64_t source, destination, cities = ring.shape[0]
    cdef uint32_t first, second
    for city in range(ring.shape[0]):
        ring[city] = <uint32_t>city
    for road in range(roads):
        stream_roads(road, &sources[0], &destinations[0], &pairs[0])
        if road + AHEAD < roads:
            prefetch(&ring[0], sources[road + AHEAD])
            prefetch(&ring[0], destinations[road + AHEAD])
        source, destination = read_once(&sources[road]), read_once(&destinations[road])
        if source >= cities or destination >= cities:
            return False
        first, second = ring[source], ring[destination]
        ring[source], ring[destination] = second, first
        pairs[road] = <int64_t>first << 32 | second
    return True


cdef inline Py_ssize_t cut(uint32_t[::1] ring, Py_ssize_t root, uint64_t seed,
                           uint32_t[::1] cuts, uint32_t[::1] following) noexcept nogil:
    # Cuts after the root, and after a random city in each other run of ids, so that no numbering
    # leaves one lane to walk alone. Segment k starts after cuts[k], at following[k].
    cdef Py_ssize_t segment, city, segments = (ring.shape[0] - 1) // RUN + 1
    for segment in range(segments):
        city = min(segment * RUN + <Py_ssize_t>(mix(seed + segment) % RUN), ring.shape[0] - 1)
        if segment == root // RUN:
            city = root
        cuts[segment], following[segment] = <uint32_t>city, ring[city]
        ring[city] = <uint32_t>1 << CUT | segment
    return segments


cdef inline Py_ssize_t walk(uint32_t[::1] ring, Py_ssize_t segments, uint32_t[::1] following,
                            uint64_t[::1] weight, word *before) except -1 nogil:
    # Replaces each pointer by its city's slot. Segment k starts with block k, and `following` ends
    # up as the next block of each. If `before` is given, its fans become the fans ahead of each
    # city in its block. Returns the number of blocks, or 0 if a city was not reached.
    cdef Lane[LANES] lanes
    cdef Lane *lane
    cdef Py_ssize_t index, visited = 0, rounds = 0, blocks = segments
    cdef Py_ssize_t busy = min(<Py_ssize_t>LANES, segments), started = busy
    cdef uint32_t city, offset
    for index in range(busy):
        lanes[index] = Lane(following[index], index * BLOCK, 0)
    while busy:
        poll(rounds * LANES + LANES - 1)
        offset = rounds % BLOCK
        rounds += 1
        visited += busy
        for index in range(busy - 1, -1, -1):
            lane = &lanes[index]
            city, ring[lane.city] = ring[lane.city], lane.block | offset
            if before:
                before[lane.city], lane.fans = <word>lane.fans, lane.fans + before[lane.city]
            if city >> CUT:
                following[lane.block // BLOCK] = city ^ <uint32_t>1 << CUT
                weight[lane.block // BLOCK] = lane.fans
                if started < segments:
                    lane[0] = Lane(following[started], started * BLOCK, 0)
                    started += 1
                else:
                    busy -= 1
                    lane[0] = lanes[busy]
                city = lane.city
            lane.city = city
            prefetch(&ring[0], city)
            if before:
                prefetch(before, city)
        if offset == BLOCK - 1:  # every lane's block is full
            for index in range(busy):
                lane = &lanes[index]
                following[lane.block // BLOCK], weight[lane.block // BLOCK] = blocks, lane.fans
                lane.block, lane.fans = blocks * BLOCK, 0
                blocks += 1
    return blocks if visited == ring.shape[0] else 0


cdef inline Py_ssize_t chain(Py_ssize_t first, const uint32_t[::1] following,
                             const uint64_t[::1] weight, uint64_t[::1] start) noexcept nogil:
    # Fills in the fans ahead of each block. Returns the number of blocks on this ring.
    cdef Py_ssize_t block = first, count = 0
    cdef uint64_t before = 0
    while count == 0 or block != first:
        start[block] = before
        before += weight[block]
        block = following[block]
        count += 1
    return count
