"""Delimited text with no quotes, cut into columns in one pass.

Whatever would need a rule is a doubt, which leaves the whole table to the general reader: a row of
another width, a row whose wanted cells are blank, and a row that may be a comment.

The text ends in a line feed, which stops every scan.
"""

from cpython.bytearray cimport PyByteArray_Resize
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy

from traffic._kernels.shared cimport address, ask_for_huge_pages, block, poll
from traffic._kernels.text.words cimport (
    first_marked, non_digits, read_digits, read_eight, value_of_eight
)

from traffic._base import comments, limits

cdef enum:
    LINE_FEED = 10
    RETURN = 13
    SPACE = 32
    MINUS = 45
    POINT = 46
    ZERO = 48
    WORD = 8              # bytes
    MOST_DIGITS = 18      # of an integer
    MOST_WHOLE = 9        # digits before the point of a weight, so that no total is too large
    MOST_IN_A_FLOAT = 15  # digits
    DONE = -1
    DOUBT = -2

cdef enum Kind:  # plain.py has the same numbers
    UNWANTED
    TEXT
    INTEGER  # as 17 or -17, and not as 017
    WHOLE    # a weight, as 17
    DECIMAL  # a weight, as 17 or 0.25

cdef struct Column:
    Kind kind
    uint8_t after    # the byte that ends its cells
    int64_t *values  # doubles for DECIMAL, and offsets for TEXT
    uint8_t *text    # for a number: whether each cell is filled

cdef Py_ssize_t LONGEST_ROW = limits.TABLE_HEAD
cdef int64_t[MOST_IN_A_FLOAT + 1] POWERS = [10**n for n in range(MOST_IN_A_FLOAT + 1)]


cdef list by_byte(bytes wanted):
    return [wanted.count(byte) for byte in range(256)]


cdef bytes comment_starts(Py_ssize_t length):
    return "".join([mark[0] for mark in comments.MARKS if len(mark) == length]).encode()


# A cell that starts so may be padded, or a comment. The four high bytes start Unicode's spaces.
cdef uint8_t[256] ODD_START = by_byte(
    bytes(range(SPACE + 1)) + b"\xc2\xe1\xe2\xe3" + comment_starts(1)
)
cdef uint8_t[256] ODD_TWICE = by_byte(comment_starts(2))  # as in // and --


def room_for(Py_ssize_t size):
    """So many bytes, not cleared, for a table to be read into. They have huge pages."""
    cdef bytes room = PyBytes_FromStringAndSize(NULL, size)
    ask_for_huge_pages(<char *>room, size)
    return room


def count_lines(const uint8_t[::1] text not None):
    cdef Py_ssize_t index, start, count = 0
    cdef uint8_t in_piece  # a narrow sum lets the compiler take many bytes at once
    with nogil:
        for start in range(0, text.shape[0], 240):
            in_piece = 0
            for index in range(start, min(start + 240, text.shape[0])):
                in_piece += text[index] == LINE_FEED
            count += in_piece
    return count


def cut(const uint8_t[::1] text not None, uint8_t mark, list kinds not None, Py_ssize_t rows):
    """The columns by their places, None for a doubt, or the place of one that is of another kind.

    A column is its values and which are filled, or for TEXT, its offsets and its bytes.
    """
    cdef Py_ssize_t place, outcome, width = len(kinds), size = text.shape[0]
    if not (rows > 0 and 0 < width <= size // rows and text[size - 1] == LINE_FEED != mark):
        return None
    memory, found = block(width * sizeof(Column)), {}
    cdef Column *columns = <Column *>address(memory)
    for place in range(width):
        columns[place].kind = kinds[place]
        columns[place].after = mark if place < width - 1 else LINE_FEED
        if kinds[place] != UNWANTED:
            values = block((rows + 1) * sizeof(int64_t))
            cells = block(size + 2 * WORD if kinds[place] == TEXT else rows)
            found[place] = values, cells
            columns[place].values = <int64_t *>address(values)
            columns[place].text = <uint8_t *>address(cells)
            columns[place].values[0] = 0
    with nogil:
        outcome = cut_rows(&text[0], &text[0] + size, mark, columns, width, rows)
    if outcome != DONE:
        return None if outcome == DOUBT else outcome
    for place, (_, cells) in found.items():
        if kinds[place] == TEXT:
            PyByteArray_Resize(cells, columns[place].values[rows])
    return found


cdef Py_ssize_t cut_rows(const uint8_t *at, const uint8_t *end, uint8_t mark, Column *columns,
                         Py_ssize_t width, Py_ssize_t rows) except -3 nogil:
    # Returns DONE, DOUBT, or the place of a cell that is not of its column's kind.
    cdef Py_ssize_t place, row
    cdef bint is_filled
    cdef const Column *column
    cdef const uint8_t *start
    cdef const uint8_t *line
    for row in range(rows):
        poll(row)
        if at == end:
            return DOUBT
        if at[0] != mark and (ODD_START[at[0]] or (ODD_TWICE[at[0]] and at[1] == at[0])):
            return DOUBT
        line, is_filled = at, False
        for place in range(width):
            start, column = at, &columns[place]
            # With the kind as a constant, the compiler makes a copy of `number` for each.
            if column.kind == INTEGER:
                at = number(column, INTEGER, row, at, end)
            elif column.kind == DECIMAL:
                at = number(column, DECIMAL, row, at, end)
            elif column.kind == WHOLE:
                at = number(column, WHOLE, row, at, end)
            else:
                at = end_of_text(at, end, mark)
                if column.kind == TEXT:
                    keep(column, row, start, at, end)
            if not at:
                return place
            if at > start:
                is_filled = is_filled or (column.kind != UNWANTED and not ODD_START[start[0]])
            elif mark == SPACE:  # a run of spaces is one mark
                return DOUBT
            if at[0] != column.after:
                if not (at[0] == RETURN and at[1] == column.after == LINE_FEED):
                    return DOUBT if ends_a_cell(at[0], mark) else place
                at += 1
            at += 1
        if not is_filled or at - line > LONGEST_ROW:
            return DOUBT
    return DONE if at == end else DOUBT


cdef inline bint ends_a_cell(uint8_t byte, uint8_t mark) noexcept nogil:
    return byte == mark or byte == LINE_FEED or byte == RETURN


cdef inline const uint8_t *end_of_text(const uint8_t *at, const uint8_t *end,
                                       uint8_t mark) noexcept nogil:
    cdef uint64_t word, found
    while at + WORD <= end:
        word = read_eight(at)
        found = bytes_below(word, RETURN + 1) | bytes_below(word ^ 0x0101010101010101ULL * mark, 1)
        if found:
            at += first_marked(found)
            break
        at += WORD
    while not ends_a_cell(at[0], mark):
        at += 1
    return at


cdef inline uint64_t bytes_below(uint64_t word, uint64_t limit) noexcept nogil:
    # The top bit of the first such byte is set, and none before it.
    return (word - 0x0101010101010101ULL * limit) & ~word & 0x8080808080808080ULL


cdef inline void keep(const Column *column, Py_ssize_t row, const uint8_t *start,
                      const uint8_t *stop, const uint8_t *end) noexcept nogil:
    cdef uint8_t *out = &column.text[column.values[row]]
    column.values[row + 1] = column.values[row] + (stop - start)
    if stop - start <= 2 * WORD and start + 2 * WORD <= end:
        memcpy(out, start, 2 * WORD)  # a copy of a fixed size needs no call
    else:
        memcpy(out, start, stop - start)


cdef inline const uint8_t *number(const Column *column, Kind kind, Py_ssize_t row,
                                  const uint8_t *at, const uint8_t *end) noexcept nogil:
    # Returns where it ends, or NULL if it is not of the column's kind.
    cdef bint negative = kind == INTEGER and at[0] == MINUS
    cdef const uint8_t *first = at + negative
    cdef uint64_t value = 0
    at = digits(first, end, &value)
    cdef Py_ssize_t places = 0, whole = at - first
    if whole > (MOST_DIGITS if kind == INTEGER else MOST_WHOLE) or (negative and not value):
        return NULL
    if first[0] == ZERO and whole > 1:
        return NULL
    column.text[row] = whole > 0
    if kind != DECIMAL:
        column.values[row] = <int64_t>(0 - value if negative else value)
        return at
    if whole and at[0] == POINT:
        places = digits(at + 1, end, &value) - (at + 1)
        if not places or whole + places > MOST_IN_A_FLOAT:
            return NULL
        at += 1 + places
    # Both are exact, so their quotient is the nearest float.
    (<double *>column.values)[row] = <double><int64_t>value / <double>POWERS[places]
    return at


cdef inline const uint8_t *digits(const uint8_t *at, const uint8_t *end,
                                  uint64_t *value) noexcept nogil:
    # Appends them to the value, and returns where they end.
    cdef uint64_t word, count
    if at + WORD <= end:
        word = read_digits(at)
        if non_digits(word):
            count = first_marked(non_digits(word))
            # The shifts put zeros before the digits. One shift could not be by 64.
            value[0] = value[0] * POWERS[count] + value_of_eight(word << (56 - 8 * count) << 8)
            return at + count
        value[0] = value[0] * POWERS[WORD] + value_of_eight(word)
        at += WORD
    while <uint8_t>(at[0] - ZERO) <= 9:
        value[0] = 10 * value[0] + (at[0] - ZERO)
        at += 1
    return at
