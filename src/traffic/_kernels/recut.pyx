"""Two neighbouring parts joined, and cut again at their busiest road. Cities stand in preorder."""

cimport cython
from libc.stdint cimport int64_t, uint32_t

from traffic._kernels.shared cimport poll, scratch


@cython.final
cdef class Recutter:
    """Changes `part`, `tops`, `weights` and `changed` in place. The last three go by part.

    `parents` are those of the forest before any cut. A part's top is its first place, and the
    part is cut from its upper neighbour at the road above that.
    """

    cdef const int64_t[::1] fans
    cdef const uint32_t[::1] parents
    cdef uint32_t[::1] part, tops
    cdef int64_t[::1] weights
    cdef int64_t[::1] changed   # the last round in which it changed
    cdef uint32_t[::1] sizes    # by place: the cities of its subtree
    cdef uint32_t[::1] members  # the places of the two parts that are joined
    cdef int64_t[::1] below     # by place: the fans of its subtree within those two parts
    cdef readonly int64_t visits

    def __cinit__(self, fans, parents, part, tops, weights, changed):
        self.fans, self.parents, self.part = fans, parents, part
        self.tops, self.weights, self.changed = tops, weights, changed
        cdef Py_ssize_t place, cities = self.fans.shape[0]
        self.sizes, self.members = scratch(cities, "I"), scratch(cities, "I")
        self.below = scratch(cities, "q")
        with nogil:
            self.sizes[:] = 1
            for place in range(cities - 1, -1, -1):
                poll(place)
                if self.parents[place] != place:
                    self.sizes[self.parents[place]] += self.sizes[place]

    def run(self, const int64_t[::1] lowers not None, int64_t round, int64_t budget):
        """Try each of these parts with its upper neighbour, until `visits` passes the budget."""
        cdef Py_ssize_t index
        cdef uint32_t upper, lower
        with nogil:
            for index in range(lowers.shape[0]):
                if self.visits > budget:
                    break
                lower = <uint32_t>lowers[index]
                upper = self.part[self.parents[self.tops[lower]]]
                if self.recut(upper, lower, self.join(upper, lower)):
                    self.changed[upper] = self.changed[lower] = round

    cdef Py_ssize_t join(self, uint32_t upper, uint32_t lower) except -1 nogil:
        # Lists the members, and returns how many they are. Other parts are stepped over.
        cdef const uint32_t[::1] part = self.part
        cdef Py_ssize_t place = self.tops[upper], count = 0, visits = self.visits
        cdef Py_ssize_t stop = place + self.sizes[place]
        while place < stop:
            visits += 1
            poll(visits)
            if part[place] == upper or part[place] == lower:
                self.members[count], self.below[place] = <uint32_t>place, self.fans[place]
                count += 1
                place += 1
            else:
                place += self.sizes[place]
        self.visits = visits
        return count

    cdef bint recut(self, uint32_t upper, uint32_t lower, Py_ssize_t count) noexcept nogil:
        # Moves the cut only if that makes the lighter of the two parts heavier.
        cdef const uint32_t[::1] members = self.members, parents = self.parents
        cdef int64_t[::1] below = self.below
        cdef int64_t total = self.weights[upper] + self.weights[lower]
        cdef int64_t lighter = min(self.weights[upper], self.weights[lower])
        cdef uint32_t place, top = self.tops[lower]
        cdef Py_ssize_t index
        for index in range(count - 1, 0, -1):
            place = members[index]
            below[parents[place]] += below[place]
            if min(below[place], total - below[place]) > lighter:
                top, lighter = place, min(below[place], total - below[place])
        if top == self.tops[lower]:
            return False
        for index in range(count):
            place = members[index]
            self.part[place] = lower if place - top < self.sizes[top] else upper
        self.tops[lower], self.weights[lower] = top, below[top]
        self.weights[upper] = total - below[top]
        return True
