cimport cython

from ...contract.input_tape cimport InputTape
from . cimport codes
from .monitor cimport Monitor
from .terms cimport Probe, int64


cdef class HotLoop(Probe):
    cdef public object marks
    cdef public Monitor monitor
    cdef public bint stops_at_every_step
    cdef InputTape input
    cdef unsigned char[::1] marked
    cdef long long[::1] counts
    cdef bint counting, watching
    cdef int64 next_thread, work

    cdef int advance(self, int64 count) except -1
    cdef int64 marked_address(self) noexcept
    @cython.locals(monitor=Monitor, tape=InputTape, end=int64, outcome=cython.int)
    cpdef bint run(self, int64 count) except -1
    cdef bint watch_may_stop(self, int64 thread) noexcept
