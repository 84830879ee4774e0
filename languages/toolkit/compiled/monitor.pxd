cimport cython

from ...contract cimport limits
from . cimport codes
from .terms cimport Probe, Term, int64


@cython.final
cdef class Rule:
    cdef public int64 hits, hit_at, stop_at, changed_at
    cdef public bint warned
    cdef int64 thread, _watched_thread, _number
    cdef int _trouble
    cdef Term _watched, _condition

    cpdef void begin(self, Probe probe) noexcept
    @cython.locals(trouble=cython.int, number=int64, is_alike=cython.bint, is_sure=cython.bint)
    cdef inline bint watch_may_stop(self, Probe probe, int64 running) noexcept
    cdef inline bint place_may_stop(self, Probe probe, int64 thread) noexcept
    @cython.locals(holds=cython.bint)
    cdef inline bint may_stop(self, Probe probe, int64 thread, bint is_sure) noexcept


@cython.final
cdef class Monitor:
    cdef readonly bint every_step, has_places
    cdef public int64 judged_at
    cdef public bint verdict
    cdef dict _places
    cdef Rule _never, _first_watch, _first_there
    cdef bint _has_more, _has_more_there
    cdef list _more_watches, _more_there
    cdef int64 _address

    cpdef bint may_stop(self, Probe probe, int64 thread, int64 address) except -1
    cdef bint watch_may_stop(self, Probe probe, int64 thread) noexcept
    @cython.locals(rule=Rule)
    cdef bint _another_may_stop(self, Probe probe, int64 thread) noexcept
    cdef inline bint _place_may_stop(self, Probe probe, int64 thread, int64 address) except -1
    @cython.locals(rules=list)
    cdef bint _look_up(self, int64 address) except -1
    @cython.locals(rule=Rule)
    cdef bint _another_there_may_stop(self, Probe probe, int64 thread) noexcept
