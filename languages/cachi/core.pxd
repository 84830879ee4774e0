cimport cython

cdef int PUSH, ADD, SUBTRACT, MULTIPLY, DIVIDE, DUP, DROP, CALL, SWAP, LOOP, IF_GREATER, IF_LESS
cdef int PARAMETER, BIT, BIT_VALUE, OUT, PRUNE, BRANCH, LAST, RANDOM, TIME
cdef int NOWHERE, LIVE, FORKED, PRUNED, FINISHED


@cython.final
cdef class Core:
    cdef int[::1] opcodes, operands, successors
    cdef long long[::1] earlier_numbers, earlier_starts
    cdef public long long[::1] values, turns, output_values, output_steps
    cdef public int[::1] below, node_users
    cdef public int[::1] openers, resumes, enclosing, frame_users, unfinished
    cdef public int[::1] calls, call_depths, arguments, callers
    cdef public int[::1] addresses, follows, tops, depths, frames
    cdef public int[::1] states, parents, first_children, later, sooner
    cdef public int[::1] output_threads, output_addresses
    cdef public object marks
    cdef public long long steps, counter, clock, random, earlier_count
    cdef public long long node_count, free_node, node_room, frame_count, free_frame, frame_room
    cdef public long long thread_count, thread_room, current, newest, output_count, output_room
    cdef public long long stop_depth, stop_thread, watched_thread, watched_slot
    cdef public long long shallowest_watched_call, deepest_watched_call
    cdef public bint watching_reads, watching_writes, counter_was_read, stop

    @cython.locals(
        flags="unsigned char[::1]", counts="long long[::1]", counting=cython.bint,
        last_step=cython.longlong, thread=cython.int, address=cython.int,
    )
    cpdef run(self, long long count)

    @cython.locals(
        opcode=cython.int, operand=cython.int, following=cython.int,
        top=cython.longlong, second=cython.longlong,
    )
    cdef inline void _step(self, int thread, int address) noexcept

    cpdef inline long long calculate(self, int opcode, long long left, long long right) noexcept
    @cython.locals(start=cython.longlong, length=cython.longlong)
    cpdef long long recall(self, long long index, long long run) noexcept
    cpdef long long next_random(self) noexcept
    @cython.locals(old=cython.longlong)
    cdef long long _replace_counter(self, long long value) noexcept
    @cython.locals(row=cython.int)
    cdef void _output(self, int thread, int address, long long value) noexcept

    @cython.locals(node=cython.int)
    cpdef inline void push(self, int thread, long long value) noexcept
    @cython.locals(node=cython.int, below=cython.int)
    cpdef inline long long pop(self, int thread) noexcept
    cpdef int node_under(self, int node, long long count) noexcept
    @cython.locals(call=cython.int)
    cpdef int parameter_node(self, int thread, int index) noexcept
    cdef inline int _share_stack(self, int node) noexcept
    @cython.locals(below=cython.int)
    cdef inline void _release_stack(self, int node) noexcept

    @cython.locals(frame=cython.int, spent=cython.bint)
    cdef int _enter(self, int thread, int opener, int resume, long long turns, int outer) noexcept
    @cython.locals(frame=cython.int)
    cdef void _call(self, int thread, int address) noexcept
    @cython.locals(frame=cython.int, opener=cython.int, outer=cython.int)
    cdef inline void _go(self, int thread, int address) noexcept
    cdef inline int _share_frame(self, int frame) noexcept
    @cython.locals(outer=cython.int)
    cdef void _release_frame(self, int frame) noexcept

    @cython.locals(thread=cython.int, oldest=cython.int)
    cdef int _new_thread(self, int parent) noexcept
    @cython.locals(seed=cython.int, rest=cython.int, child=cython.int, _=cython.int)
    cdef void _fork(self, int parent, int count) noexcept
    @cython.locals(sooner=cython.int, later=cython.int)
    cdef void _end(self, int thread, int state) noexcept
