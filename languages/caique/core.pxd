cimport cython

cdef int ALT, CAT, DEFINED, END, ERS, IDM, QTE, UQT
cdef int MAX_VALUES, MAX_CALL_DEPTH, KEPT_CALLS, _UNLIMITED


cdef class Core:
    cdef public object terms, marks, lengths, lefts, rights, uses
    cdef public object stack, pending, callers, callees, bases
    cdef public int first_cell, cells_end, free, pc, depth, height, call_depth
    cdef public int stop_depth, watched_slot
    cdef public long long steps, reductions

    @cython.locals(
        kinds="int[::1]", following="int[::1]", inside="int[::1]", lengths="int[::1]",
        lefts="int[::1]", rights="int[::1]", uses="int[::1]", stack="int[::1]",
        pending="int[::1]", callers="int[::1]", callees="int[::1]", bases="int[::1]",
        flags="unsigned char[::1]", counts="long long[::1]",
        counting=cython.bint, stop=cython.bint,
        prelude_start=cython.int, first_cell=cython.int, stop_depth=cython.int, watched=cython.int,
        pc=cython.int, depth=cython.int, height=cython.int, call_depth=cython.int, free=cython.int,
        room=cython.int, pending_room=cython.int, call_room=cython.int, cell_room=cython.int,
        value=cython.int, spent=cython.int, top=cython.int, kind=cython.int, place=cython.int,
        code=cython.int, length=cython.int, cell=cython.int, part=cython.int,
        done=cython.longlong,
    )
    cpdef bint run(self, long long count) except -1
