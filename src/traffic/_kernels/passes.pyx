"""Passes over a forest whose roads lead towards the roots.

They take the roads with *children first*: a city's road comes after the roads of its children.
Road `i` then leads from `children[i]` to `parents[i]`.
"""

from libc.stdint cimport UINT32_MAX, int64_t, uint8_t, uint32_t, uint64_t

from traffic._kernels.shared cimport AHEAD, address, block, poll, prefetch, read_once, scratch

cdef uint32_t NO_PARENT = UINT32_MAX

cdef struct City:
    uint32_t parent
    uint32_t waiting  # how many of its children are not yet in the order


def children_first(Py_ssize_t cities, const int64_t[::1] sources not None,
                   const int64_t[::1] destinations not None):
    """The children and the parents. None for a bad id, a loop, or a city with two parents."""
    cdef Py_ssize_t roads = sources.shape[0]
    if not roads == destinations.shape[0] < cities:
        return None
    result = scratch(roads + 1, "I"), scratch(roads + 1, "I")  # the queue needs a spare place
    cdef uint32_t[::1] children = result[0], parents = result[1]
    memory = block(cities * sizeof(City))
    cdef City *city = <City *>address(memory)
    cdef uint8_t *flags = <uint8_t *>city  # the two are never in use at once
    cdef bint is_forest
    with nogil:
        is_forest = (
            copy_if_in_order(flags, cities, sources, destinations, False, children, parents)
            or copy_if_in_order(flags, cities, sources, destinations, True, children, parents)
            or (count_children(city, cities, sources, destinations)
                and sort_by_queue(city, cities, children, parents) == roads)
        )
    return (result[0][:roads], result[1][:roads]) if is_forest else None


cdef int copy_if_in_order(uint8_t *has_left, Py_ssize_t cities, const int64_t[::1] sources,
                          const int64_t[::1] destinations, bint backwards, uint32_t[::1] children,
                          uint32_t[::1] parents) except -1 nogil:
    # Many tables are sorted already. One that is not shows it after a few roads.
    cdef Py_ssize_t step, road, roads = sources.shape[0]
    cdef uint64_t child, parent
    for step in range(cities):
        has_left[step] = False
    for step in range(roads):
        poll(step)
        road = roads - 1 - step if backwards else step
        child, parent = read_once(&sources[road]), read_once(&destinations[road])
        if child >= <uint64_t>cities or parent >= <uint64_t>cities or has_left[child]:
            return False
        has_left[child] = True
        if has_left[parent]:
            return False
        children[step], parents[step] = <uint32_t>child, <uint32_t>parent
    return True


cdef int count_children(City *city, Py_ssize_t cities, const int64_t[::1] sources,
                        const int64_t[::1] destinations) except -1 nogil:
    cdef Py_ssize_t index, road, roads = sources.shape[0]
    cdef uint64_t child, parent
    for index in range(cities):
        city[index] = City(NO_PARENT, 0)
    for road in range(roads):
        poll(road)
        if road + AHEAD < roads:
            prefetch(city, sources[road + AHEAD])
            prefetch(city, destinations[road + AHEAD])
        child, parent = read_once(&sources[road]), read_once(&destinations[road])
        if child >= <uint64_t>cities or parent >= <uint64_t>cities:
            return False
        if city[child].parent != NO_PARENT:
            return False
        city[child].parent = <uint32_t>parent
        city[parent].waiting += 1
    return True


cdef Py_ssize_t sort_by_queue(City *city, Py_ssize_t cities, uint32_t[::1] children,
                              uint32_t[::1] parents) except -1 nogil:
    # Kahn's topological sort. Returns how many roads it took; those of a loop wait for ever.
    # Whether a city joins the queue is a toss-up, so no branch depends on it.
    cdef Py_ssize_t index, head = 0, tail = 0
    cdef uint32_t parent
    for index in range(cities):
        children[tail], parents[tail] = <uint32_t>index, city[index].parent
        tail += is_ready(city[index])
    while head < tail:
        poll(head)
        if head + AHEAD < tail:
            prefetch(city, parents[head + AHEAD])
        parent = parents[head]
        city[parent].waiting -= 1
        children[tail], parents[tail] = parent, city[parent].parent
        tail += is_ready(city[parent])
        head += 1
    return tail


cdef inline bint is_ready(City city) noexcept nogil:
    return (city.waiting == 0) & (city.parent != NO_PARENT)


def add_up(int64_t[::1] values not None, const uint32_t[::1] children not None,
           const uint32_t[::1] parents not None):
    """Each city's value becomes the sum of its own and of all those below it."""
    cdef Py_ssize_t road, roads = children.shape[0]
    with nogil:
        for road in range(roads):
            poll(road)
            if road + AHEAD < roads:
                prefetch(&values[0], children[road + AHEAD])
                prefetch(&values[0], parents[road + AHEAD])
            values[parents[road]] += <uint64_t>values[children[road]]


def add_down(int64_t[::1] values not None, const uint32_t[::1] children not None,
             const uint32_t[::1] parents not None):
    """Each city's value becomes the sum of its own and of all those above it."""
    cdef Py_ssize_t road
    with nogil:
        for road in range(children.shape[0] - 1, -1, -1):
            poll(road)
            if road >= AHEAD:
                prefetch(&values[0], children[road - AHEAD])
                prefetch(&values[0], parents[road - AHEAD])
            values[children[road]] += <uint64_t>values[parents[road]]


def pass_down(int64_t[::1] values not None, const uint32_t[::1] children not None,
              const uint32_t[::1] parents not None):
    """Each city's value becomes that of its root."""
    cdef Py_ssize_t road
    with nogil:
        for road in range(children.shape[0] - 1, -1, -1):
            poll(road)
            if road >= AHEAD:
                prefetch(&values[0], children[road - AHEAD])
                prefetch(&values[0], parents[road - AHEAD])
            values[children[road]] = values[parents[road]]
