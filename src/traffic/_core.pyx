"""The adjacency, the depth-first search, and what follows from the flows."""

from libc.stdint cimport UINT32_MAX, int64_t, uint32_t, uint64_t

from traffic._kernels.shared cimport (
    AHEAD, LINE, STREAM_AHEAD, Search, centre_of, consider, magnitude, poll, prefetch, read_once,
    scratch, start_search,
)

# Road i has the ends 2i (its source) and 2i + 1, so `end ^ 1` is the other end.
cdef uint32_t UNSEEN = UINT32_MAX
cdef uint32_t NO_ROAD = UINT32_MAX - 1


cdef int group_by(const uint32_t[::1] keys, uint32_t[::1] starts,
                  uint32_t[::1] members) except -1 nogil:
    # A stable counting sort: members[starts[k]:starts[k + 1]] are the places where k stands.
    cdef Py_ssize_t i
    for i in range(starts.shape[0]):
        starts[i] = 0
    for i in range(keys.shape[0]):
        poll(i)
        starts[keys[i]] += 1
    for i in range(1, starts.shape[0]):
        starts[i] += starts[i - 1]
    for i in range(keys.shape[0] - 1, -1, -1):
        poll(i)
        starts[keys[i]] -= 1
        members[starts[keys[i]]] = <uint32_t>i
    return 0


cdef class Forest:
    """A depth-first search of every piece, `root`'s first, on a private copy of the roads."""

    cdef Py_ssize_t cities, roads
    cdef readonly Py_ssize_t pieces, second_root
    cdef readonly bint in_range
    cdef uint32_t[::1] city_at   # by end
    cdef readonly uint32_t[::1] preorder
    cdef uint32_t[::1] entry     # by city: the parent's end of the road that reached it

    def __cinit__(self, Py_ssize_t cities, const int64_t[::1] sources not None,
                  const int64_t[::1] destinations not None, Py_ssize_t root):
        self.cities, self.roads = cities, min(sources.shape[0], destinations.shape[0])
        cdef Py_ssize_t ends = 2 * self.roads
        # One block: on a small network, allocating costs more than searching.
        cdef uint32_t[::1] by_end = scratch(2 * ends + 4 * cities + 1, "I")
        cdef uint32_t[::1] by_city = by_end[2 * ends:]
        self.city_at = by_end[:ends]
        self.preorder, self.entry = by_city[:cities], by_city[cities:2 * cities]
        cdef uint32_t[::1] adjacent = by_end[ends:2 * ends]
        cdef uint32_t[::1] stack = by_city[2 * cities:3 * cities], starts = by_city[3 * cities:]
        with nogil:
            self.in_range = 0 <= root < cities and self.copy_roads(sources, destinations)
            if self.in_range:
                group_by(self.city_at, starts, adjacent)
                self.search(root, starts, adjacent, stack)

    cdef int copy_roads(self, const int64_t[::1] sources,
                        const int64_t[::1] destinations) except -1 nogil:
        cdef Py_ssize_t road
        cdef uint64_t source, destination
        for road in range(self.roads):
            poll(road)
            source, destination = read_once(&sources[road]), read_once(&destinations[road])
            if max(source, destination) >= <uint64_t>self.cities:
                return False
            self.city_at[2 * road] = <uint32_t>source
            self.city_at[2 * road + 1] = <uint32_t>destination
        return True

    cdef int search(self, Py_ssize_t root, const uint32_t[::1] starts,
                    const uint32_t[::1] adjacent, uint32_t[::1] stack) except -1 nogil:
        # A city is marked when it is pushed, so even with loops the stack holds it only once.
        cdef Py_ssize_t city, slot, height, visited = 0, unseen = 0
        cdef uint32_t end, neighbour
        for city in range(self.cities):
            self.entry[city] = UNSEEN
        while True:
            self.pieces += 1
            self.entry[root] = NO_ROAD
            stack[0], height = <uint32_t>root, 1
            while height:
                poll(visited)
                height -= 1
                city = stack[height]
                self.preorder[visited] = <uint32_t>city
                visited += 1
                for slot in range(starts[city], starts[city + 1]):
                    poll(slot)
                    end = adjacent[slot]
                    neighbour = self.city_at[end ^ 1]
                    if self.entry[neighbour] == UNSEEN:
                        self.entry[neighbour] = end
                        stack[height] = neighbour
                        height += 1
            if visited == self.cities:
                return 0
            while self.entry[unseen] != UNSEEN:
                unseen += 1
            root = unseen
            if self.pieces == 1:
                self.second_root = root

    def rooted(self):
        """Beside each city of the preorder, its parent's place there and the road to it.

        A root has its own place, and the road -1.
        """
        above, uplinks = scratch(self.cities, "I"), scratch(self.cities, "q")
        cdef uint32_t[::1] parents = above, place_of = scratch(self.cities, "I")
        cdef int64_t[::1] roads = uplinks
        cdef Py_ssize_t place
        with nogil:
            for place in range(self.cities):
                poll(place)
                place_of[self.preorder[place]] = <uint32_t>place
                parents[place] = self.entry[self.preorder[place]]
            for place in range(self.cities):
                poll(place)
                if parents[place] == NO_ROAD:
                    parents[place], roads[place] = <uint32_t>place, -1
                else:
                    roads[place] = parents[place] >> 1
                    parents[place] = place_of[self.city_at[parents[place]]]
        return above, uplinks

    def first_loop(self):
        """The first road that the search did not need, which there must be.

        Returns it, the last other road of its loop, and the cities from its source round.
        """
        cdef uint32_t end = 0
        while (self.entry[self.city_at[end + 1]] == end
               or self.entry[self.city_at[end]] == end + 1):
            end += 2
        out, back = self.way_to_root(self.city_at[end]), self.way_to_root(self.city_at[end + 1])
        while len(out) > 1 and len(back) > 1 and out[len(out) - 2] == back[len(back) - 2]:
            out.pop()
            back.pop()
        back.pop()
        return end >> 1, self.entry[(back or out)[0]] >> 1, out + back[::-1]

    cdef list way_to_root(self, uint32_t city):
        way = [city]
        while self.entry[city] != NO_ROAD:
            poll(len(way))
            city = self.city_at[self.entry[city]]
            way.append(city)
        return way


def solve(const int64_t[::1] fans not None, sources, destinations, uint64_t total,
          Py_ssize_t root, int64_t[::1] flows):
    """The lowest best city, or None for a non-tree. Fills `flows` unless that is None."""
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
            end = tree.entry[city]
            parent = tree.city_at[end]
            load = below[city] + <uint64_t>fans[city]
            below[parent] += load
            consider(&search, load, parent, city)
            if keep:
                flows[end >> 1] = <int64_t>(0 - load if end & 1 else load)
    return centre_of(search)


def group(const uint32_t[::1] keys not None, Py_ssize_t count):
    """Sort the places of `keys`, all below `count`, by key. Returns (starts, places)."""
    starts, places = scratch(count + 1, "I"), scratch(keys.shape[0], "I")
    group_by(keys, starts, places)
    return starts, places


def summarise(int64_t[::1] flows not None, const int64_t[::1] sources not None,
              const int64_t[::1] destinations not None, uint64_t total, Py_ssize_t centre,
              bint from_centre, int64_t[::1] congestion not None):
    """Fill each city's congestion, and turn the flows into loads: from the centre, or the root.

    Returns False if an id is out of range.
    """
    cdef Py_ssize_t road, city, roads = flows.shape[0]
    cdef uint64_t cities = congestion.shape[0], flow, load, light, source, destination
    cdef uint64_t least = 0
    cdef bint in_range = True
    if <uint64_t>centre >= cities:
        return False
    with nogil:
        for city in range(congestion.shape[0]):
            poll(city)
            congestion[city] = <int64_t>total
        # A city off the centre is the lighter end of one road, and all the other fans leave by
        # that road. Where the lighter side is empty, `total` is already right.
        for road in range(roads):
            poll(road)
            if road % LINE == 0:
                prefetch(&flows[0], road + STREAM_AHEAD)
                prefetch(&sources[0], road + STREAM_AHEAD)
                prefetch(&destinations[0], road + STREAM_AHEAD)
            if road + AHEAD < roads:
                prefetch(&congestion[0], lighter_end(
                    flows[road + AHEAD], total, sources[road + AHEAD], destinations[road + AHEAD]
                ))
            source, destination = read_once(&sources[road]), read_once(&destinations[road])
            if max(source, destination) >= cities:
                in_range = False
                break
            flow = flows[road]
            load = magnitude(flow)
            light = min(load, total - load)
            least = max(least, light)
            flows[road] = <int64_t>(light if from_centre else load)
            if light == total - light:
                congestion[source] = congestion[destination] = <int64_t>light
            elif light:
                congestion[lighter_end(flow, total, source, destination)] = <int64_t>(total - light)
        congestion[centre] = <int64_t>least
    return in_range


cdef inline uint64_t lighter_end(uint64_t flow, uint64_t total, uint64_t source,
                                 uint64_t destination) noexcept nogil:
    # The end that the fans drive to, unless most of them do. No branch: directions are random.
    cdef uint64_t at_source = (flow >> 63) ^ <uint64_t>(magnitude(flow) > total >> 1)
    return destination ^ ((source ^ destination) & (0 - at_source))
