"""Paths to cities, by a trie: a city is found by its parent and its last step."""

cimport cython
from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdint cimport UINT32_MAX, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from traffic._kernels.shared cimport AHEAD, address, block, poll, prefetch, scratch
from traffic._kernels.text.spans cimport Text, hash_of, is_same, is_space, name_at, text_of

cdef enum:
    ROOT = 0  # the city that is named by the separator; in a slot, it means that the slot is free
    BATCH = 32  # rows

cdef uint32_t TOP = UINT32_MAX  # the parent of the first step of a path with no leading separator

cdef struct City:
    Text path        # its first row, up to the end of its step
    Py_ssize_t size  # of that step, without its padding
    uint32_t parent
    uint32_t hash    # of all the steps that lead to it
    bint is_plain    # `path` has no blank step

cdef struct Row:
    City *steps  # a city for each, which is not yet found or added
    Py_ssize_t count
    bint from_root

cdef struct Slot:
    uint32_t city
    uint32_t hash  # so that most other cities need not be fetched


@cython.final
cdef class Trie:
    """Cuts each row of a column at `mark`. Cities count from ROOT, in the order they first appear.

    It stops at a row of more than `most_steps`, which is then `too_deep`.
    """

    cdef readonly object owners        # by row: its city
    cdef readonly Py_ssize_t too_deep  # a row, or -1
    cdef const uint8_t[::1] text       # the cities point into it
    cdef bytes mark
    cdef object memory
    cdef City *city
    cdef City *steps  # those of one batch
    cdef Slot *table  # open addressing; it has room to double until it could hold every step
    cdef Py_ssize_t cities, most_steps
    cdef uint64_t mask, seed

    def __cinit__(self, const int64_t[::1] offsets not None, const uint8_t[::1] text not None,
                  bytes mark not None, Py_ssize_t most_steps, uint64_t seed):
        cdef Py_ssize_t rows = offsets.shape[0] - 1, room = rows + 1, slots = 2, first = 0
        cdef Text separator = text_of(<const uint8_t *>mark, len(mark))
        self.text, self.mark, self.most_steps, self.seed = text, mark, most_steps, seed
        if rows:
            room += count_of(separator.start[0], text[offsets[0]:])
        if room >= UINT32_MAX // 2:
            raise MemoryError
        while slots < 2 * rows:
            slots *= 2
        self.memory = block((room + BATCH * most_steps) * sizeof(City) + 4 * room * sizeof(Slot))
        self.city = <City *>address(self.memory)
        self.steps = &self.city[room]
        self.table = <Slot *>&self.steps[BATCH * most_steps]
        self.city[ROOT].path, self.city[ROOT].parent = separator, TOP
        self.city[ROOT].size = 0
        self.cities, self.too_deep = 1, -1
        self.owners = scratch(rows, "q")
        cdef int64_t[::1] owners = self.owners
        with nogil:
            self.spread(slots)
            while first < rows and self.too_deep < 0:
                poll(first + BATCH - 1)
                self.add_rows(offsets, first, min(first + BATCH, rows), separator, owners)
                first += BATCH

    cdef void add_rows(self, const int64_t[::1] offsets, Py_ssize_t first, Py_ssize_t stop,
                       Text mark, int64_t[::1] owners) noexcept nogil:
        # Most rows need just their last two steps. Each loop asks for what the next one reads.
        cdef Row[BATCH] rows
        cdef City *steps = self.steps
        cdef Py_ssize_t index, back, count = stop - first
        for index in range(count):
            rows[index] = self.cut(name_at(offsets, self.text, first + index), mark, steps)
            if rows[index].count > self.most_steps:
                self.too_deep = first + index
                return
            steps += rows[index].count
            for back in range(2):
                prefetch(self.first_slot(rows[index], back), 0)
        for index in range(count):
            for back in range(2):
                prefetch(self.city, self.first_slot(rows[index], back).city)
        for index in range(count):
            for back in range(2):
                prefetch(self.city[self.first_slot(rows[index], back).city].path.start, 0)
        for index in range(count):
            owners[first + index] = self.follow(rows[index])

    cdef inline Slot *first_slot(self, Row row, Py_ssize_t back) noexcept nogil:
        # Where the search starts for the step that is so far back from the last.
        if back >= row.count:
            return self.table
        return &self.table[row.steps[row.count - 1 - back].hash & self.mask]

    cdef inline Row cut(self, Text path, Text mark, City *steps) noexcept nogil:
        # It stops at a count of one too many.
        cdef Row row
        row.steps, row.count, row.from_root = steps, 0, has_mark(path, 0, mark)
        cdef Py_ssize_t stop, start = mark.size if row.from_root else 0
        cdef uint64_t state = self.seed
        cdef bint is_plain = True
        cdef Text step
        while start < path.size:
            stop = next_mark(path, start, mark)
            step = trimmed(text_of(&path.start[start], stop - start))
            start = stop + mark.size
            if not step.size:
                is_plain = False
                continue
            row.count += 1
            if row.count > self.most_steps:
                break
            state = hash_of(step, state)
            steps.path = text_of(path.start, &step.start[step.size] - path.start)
            steps.size, steps.hash, steps.is_plain = step.size, <uint32_t>state, is_plain
            steps += 1
        return row

    cdef inline uint32_t follow(self, Row row) noexcept nogil:
        # Returns the row's city. If an earlier row has shown its parent, it starts from there.
        cdef uint32_t city = self.find_as_written(&row.steps[row.count - 2]) if row.count > 2 else 0
        cdef Py_ssize_t index, known = row.count - 1
        if not city:
            city, known = ROOT if row.from_root or not row.count else TOP, 0
        for index in range(known, row.count):
            row.steps[index].parent = city
            city = self.find_or_add(&row.steps[index])
        return city

    cdef inline uint32_t find_as_written(self, City *wanted) noexcept nogil:
        # Returns 0 if no city was first written in this way.
        cdef uint64_t slot = wanted.hash & self.mask
        while self.table[slot].city != ROOT:
            if self.table[slot].hash == wanted.hash:
                if is_same(self.city[self.table[slot].city].path, wanted.path):
                    break
            slot = (slot + 1) & self.mask
        return self.table[slot].city

    cdef inline uint32_t find_or_add(self, City *wanted) noexcept nogil:
        cdef uint64_t slot = wanted.hash & self.mask
        cdef City *other
        while self.table[slot].city != ROOT:
            other = &self.city[self.table[slot].city]
            if self.table[slot].hash == wanted.hash and other.parent == wanted.parent:
                if is_same(step_of(other), step_of(wanted)):
                    return self.table[slot].city
            slot = (slot + 1) & self.mask
        self.table[slot] = Slot(<uint32_t>self.cities, wanted.hash)
        self.city[self.cities] = wanted[0]
        self.cities += 1
        if <uint64_t>(3 * self.cities) > 2 * (self.mask + 1):
            self.spread(2 * (self.mask + 1))
        return <uint32_t>self.cities - 1

    cdef void spread(self, uint64_t slots) noexcept nogil:
        # Fills a table of so many slots.
        cdef Py_ssize_t city
        cdef uint64_t slot
        memset(self.table, ROOT, slots * sizeof(Slot))
        self.mask = slots - 1
        for city in range(1, self.cities):
            if city + AHEAD < self.cities:
                prefetch(self.table, self.city[city + AHEAD].hash & self.mask)
            slot = self.city[city].hash & self.mask
            while self.table[slot].city != ROOT:
                slot = (slot + 1) & self.mask
            self.table[slot] = Slot(<uint32_t>city, self.city[city].hash)

    def parents(self):
        """By city. It is -1 for ROOT, and for a first step that has no separator before it."""
        result = scratch(self.cities, "q")
        cdef int64_t[::1] parents = result
        cdef Py_ssize_t city
        for city in range(self.cities):
            parents[city] = -1 if self.city[city].parent == TOP else <int64_t>self.city[city].parent
        return result

    def last_steps(self, const int64_t[::1] cities not None):
        """The offsets and the text of the last step of each of these cities."""
        places = scratch(cities.shape[0] + 1, "q")
        cdef int64_t[::1] offsets = places
        cdef Py_ssize_t index
        cdef Text step
        offsets[0] = 0
        for index in range(cities.shape[0]):
            if not 0 <= cities[index] < self.cities:
                raise IndexError(cities[index])
            offsets[index + 1] = offsets[index] + self.city[cities[index]].size
        result = scratch(offsets[cities.shape[0]], "B")
        cdef uint8_t[::1] out = result
        with nogil:
            for index in range(cities.shape[0]):
                step = step_of(&self.city[cities[index]])
                if step.size:
                    memcpy(&out[offsets[index]], step.start, step.size)
        return places, result

    def label_offsets(self, bytes joint not None, Py_ssize_t most_bytes):
        """Where each whole path starts in `label_text`, or None if they need too many bytes.

        `joint` stands between the steps. If it is the mark, a plain path stays as it was written.
        """
        cdef bint as_written = joint == self.mark
        places = scratch(self.cities + 1, "q")
        cdef int64_t[::1] offsets = places
        cdef Py_ssize_t index, head
        cdef City *city
        offsets[0], offsets[1] = 0, len(joint)
        for index in range(1, self.cities):
            city = &self.city[index]
            if as_written and city.is_plain:
                offsets[index + 1] = offsets[index] + city.path.size
            else:
                head = 0 if city.parent == TOP else size_above(offsets, city) + len(joint)
                offsets[index + 1] = offsets[index] + head + city.size
            if offsets[index + 1] > most_bytes:
                return None
        return places

    def label_text(self, const uint8_t[::1] joint not None, const int64_t[::1] offsets not None):
        """The whole paths in UTF-8. The `offsets` are those of the same `joint`."""
        cdef bint as_written = bytes(joint) == self.mark
        cdef Py_ssize_t index, head
        cdef City *city
        result = scratch(offsets[self.cities], "B")
        cdef uint8_t[::1] out = result
        cdef uint8_t *label
        with nogil:
            memcpy(&out[0], &joint[0], joint.shape[0])
            for index in range(1, self.cities):
                poll(index)
                city, label = &self.city[index], &out[offsets[index]]
                if as_written and city.is_plain:
                    memcpy(label, city.path.start, city.path.size)
                    continue
                if city.parent != TOP:
                    head = size_above(offsets, city)
                    memcpy(label, &out[offsets[city.parent]], head)
                    memcpy(&label[head], &joint[0], joint.shape[0])
                    label += head + joint.shape[0]
                memcpy(label, step_of(city).start, city.size)
        return result

    def label_strings(self, bytes joint not None):
        """The same as a list of str, so that the text is never held twice."""
        cdef bint as_written = joint == self.mark
        cdef str between = decoded(text_of(<const uint8_t *>joint, len(joint)))
        cdef list labels = [between]
        cdef Py_ssize_t index
        cdef City *city
        for index in range(1, self.cities):
            city = &self.city[index]
            if as_written and city.is_plain:
                labels.append(decoded(city.path))
            elif city.parent == TOP:
                labels.append(decoded(step_of(city)))
            else:
                above = "" if city.parent == ROOT else labels[city.parent]
                labels.append(above + (between + decoded(step_of(city))))
        return labels


cdef inline str decoded(Text text):
    return PyUnicode_DecodeUTF8(<char *>text.start, text.size, "surrogatepass")


cdef inline Text step_of(City *city) noexcept nogil:
    return text_of(&city.path.start[city.path.size - city.size], city.size)


cdef inline Py_ssize_t size_above(const int64_t[::1] offsets, City *city) noexcept nogil:
    # Of its parent's label, as far as it comes before the last joint: /a does not start with //.
    return 0 if city.parent == ROOT else offsets[city.parent + 1] - offsets[city.parent]


cdef Py_ssize_t count_of(uint8_t byte, const uint8_t[::1] text) noexcept nogil:
    cdef Py_ssize_t at, count = 0
    for at in range(text.shape[0]):
        count += text[at] == byte
    return count


cdef inline bint has_mark(Text path, Py_ssize_t at, Text mark) noexcept nogil:
    return at + mark.size <= path.size and is_same(text_of(&path.start[at], mark.size), mark)


cdef inline Py_ssize_t next_mark(Text path, Py_ssize_t at, Text mark) noexcept nogil:
    # Or the end of the path.
    while True:
        while at < path.size and path.start[at] != mark.start[0]:
            at += 1
        if at == path.size or mark.size == 1 or has_mark(path, at, mark):
            return at
        at += 1


cdef inline Text trimmed(Text text) noexcept nogil:
    while text.size and is_space(text.start[text.size - 1]):
        text.size -= 1
    while text.size and is_space(text.start[0]):
        text = text_of(&text.start[1], text.size - 1)
    return text
