"""The flows of a large tree, with many independent memory loads in flight.

docs/algorithm.md says why this is right. One buffer of two words a city serves every step.
"""

from libc.stdint cimport UINT32_MAX, int64_t, uint32_t, uint64_t

from traffic._kernels.shared cimport (
    AHEAD, LINE, STREAM_AHEAD, Search, centre_of, consider, magnitude, poll, prefetch, read_once,
    scratch as new, start_search,
)

ctypedef fused word:  # the narrowest that holds the total
    uint32_t
    uint64_t

cdef enum:
    LANES = 32
    # Ids between cuts. With a power of two, lanes on a ring in id order share cache sets.
    STRIDE = 509

cdef struct Lane:
    uint32_t city
    uint32_t segment
    uint64_t fans


def solve(const int64_t[::1] fans not None, const int64_t[::1] sources not None,
          const int64_t[::1] destinations not None, uint64_t total, Py_ssize_t root,
          int64_t[::1] flows):
    """The lowest best city, or None for a non-tree. Fills `flows` unless that is None."""
    cdef Py_ssize_t cities = fans.shape[0]
    cdef uint32_t[::1] narrow
    cdef uint64_t[::1] wide
    if sources.shape[0] != cities - 1 or destinations.shape[0] != cities - 1:
        return None
    if total <= UINT32_MAX:
        narrow = new(2 * cities, "I")
        return tour(narrow, fans, sources, destinations, total, root, flows)
    wide = new(2 * cities, "Q")
    return tour(wide, fans, sources, destinations, total, root, flows)


cdef object tour(word[::1] scratch, const int64_t[::1] fans, const int64_t[::1] sources,
                 const int64_t[::1] destinations, uint64_t total, Py_ssize_t root,
                 int64_t[::1] flows):
    cdef Py_ssize_t cities = fans.shape[0], city
    cdef Py_ssize_t segments = (cities - 1 - root % STRIDE) // STRIDE + 1
    cdef uint32_t[::1] following = new(segments, "I")
    cdef uint64_t[::1] weight = new(segments, "Q")
    cdef word[::1] ring = scratch[cities:], prefix = scratch[:cities]
    cdef Search search = start_search(total, root)
    cdef bint is_tree, keep = flows is not None
    with nogil:
        is_tree = link(ring, sources, destinations)
        if is_tree:
            # Record v takes words 2v and 2v + 1, never beyond ring[v], which is word N + v.
            for city in range(cities):
                poll(city)
                scratch[2 * city] = ring[city]
                scratch[2 * city + 1] = <word>fans[city]
            is_tree = (walk(scratch, root % STRIDE, following, weight) == cities
                       and chain(root // STRIDE, following, weight) == segments)
        if is_tree:
            for city in range(cities):
                prefix[city] = <word>(weight[scratch[2 * city]] + scratch[2 * city + 1])
            is_tree = unlink(prefix, sources, destinations, &search, flows, keep)
    return centre_of(search) if is_tree else None


cdef int link(word[::1] ring, const int64_t[::1] sources,
              const int64_t[::1] destinations) except -1 nogil:
    # A swap joins two rings or splits one, so only a tree ends as a single ring.
    cdef Py_ssize_t road, city, roads = sources.shape[0]
    cdef uint64_t source, destination, cities = ring.shape[0]
    for city in range(ring.shape[0]):
        ring[city] = <word>city
    for road in range(roads):
        if road % LINE == LINE - 1:
            poll(road)
            prefetch(&sources[0], road + STREAM_AHEAD)
            prefetch(&destinations[0], road + STREAM_AHEAD)
        if road + AHEAD < roads:
            prefetch(&ring[0], sources[road + AHEAD])
            prefetch(&ring[0], destinations[road + AHEAD])
        source, destination = read_once(&sources[road]), read_once(&destinations[road])
        if source >= cities or destination >= cities:
            return False
        ring[source], ring[destination] = ring[destination], ring[source]
    return True


cdef Py_ssize_t walk(word[::1] records, uint32_t first_cut, uint32_t[::1] following,
                     uint64_t[::1] weight) except -1 nogil:
    # Segment k starts at city first_cut + k * STRIDE. A record (next city, fans) becomes
    # (segment, the segment's fans up to and including this city). Returns the cities visited.
    cdef Lane[LANES] lanes
    cdef Lane *lane
    cdef Py_ssize_t index, visited = 0, rounds = 0, segments = following.shape[0]
    cdef Py_ssize_t busy = min(<Py_ssize_t>LANES, segments), started = busy
    cdef size_t record
    cdef uint32_t city, shifted
    cdef uint64_t fans
    for index in range(busy):
        lanes[index] = start_lane(first_cut, index)
    while busy:
        poll(rounds * LANES + LANES - 1)
        rounds += 1
        visited += busy
        for index in range(busy - 1, -1, -1):
            lane = &lanes[index]
            record = 2 * <size_t>lane.city
            city, fans = <uint32_t>records[record], lane.fans + records[record + 1]
            records[record], records[record + 1] = lane.segment, <word>fans
            lane.city, lane.fans = city, fans
            shifted = city + STRIDE - first_cut
            if shifted % <uint32_t>STRIDE == 0:
                following[lane.segment], weight[lane.segment] = city // <uint32_t>STRIDE, fans
                if started < segments:
                    lane[0] = start_lane(first_cut, started)
                    started += 1
                else:
                    busy -= 1
                    lane[0] = lanes[busy]
                city = lane.city
            prefetch(&records[0], 2 * <size_t>city)
    return visited


cdef inline Lane start_lane(uint32_t first_cut, Py_ssize_t segment) noexcept nogil:
    cdef Lane lane
    lane.city, lane.segment, lane.fans = first_cut + segment * STRIDE, segment, 0
    return lane


cdef Py_ssize_t chain(Py_ssize_t first, const uint32_t[::1] following,
                      uint64_t[::1] weight) noexcept nogil:
    # Replaces each segment's weight by the fans before it. Returns the segments on this ring.
    cdef Py_ssize_t segment = first, count = 0
    cdef uint64_t before = 0
    while count == 0 or segment != first:
        weight[segment], before = before, before + weight[segment]
        segment = following[segment]
        count += 1
    return count


cdef int unlink(word[::1] prefix, const int64_t[::1] sources, const int64_t[::1] destinations,
                Search *result, int64_t[::1] flows, bint keep) except -1 nogil:
    # prefix[v] marks the place on the ring that ring[v] pointed to. Undoing the swaps, last
    # first, brings back each road's two places; between them lies the side without the root.
    cdef Py_ssize_t road
    cdef uint64_t source, destination, flow, cities = prefix.shape[0]
    cdef word at_source, at_destination
    cdef Search search = result[0]
    for road in range(sources.shape[0] - 1, -1, -1):
        if road % LINE == LINE - 1:
            poll(road)
            prefetch(&sources[0], road - STREAM_AHEAD)
            prefetch(&destinations[0], road - STREAM_AHEAD)
        if road >= AHEAD:
            prefetch(&prefix[0], sources[road - AHEAD])
            prefetch(&prefix[0], destinations[road - AHEAD])
        source, destination = read_once(&sources[road]), read_once(&destinations[road])
        if source >= cities or destination >= cities:
            return False
        at_source, at_destination = prefix[destination], prefix[source]
        prefix[source], prefix[destination] = at_source, at_destination
        flow = <uint64_t>at_source - <uint64_t>at_destination
        consider(&search, magnitude(flow), source, destination)
        if keep:
            flows[road] = <int64_t>flow
    result[0] = search
    return True
