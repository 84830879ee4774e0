cimport cython

from ..toolkit.compiled cimport codes
from ..toolkit.compiled.hot_loop cimport HotLoop
from ..toolkit.compiled.terms cimport int64
from . cimport architecture as lc3
from . cimport decoded
from .decoder cimport Decoder

cdef int _MOST_FRAMES, _IDLE_STEPS, _OUTPUT_PER_RUN


cdef class Core(HotLoop):
    cdef public object host, memory, flags, registers, frames, watches, warned
    cdef public Decoder decoder
    cdef public list mistakes
    cdef public bytearray output
    cdef public int64 data_step
    cdef public int edition, pc, psr, nzp, unset, depth, halt_pc, halt_psr
    cdef public int stack_base, user_base, supervisor_base, jump_from, jump_to, own_jump, trap_ret
    cdef public int key_enable, last_key, empty_polls, starved_polls, idle_steps
    cdef public int watched_registers, stop_depth, status, touched, first_read, second_read
    cdef public int refused_vector, refused_address
    cdef public bint halted, latched, undecided, guarded, is_typing
    cdef unsigned short[::1] words, _table
    cdef unsigned char[::1] _flags, _watches, _warned
    cdef int[::1] register_slots, _frames, _awaited
    cdef int _outcome
    cdef bint _reporting, _piped

    @cython.locals(end=int64, pc=cython.int, is_marked=cython.bint)
    cdef int advance(self, int64 count) except -1
    cdef inline int _next_address(self) noexcept
    cdef inline void _stop(self) noexcept
    @cython.locals(unusual=cython.int)
    cdef void _decode(self, int pc) noexcept

    @cython.locals(
        watched=cython.int, wary=cython.int, is_plain=cython.bint, left=int64, end=int64,
        look_at=int64, kind=int64, target=int64, source=int64, operand=int64, result=int64,
        following=int64, address=int64,
    )
    cdef inline bint _usual_steps(self, int64 pc, int64 count) noexcept
    cdef inline void _save(self, int pc, int result, int64 steps) noexcept
    cdef inline bint _breaks_off(self, int64 ran, int64 left) noexcept
    cdef inline bint _is_plain_to_load(self, int64 address) noexcept
    cdef inline bint _store_plainly(self, int64 address, int64 source) noexcept

    @cython.locals(flag=cython.int, following=cython.int)
    cdef inline bint _careful_step(self, int pc) noexcept
    @cython.locals(following=cython.int)
    cpdef void typed_step(self, int word, int target) noexcept
    @cython.locals(
        kind=cython.int, target=cython.int, source=cython.int, operand=cython.int,
        address=cython.int, following=cython.int, used=cython.int,
    )
    cdef inline int _execute(self, int pc) noexcept
    @cython.locals(moves_stack=cython.bint)
    cdef inline void _operate(self, int pc, int kind, int target, int value, int operand) noexcept
    @cython.locals(pointer=cython.int)
    cdef inline int _access(self, int pc, int kind, int register, int address) noexcept
    @cython.locals(value=cython.int, is_unset=cython.int)
    cdef inline bint _load(self, int pc, int target, int address) noexcept
    cdef inline void _store_register(self, int pc, int source, int address) noexcept

    @cython.locals(flag=cython.int)
    cdef inline void _store(self, int address, int value, int is_unset) noexcept
    cdef inline void _note_read(self, int address) noexcept
    cdef inline int _guard(self) noexcept
    cdef inline bint _denies(self, int pc, int address) noexcept
    cdef inline int _key(self) noexcept
    cdef inline int _word_at(self, int address) noexcept
    @cython.locals(value=cython.int)
    cdef int _read_device(self, int pc, int address) noexcept
    @cython.locals(value=cython.int)
    cdef void _write_device(self, int pc, int address, int source) noexcept
    cpdef void set_psr(self, int value) noexcept

    cdef inline bint _listening(self) noexcept
    cdef inline void _latch(self) noexcept
    cdef bint _decide(self) noexcept
    @cython.locals(routine=cython.int, back=cython.int)
    cdef int _enter(self, int pc, int vector) noexcept
    @cython.locals(address=cython.int)
    cdef void _push(self, int value) noexcept
    @cython.locals(address=cython.int)
    cdef int _pop(self) noexcept
    @cython.locals(target=cython.int)
    cdef int _return_from_system(self, int pc) noexcept

    @cython.locals(at=cython.int)
    cdef inline void _call(self, int site, int entry, int vector, int awaits) noexcept
    cdef inline void _note_jump(self, int pc, int target) noexcept
    @cython.locals(awaits=cython.int)
    cdef inline int _leave(self) noexcept
    cdef void _unwind(self, int target) noexcept
    @cython.locals(at=cython.int)
    cdef inline void _jump(self, int pc, int target, bint is_ret) noexcept
    @cython.locals(level=cython.int)
    cpdef void count_frames(self, int change)

    cdef void _mistake(self, int kind, int pc, int first, int second) noexcept
    cdef inline void _check_fetch(self, int pc) noexcept
    @cython.locals(address=cython.int, flag=cython.int)
    cdef void _check_printed(self, int pc, int vector) noexcept
    @cython.locals(word=cython.int, text=cython.int)
    cdef bint _loads_other_string(self, int pc) noexcept
    @cython.locals(number=cython.int)
    cdef void _use_unset(self, int pc, int used) noexcept
    @cython.locals(
        source=cython.int, target=cython.int, form=cython.int, other=cython.int, origin=cython.int
    )
    cdef void _compute_with_unset(self, int pc, int word, int used) noexcept
    @cython.locals(target=cython.int, flag=cython.int, origin=cython.int)
    cdef int _load_unset(self, int word, int address) noexcept
    cdef bint _ends_text(self, int address) noexcept

    cdef int64 marked_address(self) noexcept
    cdef int64 call_level(self) noexcept
    cdef int64 stack_depth(self, int64 thread) noexcept
    cdef int64 stack_item(self, int64 thread, int64 index) noexcept
    cdef int64 named_value(self, int64 key) noexcept
    cdef int64 memory_word(self, int64 address) noexcept
    cdef bint name_was_read(self, int64 key) noexcept
    cdef bint address_was_read(self, int64 address) noexcept


cdef int _nzp(int value) noexcept
