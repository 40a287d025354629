"""The heavy-path decomposition of a forest. A heavy path follows the heaviest branch down.

The roads come with children first, as in passes.pyx.
"""

from libc.stdint cimport UINT32_MAX, int64_t, uint8_t, uint32_t, uint64_t

from traffic._kernels.shared cimport AHEAD, address, block, poll, prefetch, scratch

cdef uint32_t NONE = UINT32_MAX

# heavy_paths.py reads these records with NumPy, so the two must agree.
cdef struct City:
    int64_t total       # of its own fans and all below it
    int64_t other       # the total of its heavy child, and in the second pass that of its root
    uint32_t cities     # itself and all below it
    uint32_t branches   # its children
    uint32_t heavy      # its child with the most fans, and of those the most cities
    uint32_t parent
    uint32_t start      # the first city of its heavy path
    uint32_t depth


def weigh(const int64_t[::1] fans not None, const uint32_t[::1] children not None,
          const uint32_t[::1] parents not None):
    """The records; each city's total if it starts a path, or else -1; and whether it is a best one.

    The fans must be checked, and add up to less than 2**63.
    """
    cdef Py_ssize_t index, count = fans.shape[0]
    result = block(count * sizeof(City)), scratch(count, "q"), scratch(count, "B")
    cdef City *city = <City *>address(result[0])
    cdef int64_t[::1] starts = result[1]
    cdef uint8_t[::1] is_best = result[2]
    with nogil:
        for index in range(count):
            city[index] = City(fans[index], 0, 1, 0, NONE, NONE, <uint32_t>index, 0)
        add_up(city, children, parents)
        for index in range(count):
            starts[index] = city[index].other  # kept here, since the second pass overwrites it
            if city[index].parent == NONE:
                city[index].other = city[index].total
        pass_down(city, children, parents)
        for index in range(count):
            is_best[index] = is_centre(&city[index], starts[index])
            starts[index] = city[index].total if city[index].start == index else -1
    return result


cdef int add_up(City *city, const uint32_t[::1] children,
                const uint32_t[::1] parents) except -1 nogil:
    cdef Py_ssize_t road, roads = children.shape[0]
    cdef City *child
    cdef City *parent
    for road in range(roads):
        poll(road)
        if road + AHEAD < roads:
            prefetch(city, children[road + AHEAD])
            prefetch(city, parents[road + AHEAD])
        child, parent = &city[children[road]], &city[parents[road]]
        child.parent = parents[road]
        parent.total += <uint64_t>child.total
        parent.cities += child.cities
        parent.branches += 1
        if parent.heavy == NONE or child.total > parent.other or (
            child.total == parent.other and child.cities > city[parent.heavy].cities
        ):
            parent.heavy, parent.other = children[road], child.total
    return 0


cdef int pass_down(City *city, const uint32_t[::1] children,
                   const uint32_t[::1] parents) except -1 nogil:
    cdef Py_ssize_t road
    cdef City *child
    cdef City *parent
    for road in range(children.shape[0] - 1, -1, -1):
        poll(road)
        if road >= AHEAD:
            prefetch(city, children[road - AHEAD])
            prefetch(city, parents[road - AHEAD])
        child, parent = &city[children[road]], &city[parents[road]]
        child.other, child.depth = parent.other, parent.depth + 1
        child.start = parent.start if parent.heavy == children[road] else children[road]
    return 0


cdef inline bint is_centre(City *city, int64_t heaviest_child) noexcept nogil:
    # No branch has more than half of the fans, and nor has the rest of the tree.
    cdef int64_t half = city.other // 2
    return (heaviest_child <= half) & (city.other - city.total <= half)
