cimport cython

from . cimport limits


@cython.final
cdef class InputTape:
    cdef public bytearray data
    cdef public Py_ssize_t given, taken, arrived
    cdef public long long next_arrival
    cdef public bint closed
    cdef list _steps, _ends
    cdef Py_ssize_t _stop

    cpdef void expect(self, list steps, list ends, Py_ssize_t first, Py_ssize_t stop)
    cdef void arrive(self)
