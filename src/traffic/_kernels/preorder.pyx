"""Passes over a forest whose cities stand in preorder.

`parents` gives the place of each city's parent, and a root has its own.
"""

from libc.stdint cimport UINT64_MAX, int64_t, uint32_t, uint64_t

from traffic._kernels.shared cimport mix, poll, scratch

cdef uint32_t ROOT = 0x80000000U  # a flag beside a count of children


cdef inline Py_ssize_t parent_of(const uint32_t[::1] parents, Py_ssize_t place) except -1 nogil:
    poll(place)
    if parents[place] > place:
        raise ValueError("a city stands before its parent")
    return parents[place]


def find_arenas(int64_t[::1] below not None, const uint32_t[::1] parents not None,
                const uint32_t[::1] order not None, Py_ssize_t trees):
    """Add each subtree's fans up in `below`. Returns each place's congestion, and each arena."""
    congestions, arenas = scratch(below.shape[0], "q"), scratch(trees, "q")
    cdef int64_t[::1] congestion = congestions, arena = arenas
    cdef Py_ssize_t place, parent, best = 0, tree = -1
    cdef int64_t total = 0
    with nogil:
        congestion[:] = 0
        for place in range(below.shape[0] - 1, -1, -1):
            parent = parent_of(parents, place)
            if parent != place:
                below[parent] += below[place]
                congestion[parent] = max(congestion[parent], below[place])
        for place in range(below.shape[0]):
            if parent_of(parents, place) == place:
                tree, best, total = tree + 1, place, below[place]
            congestion[place] = max(congestion[place], total - below[place])
            if congestion[place] < congestion[best] or (
                congestion[place] == congestion[best] and order[place] < order[best]
            ):
                best = place
            arena[tree] = best
    return congestions, arenas


def find_roots(const uint32_t[::1] parents not None):
    """The place of each city's root."""
    roots = scratch(parents.shape[0], "I")
    cdef uint32_t[::1] root = roots
    cdef Py_ssize_t place
    with nogil:
        for place in range(parents.shape[0]):
            root[place] = <uint32_t>place
            root[place] = root[parent_of(parents, place)]
    return roots


def group(const uint32_t[::1] keys not None, Py_ssize_t count):
    """Sort keys below `count`, stably: key `k` stands at places[starts[k]:starts[k + 1]]."""
    result = scratch(count + 1, "I"), scratch(keys.shape[0], "I")
    cdef uint32_t[::1] starts = result[0], places = result[1]
    cdef Py_ssize_t i
    with nogil:
        starts[:] = 0
        for i in range(keys.shape[0]):
            poll(i)
            starts[keys[i]] += 1
        for i in range(count):
            starts[i + 1] += starts[i]
        for i in range(keys.shape[0] - 1, -1, -1):
            poll(i)
            starts[keys[i]] -= 1
            places[starts[keys[i]]] = <uint32_t>i
    return result


cdef class Cutter:
    """Greedy cuts from the leaves up. A cut is the place of the city under its road.

    A pass runs backwards, with a stack of the branches that wait for their parent. `sums` is a
    running total of that stack, so one subtraction weighs all of a city's branches.
    """

    cdef const int64_t[::1] fans
    cdef uint32_t[::1] children, waiting, cuts
    cdef uint64_t[::1] sums, pool
    cdef Py_ssize_t count
    cdef object result

    def __cinit__(self, const int64_t[::1] fans not None, const uint32_t[::1] parents not None):
        cdef Py_ssize_t place, parent, cities = fans.shape[0]
        self.fans, self.children = fans, scratch(cities, "I")
        self.waiting, self.sums = scratch(cities + 1, "I"), scratch(cities + 1, "Q")
        self.pool, self.result = scratch(cities, "Q"), scratch(cities, "I")
        self.cuts, self.sums[0] = self.result, 0
        with nogil:
            for place in range(cities):
                parent, self.children[place] = parent_of(parents, place), 0
                self.children[parent] += ROOT if parent == place else 1

    def at_most(self, uint64_t bound, Py_ssize_t allowed):
        """The fewest cuts that leave no part above `bound`, and the heaviest part.

        If they are more than `allowed`: None, and the next bound that might do better.
        No city may be above the bound. The cuts last until the next pass.
        """
        cdef Py_ssize_t place, top, height = 0
        cdef uint64_t running = 0, weight, heaviest = 0, next_bound = UINT64_MAX
        self.count = 0
        with nogil:
            for place in range(self.fans.shape[0] - 1, -1, -1):
                poll(place)
                top, height = height, height - (self.children[place] & ~ROOT)
                running += <uint64_t>self.fans[place]
                weight = running - self.sums[height]
                if weight > bound:
                    weight = self.shed(height, top, weight, bound, allowed, &next_bound)
                    running = self.sums[height] + weight
                    if self.count > allowed:
                        break
                heaviest = max(heaviest, weight)
                if self.children[place] & ROOT:
                    running = 0
                else:
                    self.waiting[height] = <uint32_t>place
                    height += 1
                    self.sums[height] = running
        return (None, next_bound) if self.count > allowed else (self.result[:self.count], heaviest)

    cdef uint64_t shed(self, Py_ssize_t first, Py_ssize_t stop, uint64_t weight, uint64_t bound,
                       Py_ssize_t allowed, uint64_t *next_bound) except? 0 nogil:
        # Cuts off the heaviest of the branches first..stop until `weight` fits. Returns the rest.
        cdef Py_ssize_t i, equals = 0
        cdef uint64_t branch, lightest, heaviest = 0, spare = allowed - self.count
        for i in range(first, stop):
            self.pool[i - first] = self.sums[i + 1] - self.sums[i]
            heaviest = max(heaviest, self.pool[i - first])
        if (weight - bound - 1) // heaviest >= spare:  # hopeless, which spares a hub the selection
            next_bound[0], self.count = min(next_bound[0], weight - spare * heaviest), allowed + 1
            return weight
        lightest = select(&self.pool[0], stop - first, weight - bound, &equals)
        for i in range(first, stop):
            branch = self.sums[i + 1] - self.sums[i]
            if branch > lightest or (branch == lightest and equals):
                equals -= branch == lightest
                weight -= branch
                self.cuts[self.count] = self.waiting[i]
                self.count += 1
        next_bound[0] = min(next_bound[0], weight + lightest)
        return weight

    def at_least(self, uint64_t bound):
        """The most cuts that make no part below `bound`, and the lightest part that they make."""
        cdef Py_ssize_t place, height = 0, count = 0, earlier = 0
        cdef uint64_t running = 0, weight, lightest = UINT64_MAX
        with nogil:
            for place in range(self.fans.shape[0] - 1, -1, -1):
                poll(place)
                height -= self.children[place] & ~ROOT
                running += <uint64_t>self.fans[place]
                weight = running - self.sums[height]
                if self.children[place] & ROOT:
                    if weight >= bound:
                        lightest = min(lightest, weight)
                    elif count > earlier:  # too little is left: it joins the last part, next to it
                        count -= 1
                    running, earlier = 0, count
                    continue
                if weight >= bound:
                    self.cuts[count], lightest = <uint32_t>place, min(lightest, weight)
                    count += 1
                    running -= weight
                height += 1
                self.sums[height] = running
        return self.result[:count], lightest


cdef uint64_t select(uint64_t *pool, Py_ssize_t size, uint64_t excess,
                     Py_ssize_t *equals) except? 0 nogil:
    # Of the fewest weights that add up to `excess`: the lightest, and how many are equal to it.
    cdef Py_ssize_t i, kept
    cdef uint64_t pivot, heavier, same, low, high, value, turn = 0
    while True:
        turn += 1
        pivot, heavier, same = pool[mix(turn) % <uint64_t>size], 0, 0
        for i in range(size):
            heavier += pool[i] & (0 - <uint64_t>(pool[i] > pivot))
            same += pool[i] == pivot
        if heavier >= excess:
            low, high = pivot + 1, UINT64_MAX
        elif heavier + same * pivot >= excess:
            equals[0] = (excess - heavier - 1) // pivot + 1
            return pivot
        else:
            low, high, excess = 0, pivot - 1, excess - heavier - same * pivot
        kept = 0
        for i in range(size):
            poll(i)
            value = pool[i]
            pool[kept] = value
            kept += value - low <= high - low
        size = kept
