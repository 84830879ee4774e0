cimport cython

ctypedef long long int64

cdef int ALLOC, EMIT, END, EXIT, FREE, INPUT, PRINT, READ, RECV, RECV_MANY, SEND, WRITE
cdef int FIRST_ADDRESS, GAP, START, SIZE, OFFSET, ALLOCATED_AT, FREED_AT, RECORD
cdef int HEAP_WRITE, HEAP_READ, WATCH_WRITE, WATCH_READ
cdef int64 INT64_MAX, INT64_MIN, MAX_VALUES, _FREED_BLOCKS_KEPT, _PRINTED_SIZE, _WORK_PER_RUN


@cython.final
cdef class Rows:
    cdef public long long[::1] cells, bases, starts, ends, limits
    cdef public int64 count, used, repacks

    cpdef int64 size(self, int64 row) noexcept
    cdef void reserve(self, int64 row, int64 extra) except *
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

    cpdef bint is_ready(self, int64 thread) noexcept
    @cython.locals(node=int64, change=int64)
    cdef void set_ready(self, int64 thread, bint ready) noexcept
    @cython.locals(node=int64, rank=int64, longest=int64)
    cpdef bint settle(self) noexcept
    cdef int64 _below(self, int64 bound) noexcept


@cython.final
cdef class Core:
    cdef public object code, marks
    cdef public Rows stacks, mail
    cdef public Heap heap
    cdef public Scheduler scheduler
    cdef public unsigned char[::1] opcodes, shared, variable_watches, warned
    cdef public long long[::1] pcs, loop_at, loop_end, received, variables, watches, printed
    cdef public int64 thread_count, steps, stacked, mailed, exited_by, exit_code
    cdef public int64 watched_thread, watched_slot, stop_depth, stop_thread
    cdef public int64 printed_count, number, misused_at, misused, read_slot, read_address, work
    cdef public bint has_number, stop

    cpdef bint can_run(self) noexcept
    @cython.locals(opcode=cython.int, wanted=int64, waiting=int64)
    cpdef int64 lacks(self, int64 thread) noexcept
    @cython.locals(ended=cython.bint)
    cpdef void review(self, int64 thread) noexcept
    @cython.locals(
        opcodes="unsigned char[::1]", variable_watches="unsigned char[::1]",
        flags="unsigned char[::1]", floors="int[::1]", operands="long long[::1]",
        variables="long long[::1]", counts="long long[::1]", stack="long long[::1]",
        scheduler=Scheduler, stacks=Rows, counting=cython.bint, careful=cython.bint,
        opcode=cython.int, repacks=int64, thread=int64, pc=int64, following=int64, ran=int64,
        left=int64, base=int64, top=int64, room=int64, watched=int64, depth=int64,
        written=int64, value=int64,
    )
    cpdef bint run(self, int64 count) except -1
    cdef bint _steps_in(self, int64 thread) noexcept
    @cython.locals(opcode=cython.int, depth=int64, value=int64)
    cdef bint _shared_step(self, int64 thread, int64 pc) except -1
    @cython.locals(opcode=cython.int, address=int64, place=int64)
    cdef bint _use_heap(self, int64 thread, int64 pc, int64 operand) except -1
    @cython.locals(end=int64)
    cdef bint _send(self, int64 thread, int64 peer, int64 value) except -1
    @cython.locals(start=int64, index=int64)
    cdef bint _receive(self, int64 thread, int64 popped, int64 count) except -1
    cdef void _push(self, int64 thread, int64 value) except *
    cdef int64 _pop(self, int64 thread) noexcept
    @cython.locals(index=int64, key=int64)
    cdef bint _watch(self, int64 kind, int64 first, int64 count) noexcept
    cdef void _charge(self, int64 values) noexcept


cdef int64 _wrapped(int64 number) noexcept
@cython.locals(small_a=cython.uint, small_b=cython.uint, rest=int64)
cpdef int64 remainder(int64 a, int64 b) noexcept
@cython.locals(whole=int64, rest=int64)
cpdef int64 quotient(int64 a, int64 b) noexcept
