"""Direct paths for roads whose order already gives the tree away."""

from libc.stdint cimport UINT64_MAX, int64_t, uint64_t

from traffic._kernels.problem cimport Problem
from traffic._kernels.shared cimport (
    AHEAD, LINE, STREAM_AHEAD, Search, address, block, consider, poll, prefetch, read_once,
    start_search, total_fits,
)

cdef enum:
    STRETCHES = 512
    PROBED_ROADS = 16
    BATCH = 1024      # roads between looks at whether one was out of order
    CACHED = 1 << 18  # roads; with fewer, asking ahead costs more than it saves

cdef uint64_t FOLDED = 1ULL << 63  # no sum of fans has this bit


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
    if roads and (destinations[0] != 1 or destinations[roads - 1] != roads):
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


cdef struct Order:  # one way to read the roads as a tree that grows, a new child for each road
    const int64_t *parents
    const int64_t *children
    uint64_t outwards  # 1 if the parents are the sources, or else -1
    Py_ssize_t first   # the road at the root
    Py_ssize_t step    # to the next road: 1 or -1


cdef bint seems_to_grow(Order order, Py_ssize_t roads) noexcept:
    # A look at a few roads, to spare most other trees a wasted pass.
    cdef const int64_t *parents = order.parents + order.first
    cdef const int64_t *children = order.children + order.first
    cdef Py_ssize_t road, earlier
    cdef bint known
    for road in range(1, min(<Py_ssize_t>PROBED_ROADS, roads)):
        known = parents[road * order.step] == parents[0]
        for earlier in range(road):
            known |= parents[road * order.step] == children[earlier * order.step]
        if not known:
            return False
    return True


def solve(Problem problem not None):
    """The lowest best city if each road adds a new city to the tree so far, or else None.

    The roads may run from the root or towards it. The new cities must be all sources or all
    destinations.
    """
    cdef Py_ssize_t last = max(problem.roads - 1, 0), way
    cdef Order[4] orders = [
        Order(problem.sources, problem.destinations, 1, 0, 1),
        Order(problem.destinations, problem.sources, UINT64_MAX, 0, 1),
        Order(problem.sources, problem.destinations, 1, last, -1),
        Order(problem.destinations, problem.sources, UINT64_MAX, last, -1),
    ]
    for way in range(4):
        if seems_to_grow(orders[way], problem.roads):
            centre = fold_in_order(problem, orders[way])
            if centre is not None:
                return centre
    return None


cdef object fold_in_order(Problem problem, Order order):
    cdef Search search = start_search(problem.total(), problem.root)
    cdef Py_ssize_t city, cities = problem.cities
    cdef const int64_t *fans = problem.fans
    memory = block(8 * cities)
    cdef uint64_t *below = <uint64_t *>address(memory)
    cdef bint fits
    with nogil:
        for city in range(cities):
            below[city] = fans[city]
        if problem.flows:  # two calls, so that the compiler makes a loop for each
            fits = fold(order, cities - 1, below, &search, problem.flows)
        else:
            fits = fold(order, cities - 1, below, &search, NULL)
    return problem.centre(search) if fits else None


cdef inline int fold(Order order, Py_ssize_t roads, uint64_t *below, Search *result,
                     int64_t *flows) except -1 nogil:
    # Backwards, each child is a leaf. N - 1 folds of one live city into another make a tree.
    cdef Search search = result[0]
    cdef Py_ssize_t _, done = 0, road = roads - 1 - order.first
    cdef uint64_t parent, child, load, touched = 0, holds_root = search.trail
    cdef uint64_t half = search.total - search.total // 2
    if not flows:  # any root will do, so take the city that is never folded
        search.trail = order.parents[order.first] if roads else 0
    while done < roads:
        for _ in range(min(<Py_ssize_t>BATCH, roads - done)):
            if roads > CACHED:
                look_ahead(order, road, roads, below)
            parent, child = read_once(&order.parents[road]), read_once(&order.children[road])
            if parent > <uint64_t>roads or child > <uint64_t>roads:
                return False
            load, below[child] = below[child], FOLDED
            touched |= load | below[parent]
            below[parent] += load
            if flows:
                flows[road] = <int64_t>(load * order.outwards)
                if child == holds_root:
                    flows[road] = <int64_t>((load - search.total) * order.outwards)
                    holds_root, load = parent, search.total - load
            if load >= half:
                consider(&search, load, parent, child)
            road -= order.step
        if touched & FOLDED:
            return False
        done += BATCH
    result[0] = search
    return True


cdef inline int look_ahead(Order order, Py_ssize_t road, Py_ssize_t roads,
                           const uint64_t *below) except -1 nogil:
    cdef Py_ssize_t soon = road - AHEAD * order.step
    if road % LINE == LINE - 1:
        poll(road)
        prefetch(order.parents, road - STREAM_AHEAD * order.step)
        prefetch(order.children, road - STREAM_AHEAD * order.step)
    if <size_t>soon < <size_t>roads:
        prefetch(below, order.parents[soon])
        prefetch(below, order.children[soon])
    return 0
