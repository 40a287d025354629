# Leaf peeling: take a leaf, add it to its one neighbour, and repeat. No adjacency is needed.
#
# A city keeps the XOR of its neighbours, which for a leaf is its one neighbour. Cities on a loop
# never become leaves. A city that was peeled keeps its parent and a degree of 1.

from libc.stdint cimport int64_t, uint32_t, uint64_t

from traffic._kernels.shared cimport AHEAD, poll, prefetch, read_once

cdef extern from *:
    """
    /* These loops are so short that counting their steps is a tenth of the work. */
    #if defined(__GNUC__) && !defined(__clang__)
      #pragma GCC optimize("unroll-loops")
    #endif
    """

cdef enum:
    PIN = 2           # a root's degree starts here, so that it is never a leaf
    FEW = 8           # leaves
    CACHED = 1 << 21  # bytes; for a smaller tree, asking ahead costs more than it saves

# The value of a city is its own, plus those of the cities that were peeled into it.
cdef struct Narrow:
    uint64_t links  # from the top: the value, the degree, and the XOR of the neighbours

cdef struct Wide:
    uint64_t links  # the degree, and the XOR of the neighbours, in 32 bits each
    uint64_t value

ctypedef fused City:
    Narrow
    Wide

cdef struct Fields:  # of `links`
    uint64_t one_road  # a degree of 1
    uint64_t degrees   # the mask of the degree
    uint64_t values    # the mask of the value
    int value_shift


cdef inline Fields fields_of(int id_bits, int value_shift) noexcept nogil:
    cdef Fields fields
    fields.one_road, fields.value_shift = <uint64_t>1 << id_bits, value_shift
    fields.values = 0 - (<uint64_t>1 << value_shift) if value_shift < 64 else 0
    fields.degrees = ~fields.values - (fields.one_road - 1)
    return fields


cdef inline Fields wide_fields() noexcept nogil:
    return fields_of(32, 64)


cdef inline void start(City *city, uint64_t value, Fields fields) noexcept nogil:
    if City is Narrow:
        city.links = value << fields.value_shift
    else:
        city.links, city.value = 0, value


cdef inline uint64_t value_of(City city, Fields fields) noexcept nogil:
    if City is Narrow:
        return city.links >> fields.value_shift
    else:
        return city.value


cdef inline bint has_degree(City city, uint64_t degree, Fields fields) noexcept nogil:
    return city.links & fields.degrees == degree * fields.one_road


cdef inline uint64_t parent(City city, Fields fields) noexcept nogil:
    return city.links & (fields.one_road - 1)


cdef inline int tally(City *city, Py_ssize_t cities, const int64_t *sources,
                      const int64_t *destinations, Py_ssize_t roads,
                      Fields fields) except -1 nogil:
    # Adds the roads to `links`. Returns whether all ids were in range.
    cdef Py_ssize_t road = 0, far = roads - AHEAD if cities * sizeof(City) > CACHED else 0
    while road < far:
        poll(road)
        prefetch(city, sources[road + AHEAD])
        prefetch(city, destinations[road + AHEAD])
        if not add_road(city, cities, &sources[road], &destinations[road], fields):
            return False
        road += 1
    for road in range(road, roads):
        if not add_road(city, cities, &sources[road], &destinations[road], fields):
            return False
    return True


cdef inline bint add_road(City *city, uint64_t cities, const int64_t *one_end,
                          const int64_t *other_end, Fields fields) noexcept nogil:
    cdef uint64_t source = read_once(one_end), destination = read_once(other_end)
    if source >= cities or destination >= cities:
        return False
    city[source].links = (city[source].links + fields.one_road) ^ destination
    city[destination].links = (city[destination].links + fields.one_road) ^ source
    return True


cdef inline Py_ssize_t list_leaves(City *city, Py_ssize_t cities, uint64_t ends, uint32_t *queue,
                                   Fields fields) noexcept nogil:
    # Returns how many there are, or -1 if some degree has overflowed and could pass for a leaf's.
    # Then the degrees add up to less than the `ends` of the roads and pins.
    cdef Py_ssize_t index, leaves = 0
    cdef uint64_t degree, degrees = 0
    for index in range(cities):
        degree = city[index].links & fields.degrees
        degrees += degree
        queue[leaves] = <uint32_t>index
        leaves += degree == fields.one_road
    return leaves if degrees == ends * fields.one_road else -1


cdef inline City fold(City *city, uint64_t index, City leaf, Fields fields) noexcept nogil:
    # Adds the leaf at `index` to its neighbour, and returns the neighbour as it is then.
    cdef City *stored = &city[parent(leaf, fields)]
    cdef City above
    # Read once, or the compiler joins both sums in a vector, for which the next step must wait.
    above.links = read_once(<int64_t *>&stored.links)
    above.links = (above.links ^ index) + ((leaf.links & fields.values) - fields.one_road)
    if City is Wide:
        above.value = stored.value + leaf.value
    stored[0] = above
    return above


cdef inline void peel_one(City *city, uint64_t index, uint32_t *queue, Py_ssize_t *tail,
                          Py_ssize_t *ends, Fields fields) noexcept nogil:
    # With many leaves, whether a parent becomes one is a toss-up, so no branch depends on it.
    cdef City leaf = city[index]
    if has_degree(leaf, 0, fields):
        ends[0] += 1
    else:
        queue[tail[0]] = <uint32_t>parent(leaf, fields)
        tail[0] += has_degree(fold(city, index, leaf, fields), 1, fields)


cdef inline Py_ssize_t walk_two_chains(City *city, uint32_t *queue, Py_ssize_t head,
                                       bint keeps_order, Fields fields) except -1 nogil:
    # Peels the last two leaves in turns, and keeps both in registers. It stops after the first
    # city whose parent does not become a leaf, and returns its place in the queue.
    cdef uint64_t index = queue[head], other_index = queue[head + 1], above
    cdef City leaf = city[index], other = city[other_index]
    while True:
        poll(head)
        if keeps_order:
            queue[head] = <uint32_t>index
        above = parent(leaf, fields)
        leaf = fold(city, index, leaf, fields)
        if not has_degree(leaf, 1, fields):
            queue[head + 1] = <uint32_t>other_index
            return head
        head += 1
        index, other_index, leaf, other = other_index, above, other, leaf


cdef inline Py_ssize_t peel(City *city, Py_ssize_t cities, uint32_t *queue, Py_ssize_t leaves,
                            bint keeps_order, Fields fields) except -1 nogil:
    # Returns how many cities were peeled. Only in a forest are they as many as the roads. `queue`
    # needs room for one more than the cities. If it `keeps_order`, they end up there, each before
    # its parent. A tree with no pin ends in a city of degree 0, which is queued but not peeled.
    cdef Py_ssize_t head = 0, tail = leaves, ends = 0, index, stop, far
    cdef City leaf
    while tail - head > FEW:
        stop = tail
        far = stop - 2 * AHEAD if cities * sizeof(City) > CACHED else 0
        while head < far:
            poll(head)
            prefetch(city, queue[head + 2 * AHEAD])
            prefetch(city, parent(city[queue[head + AHEAD]], fields))
            peel_one(city, queue[head], queue, &tail, &ends, fields)
            head += 1
        for index in range(head, stop):
            peel_one(city, queue[index], queue, &tail, &ends, fields)
        head = stop
    # A few chains are left. With a branch, one chain's loads need not wait for another's.
    while head < tail:
        poll(head)
        leaf = city[queue[head]]
        if has_degree(leaf, 0, fields):
            ends += 1
        elif tail - head == 2 and has_degree(city[queue[head + 1]], 1, fields):
            head = walk_two_chains(city, queue, head, keeps_order, fields)
            tail = head + 2
        elif has_degree(fold(city, queue[head], leaf, fields), 1, fields):
            queue[tail] = <uint32_t>parent(leaf, fields)
            tail += 1
        head += 1
    return tail - ends
