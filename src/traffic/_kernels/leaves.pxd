# Leaf peeling: take a leaf, add it to its one neighbour, and repeat. No adjacency is needed.
#
# A city keeps the sum of its neighbours above its degree, in one word. So a road's end is one
# addition, and the sum of a leaf is its neighbour. Cities on a loop never become leaves.

from libc.stdint cimport int64_t, uint32_t, uint64_t

from traffic._kernels.shared cimport AHEAD, poll, prefetch, read_once

cdef enum:
    PIN = 2           # a root's degree starts here, so that it is never a leaf
    FEW = 8           # leaves
    CACHED = 1 << 15  # with fewer cities, asking ahead costs more than it saves

cdef struct City:
    uint64_t links  # once it is peeled: its parent, above a degree of 1
    uint64_t below  # its own value, plus those of the cities that were peeled into it


cdef inline uint32_t degree(City *city) noexcept nogil:
    return <uint32_t>city.links


cdef inline uint32_t parent(City *city) noexcept nogil:
    return city.links >> 32


cdef inline bint is_pinned(City *city) noexcept nogil:
    # After the peel, only a root still has this degree.
    return degree(city) == PIN


cdef inline int tally(City *city, Py_ssize_t cities, const int64_t *sources,
                      const int64_t *destinations, Py_ssize_t roads) except -1 nogil:
    # Adds the roads to `links`. Returns whether all ids were in range.
    cdef Py_ssize_t road, far = roads - AHEAD if cities > CACHED else 0
    cdef uint64_t source, destination
    for road in range(roads):
        if road < far:
            poll(road)
            prefetch(city, sources[road + AHEAD])
            prefetch(city, destinations[road + AHEAD])
        source, destination = read_once(&sources[road]), read_once(&destinations[road])
        if source >= <uint64_t>cities or destination >= <uint64_t>cities:
            return False
        city[source].links += destination << 32 | 1
        city[destination].links += source << 32 | 1
    return True


cdef inline bint fold(City *city, uint64_t leaf) noexcept nogil:
    # Adds a leaf to its neighbour. Returns whether that has become a leaf.
    cdef City *above = &city[parent(&city[leaf])]
    # Read once, or the compiler joins both sums in a vector, for which the next step must wait.
    cdef uint64_t links = read_once(<int64_t *>&above.links) - (leaf << 32 | 1)
    above.links = links
    above.below += city[leaf].below
    return <uint32_t>links == 1


cdef inline Py_ssize_t peel(City *city, Py_ssize_t cities, uint32_t *queue) except -1 nogil:
    # Returns how many cities were peeled. Only in a forest are they as many as the roads. They
    # stand in `queue`, each before its parent; it needs room for one more than the cities.
    # A tree with no pin ends in a city of degree 0, which stands there too, but is not peeled.
    cdef Py_ssize_t head = 0, tail = 0, ends = 0, index, stop, far
    cdef uint32_t leaf
    for index in range(cities):
        queue[tail] = <uint32_t>index
        tail += degree(&city[index]) == 1
    # With many leaves, whether a parent becomes one is a toss-up, so no branch depends on it.
    while tail - head > FEW:
        stop = tail
        far = stop - 2 * AHEAD if cities > CACHED else 0
        for index in range(head, stop):
            if index < far:
                poll(index)
                prefetch(city, queue[index + 2 * AHEAD])
                prefetch(city, parent(&city[queue[index + AHEAD]]))
            leaf = queue[index]
            if degree(&city[leaf]) == 0:
                ends += 1
            else:
                queue[tail] = parent(&city[leaf])
                tail += fold(city, leaf)
        head = stop
    # A few chains are left. With a branch, one chain's loads need not wait for another's.
    while head < tail:
        poll(head)
        leaf = queue[head]
        head += 1
        if degree(&city[leaf]) == 0:
            ends += 1
        elif fold(city, leaf):
            queue[tail] = parent(&city[leaf])
            tail += 1
    return tail - ends


cdef inline uint64_t child_of(City *city, uint64_t cities, uint64_t source,
                              uint64_t destination) noexcept nogil:
    # The end of a road that was peeled into the other end, or `cities` if the road has changed.
    if source >= cities or destination >= cities:
        return cities
    cdef uint64_t both = source ^ destination
    cdef bint from_source = city[source].links == destination << 32 | 1
    cdef uint64_t child = destination ^ (both & (0 - <uint64_t>from_source))  # with no branch
    return child if city[child].links == (both ^ child) << 32 | 1 else cities
