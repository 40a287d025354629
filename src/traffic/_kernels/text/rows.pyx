"""Delimited text cut into columns of text, in one pass.

A cell may stand between double quotes, inside which a quote is written twice. What follows the
closing quote belongs to the cell too. The mark SPACE stands for any run of spaces and tabs.
"""

from cpython.bytearray cimport PyByteArray_Resize
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memchr, memcpy

from traffic._kernels.shared cimport address, ask_for_huge_pages, block, poll, scratch, scratches
from traffic._kernels.text.spans cimport Text, size_of_space, text_of
from traffic._kernels.text.stops cimport Stops, next_stop
from traffic._kernels.text.words cimport bytes_below, first_marked, read_eight

from traffic._base import limits

cdef enum:
    TAB = 9
    LINE_FEED = 10
    RETURN = 13
    SPACE = 32
    QUOTE = 34
    HASH = 35
    BACKSLASH = 92
    WORD = 8  # bytes

cdef Py_ssize_t LONGEST_ROW = limits.TABLE_ROW

cdef struct Output:  # of one column
    int64_t *offsets  # or NULL, if the column is not wanted
    uint8_t *text
    Py_ssize_t room   # the size of `text`

cdef struct Cell:
    Text quoted          # what stands between the quotes, if there are any
    Text rest
    bint has_pairs       # of quotes
    bint is_open         # the closing quote is missing
    Py_ssize_t breaks    # line ends between the quotes


def room_for(Py_ssize_t size):
    """So many bytes, not cleared, for a table to be read into. They have huge pages."""
    cdef bytes room = PyBytes_FromStringAndSize(NULL, size)
    ask_for_huge_pages(<char *>room, size)
    return room


def cut(const uint8_t[::1] text not None, uint8_t mark, Py_ssize_t width, list places not None,
        int64_t line, on_odd_row, is_comment):
    """The offsets and the bytes of the column at each place, and the line of each row.

    The text starts on this `line`. Blank rows, and rows of another width, are left out.
    `on_odd_row(line, start, stop, has_the_width)` hears of each row that is of another width and
    not blank, has a broken quote, is too long, or has several lines that may be rows. Between
    spaces, a line that starts with # is left out if `is_comment(line)`.
    """
    cdef Py_ssize_t place, size = text.shape[0]
    if width < 1 or not all([0 <= place < width for place in places]):
        raise ValueError("a place is outside the row")
    cdef const uint8_t *first = &text[0] if size else NULL
    cdef Py_ssize_t most_rows = min(count_lines(first, size), size // width) + 1
    memory, texts = block(width * sizeof(Output)), {}
    offsets = dict(zip(places, scratches(len(places), most_rows + 2)))
    cdef int64_t[::1] own
    cdef Output *columns = <Output *>address(memory)
    for place in range(width):
        columns[place].offsets = NULL
    for place in places:
        own, texts[place] = offsets[place], block(0)
        columns[place].offsets = &own[0]
        columns[place].offsets[0] = 0
        make_room(&columns[place], texts[place], 2 * (size // width) + 4 * WORD)
    row_lines = scratch(most_rows, "q")
    cdef int64_t[::1] lines = row_lines

    cdef const uint8_t *at = first
    cdef const uint8_t *end = first + size
    cdef const uint8_t *start
    cdef Py_ssize_t breaks, needed, row = 0
    cdef bint is_filled, is_odd
    cdef Cell cell
    cdef Stops stops = Stops(first, 0, end, mark)
    with nogil:
        while at < end and row < most_rows:
            poll(line)
            if mark != SPACE and (start := keep_plain_row(columns, width, row, at, &stops)):
                lines[row] = line
                at, row, line = start, row + 1, line + 1
                continue
            start, place, breaks, is_filled, is_odd = at, 0, 0, False, False
            if mark == SPACE:
                at = past_blanks(at, end)
                if at < end and at[0] == HASH:
                    with gil:
                        if is_comment(at[:end_of_text(at, end, LINE_FEED) - at]):
                            at = end_of_text(at, end, LINE_FEED)
            while True:
                at = read_cell(&cell, at, end, mark)
                is_filled = is_filled or not (is_blank(cell.quoted) and is_blank(cell.rest))
                breaks, is_odd = breaks + cell.breaks, is_odd or is_broken(&cell)
                if place < width and columns[place].offsets:
                    needed = columns[place].offsets[row] + cell.quoted.size + cell.rest.size
                    if needed + 2 * WORD > columns[place].room:
                        with gil:
                            make_room(&columns[place], texts[place], 2 * needed + 2 * WORD)
                    keep(&columns[place], row, &cell, end)
                place += 1
                if mark == SPACE:
                    at = past_blanks(at, end)
                if at == end or at[0] == LINE_FEED or at[0] == RETURN:
                    break
                at += mark != SPACE
            at = past_line_end(at, end)
            if breaks and (place != width or may_be_rows(start, at, mark, width)):
                is_odd = True
            if (is_filled and place != width) or is_odd or at - start > LONGEST_ROW:
                with gil:
                    on_odd_row(line, start - first, at - first, place == width)
            lines[row] = line
            row += is_filled and place == width
            line += 1 + breaks
    for place in places:
        PyByteArray_Resize(texts[place], columns[place].offsets[row])
        offsets[place] = offsets[place][:row + 1]
    return {place: (offsets[place], memoryview(texts[place])) for place in places}, row_lines[:row]


cdef inline const uint8_t *keep_plain_row(const Output *columns, Py_ssize_t width, Py_ssize_t row,
                                          const uint8_t *start, Stops *stops) noexcept nogil:
    # A short way for a row to which no rule applies. Returns the next row, or NULL for any other.
    cdef const uint8_t *at = start
    cdef const uint8_t *end = stops.end
    cdef Py_ssize_t place, offset
    cdef Output column
    cdef Text cell
    for place in range(width):
        if place:
            if at[0] != stops.mark:
                return NULL
            at += 1
        if at == end or at[0] == SPACE:
            return NULL
        if at[0] == QUOTE:
            cell = text_of(at + 1, end_of_text(at + 1, end, QUOTE) - at - 1)
            at = cell.start + cell.size
            if end - at < 2 or at[0] != QUOTE:
                return NULL
            at += 1
        else:
            cell.start, at = at, next_stop(stops, at)
            if not at:
                return NULL
            cell.size = at - cell.start
        if not place and is_blank(cell):
            return NULL
        column = columns[place]
        if column.offsets:
            offset = column.offsets[row]
            if offset + cell.size + 2 * WORD > column.room:
                return NULL
            column.offsets[row + 1] = copy(&column.text[offset], cell, end) - column.text
    if at[0] not in (LINE_FEED, RETURN) or at - start + 2 > LONGEST_ROW:
        return NULL
    return past_line_end(at, end)


cdef bint may_be_rows(const uint8_t *at, const uint8_t *end, uint8_t mark,
                      Py_ssize_t width) noexcept nogil:
    # Whether each line has so many cells, if quotes mean nothing. Spaces are not counted.
    cdef Py_ssize_t cells = 1
    while at < end and mark != SPACE:
        at = end_of_text(at, end, mark)
        if at < end and at[0] == mark:
            at, cells = at + 1, cells + 1
        elif cells == width:
            at, cells = past_line_end(at, end), 1
        else:
            return False
    return True


cdef int make_room(Output *column, text, Py_ssize_t size) except -1:
    PyByteArray_Resize(text, size)
    column.text, column.room = <uint8_t *>address(text), size
    ask_for_huge_pages(column.text, size)
    return 0


cdef Py_ssize_t count_lines(const uint8_t *text, Py_ssize_t size) noexcept nogil:
    # Of the line ends before the last byte.
    cdef Py_ssize_t at, start, count = 0
    cdef uint8_t in_piece  # a narrow sum lets the compiler take many bytes at once
    for start in range(0, size - 1, 240):
        in_piece = 0
        for at in range(start, min(start + 240, size - 1)):
            in_piece += (text[at] == LINE_FEED) | (text[at] == RETURN) & (text[at + 1] != LINE_FEED)
        count += in_piece
    return count


cdef inline const uint8_t *read_cell(Cell *cell, const uint8_t *at, const uint8_t *end,
                                     uint8_t mark) noexcept nogil:
    # Returns where it ends.
    cell.quoted, cell.has_pairs, cell.is_open, cell.breaks = text_of(at, 0), False, False, 0
    if at < end and at[0] == SPACE:
        at = past_padding(at, end, mark)
    if at < end and at[0] == QUOTE:
        at = read_quoted(cell, at + 1, end)
    cell.rest = text_of(at, end_of_text(at, end, mark) - at)
    return at + cell.rest.size


cdef inline bint is_broken(const Cell *cell) noexcept nogil:
    # The quote is not closed, or what seemed to close it stands inside the text, as R's \" does.
    if cell.is_open or not cell.quoted.size or is_blank(cell.rest):
        return cell.is_open
    if cell.breaks or cell.quoted.start[cell.quoted.size - 1] == BACKSLASH:
        return True
    return memchr(cell.rest.start, QUOTE, cell.rest.size) != NULL


cdef inline const uint8_t *read_quoted(Cell *cell, const uint8_t *start,
                                       const uint8_t *end) noexcept nogil:
    # Returns the byte after the closing quote.
    cdef const uint8_t *at = end_of_text(start, end, QUOTE)
    while at < end and (at[0] != QUOTE or (at + 1 < end and at[1] == QUOTE)):
        if at[0] == QUOTE:
            cell.has_pairs, at = True, at + 2
        else:
            cell.breaks, at = cell.breaks + 1, past_line_end(at, end)
        at = end_of_text(at, end, QUOTE)
    cell.quoted, cell.is_open = text_of(start, at - start), at == end
    return at + (at < end)


cdef const uint8_t *past_padding(const uint8_t *start, const uint8_t *end,
                                 uint8_t mark) noexcept nogil:
    # In `a, "b, c"` the quotes still hold one cell. Any other padding is part of the text.
    cdef const uint8_t *quote = start
    cdef Cell cell
    while quote < end and quote[0] == SPACE:
        quote += 1
    if quote == end or quote[0] != QUOTE:
        return start
    cell.breaks = 0
    cdef const uint8_t *at = read_quoted(&cell, quote + 1, end)
    while at < end and at[0] != mark and (at[0] == SPACE or at[0] == TAB):
        at += 1
    return quote if not cell.is_open and (at == end or ends_text(at[0], mark)) else start


cdef inline bint ends_text(uint8_t byte, uint8_t mark) noexcept nogil:
    return byte == mark or byte == LINE_FEED or byte == RETURN or (byte == TAB and mark == SPACE)


cdef inline const uint8_t *end_of_text(const uint8_t *at, const uint8_t *end,
                                       uint8_t mark) noexcept nogil:
    # The next mark or line end.
    cdef uint64_t word, found
    while at + WORD <= end:
        word = read_eight(at)
        found = bytes_below(word, RETURN + 1) | bytes_below(word ^ 0x0101010101010101ULL * mark, 1)
        if found:
            at += first_marked(found)
            break
        at += WORD
    while at < end and not ends_text(at[0], mark):
        at += 1
    return at


cdef inline const uint8_t *past_line_end(const uint8_t *at, const uint8_t *end) noexcept nogil:
    if at + 1 < end and at[0] == RETURN and at[1] == LINE_FEED:
        return at + 2
    return at + (at < end)


cdef inline const uint8_t *past_blanks(const uint8_t *at, const uint8_t *end) noexcept nogil:
    while at < end and (at[0] == SPACE or at[0] == TAB):
        at += 1
    return at


cdef inline bint is_blank(Text text) noexcept nogil:
    cdef Py_ssize_t size
    while text.size:
        size = size_of_space(text)
        if not size:
            return False
        text = text_of(text.start + size, text.size - size)
    return True


cdef inline void keep(const Output *column, Py_ssize_t row, const Cell *cell,
                      const uint8_t *end) noexcept nogil:
    cdef uint8_t *out = &column.text[column.offsets[row]]
    cdef Py_ssize_t at = 0
    if cell.has_pairs:
        while at < cell.quoted.size:
            out[0] = cell.quoted.start[at]
            at += 1 + (out[0] == QUOTE)
            out += 1
    elif cell.quoted.size:
        out = copy(out, cell.quoted, end)
    column.offsets[row + 1] = copy(out, cell.rest, end) - column.text


cdef inline uint8_t *copy(uint8_t *out, Text text, const uint8_t *end) noexcept nogil:
    if text.size <= 2 * WORD and text.start + 2 * WORD <= end:
        memcpy(out, text.start, 2 * WORD)  # a copy of a fixed size needs no call
    else:
        memcpy(out, text.start, text.size)
    return out + text.size
