# The loops of peaks.pyx. They have no branch for a lane, so that compilers turn them into SIMD.

from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memset

from traffic._kernels.floats cimport as_decimals, as_rounded
from traffic._kernels.shared cimport magnitude, prefetch


cdef extern from *:
    # No other pointer of a function reaches the same lanes.
    ctypedef uint64_t *Lanes "uint64_t *__restrict"


cdef enum:
    FEW_LANES = 8  # scenarios at a time. A city's sums then fill a cache line.
    MANY_LANES = 32
    TILE = 64      # columns
    AHEAD = 16     # columns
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
    Py_ssize_t lanes
    const uint32_t *parents
    const int64_t *places
    const int64_t *includers  # or NULL
    Road *roads
    uint64_t *sums  # a lane for each scenario, city by city. Between batches all are 0.
    uint64_t limit  # a power of two. Counts of a smaller size cannot overflow.

cdef struct Batch:
    const char *fans
    Py_ssize_t rows         # at most the lanes
    Py_ssize_t row_step     # in bytes. This or the next is the `size` of a value.
    Py_ssize_t column_step
    Py_ssize_t size
    int64_t first           # the number of the first scenario
    Form form
    double factor           # from a value to its count
    double second_factor    # one double may not hold the whole power of two


cdef inline bint take_in(const Tree *tree, const Batch *batch) noexcept nogil:
    # Returns whether every value has a count. If not, the peaks stay as they are.
    if tree.lanes == FEW_LANES:
        return in_lanes(tree[0], batch[0], FEW_LANES)
    return in_lanes(tree[0], batch[0], MANY_LANES)


cdef inline bint in_lanes(Tree tree, Batch batch, Py_ssize_t lanes) noexcept nogil:
    cdef uint64_t[MANY_LANES] totals
    cdef bint fits
    memset(totals, 0, sizeof(totals))
    if batch.column_step == batch.size:
        fits = gather_rows(&tree, &batch, totals, lanes)
    else:
        fits = gather_columns(&tree, &batch, totals, lanes)
    if fits:
        add_up(&tree, totals, batch.first, lanes)
    else:
        memset(tree.sums, 0, tree.cities * lanes * 8)
    return fits


cdef inline bint gather_rows(const Tree *tree, const Batch *batch, uint64_t *totals,
                             Py_ssize_t lanes) noexcept nogil:
    # A tile of a few rows is converted along them, and then turned in the cache. Spare lanes get
    # no fans, which changes no peak.
    cdef uint64_t[FEW_LANES * TILE] tile, turned
    cdef Py_ssize_t width, rows, row, column, start, lane = 0
    cdef const char *fans
    memset(tile, 0, sizeof(tile))
    while lane < batch.rows:
        rows, start = min(batch.rows - lane, <Py_ssize_t>FEW_LANES), 0
        while start < tree.columns:
            width = min(tree.columns - start, <Py_ssize_t>TILE)
            fans = batch.fans + lane * batch.row_step + start * batch.size
            for row in range(rows):
                if not convert(batch, tree.limit, fans + row * batch.row_step, &tile[row * TILE],
                               width):
                    return False
            turn(tile, turned, width)
            for column in range(width):
                ask_ahead(tree, batch, fans, start, column)
                settle(tree, start + column, &turned[column * FEW_LANES], totals, lanes, lane,
                       rows)
            start += TILE
        lane += FEW_LANES
    return True


cdef inline void turn(Lanes tile, Lanes turned, Py_ssize_t width) noexcept nogil:
    cdef Py_ssize_t row, column
    for column in range(width):
        for row in range(FEW_LANES):
            turned[column * FEW_LANES + row] = tile[row * TILE + column]


cdef inline void ask_ahead(const Tree *tree, const Batch *batch, const char *fans,
                           Py_ssize_t start, Py_ssize_t column) noexcept nogil:
    # For each column of this tile, one cache line of the tile after the next.
    cdef Py_ssize_t step = 2 * TILE * batch.size
    if start + 2 * TILE >= tree.columns:
        step += FEW_LANES * batch.row_step - tree.columns * batch.size
    prefetch(fans, step + (column & 7) * batch.row_step + (column >> 3) * 8 * batch.size)


cdef inline bint gather_columns(const Tree *tree, const Batch *batch, uint64_t *totals,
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
        settle(tree, column, counts, totals, lanes, 0, lanes)
    return True


cdef inline bint convert(const Batch *batch, uint64_t limit, const char *fans, Lanes counts,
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


cdef inline void settle(const Tree *tree, Py_ssize_t column, Lanes counts, Lanes totals,
                        Py_ssize_t lanes, Py_ssize_t first, Py_ssize_t size) noexcept nogil:
    # A column's counts go to some lanes of its city, and leave a subtotal that includes them.
    cdef uint64_t *sums = &tree.sums[first]
    cdef Py_ssize_t lane
    if column + AHEAD < tree.columns:
        for lane in range(0, size, 8):
            prefetch(sums, lanes * tree.places[column + AHEAD] + lane)
    add(&sums[lanes * tree.places[column]], counts, size)
    if tree.includers and tree.includers[column] >= 0:
        for lane in range(size):
            sums[lanes * tree.includers[column] + lane] -= counts[lane]
    else:
        add(&totals[first], counts, size)


cdef inline void add(Lanes sums, Lanes counts, Py_ssize_t lanes) noexcept nogil:
    cdef Py_ssize_t lane
    for lane in range(lanes):
        sums[lane] += counts[lane]


cdef inline void add_up(const Tree *tree, Lanes totals, int64_t first,
                        Py_ssize_t lanes) noexcept nogil:
    # Backwards through a preorder, a city is complete before its parent needs it.
    cdef Py_ssize_t place
    cdef uint64_t *own
    for place in range(tree.cities - 1, 0, -1):
        own = &tree.sums[lanes * place]
        if may_rise(tree.roads[place], own, totals, lanes):
            raise_peaks(&tree.roads[place], own, totals, first, lanes)
        hand_up(own, &tree.sums[lanes * tree.parents[place]], lanes)
    memset(tree.sums, 0, lanes * 8)


cdef inline void hand_up(Lanes own, Lanes parent, Py_ssize_t lanes) noexcept nogil:
    cdef Py_ssize_t lane
    for lane in range(lanes):
        parent[lane] += own[lane]
        own[lane] = 0


cdef inline bint may_rise(Road road, Lanes own, Lanes totals, Py_ssize_t lanes) noexcept nogil:
    # Most scenarios set no new peak, and a sign shows if one does.
    cdef uint64_t below, above, signs = 0
    cdef Py_ssize_t lane
    for lane in range(lanes):
        below, above = own[lane], totals[lane] - own[lane]
        signs |= (road.below.peak - below) | (road.below.peak + below)
        signs |= (road.above.peak - above) | (road.above.peak + above)
    return signs >> 63


cdef inline void raise_peaks(Road *road, Lanes own, Lanes totals, int64_t first,
                             Py_ssize_t lanes) noexcept nogil:
    cdef int64_t[MANY_LANES] below, above
    cdef Py_ssize_t lane
    for lane in range(lanes):
        below[lane], above[lane] = magnitude(own[lane]), magnitude(totals[lane] - own[lane])
    raise_peak(&road.below, below, first, lanes)
    raise_peak(&road.above, above, first, lanes)


cdef inline void raise_peak(Side *side, const int64_t *sizes, int64_t first,
                            Py_ssize_t lanes) noexcept nogil:
    cdef int64_t peak = 0
    cdef uint64_t best = lanes
    cdef Py_ssize_t lane
    for lane in range(lanes):
        peak = max(peak, sizes[lane])
    if <uint64_t>peak > side.peak:
        for lane in range(lanes - 1, -1, -1):
            best = lane if sizes[lane] == peak else best
        side.peak, side.scenario = peak, first + best
