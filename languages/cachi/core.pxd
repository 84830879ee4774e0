cimport cython

from ..toolkit.compiled cimport codes
from ..toolkit.compiled.hot_loop cimport HotLoop
from ..toolkit.compiled.terms cimport int64
from . cimport opcodes as op


cpdef int64 calculate(int opcode, int64 left, int64 right) noexcept


cdef class Core(HotLoop):
    cdef int[::1] opcodes, operands, successors
    cdef public int[::1] bodies
    cdef long long[::1] earlier_numbers, earlier_starts
    cdef public long long[::1] values, turns, output_values, output_steps
    cdef public int[::1] below, node_users
    cdef public int[::1] openers, resumes, enclosing, frame_users, unfinished
    cdef public int[::1] calls, call_depths, arguments, callers
    cdef public int[::1] addresses, follows, tops, depths, frames
    cdef public int[::1] states, parents, first_children, later, sooner
    cdef public int[::1] output_threads, output_addresses
    cdef public long long counter, clock, random, earlier_count, deadline, line_start
    cdef public long long node_count, free_node, node_room, frame_count, free_frame, frame_room
    cdef public long long thread_room, current, newest, output_count, output_room
    cdef public long long stop_depth, stop_thread, watched_thread, watched_slot
    cdef public long long shallowest_watched_call, deepest_watched_call
    cdef public bint watching_reads, watching_writes, counter_was_read
    cdef int64 outcome

    @cython.locals(symbol=cython.int)
    cpdef take_in(self, code, text)
    cpdef begin_alone(self, int thread, int address)

    @cython.locals(thread=cython.int, address=cython.int, careful=cython.bint, _=int64)
    cdef int advance(self, int64 count) except -1

    @cython.locals(
        opcode=cython.int, operand=cython.int, following=cython.int,
        top=cython.longlong, second=cython.longlong,
    )
    cdef inline void _step(self, int thread, int address) noexcept

    @cython.locals(start=cython.longlong, length=cython.longlong)
    cpdef long long recall(self, long long index, long long run) noexcept
    cpdef long long next_random(self) noexcept
    @cython.locals(old=cython.longlong)
    cdef inline long long _replace_counter(self, long long value) noexcept
    @cython.locals(row=cython.int)
    cdef void _output(self, int thread, int address, long long value) noexcept

    @cython.locals(node=cython.int)
    cdef inline void _push(self, int thread, long long value) noexcept
    @cython.locals(node=cython.int, below=cython.int)
    cdef inline long long _pop(self, int thread) noexcept
    cpdef void replace_stack(self, int thread, list values) except *
    cpdef int node_under(self, int node, long long count) noexcept
    @cython.locals(call=cython.int)
    cpdef int parameter_node(self, int thread, int index) noexcept
    cdef inline int _share_stack(self, int node) noexcept
    @cython.locals(below=cython.int)
    cdef inline void _release_stack(self, int node) noexcept

    @cython.locals(frame=cython.int, spent=cython.bint)
    cdef inline int _enter(self, int thread, int opener, int resume, int64 turns, int outer) noexcept
    @cython.locals(frame=cython.int)
    cdef inline void _call(self, int thread, int address) noexcept
    @cython.locals(frame=cython.int, opener=cython.int, outer=cython.int)
    cdef inline void _go(self, int thread, int address) noexcept
    cdef inline int _share_frame(self, int frame) noexcept
    @cython.locals(outer=cython.int)
    cdef inline void _release_frame(self, int frame) noexcept

    @cython.locals(thread=cython.int, oldest=cython.int)
    cdef int _new_thread(self, int parent) noexcept
    @cython.locals(seed=cython.int, rest=cython.int, child=cython.int, _=cython.int)
    cdef void _fork(self, int parent, int count) noexcept
    @cython.locals(sooner=cython.int, later=cython.int)
    cdef void _end(self, int thread, int state) noexcept

    @cython.locals(address=cython.int)
    cdef int64 marked_address(self) noexcept
    cdef int64 stack_depth(self, int64 thread) noexcept
    @cython.locals(node=cython.int)
    cdef int64 stack_item(self, int64 thread, int64 index) noexcept
    cdef int64 named_value(self, int64 key) noexcept
    cdef bint name_was_read(self, int64 key) noexcept
