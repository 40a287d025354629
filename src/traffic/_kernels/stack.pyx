"""Some rows of many columns at once. To slice each column in Python takes longer than to use it."""

cimport cython
from cpython.buffer cimport PyBUF_STRIDES, PyBuffer_Release, PyObject_GetBuffer
from libc.string cimport memcpy

from traffic._kernels.shared cimport address, block, prefetch

cdef enum:
    AHEAD = 8  # columns
    LINE = 64  # bytes


@cython.final
@cython.no_gc_clear
cdef class Stack:
    """Arrays of one length, whose values have one size. They are held, and not copied."""

    cdef object memory
    cdef Py_buffer *columns
    cdef Py_ssize_t count, rows, size

    def __cinit__(self, list columns not None, Py_ssize_t rows, Py_ssize_t size):
        cdef Py_buffer *view
        self.memory = block(len(columns) * sizeof(Py_buffer))
        self.columns, self.rows, self.size = <Py_buffer *>address(self.memory), rows, size
        for column in tuple(columns):
            view = &self.columns[self.count]
            PyObject_GetBuffer(column, view, PyBUF_STRIDES)
            self.count += 1
            if view.ndim != 1 or view.shape[0] != rows or view.itemsize != size:
                raise ValueError("the columns differ")

    def __dealloc__(self):
        for index in range(self.count):
            PyBuffer_Release(&self.columns[index])

    def take(self, Py_ssize_t start, Py_ssize_t rows):
        """The bytes of so many rows from `start` on, column after column."""
        if not (0 <= start <= self.rows and 0 <= rows <= self.rows - start):
            raise IndexError(start)
        cdef Py_ssize_t index, row, step, length = rows * self.size
        cdef const char *source
        result = block(self.count * length)
        cdef char *target = <char *>address(result)
        with nogil:
            for index in range(self.count):
                if index + AHEAD < self.count:
                    for row in range(min(length // LINE, 4) + 1):
                        prefetch(<char *>self.columns[index + AHEAD].buf,
                                 start * self.size + row * LINE)
                step = self.columns[index].strides[0]
                source = <const char *>self.columns[index].buf + start * step
                if step == self.size:
                    memcpy(target, source, length)
                elif self.size == 8:  # a size that the compiler knows needs no call
                    copy_strided(target, source, rows, step, 8)
                elif self.size == 4:
                    copy_strided(target, source, rows, step, 4)
                else:
                    copy_strided(target, source, rows, step, self.size)
                target += length
        return result


cdef inline void copy_strided(char *target, const char *source, Py_ssize_t rows, Py_ssize_t step,
                              Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t row
    for row in range(rows):
        memcpy(target + row * size, source + row * step, size)
