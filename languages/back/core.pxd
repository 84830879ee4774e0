cimport cython

from ..contract cimport limits
from ..contract.input_tape cimport InputTape
from ..toolkit.compiled cimport codes
from ..toolkit.compiled.hot_loop cimport HotLoop
from ..toolkit.compiled.terms cimport int64, uint64
from . cimport layout
from . cimport opcodes as op

cdef int64 _FREED_BLOCKS_KEPT, _PRINTED_SIZE, _WORK_PER_RUN


@cython.final
cdef class Rows:
    cdef public long long[::1] cells, bases, starts, ends, limits
    cdef public int64 count, used

    cpdef inline int64 size(self, int64 row) noexcept
    cdef inline int reserve(self, int64 row, int64 extra) except -1
    @cython.locals(room=int64, base=int64)
    cdef void _widen(self, int64 row, int64 extra) except *
    @cython.locals(total=int64, row=int64, cells="long long[::1]")
    cdef void _repack(self, int64 growing, int64 room) except *
    @cython.locals(start=int64, size=int64, index=int64)
    cdef void _move(self, int64 row, long long[::1] cells, int64 base, int64 room) noexcept


@cython.final
cdef class Heap:
    cdef public long long[::1] blocks, cells
    cdef public int64 count, used, live_cells, frees, next_address

    @cython.locals(low=int64, high=int64, middle=int64)
    cpdef int64 block_before(self, int64 address) noexcept
    @cython.locals(block=int64, inside=int64)
    cpdef int64 locate(self, int64 address) noexcept
    @cython.locals(block=int64)
    cpdef int64 live_block_at(self, int64 address) noexcept
    cpdef bint has_room(self, int64 size) noexcept
    @cython.locals(block=int64, index=int64)
    cdef int64 allocate(self, int64 size, int64 pc) except *
    @cython.locals(dead=int64)
    cdef void free(self, int64 block, int64 pc) noexcept
    @cython.locals(kept=int64, number=int64, block=int64, offset=int64, index=int64)
    cdef void _sweep(self) noexcept


@cython.final
cdef class Scheduler:
    cdef public long long[::1] tree
    cdef public int64 leaves, quantum, random, current, turn

    cpdef inline bint is_ready(self, int64 thread) noexcept
    @cython.locals(node=int64, change=int64)
    cdef void set_ready(self, int64 thread, bint ready) noexcept
    @cython.locals(node=int64, rank=int64, longest=int64)
    cpdef bint settle(self) noexcept
    cdef int64 _below(self, int64 bound) noexcept


cdef class Core(HotLoop):
    cdef public object code
    cdef public Rows stacks, mail
    cdef public Heap heap
    cdef public Scheduler scheduler
    cdef public unsigned char[::1] variable_watches
    cdef public long long[::1] pcs, loop_at, loop_end, received, variables, watches, printed
    cdef public int64 stacked, mailed, exited_by, exit_code
    cdef public int64 watched_thread, watched_slot, stop_depth, stop_thread
    cdef public int64 printed_count, number, number_end, misused_at, misused
    cdef public int64 read_slot, read_address
    cdef unsigned char[::1] opcodes, shared, written, warned
    cdef long long[::1] operands
    cdef int[::1] floors
    cdef int64 typed_start
    cdef int outcome

    @cython.locals(opcode=cython.int, wanted=int64, waiting=int64)
    cdef inline int64 _lacks(self, int64 thread) noexcept
    @cython.locals(ended=cython.bint)
    cdef inline void _review(self, int64 thread) noexcept
    @cython.locals(stacks=Rows, thread=int64, pc=int64, ran=int64)
    cdef int advance(self, int64 count) except -1
    @cython.locals(
        is_plain=cython.bint, opcode=cython.int, pc=int64, following=int64, left=int64,
        base=int64, top=int64, room=int64, value=int64, first_top=int64, end=int64, look_at=int64,
        bits=uint64,
    )
    cdef inline Py_ssize_t _own_steps(self, Rows stacks, int64 thread, int64 count) except -1
    @cython.locals(index=int64, at_goal=cython.bint)
    cdef inline bint _breaks_off(self, int64 thread, int64 pc, int64 following, int64 left) noexcept
    cdef inline void _stop(self) noexcept
    cdef inline bint _steps_in(self, int64 thread) noexcept
    @cython.locals(opcode=cython.int, depth=int64, value=int64)
    cdef inline bint _shared_step(self, int64 thread, int64 pc) except -1
    cpdef forget_misuse(self, int64 pc)
    @cython.locals(
        tape=InputTape, at=Py_ssize_t, first=Py_ssize_t, negative=cython.bint, fits=cython.bint,
        number=int64, digit=int64,
    )
    cpdef int scan_number(self) except -1
    @cython.locals(opcode=cython.int, address=int64, place=int64)
    cdef bint _use_heap(self, int64 thread, int64 pc, int64 operand) except -1
    @cython.locals(end=int64)
    cdef inline bint _send(self, int64 thread, int64 peer, int64 value) except -1
    @cython.locals(start=int64, index=int64)
    cdef inline bint _receive(self, int64 thread, int64 popped, int64 count) except -1
    cdef inline int _push(self, int64 thread, int64 value) except -1
    cdef inline int64 _pop(self, int64 thread) noexcept
    @cython.locals(index=int64, key=int64)
    cdef inline bint _watch(self, int64 kind, int64 first, int64 count) noexcept
    cdef inline void _charge(self, int64 values) noexcept

    @cython.locals(pc=int64)
    cdef int64 marked_address(self) noexcept
    cdef int64 stack_depth(self, int64 thread) noexcept
    cdef int64 stack_item(self, int64 thread, int64 index) noexcept
    cdef int64 named_value(self, int64 key) noexcept
    @cython.locals(place=int64)
    cdef int64 memory_word(self, int64 address) noexcept
    cdef bint name_was_read(self, int64 key) noexcept
    cdef bint address_was_read(self, int64 address) noexcept


cdef int64 _wrapped(int64 number) noexcept
@cython.locals(small_a=cython.uint, small_b=cython.uint, rest=int64)
cpdef int64 remainder(int64 a, int64 b) noexcept
@cython.locals(bits=uint64, whole=int64, rest=int64)
cpdef int64 quotient(int64 a, int64 b) noexcept
