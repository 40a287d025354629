"""The adjacency, the depth-first search, the choice of kernel, and what follows from the flows."""

from libc.stdint cimport UINT32_MAX, int64_t, uint32_t, uint64_t

from traffic._kernels.shared cimport (
    AHEAD, Search, centre_of, consider, magnitude, poll, prefetch, read_once, scratch, start_search,
    stream_roads,
)

from traffic._kernels import convert, ordered, tour

# Fewer cities than this go to the DFS, which has less to set up.
LARGE = 256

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
    cdef readonly Py_ssize_t pieces, second_root
    cdef readonly bint in_range
    cdef readonly uint32_t[::1] preorder
    cdef End *ends
    cdef City *city

    def __cinit__(self, Py_ssize_t cities, const int64_t[::1] sources not None,
                  const int64_t[::1] destinations not None, Py_ssize_t root):
        self.cities, self.roads = cities, min(sources.shape[0], destinations.shape[0])
        # One block, which `preorder` keeps alive. On a small network, allocating is the main cost.
        cdef uint32_t[::1] block = scratch(4 * self.roads + 4 * cities + 1, "I")
        cdef uint32_t[::1] by_city = block[4 * self.roads:]
        self.ends, self.city = <End *>&block[0], <City *>&by_city[0]
        self.preorder = by_city[2 * cities:3 * cities]
        with nogil:
            self.in_range = 0 <= root < cities and self.link(sources, destinations)
            if self.in_range:
                self.search(root, by_city[3 * cities:])

    cdef int link(self, const int64_t[::1] sources,
                  const int64_t[::1] destinations) except -1 nogil:
        # Backwards, so that each list ends up in the order of the roads.
        cdef Py_ssize_t end
        cdef uint64_t city
        for city in range(<uint64_t>self.cities):
            poll(city)
            self.city[city] = City(NO_ROAD, UNSEEN)
        cdef const int64_t *column
        for end in range(2 * self.roads - 1, -1, -1):
            poll(end)
            column = &destinations[0] if end & 1 else &sources[0]
            if end >= 2 * AHEAD:
                prefetch(self.city, column[(end >> 1) - AHEAD])
            city = read_once(&column[end >> 1])
            if city >= <uint64_t>self.cities:
                return False
            self.ends[end] = End(<uint32_t>city, self.city[city].first)
            self.city[city].first = <uint32_t>end
        return True

    cdef int search(self, Py_ssize_t root, uint32_t[::1] stack) except -1 nogil:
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
        """Beside each city of the preorder, its parent's place there and the road to it.

        A root has its own place, and the road -1.
        """
        above, uplinks = scratch(self.cities, "I"), scratch(self.cities, "q")
        cdef uint32_t[::1] parents = above
        cdef int64_t[::1] roads = uplinks
        cdef uint32_t[::1] place_of = scratch(self.cities, "I")
        cdef Py_ssize_t place
        with nogil:
            # One scattered access to a loop, so that many are in flight.
            for place in range(self.cities):
                poll(place)
                place_of[self.preorder[place]] = <uint32_t>place
            for place in range(self.cities):
                poll(place)
                roads[place] = self.city[self.preorder[place]].entry
            for place in range(self.cities):
                poll(place)
                if roads[place] == NO_ROAD:
                    parents[place], roads[place] = self.preorder[place], -1
                else:
                    parents[place], roads[place] = self.ends[roads[place]].city, roads[place] >> 1
            for place in range(self.cities):
                poll(place)
                parents[place] = place_of[parents[place]]
        return above, uplinks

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


def locate(fans, sources, destinations):
    """The lowest best city, or None if anything is wrong with the fans or the roads."""
    centre = ordered.line_centre(fans, sources, destinations) if len(fans) >= LARGE else None
    if centre is None and (total := convert.total(fans)) is not None:
        centre = solve(fans, sources, destinations, total, 0, None)
    return centre


def solve(fans, sources, destinations, total, root, flows):
    """The lowest best city, or None for a non-tree. Fills `flows` for an arena in `root`."""
    for kernel in (by_search,) if len(fans) < LARGE else (ordered.solve, tour.solve):
        centre = kernel(fans, sources, destinations, total, root, flows)
        # Input that changes between two passes can leave a trail that is no city.
        if centre is not None and centre < len(fans):
            return centre
    return None


def by_search(const int64_t[::1] fans not None, sources, destinations, uint64_t total,
              Py_ssize_t root, int64_t[::1] flows):
    cdef Py_ssize_t cities = fans.shape[0], place
    cdef Forest tree = Forest(cities, sources, destinations, root)
    if tree.pieces != 1 or tree.roads != cities - 1:
        return None
    cdef uint64_t[::1] below = scratch(cities, "Q")
    cdef Search search = start_search(total, root)
    cdef bint keep = flows is not None
    cdef uint32_t city, end, parent
    cdef uint64_t load
    with nogil:
        below[:] = 0
        # Backwards through a preorder, a city is complete before its parent needs it.
        for place in range(cities - 1, 0, -1):
            poll(place)
            city = tree.preorder[place]
            end = tree.city[city].entry
            parent = tree.ends[end].city
            load = below[city] + <uint64_t>fans[city]
            below[parent] += load
            consider(&search, load, parent, city)
            if keep:
                flows[end >> 1] = <int64_t>(0 - load if end & 1 else load)
    return centre_of(search)


def summarise(int64_t[::1] flows not None, const int64_t[::1] sources not None,
              const int64_t[::1] destinations not None, uint64_t total, Py_ssize_t centre,
              bint from_centre, int64_t[::1] congestion not None):
    """Fill each city's congestion, and turn the flows into loads: from the centre, or the root.

    Returns the first of the busiest roads, or None if an id is out of range.
    """
    cdef Py_ssize_t road, city, busiest = 0, roads = flows.shape[0]
    cdef uint64_t cities = congestion.shape[0], flow, load, light, source, destination, end
    cdef uint64_t least = 0, most = 0
    # Each write waits here while its city is fetched. Those with nothing to say go to the centre.
    cdef uint64_t[AHEAD] waiting, values
    if <uint64_t>centre >= cities:
        return None
    with nogil:
        for city in range(congestion.shape[0]):
            poll(city)
            congestion[city] = <int64_t>total
        for city in range(AHEAD):
            waiting[city], values[city] = centre, 0
        # A city off the centre is the lighter end of one road, and all the other fans leave by
        # that road. Where the lighter side is empty, `total` is already right.
        for road in range(roads):
            stream_roads(road, &sources[0], &destinations[0], &flows[0])
            source, destination = read_once(&sources[road]), read_once(&destinations[road])
            if source >= cities or destination >= cities:
                busiest = -1
                break
            flow = flows[road]
            load = magnitude(flow)
            light = min(load, total - load)
            end = lighter_end(flow >> 63 ^ (load != light), source, destination)
            end = end if light else <uint64_t>centre
            if light == total - light:
                congestion[source] = congestion[destination] = <int64_t>light
            least, load = max(least, light), light if from_centre else load
            flows[road] = <int64_t>load
            if load > most:
                most, busiest = load, road
            prefetch(&congestion[0], end)
            congestion[waiting[road % AHEAD]] = <int64_t>values[road % AHEAD]
            waiting[road % AHEAD], values[road % AHEAD] = end, total - light
        for city in range(AHEAD):
            congestion[waiting[city]] = <int64_t>values[city]
        congestion[centre] = <int64_t>least
    return None if busiest < 0 else busiest


cdef inline uint64_t lighter_end(uint64_t at_source, uint64_t source,
                                 uint64_t destination) noexcept nogil:
    # No branch: directions are random.
    return destination ^ ((source ^ destination) & (0 - at_source))
