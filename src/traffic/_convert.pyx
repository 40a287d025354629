"""Python sequences to int64, and the checked total of the fans."""

from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint64_t

from traffic._kernel cimport poll, prefetch, total_fits


cdef extern from "Python.h":
    """
    #ifdef Py_GIL_DISABLED
      #define TRAFFIC_FREE_THREADED 1
    #else
      #define TRAFFIC_FREE_THREADED 0
    #endif
    """
    const bint FREE_THREADED "TRAFFIC_FREE_THREADED"
    # Borrowed references: no Python code runs between fetching an item and reading it.
    PyObject *PyList_GetItem(PyObject *items, Py_ssize_t index) except NULL
    PyObject *PyTuple_GetItem(PyObject *items, Py_ssize_t index) except NULL
    bint PyLong_CheckExact(PyObject *item)
    long long PyLong_AsLongLongAndOverflow(PyObject *item, int *overflow)


def copy_ints(items, int64_t[::1] out not None):
    """Copy a list or tuple. Returns False at the first item that is not a plain int64."""
    if FREE_THREADED:
        items = tuple(items)
    cdef bint is_list = isinstance(items, list)
    cdef PyObject *sequence = <PyObject *>items
    cdef PyObject *item
    cdef Py_ssize_t index
    cdef int overflow
    for index in range(out.shape[0]):
        poll(index)
        item = PyList_GetItem(sequence, index) if is_list else PyTuple_GetItem(sequence, index)
        # Ints made one after another mostly lie one after another.
        prefetch(<char *>item, 2048)
        if not PyLong_CheckExact(item):
            return False
        out[index] = PyLong_AsLongLongAndOverflow(item, &overflow)
        if overflow:
            return False
    return True


def total(const int64_t[::1] fans not None):
    """The sum, or None if it passes 2**63 - 1 or an entry is negative."""
    cdef uint64_t count, summed = 0, high_halves = 0
    cdef Py_ssize_t city
    with nogil:
        for city in range(fans.shape[0]):
            count = fans[city]
            summed += count
            high_halves += count >> 32
    return summed if total_fits(summed, high_halves) else None
