cimport cython

cdef int ABSENT, DATA, PROTECTED, UNSET, CODE, BUNDLED, RESERVED
cdef int KBSR, KBDR, DDR, PSR_ADDRESS, MCR, GETC, OUT, PUTS, PUTSP, HALT
cdef int PRIVILEGE_VECTOR, ILLEGAL_VECTOR, ACCESS_VECTOR, KEYBOARD_VECTOR, INTERRUPT_ENTRY
cdef int SAVED_USP, SAVED_SSP, R6_AT_HALT, R7_AT_HALT, ORIGINS
cdef int SITE, ENTRY, VECTOR, AWAITS, LAST_LINK, STACK_TOP, FRAME_SIZE, AWAITS_RTI
cdef int READY, POLLING, WAITING, NO_ROUTINE, NOT_CODE, STARVED
cdef int USED_UNSET, LOST_LINK, RAN_DATA, STORED_OVER_CODE, VIOLATED_ACCESS, TRAP_RET
cdef int NOT_A_STRING, NOT_A_CHARACTER
cdef int MOST_EMPTY_POLLS, _MOST_FRAMES, _IDLE_STEPS, _OUTPUT_PER_RUN


@cython.final
cdef class Core:
    cdef public object host, memory, flags, registers, frames, marks, watches, warned
    cdef public list watched_reads, mistakes
    cdef public long long steps, data_step
    cdef public int edition, pc, psr, nzp, unset, depth, halt_pc, halt_psr
    cdef public int stack_base, user_base, supervisor_base, jump_from, jump_to, own_jump, trap_ret
    cdef public int key_enable, last_key, empty_polls, starved_polls, idle_steps
    cdef public int watched_registers, stop_depth, touched, refused_vector, refused_address
    cdef public bint halted, latched, undecided, guarded
    cdef unsigned short[::1] _memory
    cdef unsigned char[::1] _flags, _watches, _warned
    cdef int[::1] _registers, _frames, _awaited
    cdef bytearray _output
    cdef int _key, _outcome
    cdef bint _reporting, _closed, _piped, _stop

    @cython.locals(
        memory="unsigned short[::1]", flags="unsigned char[::1]", registers="int[::1]",
        watches="unsigned char[::1]", breakpoints="unsigned char[::1]", counts="long long[::1]",
        counting=cython.bint, strict=cython.bint, attentive=cython.bint, left=cython.longlong,
        watched=cython.int, pc=cython.int, nzp=cython.int, unset=cython.int, guard=cython.int,
        unusual=cython.int, touched=cython.int, word=cython.int, opcode=cython.int,
        following=cython.int, vector=cython.int, source=cython.int, target=cython.int,
        operand=cython.int, value=cython.int, pointer=cython.int, address=cython.int,
        flag=cython.int,
    )
    cpdef int run(self, long long count) except -1

    cpdef int peek(self, int address) except -1
    @cython.locals(flag=cython.int)
    cdef inline void _store(self, int address, int value, int is_unset) noexcept
    cdef void _note_read(self, int address)
    cdef inline int _guard(self) noexcept
    cdef bint _denies(self, int pc, int address) except -1
    cdef void _look_at_keyboard(self)
    cdef int _device(self, int address) noexcept
    @cython.locals(value=cython.int)
    cdef int _read_device(self, int pc, int address) except -2
    @cython.locals(value=cython.int)
    cdef int _write_device(self, int pc, int address, int source) except -1
    cpdef void set_psr(self, int value)

    cdef inline bint _listening(self) noexcept
    cdef bint _latch(self) noexcept
    @cython.locals(routine=cython.int, back=cython.int)
    cdef int _enter(self, int pc, int vector) except -2
    @cython.locals(address=cython.int)
    cdef void _push(self, int value) noexcept
    @cython.locals(address=cython.int)
    cdef int _pop(self) except -1
    @cython.locals(target=cython.int)
    cdef int _return_from_system(self, int pc) except -1

    @cython.locals(at=cython.int)
    cdef void _call(self, int site, int entry, int vector, int awaits) noexcept
    cdef inline void _note_jump(self, int pc, int target) noexcept
    @cython.locals(awaits=cython.int)
    cdef inline int _leave(self) noexcept
    cdef void _unwind(self, int target) noexcept
    @cython.locals(at=cython.int)
    cdef void _jump(self, int pc, int target, bint is_ret) noexcept
    @cython.locals(level=cython.int)
    cpdef void count_frames(self, int change)

    cdef void _mistake(self, int kind, int pc, int first, int second) noexcept
    cdef void _check_fetch(self, int pc, long long step)
    @cython.locals(address=cython.int, flag=cython.int)
    cdef void _check_printed(self, int pc, int vector) noexcept
    @cython.locals(word=cython.int, text=cython.int)
    cdef bint _loads_other_string(self, int pc) noexcept
    @cython.locals(number=cython.int)
    cdef int _use_unset(self, int pc, int used, int unset) noexcept
    @cython.locals(source=cython.int, target=cython.int, form=cython.int, other=cython.int)
    cdef int _compute_with_unset(self, int pc, int word, int used, int unset) noexcept
    @cython.locals(target=cython.int, flag=cython.int, origin=cython.int)
    cdef int _load_unset(self, int word, int address) noexcept
    cdef bint _ends_text(self, int address) noexcept
