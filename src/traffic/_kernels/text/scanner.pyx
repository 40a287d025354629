"""Whole numbers from ASCII text, a chunk at a time."""

from libc.stdint cimport INT64_MAX, int64_t, uint8_t, uint64_t

from traffic._kernels.text.spans cimport is_space
from traffic._kernels.text.words cimport first_marked, non_digits, read_digits, value_of_eight

from traffic._base import limits

cdef enum:
    LINE_FEED = 10
    RETURN = 13
    SPACE = 32
    PLUS = 43
    ZERO = 48
    SAFE_DIGITS = 18  # so many cannot overflow

cdef uint64_t HUGE = <uint64_t>INT64_MAX + 1

cdef enum Stop:
    PAUSED     # the text is used up, or the output is full
    TOKEN      # not a number in range; the token starts at `position`
    TOTAL      # the running total overflows with the token at `position`
    PADDING    # far more blank space than numbers


cdef struct Run:  # a stretch of usual numbers
    Py_ssize_t size  # in bytes
    Py_ssize_t numbers, lines
    uint64_t total


cdef Run usual_numbers(const uint8_t *text, Py_ssize_t size, int64_t *out, Py_ssize_t room,
                       uint64_t low, uint64_t high) noexcept nogil:
    # Goes on while each number is in range and has up to seven digits, then one blank or line end.
    cdef Run run = Run(0, 0, 0, 0)
    cdef uint64_t word, digits
    cdef uint8_t after
    while run.size + 8 <= size and run.numbers < room:
        word = read_digits(&text[run.size])
        digits = first_marked(non_digits(word))
        if not digits:  # none, or eight
            break
        word = value_of_eight(word << (64 - 8 * digits))  # the shift puts zeros before the digits
        after = text[run.size + digits]
        if word < low or word > high:
            break
        if after != LINE_FEED and after != SPACE:
            if after != RETURN or text[run.size + digits + 1] != LINE_FEED:
                break
            digits += 1
        out[run.numbers] = <int64_t>(word - low)
        run = Run(run.size + digits + 1, run.numbers + 1, run.lines + (after != SPACE),
                  run.total + word)
    return run


cdef uint64_t unusual_number(const uint8_t *text, Py_ssize_t length) noexcept nogil:
    # The value of a token with a plus sign or many digits; HUGE if it has none in int64.
    cdef Py_ssize_t index, first = text[0] == PLUS
    cdef uint64_t value = 0
    cdef uint8_t digit
    if length == first:
        return HUGE
    for index in range(first, length):
        digit = text[index] - ZERO
        if digit > 9 or value > HUGE // 10:
            return HUGE
        value = 10 * value + digit
    return min(value, HUGE)


cdef class Scanner:
    """Reads numbers from the texts fed to it, each of which must end at the end of a token."""

    cdef readonly bytes text           # the one that was fed last
    cdef readonly Py_ssize_t position  # of its first byte that is not yet read
    cdef readonly int64_t line         # of that byte, from 1
    cdef readonly int64_t numbers      # how many have been read from all texts
    cdef int64_t bytes_before          # the size of the earlier texts
    cdef uint64_t total                # of the numbers that were to be summed
    cdef uint8_t last_byte             # so that CR and LF are one line end, even in two texts
    cdef Stop stop                     # why the last scan ended
    cdef int64_t max_token, allowance, per_number  # from _base/limits.py

    def __cinit__(self):
        self.text, self.line = b"", 1
        self.max_token = limits.MAX_TOKEN
        self.allowance, self.per_number = limits.TEXT_ALLOWANCE, limits.TEXT_PER_NUMBER

    def feed(self, bytes text not None):
        self.bytes_before += len(self.text)
        self.text, self.position = text, 0

    @property
    def fault(self):
        """Why the last scan stopped short: "token", "total", "padding", or "" for no fault."""
        return ("", "token", "total", "padding")[<int>self.stop]

    def scan(self, int64_t[::1] out not None, uint64_t low, uint64_t high, bint summed):
        """Put numbers from `low` to `high`, less `low`, in `out`. Returns how many."""
        # A bytes object ends in a NUL, which stops the run of digits without a length check.
        cdef const uint8_t *text = self.text
        cdef Py_ssize_t size = len(self.text), at = self.position, start, filled = 0
        cdef int64_t line = self.line
        cdef int64_t budget = self.allowance + self.per_number * self.numbers - self.bytes_before
        cdef uint64_t value, total = self.total
        cdef uint8_t previous = self.last_byte
        cdef Stop stop = PAUSED
        cdef Run run
        with nogil:
            while True:
                while is_space(text[at]):
                    line += text[at] == RETURN or (text[at] == LINE_FEED and previous != RETURN)
                    previous = text[at]
                    at += 1
                if at > budget:
                    stop = PADDING
                    break
                if at == size or filled == out.shape[0]:
                    break
                if total < HUGE // 2:  # far from overflow
                    run = usual_numbers(&text[at], size - at, &out[filled], out.shape[0] - filled,
                                        low, high)
                    if run.numbers:
                        at, filled, line = at + run.size, filled + run.numbers, line + run.lines
                        if summed:
                            total += run.total
                        budget += run.numbers * self.per_number
                        previous = ZERO
                        continue
                start, value = at, 0
                while <uint8_t>(text[at] - ZERO) <= 9:
                    value = 10 * value + text[at] - ZERO
                    at += 1
                if at - start > SAFE_DIGITS or not is_space(text[at]):
                    while at < size and not is_space(text[at]):
                        at += 1
                    value = HUGE
                    if at - start <= self.max_token:
                        value = unusual_number(&text[start], at - start)
                if value < low or value > high:
                    stop, at = TOKEN, start
                    break
                if summed:
                    total += value
                    if total >= HUGE:
                        stop, at = TOTAL, start
                        break
                out[filled] = <int64_t>(value - low)
                filled += 1
                budget += self.per_number
                previous = ZERO
        self.position, self.line, self.total, self.last_byte = at, line, total, previous
        self.numbers += filled
        self.stop = stop
        return filled


def deal(const int64_t[::1] pairs not None, int64_t[::1] left not None,
         int64_t[::1] right not None):
    """Copy the numbers to `left` and `right` in turn."""
    cdef Py_ssize_t row
    for row in range(min(pairs.shape[0] // 2, left.shape[0], right.shape[0])):
        left[row], right[row] = pairs[2 * row], pairs[2 * row + 1]
