cimport cython
from libc.stdint cimport int64_t, uint64_t

from traffic._kernels.shared cimport Search


@cython.final
cdef class Problem:
    cdef readonly tuple columns      # the fans, sources and destinations
    cdef readonly Py_ssize_t cities
    cdef uint64_t summed             # what `total` has found, if `is_summed`
    cdef bint is_summed
    cdef Py_ssize_t roads, root
    cdef const int64_t *fans
    cdef const int64_t *sources
    cdef const int64_t *destinations
    cdef int64_t *flows              # to be filled for an arena in `root`, or NULL
    cdef object flow_buffer          # what `flows` points into, or None
    cdef Py_buffer[4] views
    cdef int opened                  # how many of the views must be released

    cdef int64_t *open(self, column, int flags, Py_ssize_t *length) except? NULL
    cpdef uint64_t total(self) except? 0
    cdef object centre(self, Search search)
