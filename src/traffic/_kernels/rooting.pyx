"""A forest in the DFS's own preorder, found by peeling, with many memory loads in flight.

The DFS visits a city's children from its last road to its first. So the sizes of the subtrees, and
one backward pass over the roads, give each city's distance from its parent in that order.
"""

cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t

from traffic._kernels.leaves cimport (
    PIN, Fields, Wide, has_degree, list_leaves, parent, peel, start, tally, wide_fields,
)
from traffic._kernels.shared cimport AHEAD, address, block, poll, prefetch, read_once, scratch


cdef union SizeThenRoad:
    uint32_t size  # of its subtree, until its road is found
    uint32_t road  # to its parent

cdef struct Branch:  # a city after the peel
    uint32_t parent  # a root has its own id
    uint32_t given   # how many places after its own it has given to its children so far
    uint32_t place   # 0 at first; then counted from its parent's; at last in the preorder
    SizeThenRoad own

cdef union Record:  # so that a branch takes the memory of its city
    Wide city
    Branch branch


def rooted(Py_ssize_t cities, sources, destinations, Py_ssize_t root):
    """As `Forest`: the preorder, each parent's place, and each road up. None if it is no forest."""
    if not (len(sources) == len(destinations) < cities and 0 <= root < cities):
        return None
    cdef Rooting rooting = Rooting(cities, sources, destinations, root)
    cdef bint is_forest
    with nogil:
        is_forest = rooting.find_parents() and rooting.find_distances()
        if is_forest:
            rooting.place_roots()
            rooting.place_others()
    return rooting.result if is_forest else None


@cython.final
@cython.internal
cdef class Rooting:
    """The steps of `rooted`. The value of a city in the peel is the size of its subtree."""

    cdef const int64_t[::1] sources, destinations
    cdef Py_ssize_t cities, roads, root
    cdef object memory, result
    cdef Record *record
    cdef uint32_t *queue
    cdef uint32_t[::1] order, parents
    cdef int64_t[::1] uplinks

    def __cinit__(self, Py_ssize_t cities, sources, destinations, Py_ssize_t root):
        self.sources, self.destinations = sources, destinations
        self.cities, self.roads, self.root = cities, self.sources.shape[0], root
        self.memory = block(cities * sizeof(Record) + 4 * (cities + 1))
        self.record = <Record *>address(self.memory)
        self.queue = <uint32_t *>&self.record[cities]
        self.result = scratch(cities, "I"), scratch(cities, "I"), scratch(cities, "q")
        self.order, self.parents, self.uplinks = self.result

    cdef int find_parents(self) except -1 nogil:
        # A first peel shows the other trees, if there are any. Each is rooted in its lowest city.
        self.order[0] = <uint32_t>self.root  # it is free to list the roots, for now
        if not self.peel_to(self.order[:1]):
            return False
        if self.roads < self.cities - 1:
            self.list_roots()
            if not self.peel_to(self.order[:self.cities - self.roads]):
                return False
        self.make_branches()
        return True

    cdef int peel_to(self, const uint32_t[::1] roots) except -1 nogil:
        cdef Wide *city = &self.record.city
        cdef Fields fields = wide_fields()
        cdef Py_ssize_t index, leaves, ends = 2 * self.roads + PIN * roots.shape[0]
        for index in range(self.cities):
            start(&city[index], 1, fields)
        for index in range(roots.shape[0]):
            city[roots[index]].links = PIN * fields.one_road
        if self.roads and not tally(city, self.cities, &self.sources[0], &self.destinations[0],
                                    self.roads, fields):
            return False
        leaves = list_leaves(city, self.cities, ends, self.queue, fields)  # 32 bits hold any
        return peel(city, self.cities, self.queue, leaves, True, fields) == self.roads

    cdef int list_roots(self) except -1 nogil:
        cdef Wide *city = &self.record.city
        cdef Fields fields = wide_fields()
        cdef uint32_t[::1] lowest = self.parents  # free for now, too
        cdef Py_ssize_t index, peeled = 0, count = 1
        cdef uint64_t child, above
        for index in range(self.cities):
            lowest[index] = <uint32_t>index
        index = 0
        while peeled < self.roads:
            poll(index)
            child = self.queue[index]
            index += 1
            if not has_degree(city[child], 0, fields):
                above = parent(city[child], fields)
                lowest[above] = min(lowest[above], lowest[child])
                peeled += 1
        for index in range(self.cities):
            if has_degree(city[index], 0, fields):
                self.order[count] = lowest[index]
                count += 1
        return 0

    cdef void make_branches(self) noexcept nogil:
        cdef Record *record = self.record
        cdef Fields fields = wide_fields()
        cdef Py_ssize_t index
        cdef Wide city
        for index in range(self.cities):
            city = record[index].city
            record[index].branch.parent = (
                <uint32_t>index if has_degree(city, PIN, fields) else <uint32_t>parent(city, fields)
            )
            record[index].branch.given = record[index].branch.place = 0
            record[index].branch.own.size = <uint32_t>city.value

    cdef int find_distances(self) except -1 nogil:
        # Returns False if a road has changed since the peel.
        cdef Record *record = self.record
        cdef const int64_t[::1] sources = self.sources, destinations = self.destinations
        cdef Py_ssize_t road
        cdef uint64_t source, destination, both, lower, cities = self.cities
        cdef Branch *child
        cdef Branch *above
        for road in range(self.roads - 1, -1, -1):
            poll(road)
            if road >= AHEAD:
                prefetch(record, sources[road - AHEAD])
                prefetch(record, destinations[road - AHEAD])
            source, destination = read_once(&sources[road]), read_once(&destinations[road])
            if source >= cities or destination >= cities or source == destination:
                return False
            both = source ^ destination  # no branch: directions are random
            lower = destination ^ (both & (0 - <uint64_t>(
                record[source].branch.parent == destination
            )))
            child, above = &record[lower].branch, &record[both ^ lower].branch
            if child.parent != both ^ lower or child.place:
                return False
            child.place = above.given + 1
            above.given += child.own.size
            child.own.road = <uint32_t>road
        return True

    cdef int place_roots(self) except -1 nogil:
        cdef Py_ssize_t index
        cdef uint32_t place = self.place_root(self.root, 0)
        for index in range(self.cities):
            if place == self.cities:
                break
            if self.record[index].branch.parent == index and index != self.root:
                place = self.place_root(index, place)
        return 0

    cdef inline uint32_t place_root(self, Py_ssize_t root, uint32_t place) noexcept nogil:
        # Returns the place after its tree.
        self.order[place], self.parents[place], self.uplinks[place] = <uint32_t>root, place, -1
        self.record[root].branch.place = place
        return place + self.record[root].branch.own.size

    cdef int place_others(self) except -1 nogil:
        # Backwards through the queue, a parent has its place before its children need it.
        cdef Record *record = self.record
        cdef const uint32_t *queue = self.queue
        cdef uint32_t[::1] order = self.order, parents = self.parents
        cdef int64_t[::1] uplinks = self.uplinks
        cdef Py_ssize_t index
        cdef Branch *child
        cdef uint32_t above, place
        for index in range(self.roads - 1, -1, -1):
            poll(index)
            if index >= 2 * AHEAD:
                prefetch(record, queue[index - 2 * AHEAD])
                prefetch(record, record[queue[index - AHEAD]].branch.parent)
            child = &record[queue[index]].branch
            above = record[child.parent].branch.place
            child.place = place = above + child.place
            order[place], parents[place], uplinks[place] = queue[index], above, child.own.road
        return 0
