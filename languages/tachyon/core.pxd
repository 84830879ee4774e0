cimport cython

from ..contract cimport limits
from ..toolkit.compiled cimport codes
from ..toolkit.compiled.hot_loop cimport HotLoop
from ..toolkit.compiled.terms cimport int64, uint64
from . cimport opcodes as op


@cython.locals(bits=uint64, whole=int64, rest=int64)
cpdef int64 calculate(int opcode, int64 a, int64 b) noexcept
cdef int64 _wrapped(int64 number) noexcept


cdef class Core(HotLoop):
    cdef public object code, names
    cdef public unsigned char[::1] watches
    cdef public int[::1] tags, pending, calls, loops, pages
    cdef public int[::1] visible, hidden, bound_symbols, bound_tags
    cdef public long long[::1] numbers, bound_numbers
    cdef public Py_ssize_t pc, depth, running, call_depth, loop_size, page_count, binding_count
    cdef public Py_ssize_t stop_depth, watched_slot, read_symbol, printing, deciding
    cdef unsigned char[::1] opcodes
    cdef long long[::1] operands
    cdef int[::1] successors, firsts

    @cython.locals(opcode=cython.int)
    cdef inline int _opcode_at(self, int64 pc) noexcept
    @cython.locals(
        pc=int64, depth=int64, left=int64, following=int64, top=int64, written=int64, slot=int64,
        symbol=int64, binding=int64, number=int64, end=int64, goes_on=cython.bint,
        careful=cython.bint, outcome=cython.int, opcode=cython.int, tag=cython.int, bits=uint64,
    )
    cdef int advance(self, int64 count) except -1

    cdef bint _grow_stack(self) except -1
    cdef inline void _copy(self, int64 source, int64 target) noexcept
    cdef inline bint _are_both(self, int tag, int64 top) noexcept

    cdef inline bint _start(self, int64 pc, int reason) except -1
    cdef bint _grow_pending(self) except -1
    cdef int _begin_loop(self, int64 top) except? -1
    @cython.locals(pc=int64, starter=int64, reason=cython.int)
    cdef inline int64 _after_list(self) noexcept

    @cython.locals(symbol=int64, binding=int64)
    cdef inline bint _bind(self, int64 top) except -1
    cdef bint _grow_bindings(self) except -1
    cdef bint _open_page(self) except -1
    @cython.locals(watched=cython.int, binding=int64)
    cdef bint _close_page(self) noexcept

    cdef int64 marked_address(self) noexcept
    cdef int64 call_level(self) noexcept
    cdef int64 stack_depth(self, int64 thread) noexcept
    @cython.locals(slot=int64)
    cdef int64 stack_item(self, int64 thread, int64 index) noexcept
    @cython.locals(binding=int64)
    cdef int64 named_value(self, int64 key) noexcept
    cdef bint name_was_read(self, int64 key) noexcept
    cdef inline int64 _reading(self, int tag, int64 number) noexcept
