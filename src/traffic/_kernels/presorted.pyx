"""Direct paths for roads whose order already gives the tree away."""

from libc.stdint cimport UINT64_MAX, int64_t, uint64_t

from traffic._kernels.problem cimport Problem
from traffic._kernels.shared cimport (
    AHEAD, LINE, STREAM_AHEAD, Search, address, block, centre_of, consider, poll, prefetch,
    read_once, start_search, total_fits,
)

cdef enum:
    STRETCHES = 512
    PROBED_ROADS = 16

cdef uint64_t FOLDED = UINT64_MAX


cdef struct Tally:
    uint64_t total        # of the fans so far
    uint64_t high_halves  # for `total_fits`
    uint64_t misfit       # not 0 once some road i was not (i, i + 1)


cdef inline void add_stretch(Tally *tally, const int64_t *fans, const int64_t *sources,
                             const int64_t *destinations, Py_ssize_t first,
                             Py_ssize_t count) noexcept nogil:
    # Checks and sums with no branch, so the compiler unrolls and vectorises it.
    cdef Py_ssize_t i
    prefetch(fans, STREAM_AHEAD)
    prefetch(sources, STREAM_AHEAD)
    prefetch(destinations, STREAM_AHEAD)
    for i in range(count):
        tally.total += <uint64_t>fans[i]
        tally.high_halves += <uint64_t>fans[i] >> 32
        tally.misfit |= (sources[i] ^ (first + i)) | (destinations[i] ^ (first + i + 1))


def line_centre(Problem problem not None):
    """The lowest best city if road i is (i, i + 1), the fans are valid and no flows are wanted."""
    cdef const int64_t *fans = problem.fans
    cdef const int64_t *sources = problem.sources
    cdef const int64_t *destinations = problem.destinations
    cdef Py_ssize_t roads = problem.roads, stretch, city = 0, stop
    cdef Py_ssize_t size = (roads // (STRETCHES * LINE) + 1) * LINE
    cdef uint64_t[STRETCHES] before
    cdef Tally tally
    if problem.flows != NULL or problem.cities != roads + 1:
        return None
    tally.total = tally.high_halves = tally.misfit = 0
    with nogil:
        for stretch in range(STRETCHES):
            before[stretch], stop = tally.total, min(city + size, roads)
            while city + LINE <= stop:
                add_stretch(&tally, &fans[city], &sources[city], &destinations[city], city, LINE)
                city += LINE
                poll(city - 1)
            if city < stop:
                add_stretch(&tally, &fans[city], &sources[city], &destinations[city], city,
                            stop - city)
                city = stop
            if tally.misfit:
                break
    cdef uint64_t count = fans[roads], total = tally.total + count
    if tally.misfit or not total_fits(total, tally.high_halves + (count >> 32)):
        return None
    # The answer is the first city that has half of the fans at or before it.
    stretch = 0
    while stretch + 1 < STRETCHES and before[stretch + 1] < total - before[stretch + 1]:
        stretch += 1
    count = before[stretch]
    for city in range(stretch * size, roads):
        count += <uint64_t>fans[city]
        if count >= total - count:
            return city
    return roads


cdef bint starts_parent_first(const int64_t *parents, const int64_t *children,
                              Py_ssize_t roads) noexcept nogil:
    # A look at the first roads, to spare most other trees a wasted pass.
    cdef Py_ssize_t road, earlier
    cdef bint known
    for road in range(1, min(<Py_ssize_t>PROBED_ROADS, roads)):
        known = parents[road] == parents[0]
        for earlier in range(road):
            known |= parents[road] == children[earlier]
        if not known:
            return False
    return True


def solve(Problem problem not None):
    """The lowest best city if each road adds a new city to the tree so far, or else None.

    The new cities must be all sources or all destinations.
    """
    cdef Py_ssize_t road, city, roads = problem.roads
    cdef const int64_t *fans = problem.fans
    cdef const int64_t *parents = problem.sources
    cdef const int64_t *children = problem.destinations
    cdef uint64_t outwards = 1
    if not starts_parent_first(parents, children, roads):
        parents, children, outwards = children, parents, UINT64_MAX
        if not starts_parent_first(parents, children, roads):
            return None
    memory = block(8 * (roads + 1))
    cdef uint64_t *below = <uint64_t *>address(memory)
    cdef int64_t *flows = problem.flows
    cdef Search search = start_search(problem.total, problem.root)
    cdef uint64_t parent, child, load, flow, total = problem.total, holds_root = problem.root
    cdef bint fits = True
    with nogil:
        for city in range(roads + 1):
            poll(city)
            below[city] = fans[city]
        # Backwards, each child is a leaf. N - 1 folds of one live city into another make a tree.
        for road in range(roads - 1, -1, -1):
            if road % LINE == LINE - 1:
                poll(road)
                prefetch(parents, road - STREAM_AHEAD)
                prefetch(children, road - STREAM_AHEAD)
            if road >= AHEAD:
                prefetch(below, parents[road - AHEAD])
                prefetch(below, children[road - AHEAD])
            parent, child = read_once(&parents[road]), read_once(&children[road])
            if (max(parent, child) > <uint64_t>roads or parent == child
                    or below[parent] == FOLDED or below[child] == FOLDED):
                fits = False
                break
            load = below[child]
            below[parent] += load
            below[child] = FOLDED
            flow = load
            if child == holds_root:
                holds_root, load = parent, total - load
                flow = 0 - load
            consider(&search, load, parent, child)
            if flows:
                flows[road] = <int64_t>(flow * outwards)
    return centre_of(search, roads + 1) if fits else None
