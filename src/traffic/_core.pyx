"""The adjacency and the depth-first search: the plain statement of the method."""

from libc.stdint cimport UINT32_MAX, int64_t, uint32_t, uint64_t

from traffic._kernels.problem cimport Problem
from traffic._kernels.shared cimport (
    AHEAD, Search, address, block, consider, poll, prefetch, read_once, scratch, start_search,
)

from traffic._kernels.problem import BadInput

# Road i has the ends 2i (its source) and 2i + 1, so `end ^ 1` is the other end.
cdef uint32_t UNSEEN = UINT32_MAX
cdef uint32_t NO_ROAD = UINT32_MAX - 1


cdef struct End:
    uint32_t city
    uint32_t next   # the city's next end, or NO_ROAD

cdef struct City:
    uint32_t first  # its first end, or NO_ROAD
    uint32_t entry  # the parent's end of the road that reached it


cdef class Forest:
    """A depth-first search of every piece, `root`'s first, on a private copy of the roads.

    The adjacency is a list of ends for each city. A road's two ends share a cache line.
    """

    cdef Py_ssize_t cities, roads
    cdef readonly Py_ssize_t pieces, first_root, second_root
    cdef readonly bint in_range
    cdef object memory  # one block for all the arrays: on a small network, allocating is the cost
    cdef End *ends
    cdef City *city
    cdef uint32_t *preorder

    def __init__(self, Py_ssize_t cities, const int64_t[::1] sources not None,
                 const int64_t[::1] destinations not None, Py_ssize_t root):
        cdef Py_ssize_t roads = min(sources.shape[0], destinations.shape[0])
        self.build(cities, roads, &sources[0] if roads else NULL,
                   &destinations[0] if roads else NULL, root)

    cdef int build(self, Py_ssize_t cities, Py_ssize_t roads, const int64_t *sources,
                   const int64_t *destinations, Py_ssize_t root) except -1:
        self.cities, self.roads, self.first_root = cities, roads, root
        self.memory = block(2 * roads * sizeof(End) + cities * (sizeof(City) + 4 + 4))
        self.ends = <End *>address(self.memory)
        self.city = <City *>&self.ends[2 * roads]
        self.preorder = <uint32_t *>&self.city[cities]
        with nogil:
            self.in_range = 0 <= root < cities and self.link(sources, destinations)
            if self.in_range:
                self.search(root, &self.preorder[cities])
        return 0

    cdef int link(self, const int64_t *sources, const int64_t *destinations) except -1 nogil:
        # Backwards, so that each list ends up in the order of the roads.
        cdef Py_ssize_t end
        cdef uint64_t city
        for city in range(<uint64_t>self.cities):
            poll(city)
            self.city[city] = City(NO_ROAD, UNSEEN)
        cdef const int64_t *column
        for end in range(2 * self.roads - 1, -1, -1):
            poll(end)
            column = destinations if end & 1 else sources
            if end >= 2 * AHEAD:
                prefetch(self.city, column[(end >> 1) - AHEAD])
            city = read_once(&column[end >> 1])
            if city >= <uint64_t>self.cities:
                return False
            self.ends[end] = End(<uint32_t>city, self.city[city].first)
            self.city[city].first = <uint32_t>end
        return True

    cdef int search(self, Py_ssize_t root, uint32_t *stack) except -1 nogil:
        # A city is marked when it is pushed, so even with loops the stack holds it only once.
        cdef Py_ssize_t height, visited = 0, unseen = 0, steps = 0
        cdef uint32_t end, neighbour
        while True:
            self.pieces += 1
            self.city[root].entry = NO_ROAD
            stack[0], height = <uint32_t>root, 1
            while height:
                poll(visited)
                height -= 1
                self.preorder[visited], end = stack[height], self.city[stack[height]].first
                visited += 1
                while end != NO_ROAD:
                    steps += 1
                    poll(steps)
                    neighbour = self.ends[end ^ 1].city
                    if self.city[neighbour].entry == UNSEEN:
                        self.city[neighbour].entry, stack[height] = end, neighbour
                        height += 1
                        prefetch(self.ends, self.city[neighbour].first)
                    end = self.ends[end].next
            if visited == self.cities:
                return 0
            while self.city[unseen].entry != UNSEEN:
                unseen += 1
                if unseen + AHEAD < self.cities:
                    prefetch(self.ends, self.city[unseen + AHEAD].first)
            root = unseen
            if self.pieces == 1:
                self.second_root = root

    def rooted(self):
        """The preorder, and beside each city its parent's place there and the road to it.

        A root has its own place, and the road -1.
        """
        result = scratch(self.cities, "I"), scratch(self.cities, "I"), scratch(self.cities, "q")
        cdef uint32_t[::1] order = result[0], parents = result[1]
        cdef int64_t[::1] roads = result[2]
        cdef uint32_t[::1] place_of = scratch(self.cities, "I")
        cdef Py_ssize_t place
        cdef uint32_t city, end
        with nogil:
            for place in range(self.cities):
                poll(place)
                order[place] = city = self.preorder[place]
                place_of[city], end = <uint32_t>place, self.city[city].entry
                if end == NO_ROAD:
                    parents[place], roads[place] = <uint32_t>place, -1
                else:
                    parents[place], roads[place] = place_of[self.ends[end].city], end >> 1
        return result

    def first_loop(self):
        """The first road that the search did not need, which there must be.

        Returns it, the last other road of its loop, and the cities from its source round.
        """
        cdef uint32_t end = 0
        while (self.city[self.ends[end + 1].city].entry == end
               or self.city[self.ends[end].city].entry == end + 1):
            end += 2
        out, back = self.way_to_root(self.ends[end].city), self.way_to_root(self.ends[end + 1].city)
        while len(out) > 1 and len(back) > 1 and out[len(out) - 2] == back[len(back) - 2]:
            out.pop()
            back.pop()
        back.pop()
        return end >> 1, self.city[(back or out)[0]].entry >> 1, out + back[::-1]

    cdef list way_to_root(self, uint32_t city):
        way = [city]
        while self.city[city].entry != NO_ROAD:
            poll(len(way))
            city = self.ends[self.city[city].entry].city
            way.append(city)
        return way


def by_search(Problem problem not None):
    """The lowest best city. Raises BadInput if there is none."""
    cdef Search search = start_search(problem.total(), problem.root)
    cdef Py_ssize_t cities = problem.cities, place
    cdef Forest tree = Forest.__new__(Forest)
    tree.build(cities, problem.roads, problem.sources, problem.destinations, problem.root)
    if tree.pieces != 1:
        raise BadInput
    memory = block(8 * cities)
    cdef uint64_t *below = <uint64_t *>address(memory)
    cdef uint32_t city, end, parent
    cdef uint64_t load
    with nogil:
        for place in range(cities):
            below[place] = problem.fans[place]
        # Backwards through a preorder, a city is complete before its parent needs it.
        for place in range(cities - 1, 0, -1):
            poll(place)
            city = tree.preorder[place]
            end = tree.city[city].entry
            parent = tree.ends[end].city
            load = below[city]
            below[parent] += load
            consider(&search, load, parent, city)
            if problem.flows:
                problem.flows[end >> 1] = <int64_t>(0 - load if end & 1 else load)
    return problem.centre(search)
