cimport cython

from ...lc3 cimport architecture as lc3
from ...lc3.core cimport Core
from ...toolkit.compiled cimport codes
from ...toolkit.compiled.hot_loop cimport HotLoop
from ...toolkit.compiled.terms cimport int64


cdef class TermLoop(HotLoop):
    cdef public long long[::1] costs
    cdef public int stop_depth
    cdef public bint passes_terms
    cdef Core _core
    cdef int _dispatch, _stack_full, _heap_full, _depth_at, _stack_limit, _heap, _paying
    cdef long long[::1] _addresses
    cdef unsigned char[::1] _in_source, _checked

    @cython.locals(at=cython.int)
    cpdef take_in(self, code, bytecode)
    @cython.locals(end=int64, term=cython.int, outcome=cython.int)
    cdef int advance(self, int64 count) except -1
    cdef inline int _term(self) noexcept
    cdef inline void _count(self, int term, int64 steps) noexcept
    @cython.locals(pc=cython.int)
    cdef inline bint _needs_looking_at(self, int term) noexcept

    cdef int64 marked_address(self) noexcept
    cdef int64 call_level(self) noexcept
    @cython.locals(top=cython.int)
    cdef int64 stack_depth(self, int64 thread) noexcept
    cdef int64 stack_item(self, int64 thread, int64 index) noexcept
    cdef int64 named_value(self, int64 key) noexcept
    cdef int64 memory_word(self, int64 address) noexcept
    cdef bint name_was_read(self, int64 key) noexcept
    cdef bint address_was_read(self, int64 address) noexcept
