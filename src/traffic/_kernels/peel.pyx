"""The centre and the flows of a tree that fits in the cache, by peeling its leaves."""

from libc.stdint cimport UINT64_MAX, int64_t, uint32_t, uint64_t

from traffic._kernels.leaves cimport (
    PIN, City, Fields, Narrow, Wide, fields_of, has_degree, list_leaves, parent, peel, start, tally,
    value_of, wide_fields,
)
from traffic._kernels.problem cimport Problem
from traffic._kernels.shared cimport Search, address, block, consider, read_once, start_search

from traffic._kernels.problem import BadInput

cdef enum:
    BATCH = 64         # cities
    SIGHTINGS = 8      # of a hub, that a sample of the roads should expect
    LEAST_STRIDE = 64  # between the roads of a sample; a closer look would cost more than it saves
    SEEN = 1024        # places for the cities of a sample


def narrow(Problem problem not None):
    """The lowest best city, with one word for each city. None unless it is a tree that fits."""
    cdef int id_bits = bit_length(problem.cities - 1)
    cdef int value_shift = 64 - bit_length(problem.total() | 1)
    if value_shift <= id_bits + 1 or may_have_hub(problem, value_shift - id_bits):
        return None
    return solve[Narrow](problem, NULL, fields_of(id_bits, value_shift))


def wide(Problem problem not None):
    """The lowest best city, with two words for each city. Raises BadInput if there is none."""
    centre = solve[Wide](problem, NULL, wide_fields())
    if centre is None:
        raise BadInput
    return centre


cdef inline int bit_length(uint64_t value) noexcept:
    cdef int bits = 0
    while value >> bits:  # the top bit is never set
        bits += 1
    return bits


cdef bint may_have_hub(Problem problem, int degree_bits) noexcept:
    # Whether a sample suggests a degree too large for its field. It only saves a wasted pass.
    cdef int64_t[SEEN] seen
    cdef uint64_t stride = (<uint64_t>1 << degree_bits) // SIGHTINGS
    cdef Py_ssize_t index
    cdef int64_t end
    if (<uint64_t>problem.roads + PIN) >> degree_bits == 0:
        return False
    if stride < LEAST_STRIDE:
        return True
    for index in range(SEEN):
        seen[index] = -1
    for index in range(2 * <Py_ssize_t>(problem.roads // stride)):
        end = (problem.destinations if index & 1 else problem.sources)[index // 2 * stride]
        if seen[<uint64_t>end % SEEN] == end:
            return True
        seen[<uint64_t>end % SEEN] = end
    return False


cdef inline object solve(Problem problem, City *city, Fields fields):
    # None unless every city but one is peeled.
    cdef Py_ssize_t index, leaves = -1, cities = problem.cities
    cdef const int64_t *fans = problem.fans
    cdef uint64_t ends = 2 * problem.roads
    cdef Search search = start_search(problem.total(), problem.root)
    cdef bint is_tree
    memory = block(cities * sizeof(City) + 4 * (cities + 1))
    city = <City *>address(memory)
    cdef uint32_t *queue = <uint32_t *>&city[cities]
    with nogil:
        for index in range(cities):
            start(&city[index], fans[index], fields)
        if problem.flows:  # without a root, a path is peeled from both ends to the last
            city[problem.root].links += PIN * fields.one_road
            ends += PIN
        if tally(city, cities, problem.sources, problem.destinations, problem.roads, fields):
            leaves = list_leaves(city, cities, ends, queue, fields)
        is_tree = leaves >= 0 and peel(city, cities, queue, leaves, False, fields) == cities - 1
        if is_tree and problem.flows:
            is_tree = fill_flows(problem, city, &search, fields)
        elif is_tree:
            search = search_cities(city, cities, search.total, fields)
    return problem.centre(search) if is_tree else None


cdef inline Search search_cities(City *city, Py_ssize_t cities, uint64_t total,
                                 Fields fields) noexcept nogil:
    cdef Search search = start_search(total, 0)
    cdef Py_ssize_t index, first = 0, stop
    cdef uint64_t value, signs, half = total - total // 2
    while first < cities:
        # Few cities have half of the fans. A loop with no branch rules out a batch at once.
        stop, signs = min(first + BATCH, cities), UINT64_MAX
        for index in range(first, stop):
            signs &= value_of(city[index], fields) - half
        if not signs >> 63:
            for index in range(first, stop):
                value = value_of(city[index], fields)
                if value >= half and has_degree(city[index], 0, fields):
                    search.trail ^= index  # the root
                elif value >= half:
                    consider(&search, value, index, parent(city[index], fields))
        first = stop
    return search


cdef inline bint fill_flows(Problem problem, City *city, Search *result,
                            Fields fields) noexcept nogil:
    cdef const int64_t *sources = problem.sources
    cdef const int64_t *destinations = problem.destinations
    cdef int64_t *flows = problem.flows
    cdef Search search = result[0]
    cdef Py_ssize_t road
    cdef uint64_t source, destination, upwards, load, cities = problem.cities
    for road in range(problem.roads):
        source, destination = read_once(&sources[road]), read_once(&destinations[road])
        if source >= cities or destination >= cities:
            return False
        # All ones if the source was peeled into the destination. No branch: directions are random.
        upwards = 0 - <uint64_t>(
            city[source].links & ~fields.values == fields.one_road | destination
        )
        load = value_of(city[destination ^ ((source ^ destination) & upwards)], fields)
        consider(&search, load, source, destination)
        flows[road] = <int64_t>((load ^ upwards) - upwards)
    result[0] = search
    return True
