cimport cython

cdef int INTEGER, BOOLEAN, WORD, LIST, OPEN_LIST, APPEND, SEAL, CALL, DUP, OVER, DROP, SWAP, ROT3
cdef int BRANCH, BIND, FETCH, BEGIN, END, DSTK, INC, DEC, ADD, MULTIPLY, AT_MOST, EQUAL, SUBTRACT
cdef int DIVIDE, MODULO, LESS, GREATER, AT_LEAST, UNEQUAL, AND, OR, NOT, DENV, WHILE, DECIDE
cdef int AS_WORD, AS_BRANCH, AS_TEST, AS_BODY, ON_READ, ON_WRITE
cdef int MAX_VALUES, MAX_CALL_DEPTH, MAX_PAGES, MAX_RUNNING_LISTS
cdef long long INT64_MIN, INT64_MAX


@cython.locals(result=cython.longlong, rest=cython.longlong)
cpdef long long calculate(int opcode, long long a, long long b) noexcept


cdef class Core:
    cdef public object code, names, marks, watches, tags, numbers, pending, calls, loops, pages
    cdef public object visible, hidden, bound_symbols, bound_tags, bound_numbers
    cdef public int pc, depth, running, call_depth, loop_size, page_count, binding_count
    cdef public int stop_depth, watched_slot, read_symbol, printing
    cdef public bint deciding
    cdef public long long steps

    @cython.locals(
        opcodes="unsigned char[::1]", operands="long long[::1]", successors="int[::1]",
        firsts="int[::1]", tags="signed char[::1]", numbers="long long[::1]", pending="int[::1]",
        calls="int[::1]", loops="int[::1]", pages="int[::1]", visible="int[::1]",
        hidden="int[::1]", bound_symbols="int[::1]", bound_tags="signed char[::1]",
        bound_numbers="long long[::1]", watches="unsigned char[::1]",
        flags="unsigned char[::1]", counts="long long[::1]",
        counting=cython.bint, stop=cython.bint, deciding=cython.bint,
        pc=cython.int, depth=cython.int, running=cython.int, call_depth=cython.int,
        room=cython.int, list_room=cython.int, stop_depth=cython.int, watched=cython.int,
        opcode=cython.int, following=cython.int, top=cython.int, written=cython.int,
        slot=cython.int, symbol=cython.int, binding=cython.int, tag=cython.int, reason=cython.int,
        number=cython.longlong, done=cython.longlong,
    )
    cpdef bint run(self, long long count) except -1
