cimport cython

from ...contract cimport limits
from . cimport codes

ctypedef long long int64
# For arithmetic that wraps: C leaves signed overflow undefined.
ctypedef unsigned long long uint64


cdef class Probe:
    cdef public int64 steps, thread_count
    cdef public bint has_opaque_values, has_words, has_call_level
    cdef int trouble

    cdef int64 call_level(self) noexcept
    cdef int64 stack_depth(self, int64 thread) noexcept
    cdef int64 stack_item(self, int64 thread, int64 index) noexcept
    cdef int64 named_value(self, int64 key) noexcept
    cdef int64 memory_word(self, int64 address) noexcept
    cdef bint name_was_read(self, int64 key) noexcept
    cdef bint address_was_read(self, int64 address) noexcept
    cdef int64 fail(self, int trouble) noexcept


cdef class Term:
    cdef readonly int64 number
    cdef tuple operands
    cdef Term left, right

    cdef int64 value(self, Probe probe, int64 thread) noexcept

cdef class Trouble(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class Step(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class Thread(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class Depth(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class CallLevel(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class CallsEntered(Term):
    cdef int64 _level
    @cython.locals(level=int64)
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class Named(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class StackAt(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class StackItem(Term):
    @cython.locals(index=int64)
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class MemoryWord(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class NameWasRead(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class AddressWasRead(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class ByThread(Term):
    @cython.locals(chosen=Term)
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class OnceForked(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class Integer(Term):
    @cython.locals(number=int64)
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class Signed(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class Not(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class And(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class Or(Term):
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class EqualsNumber(Term):
    @cython.locals(is_equal=cython.bint)
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class Equals(Term):
    @cython.locals(left=int64, right=int64, opaque=cython.int)
    cdef int64 value(self, Probe probe, int64 thread) noexcept
cdef class Arithmetic(Term):
    @cython.locals(left=int64, right=int64, operator=int64)
    cdef int64 value(self, Probe probe, int64 thread) noexcept


@cython.locals(left_size=int64, right_size=int64, small=cython.bint, fits=cython.bint)
cdef int64 _product_or_part(Probe probe, int64 operator, int64 left, int64 right) noexcept
