cimport cython

cdef int PUSH, COPY, ALT, BRANCH, NOR, ADD, PRINT_CHARACTER, PRINT_NUMBER, PRINT_STACK
cdef int DEFINE, UNKNOWN, STRAY, RETURN, MALFORMED
cdef int MAX_VALUES, MAX_CALL_DEPTH, _PRINTED_SIZE, _WORK_PER_RUN


cdef class Core:
    cdef public object code, marks, meanings, defined_at, stack, calls, printed
    cdef public object stop_depths, stop_tops
    cdef public int pc, depth, call_depth, printed_count, stop_depth, watched_slot
    cdef public long long steps

    @cython.locals(
        symbols="int[::1]", successors="int[::1]", operands="int[::1]", targets="int[::1]",
        meanings="int[::1]", stack="int[::1]", calls="int[::1]", printed="int[::1]",
        flags="unsigned char[::1]", counts="long long[::1]",
        counting=cython.bint, stop=cython.bint, careful=cython.bint, watching_top=cython.bint,
        least_depth=cython.longlong, most_depth=cython.longlong,
        least_top=cython.longlong, most_top=cython.longlong,
        pc=cython.int, depth=cython.int, call_depth=cython.int, room=cython.int,
        call_room=cython.int, stop_depth=cython.int, watched=cython.int,
        prelude_start=cython.int, meaning=cython.int, following=cython.int, top=cython.int,
        slot=cython.int, first=cython.int, value=cython.int,
        total=cython.longlong, done=cython.longlong, work=cython.longlong,
    )
    cpdef bint run(self, long long count) except -1
