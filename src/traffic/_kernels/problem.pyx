"""What a solver is given. Its buffers are opened once, and not once by each kernel.

A typed memoryview costs as much to set up as a hundred cities cost to solve.
"""

cimport cython
from cpython.buffer cimport (
    PyBUF_FORMAT, PyBUF_ND, PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer,
)
from libc.stdint cimport UINT64_MAX, int64_t, uint64_t

from traffic._kernels.shared cimport Search, holds_int64s, sum_fits

from traffic._base import limits

cdef Py_ssize_t MAX_CITIES = limits.MAX_CITIES
cdef Py_ssize_t FEW_CITIES = 2048  # with no more, releasing the GIL takes longer than their sum


class BadInput(Exception):
    """The fans are not valid, or the roads are no tree. _solver/diagnose.py can say why."""


def in_place(cities, fans, sources, destinations):
    """The problem of three NumPy arrays, if they are int64 of the right lengths, or else None."""
    cdef Problem problem
    try:
        problem = Problem.__new__(Problem, (fans, sources, destinations))
    except (BufferError, ValueError):
        return None
    if not problem.roads + 1 == problem.cities <= MAX_CITIES:
        return None
    return problem if type(cities) is int and cities == problem.cities else None


@cython.final
cdef class Problem:
    """If `flows` is given, a kernel fills it with each road's flow for an arena in `root`."""

    def __cinit__(self, tuple columns not None, Py_ssize_t root=0, flows=None):
        cdef Py_ssize_t ends, room
        fans, sources, destinations = self.columns = columns
        self.fans = self.open(fans, 0, &self.cities)
        self.sources = self.open(sources, 0, &self.roads)
        self.destinations = self.open(destinations, 0, &ends)
        self.root, self.flow_buffer, room = root, flows, ends
        if flows is not None:
            self.flows = self.open(flows, PyBUF_WRITABLE, &room)
        if not (self.roads == ends == room and 0 <= root < self.cities):
            raise ValueError("the lengths and the root do not agree")

    cdef int64_t *open(self, column, int flags, Py_ssize_t *length) except? NULL:
        cdef Py_buffer *view = &self.views[self.opened]
        PyObject_GetBuffer(column, view, PyBUF_ND | PyBUF_FORMAT | flags)
        self.opened += 1
        if not holds_int64s(view):
            raise ValueError("a column must hold int64")
        length[0] = view.len // 8
        return <int64_t *>view.buf

    @property
    def wants_flows(self):
        return self.flows != NULL

    def __dealloc__(self):
        for index in range(self.opened):
            PyBuffer_Release(&self.views[index])

    cpdef uint64_t total(self) except? 0:
        """Of the fans. Raises BadInput unless they are valid, and as many as a tree needs."""
        if self.is_summed:
            return self.summed
        if self.roads != self.cities - 1:
            raise BadInput
        if self.cities > FEW_CITIES:
            with nogil:
                self.is_summed = sum_fits(self.fans, self.cities, &self.summed)
        else:
            self.is_summed = sum_fits(self.fans, self.cities, &self.summed)
        if not self.is_summed:
            raise BadInput
        return self.summed

    cdef object centre(self, Search search):
        # Input that changes between two passes can lead to a number that is no city.
        cdef uint64_t city = search.trail if search.lowest_tie == UINT64_MAX else search.lowest_tie
        if city >= <uint64_t>self.cities:
            raise BadInput
        return city
