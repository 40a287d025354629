# The loops of peaks.pyx. A *lane* is a scenario, and several go through the tree side by side.

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memset

from traffic._kernels.floats cimport as_decimals, as_rounded
from traffic._kernels.shared cimport magnitude, prefetch


cdef extern from *:
    """
    #ifdef __GNUC__
      #define TRAFFIC_VECTOR(lanes) __attribute__((vector_size(8 * lanes), aligned(8), may_alias))
      #define TRAFFIC_LANE(vector, lane) ((vector)[lane])
    #else
      #define TRAFFIC_VECTOR(lanes)
      #define TRAFFIC_LANE(vector, lane) (vector)
    #endif
    #define TRAFFIC_SET_LANE(vector, lane, value) (TRAFFIC_LANE(vector, lane) = (value))
    typedef uint64_t traffic_two TRAFFIC_VECTOR(2);
    typedef uint64_t traffic_four TRAFFIC_VECTOR(4);
    """
    # So many lanes, on which operators work alike. Cython only has to tell the two apart.
    ctypedef unsigned long Two "traffic_two"
    ctypedef unsigned long long Four "traffic_four"
    uint64_t lane_of "TRAFFIC_LANE"(...) noexcept nogil
    void set_lane "TRAFFIC_SET_LANE"(...) noexcept nogil

ctypedef fused Vector:
    Two
    Four

cdef enum:
    FEW_LANES = 8  # scenarios at a time. A city's sums then fill a cache line.
    MANY_LANES = 32
    TILE = 64      # columns
    AHEAD = 8      # columns
    LINE = 64      # bytes

cdef enum Form:  # of the fans
    COUNTS    # int64, whose sums are known to fit
    INTEGERS
    DOUBLES   # short decimals
    SINGLES
    ROUNDED   # doubles, to the nearest count

cdef struct Side:
    uint64_t peak
    int64_t scenario  # the first that reaches the peak

cdef struct Road:
    Side below
    Side above

cdef struct Tree:
    Py_ssize_t cities
    Py_ssize_t columns
    const uint32_t *parents
    const int64_t *places
    const int64_t *includers  # or NULL
    Road *roads
    uint64_t *sums  # a lane for each scenario, city by city. Between batches all are 0.
    uint64_t limit  # a power of two. Counts of a smaller size cannot overflow.

cdef struct Batch:
    const char *fans
    Py_ssize_t lanes
    Py_ssize_t rows         # at most the lanes. Spare ones get no fans, which changes no peak.
    Py_ssize_t row_step     # in bytes. This or the next is the `size` of a value.
    Py_ssize_t column_step
    Py_ssize_t size
    int64_t first           # the number of the first scenario
    Form form
    double factor           # from a value to its count
    double second_factor    # one double may not hold the whole power of two


cdef inline bint take_in(const Tree *tree, const Batch *batch, Vector *totals) noexcept nogil:
    # Returns whether every value has a count. If not, the peaks stay as they are.
    if batch.lanes == FEW_LANES:
        return in_lanes(tree[0], batch[0], totals, FEW_LANES)
    return in_lanes(tree[0], batch[0], totals, MANY_LANES)


cdef inline bint in_lanes(Tree tree, Batch batch, Vector *totals, Py_ssize_t lanes) noexcept nogil:
    cdef bint fits
    memset(totals, 0, lanes * 8)
    if lanes == FEW_LANES and batch.column_step == batch.size:
        fits = gather_rows(&tree, &batch, totals)
    else:
        fits = gather_columns(&tree, &batch, totals, lanes)
    if fits:
        add_up(&tree, totals, batch.first, lanes)
    memset(tree.sums, 0, (1 if fits else tree.cities) * lanes * 8)
    return fits


cdef inline bint gather_rows(const Tree *tree, const Batch *batch, Vector *totals) noexcept nogil:
    # A tile is converted along its rows, and then read from the cache across them.
    cdef uint64_t[FEW_LANES * TILE] tile
    cdef Py_ssize_t width, row, column, ahead, start = 0
    cdef const char *fans
    memset(&tile[batch.rows * TILE], 0, (FEW_LANES - batch.rows) * TILE * 8)
    while start < tree.columns:
        width = min(tree.columns - start, <Py_ssize_t>TILE)
        fans = batch.fans + start * batch.size
        for row in range(batch.rows):
            if not convert(batch, tree.limit, fans + row * batch.row_step, &tile[row * TILE],
                           width):
                return False
        ahead = 2 * TILE * batch.size
        if start + 2 * TILE >= tree.columns:  # that tile is in the next batch
            ahead += FEW_LANES * batch.row_step - tree.columns * batch.size
        for column in range(width):
            prefetch(fans, ahead + (column & 7) * batch.row_step + (column >> 3) * 8 * batch.size)
            settle(tree, start + column, &tile[column], TILE, totals, FEW_LANES)
        start += TILE
    return True


cdef inline bint gather_columns(const Tree *tree, const Batch *batch, Vector *totals,
                                Py_ssize_t lanes) noexcept nogil:
    cdef uint64_t[MANY_LANES] counts
    cdef Py_ssize_t column, line
    cdef const char *fans
    memset(counts, 0, sizeof(counts))
    for column in range(tree.columns):
        fans = batch.fans + column * batch.column_step
        for line in range(lanes * 8 // LINE + 1):
            prefetch(fans, AHEAD * batch.column_step + line * LINE)
        if not convert(batch, tree.limit, fans, counts, batch.rows):
            return False
        settle(tree, column, counts, 1, totals, lanes)
    return True


cdef inline bint convert(const Batch *batch, uint64_t limit, const char *fans, uint64_t *counts,
                         Py_ssize_t size) noexcept nogil:
    cdef uint64_t seen = 0
    cdef Py_ssize_t at
    if batch.form == DOUBLES:
        return as_decimals(<const double *>fans, counts, size, batch.factor, limit)
    if batch.form == SINGLES:
        return as_decimals(<const float *>fans, counts, size, batch.factor, limit)
    if batch.form == ROUNDED:
        as_rounded(<const double *>fans, counts, size, batch.factor, batch.second_factor)
        return True
    for at in range(size):
        counts[at] = (<const uint64_t *>fans)[at]
        seen |= counts[at] + limit
    return seen < 2 * limit or batch.form == COUNTS


cdef inline void settle(const Tree *tree, Py_ssize_t column, const uint64_t *counts,
                        Py_ssize_t step, Vector *totals, Py_ssize_t lanes) noexcept nogil:
    # A column's counts go to its city, and are taken from a subtotal that includes them.
    cdef Vector *own = <Vector *>&tree.sums[lanes * tree.places[column]]
    cdef Py_ssize_t part, includer = tree.includers[column] if tree.includers else -1
    cdef Py_ssize_t lane, width = sizeof(Vector) // 8
    cdef Vector some = totals[0]
    if column + AHEAD < tree.columns:
        for part in range(lanes // FEW_LANES):
            prefetch(tree.sums, lanes * tree.places[column + AHEAD] + part * FEW_LANES)
    for part in range(lanes // width):
        for lane in range(width):
            set_lane(some, lane, counts[(part * width + lane) * step])
        own[part] += some
        if includer < 0:
            totals[part] += some
        else:
            (<Vector *>&tree.sums[lanes * includer])[part] -= some


cdef inline void add_up(const Tree *tree, Vector *totals, int64_t first,
                        Py_ssize_t lanes) noexcept nogil:
    # Backwards through a preorder, a city is complete before its parent needs it. Most scenarios
    # set no new peak, and a sign shows if one does, with no branch for each lane.
    cdef Py_ssize_t place, part, lane, width = sizeof(Vector) // 8
    cdef Vector below, above, signs, nothing = totals[0] - totals[0]
    cdef uint64_t any_sign
    cdef Vector *own
    cdef Vector *parent
    cdef Road road
    for place in range(tree.cities - 1, 0, -1):
        own = <Vector *>&tree.sums[lanes * place]
        parent = <Vector *>&tree.sums[lanes * tree.parents[place]]
        road, signs, any_sign = tree.roads[place], nothing, 0
        for part in range(lanes // width):
            below, above = own[part], totals[part] - own[part]
            signs |= (road.below.peak - below) | (road.below.peak + below)
            signs |= (road.above.peak - above) | (road.above.peak + above)
            parent[part] += below
        for lane in range(width):
            any_sign |= lane_of(signs, lane)
        if any_sign >> 63:
            raise_peaks(&tree.roads[place], <uint64_t *>own, <uint64_t *>totals, first, lanes)
        for part in range(lanes // width):
            own[part] = nothing


cdef inline void raise_peaks(Road *road, const uint64_t *own, const uint64_t *totals,
                             int64_t first, Py_ssize_t lanes) noexcept nogil:
    cdef Py_ssize_t lane
    cdef Side below = road.below, above = road.above
    for lane in range(lanes):
        raise_peak(&below, magnitude(own[lane]), first + lane)
        raise_peak(&above, magnitude(totals[lane] - own[lane]), first + lane)
    road.below, road.above = below, above


cdef inline void raise_peak(Side *side, uint64_t size, int64_t scenario) noexcept nogil:
    cdef int64_t is_higher = -<int64_t>(size > side.peak)
    side.scenario ^= (side.scenario ^ scenario) & is_higher
    side.peak = max(side.peak, size)
