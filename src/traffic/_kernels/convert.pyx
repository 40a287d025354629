"""Int64 buffers, Python sequences copied to them, and checks of their entries."""

from cpython.buffer cimport (
    PyBUF_FORMAT, PyBUF_ND, PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer,
)
from cpython.exc cimport PyErr_Clear, PyErr_Occurred
from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint64_t

from traffic._kernels.shared cimport (
    AHEAD, STREAM_AHEAD, holds_int64s, poll, prefetch, scratch, sum_fits,
)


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
    BATCH = 4096  # items between chances for a signal handler, which could change the list


def int64s(Py_ssize_t count):
    """A buffer that is not cleared."""
    return scratch(count, "q")


def is_int64s(array, Py_ssize_t count):
    """Whether a NumPy array is `count` int64 that a kernel can read in place."""
    cdef Py_buffer view
    try:
        PyObject_GetBuffer(array, &view, PyBUF_ND | PyBUF_FORMAT)
    except (BufferError, ValueError):  # it has strides, or holds times
        return False
    cdef bint fits = holds_int64s(&view) and view.len == 8 * count
    PyBuffer_Release(&view)
    return fits


def copy_ints(items, out):
    """Fill an int64 array from a list or tuple. Returns False unless all are plain int64."""
    # On a short list, setting up a typed memoryview would cost more than the copy.
    cdef Py_buffer view
    PyObject_GetBuffer(out, &view, PyBUF_WRITABLE)
    try:
        if FREE_THREADED:
            items = tuple(items)
        return copy(<PyObject *>items, isinstance(items, list), <int64_t *>view.buf, view.len // 8)
    finally:
        PyBuffer_Release(&view)


cdef bint copy(PyObject *items, bint is_list, int64_t *out, Py_ssize_t count) except -1:
    cdef PyObject *queue[AHEAD]
    cdef PyObject *item
    cdef Py_ssize_t start = 0, stop, i, value
    while start < count:
        poll(start + BATCH - 1)
        stop = min(start + BATCH, count)
        # The ints may lie anywhere in memory: each is asked for AHEAD steps before it is read.
        for i in range(start, min(start + AHEAD, stop)):
            queue[<size_t>i % AHEAD] = fetch(items, is_list, i)
        for i in range(start, stop):
            item = queue[<size_t>i % AHEAD]
            if i + AHEAD < stop:
                queue[<size_t>i % AHEAD] = fetch(items, is_list, i + AHEAD)
            prefetch(out, i + STREAM_AHEAD)
            if not PyLong_CheckExact(item):
                return False
            value = PyLong_AsSsize_t(item)
            if value == -1 and PyErr_Occurred():
                PyErr_Clear()
                return False
            out[i] = value
        start = stop
    return True


cdef inline PyObject *fetch(PyObject *items, bint is_list, Py_ssize_t index) except NULL:
    cdef PyObject *item = PyList_GetItem(items, index) if is_list else PyTuple_GetItem(items, index)
    prefetch(<char *>item, 0)
    prefetch(<char *>item, 24)  # the first digit, which may be on the next cache line
    return item


def total(const int64_t[::1] fans not None):
    """The sum, or None if it passes 2**63 - 1 or an entry is negative."""
    cdef uint64_t summed = 0
    cdef bint fits
    with nogil:
        fits = not fans.shape[0] or sum_fits(&fans[0], fans.shape[0], &summed)
    return summed if fits else None


def first_past_total(const int64_t[::1] fans not None):
    """The first entry that is negative or takes the sum past 2**63 - 1, or None."""
    cdef uint64_t count, summed = 0
    cdef Py_ssize_t city
    for city in range(fans.shape[0]):
        count = fans[city]
        summed += count
        if (count | summed) >> 63:
            return city
    return None


def first_outside(const int64_t[::1] ids not None, uint64_t low, uint64_t high):
    """The first entry that is not from `low` to `high`, or None."""
    cdef Py_ssize_t entry = 0
    with nogil:
        while entry < ids.shape[0] and <uint64_t>ids[entry] - low <= high - low:
            entry += 1
    return entry if entry < ids.shape[0] else None
