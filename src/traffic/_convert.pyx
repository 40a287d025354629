"""Python sequences to int64, and the checked total of the fans."""

from cpython.exc cimport PyErr_Clear, PyErr_Occurred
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
    Py_ssize_t PyLong_AsSsize_t(PyObject *item)


cdef enum:
    BATCH = 64


def copy_ints(items, int64_t[::1] out not None):
    """Copy a list or tuple. Returns False at the first item that is not a plain int64."""
    if FREE_THREADED:
        items = tuple(items)
    cdef bint is_list = isinstance(items, list)
    cdef PyObject *sequence = <PyObject *>items
    cdef PyObject *batch[BATCH]
    cdef Py_ssize_t start = 0, i, size, value
    while start < out.shape[0]:
        poll(start + BATCH - 1)
        size = min(<Py_ssize_t>BATCH, out.shape[0] - start)
        # The ints may lie anywhere in memory: ask for a batch before reading any.
        for i in range(size):
            batch[i] = (PyList_GetItem(sequence, start + i) if is_list
                        else PyTuple_GetItem(sequence, start + i))
            prefetch(<char *>batch[i], 0)
        for i in range(size):
            if not PyLong_CheckExact(batch[i]):
                return False
            value = PyLong_AsSsize_t(batch[i])
            if value == -1 and PyErr_Occurred():
                PyErr_Clear()
                return False
            out[start + i] = value
        start += size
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
