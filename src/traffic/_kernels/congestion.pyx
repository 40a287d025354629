"""From each road's flow to the loads, and to the congestion with the arena in each city."""

from libc.stdint cimport int64_t, uint64_t

from traffic._kernels.shared cimport AHEAD, magnitude, poll, prefetch, read_once, stream_roads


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
