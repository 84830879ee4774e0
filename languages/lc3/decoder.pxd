cimport cython

from . cimport architecture as lc3
from . cimport decoded


@cython.final
cdef class Decoder:
    cdef unsigned short[::1] table
    cdef int _edition, _at, _lowest, _highest

    @cython.locals(address=Py_ssize_t)
    cpdef void forget(self) noexcept
    @cython.locals(writes=cython.int, uses=cython.int)
    cdef void decode(self, int address, int word, bint is_unusual) noexcept
    cdef void decode_typed(self, int word, int target) noexcept
    @cython.locals(
        opcode=cython.int, target=cython.int, source=cython.int, nearby=cython.int,
        result=cython.int, kind=cython.int,
    )
    cdef void _take_apart(self, int word) noexcept
    cdef void _enter(
        self, int kind, int target, int source, int operand, int also_reads, int writes
    ) noexcept


@cython.locals(sign=cython.int)
cdef int _signed(int word, int bits) noexcept
