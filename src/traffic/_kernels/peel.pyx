"""The centre and the flows of a tree that fits in the cache, by peeling its leaves."""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from traffic._kernels.leaves cimport PIN, City, child_of, degree, parent, peel, tally
from traffic._kernels.problem cimport Problem
from traffic._kernels.shared cimport (
    Search, address, block, centre_of, consider, read_once, start_search,
)


def solve(Problem problem not None):
    """The lowest best city, or None for a non-tree."""
    cdef Py_ssize_t index, cities = problem.cities
    memory = block(cities * sizeof(City) + 4 * (cities + 1))
    cdef City *city = <City *>address(memory)
    cdef const int64_t *fans = problem.fans
    cdef Search search = start_search(problem.total, problem.root)
    cdef bint is_tree
    with nogil:
        for index in range(cities):
            city[index] = City(0, fans[index])
        if problem.flows:  # without a root, a path is peeled from both ends to the last
            city[problem.root].links = PIN
        is_tree = (tally(city, cities, problem.sources, problem.destinations, problem.roads)
                   and peel(city, cities, <uint32_t *>&city[cities]) == cities - 1)
        if is_tree and problem.flows:
            is_tree = fill_flows(problem, city, &search)
        elif is_tree:
            search = search_cities(city, cities, problem.total)
    return centre_of(search, cities) if is_tree else None


cdef Search search_cities(City *city, Py_ssize_t cities, uint64_t total) noexcept nogil:
    cdef Search search = start_search(total, 0)
    cdef Py_ssize_t index
    for index in range(cities):
        if city[index].below >= total - city[index].below:
            if degree(&city[index]):
                consider(&search, city[index].below, index, parent(&city[index]))
            else:
                search.trail ^= index  # the root
    return search


cdef bint fill_flows(Problem problem, City *city, Search *search) noexcept nogil:
    cdef Py_ssize_t road
    cdef uint64_t source, destination, child, load
    for road in range(problem.roads):
        source = read_once(&problem.sources[road])
        destination = read_once(&problem.destinations[road])
        child = child_of(city, problem.cities, source, destination)
        if child == <uint64_t>problem.cities:
            return False
        load = city[child].below
        consider(search, load, source, destination)
        problem.flows[road] = <int64_t>load * (1 - 2 * (child == source))
    return True
