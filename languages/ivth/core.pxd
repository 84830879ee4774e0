cimport cython

from ..contract cimport limits
from ..toolkit.compiled cimport codes
from ..toolkit.compiled.hot_loop cimport HotLoop
from ..toolkit.compiled.terms cimport int64
from . cimport opcodes as op

cdef int _PRINTED_SIZE, _WORK_PER_RUN, _BULK


cdef class Core(HotLoop):
    cdef public object code
    cdef public int[::1] meanings, stack, calls, printed
    cdef public long long[::1] defined_at
    cdef public int64 pc, depth, call_depth, printed_count, stop_depth, watched_slot
    cdef int[::1] symbols, successors, operands, targets
    cdef int64 prelude_start, prelude_end

    @cython.locals(
        pc=int64, depth=int64, call_depth=int64, left=int64, following=int64, written=int64,
        meaning=int64, top=int64, first=int64, slot=int64,
        end=int64, look_at=int64, is_plain=cython.bint, value=cython.int,
    )
    cdef int advance(self, int64 count) except -1
    cdef inline void _save(self, int64 pc, int64 depth, int64 call_depth, int64 steps) noexcept
    cdef inline bint _must_return(self, int64 ran, int64 written, int64 left) noexcept
    cdef bint _make_call_room(self) except -1
    cdef bint _make_room(self, int64 depth, int64 more) except -1
    @cython.locals(address=int64)
    cdef bint _define(self) noexcept
    @cython.locals(top=cython.int)
    cdef bint _print(self, int meaning) noexcept

    cdef int64 marked_address(self) noexcept
    cdef int64 call_level(self) noexcept
    cdef int64 stack_depth(self, int64 thread) noexcept
    cdef int64 stack_item(self, int64 thread, int64 index) noexcept


@cython.locals(total=cython.int)
cdef int _sum(unsigned int a, unsigned int b) noexcept
