"""A forest in the DFS's own preorder, found by peeling, with many memory loads in flight.

The DFS visits a city's children from its last road to its first. So the sizes of the subtrees, and
one backward pass over the roads, give each city's distance from its parent in that order.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from traffic._kernels.leaves cimport PIN, City, child_of, degree, is_pinned, parent, peel, tally
from traffic._kernels.shared cimport AHEAD, address, block, poll, prefetch, read_once, scratch

cdef enum:
    FIRST_ROAD = 3  # a road's number plus this stands in place of a degree, which is 1 or 2


def rooted(Py_ssize_t cities, sources, destinations, Py_ssize_t root):
    """As `Forest`: the preorder, each parent's place, and each road up. None if it is no forest."""
    if not (len(sources) == len(destinations) < cities and 0 <= root < cities):
        return None
    cdef Rooting rooting = Rooting(cities, sources, destinations, root)
    cdef bint is_forest
    with nogil:
        is_forest = rooting.find_parents() and rooting.find_offsets()
        if is_forest:
            rooting.place_roots()
            rooting.place_others()
    return rooting.result if is_forest else None


@cython.final
@cython.internal
cdef class Rooting:
    """The low half of a city's `below` is its subtree's size, then its offset, then its place."""

    cdef const int64_t[::1] sources, destinations
    cdef Py_ssize_t cities, roads, root
    cdef object memory, result
    cdef City *city
    cdef uint32_t *queue
    cdef uint32_t[::1] order, parents
    cdef int64_t[::1] uplinks

    def __cinit__(self, Py_ssize_t cities, sources, destinations, Py_ssize_t root):
        self.sources, self.destinations = sources, destinations
        self.cities, self.roads, self.root = cities, self.sources.shape[0], root
        self.memory = block(cities * sizeof(City) + 4 * (cities + 1))
        self.city = <City *>address(self.memory)
        self.queue = <uint32_t *>&self.city[cities]
        self.result = scratch(cities, "I"), scratch(cities, "I"), scratch(cities, "q")
        self.order, self.parents, self.uplinks = self.result

    cdef int find_parents(self) except -1 nogil:
        # A first peel shows the other trees, if there are any. Each is rooted in its lowest city.
        self.order[0] = <uint32_t>self.root  # it is free to list the roots, for now
        if not self.peel_to(self.order[:1]):
            return False
        if self.roads == self.cities - 1:
            return True
        self.list_roots()
        return self.peel_to(self.order[:self.cities - self.roads])

    cdef int peel_to(self, const uint32_t[::1] roots) except -1 nogil:
        cdef City *city = self.city
        cdef Py_ssize_t index
        for index in range(self.cities):
            city[index] = City(0, 1)
        for index in range(roots.shape[0]):
            city[roots[index]].links = PIN
        if self.roads and not tally(city, self.cities, &self.sources[0], &self.destinations[0],
                                    self.roads):
            return False
        return peel(city, self.cities, self.queue) == self.roads

    cdef int list_roots(self) except -1 nogil:
        cdef City *city = self.city
        cdef uint32_t[::1] lowest = self.parents  # free for now, too
        cdef Py_ssize_t index, peeled = 0, count = 1
        cdef uint32_t child
        for index in range(self.cities):
            lowest[index] = <uint32_t>index
        index = 0
        while peeled < self.roads:
            poll(index)
            child = self.queue[index]
            index += 1
            if degree(&city[child]):
                lowest[parent(&city[child])] = min(lowest[parent(&city[child])], lowest[child])
                peeled += 1
        for index in range(self.cities):
            if degree(&city[index]) == 0:
                self.order[count] = lowest[index]
                count += 1
        return 0

    cdef int find_offsets(self) except -1 nogil:
        # The high half of `below` counts the places that a city has given to its children so far.
        cdef City *city = self.city
        cdef const int64_t[::1] sources = self.sources, destinations = self.destinations
        cdef Py_ssize_t road
        cdef uint64_t source, destination, child, size, cities = self.cities
        cdef City *above
        for road in range(self.roads - 1, -1, -1):
            poll(road)
            if road >= AHEAD:
                prefetch(city, sources[road - AHEAD])
                prefetch(city, destinations[road - AHEAD])
            source, destination = read_once(&sources[road]), read_once(&destinations[road])
            child = child_of(city, cities, source, destination)
            if child == cities:
                return False
            above, size = &city[source ^ destination ^ child], <uint32_t>city[child].below
            city[child].below += (above.below >> 32) + 1 - size
            city[child].links += road + FIRST_ROAD - 1
            above.below += size << 32
        return True

    cdef int place_roots(self) except -1 nogil:
        cdef Py_ssize_t index
        cdef uint32_t place = self.place_root(self.root, 0)
        for index in range(self.cities):
            if place == self.cities:
                break
            if is_pinned(&self.city[index]) and index != self.root:
                place = self.place_root(index, place)
        return 0

    cdef inline uint32_t place_root(self, Py_ssize_t root, uint32_t place) noexcept nogil:
        # Returns the place after its tree.
        cdef uint32_t size = <uint32_t>self.city[root].below
        self.order[place], self.parents[place], self.uplinks[place] = <uint32_t>root, place, -1
        self.city[root].below = place
        return place + size

    cdef int place_others(self) except -1 nogil:
        # Backwards through the queue, a parent has its place before its children need it.
        cdef City *city = self.city
        cdef const uint32_t *queue = self.queue
        cdef uint32_t[::1] order = self.order, parents = self.parents
        cdef int64_t[::1] uplinks = self.uplinks
        cdef Py_ssize_t index
        cdef uint32_t child, above, place
        for index in range(self.roads - 1, -1, -1):
            poll(index)
            if index >= 2 * AHEAD:
                prefetch(city, queue[index - 2 * AHEAD])
                prefetch(city, parent(&city[queue[index - AHEAD]]))
            child = queue[index]
            above = <uint32_t>city[parent(&city[child])].below
            place = above + <uint32_t>city[child].below
            city[child].below = place
            order[place], parents[place] = child, above
            uplinks[place] = degree(&city[child]) - FIRST_ROAD
        return 0
