cimport cython

from ..toolkit.compiled cimport codes
from ..toolkit.compiled.hot_loop cimport HotLoop
from ..toolkit.compiled.terms cimport int64

cdef int ALT, CAT, DEFINED, END, ERS, IDM, QTE, UQT
cdef int MAX_VALUES, MAX_CALL_DEPTH, KEPT_CALLS, _UNLIMITED


cdef class Core(HotLoop):
    cdef public object terms
    cdef public int[::1] lengths, lefts, rights, uses, stack, pending, callers, callees, bases
    cdef public int first_cell, cells_end, free, pc, depth, height, call_depth
    cdef public int stop_depth, watched_slot
    cdef public int64 reductions, term_address
    cdef int[::1] kinds, following, inside
    cdef int prelude_start, termless

    @cython.locals(
        at_goal=cython.bint, stop=cython.bint, first_cell=cython.int, watched=cython.int,
        pc=cython.int, depth=cython.int, height=cython.int, call_depth=cython.int, free=cython.int,
        value=cython.int, spent=cython.int, top=cython.int, kind=cython.int, place=cython.int,
        code=cython.int, length=cython.int, cell=cython.int, part=cython.int, done=int64,
    )
    cdef int advance(self, int64 count) except -1
    cdef inline int _place(self, int pc) noexcept

    @cython.locals(place=cython.int)
    cdef int64 marked_address(self) noexcept
    cdef int64 call_level(self) noexcept
    cdef int64 stack_depth(self, int64 thread) noexcept
    cdef int64 stack_item(self, int64 thread, int64 index) noexcept
