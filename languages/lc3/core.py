"""The LC-3's hot loop. core.pxd gives it C types; it runs the same without them.

Opcodes and masks are written as numbers, which the compiler folds and a name would hide from it.
A set of registers has a bit each for R0 to R7, NZP (0x100) and the PSR (0x200). In `touched`, those
that a step read are in the low half, and those that it wrote are 16 bits higher.
"""

from array import array

from ..contract.host import Host
from ..toolkit.address_marks import AddressMarks
from ..toolkit.buffers import zeros
from .architecture import (
    ABSENT,
    ACCESS_VECTOR,
    AWAITS,
    AWAITS_RTI,
    BUNDLED,
    CODE,
    DATA,
    DDR,
    ENTRY,
    FRAME_SIZE,
    GETC,
    HALT,
    ILLEGAL_VECTOR,
    INTERRUPT_ENTRY,
    KBDR,
    KBSR,
    KEYBOARD_VECTOR,
    LAST_LINK,
    LOST_LINK,
    MCR,
    MOST_EMPTY_POLLS,
    NO_ROUTINE,
    NOT_A_CHARACTER,
    NOT_A_STRING,
    NOT_CODE,
    ORIGINS,
    OUT,
    POLLING,
    PRIVILEGE_VECTOR,
    PROTECTED,
    PSR_ADDRESS,
    PUTS,
    PUTSP,
    R6_AT_HALT,
    R7_AT_HALT,
    RAN_DATA,
    READY,
    RESERVED,
    SAVED_SSP,
    SAVED_USP,
    SITE,
    STACK_TOP,
    STARVED,
    STORED_OVER_CODE,
    TRAP_RET,
    UNSET,
    USED_UNSET,
    VECTOR,
    VIOLATED_ACCESS,
    WAITING,
)

_MOST_FRAMES = 65_536
_IDLE_STEPS = 50_000
_OUTPUT_PER_RUN = 4096

STATE = (
    *("steps", "pc", "psr", "nzp", "unset", "depth", "halted", "halt_pc", "halt_psr"),
    *("stack_base", "user_base", "supervisor_base", "jump_from", "jump_to", "trap_ret"),
    *("key_enable", "last_key", "latched", "undecided", "empty_polls", "starved_polls"),
    *("idle_steps", "data_step", "guarded", "own_jump"),
)
"""The attributes that make up a core's state, with `memory`, `flags`, `registers` and `frames`."""


class Core:
    """A processor with its memory and devices. `edition` is 2, 3, or 0 for the lenient 3.

    `psr` leaves out `nzp`. `unset` is the set of registers that the program never set. `latched`
    means that the next step enters the keyboard's routine; `undecided`, that this depends on piped
    input still to come. A stack base is -1 while there is no stack. `own_jump` is the last call,
    JMP or return outside the OS.
    """

    def __init__(
        self, memory: "array[int]", flags: bytearray, start: int, edition: int, host: Host
    ) -> None:
        self.host = host
        self.edition = edition
        # One word more, so that INTERRUPT_ENTRY can be fetched like any address.
        self.memory = memory + zeros("H", 1)
        self.flags = flags + bytes([ABSENT])
        self.registers = zeros("i", ORIGINS) + array("i", [-1] * 9)
        self.frames = zeros("i", (_MOST_FRAMES + 1) * FRAME_SIZE)
        self._memory = self.memory
        self._flags = self.flags
        self._registers = self.registers
        self._frames = self.frames
        self._awaited = zeros("i", AWAITS_RTI + 1)  # How many frames return to each address.
        self._frames[LAST_LINK] = -1
        self._registers[SAVED_SSP] = self.supervisor_base = 0x3000

        self.steps = 0
        self.data_step = -2
        self.pc: int = start
        self.psr = 0x8000
        self.nzp: int = 2
        self.unset: int = 0x1FF
        self.stack_base = self.user_base = -1
        self.jump_to: int = -1
        self.jump_from = self.own_jump = self.halt_pc = self.trap_ret = -1
        self.depth = self.halt_psr = self.key_enable = self.last_key = 0
        self.empty_polls = self.starved_polls = self.idle_steps = 0
        self.halted = self.latched = self.undecided = False
        self.guarded = edition != 2
        if start < 0x3000:
            self.psr = 0
            self._registers[6] = self.stack_base = 0x3000
            self.unset = 0x1BF

        self.marks = AddressMarks(INTERRUPT_ENTRY + 1)
        self.watches = bytearray(0x10000)  # 1 stops a read, 2 a write.
        self._watches = self.watches
        self.watched_registers = 0
        self.stop_depth = -1

        self.touched = 0
        self.watched_reads: list[int] = []
        self.mistakes: list[tuple[int, int, int, int]] = []
        self.refused_vector = self.refused_address = 0
        self.warned = bytearray(0x10001)  # The mistakes reported so far, by address.
        self._warned = self.warned
        self._reporting = host.wants_mistakes
        self._output = bytearray()
        self._key = -1
        self._closed = self._piped = self._stop = False
        self._outcome = READY

    def run(self, count: int) -> int:
        """Runs up to `count` steps. Every `break` out of the main loop refuses a step."""
        self.touched = 0
        self.watched_reads.clear()
        if count <= 0 or self.halted:
            return READY
        self._look_at_keyboard()
        if self.undecided:
            if self._key < 0 and not self._closed:
                return WAITING
            self.undecided = False
            self.latched = self._key >= 0

        memory = self._memory
        flags = self._flags
        registers = self._registers
        watches = self._watches
        breakpoints = self.marks.flags
        counts = self.marks.counts
        counting = self.marks.counting
        watched = self.watched_registers
        strict = self.edition == 3
        pc = INTERRUPT_ENTRY if self.latched else self.pc
        nzp = self.nzp
        unset = self.unset
        guard = self._guard()
        unusual = ABSENT | DATA | guard
        # One test spares most steps all the rare work that can follow one.
        attentive = counting or self.stop_depth >= 0 or self._listening()
        left = count
        touched = 0
        self._outcome = READY
        self._stop = False

        while left:
            word = memory[pc]
            opcode = word >> 12
            following = (pc + 1) & 0xFFFF
            vector = -1

            if flags[pc] & unusual:
                if pc == INTERRUPT_ENTRY:
                    opcode = 16
                    vector = KEYBOARD_VECTOR
                elif strict and flags[pc] & guard:
                    opcode = 16
                    vector = ACCESS_VECTOR
                    self.refused_address = pc
                elif flags[pc] & ABSENT:
                    self._outcome = NOT_CODE
                    break
                else:
                    self._check_fetch(pc, self.steps + count - left)

            if opcode == 1 or opcode == 5 or opcode == 9:  # ADD, AND, NOT
                source = (word >> 6) & 7
                target = (word >> 9) & 7
                touched = 1 << source
                if word & 0x20:
                    operand = (((word & 0x1F) ^ 0x10) - 0x10) & 0xFFFF
                else:
                    operand = registers[word & 7]
                    touched |= 1 << (word & 7)
                    if word & 0x18:
                        vector = ILLEGAL_VECTOR
                if opcode == 1:
                    value = (registers[source] + operand) & 0xFFFF
                elif opcode == 5:
                    value = registers[source] & operand
                else:
                    value = registers[source] ^ 0xFFFF
                    if word & 0x3F != 0x3F:
                        vector = ILLEGAL_VECTOR
                if vector < 0:
                    if unset & touched:
                        unset = self._compute_with_unset(pc, word, touched, unset)
                    else:
                        unset &= ~(0x100 | 1 << target)
                    if target == 6 and (opcode != 1 or self.stack_base < 0):
                        self.stack_base = -1 if unset & 0x40 else value
                    registers[target] = value
                    nzp = 1 + (value == 0) + 3 * (value >> 15)
                    touched |= 0x1000000 | 0x10000 << target

            elif opcode == 0:  # BR
                touched = 0
                operand = word >> 9
                if operand != 0 and operand != 7:
                    touched = 0x100
                    if unset & 0x100:
                        unset = self._use_unset(pc, 0x100, unset)
                if operand & nzp or operand == 7:
                    following = (following + ((word & 0x1FF) ^ 0x100) - 0x100) & 0xFFFF
                    self.jump_from = pc
                    self.jump_to = following

            elif opcode in (2, 3, 6, 7, 10, 11):  # LD, ST, LDR, STR, LDI, STI
                target = (word >> 9) & 7
                pointer = -1
                if opcode & 4:
                    source = (word >> 6) & 7
                    touched = 1 << source
                    address = (registers[source] + ((word & 0x3F) ^ 0x20) - 0x20) & 0xFFFF
                    if unset & touched:
                        unset = self._use_unset(pc, touched, unset)
                else:
                    touched = 0
                    address = (following + ((word & 0x1FF) ^ 0x100) - 0x100) & 0xFFFF
                    if opcode & 8 and not (flags[address] & guard and self._denies(pc, address)):
                        pointer = address
                        self.nzp = nzp
                        address = self.peek(pointer)
                        if flags[pointer] & UNSET:
                            self._mistake(USED_UNSET, pc, -1, pointer)

                flag = flags[address]
                if flag & guard and self._denies(pc, address):
                    vector = ACCESS_VECTOR
                elif opcode & 1:
                    touched |= 1 << target
                    if address >= 0xFE00:
                        self.nzp = nzp
                        self.unset = unset
                        touched |= self._write_device(pc, address, target)
                        nzp = self.nzp
                        unset = self.unset
                        guard = self._guard()
                        unusual = ABSENT | DATA | guard
                        attentive = True
                        if self.halted:
                            following = self.pc
                    else:
                        if flag & CODE:
                            self._mistake(STORED_OVER_CODE, pc, address, 0)
                        self._store(address, registers[target], (unset >> target) & 1)
                    if watches[address] & 2:
                        self._stop = True
                else:
                    if address >= 0xFE00:
                        self.nzp = nzp
                        value = self._read_device(pc, address)
                        if value < 0:
                            break
                        if address == PSR_ADDRESS:
                            touched |= 0x200
                    else:
                        value = memory[address]
                    unset &= ~(0x100 | 1 << target)
                    if flag & UNSET:
                        unset |= self._load_unset(word, address)
                    if target == 6:
                        self.stack_base = -1 if flag & UNSET else value
                    registers[target] = value
                    nzp = 1 + (value == 0) + 3 * (value >> 15)
                    touched |= 0x1000000 | 0x10000 << target
                    if watches[address] & 1:
                        self._note_read(address)
                if pointer >= 0 and vector < 0:
                    self._note_read(pointer)

            elif opcode == 4:  # JSR, JSRR
                touched = 0x800000
                if word & 0x800:
                    address = (following + ((word & 0x7FF) ^ 0x400) - 0x400) & 0xFFFF
                else:
                    source = (word >> 6) & 7
                    address = registers[source]
                    touched |= 1 << source
                    if word & 0x63F:
                        vector = ILLEGAL_VECTOR
                if vector < 0:
                    if unset & touched:
                        unset = self._use_unset(pc, touched & 0xFF, unset)
                    unset &= ~0x80
                    registers[7] = following
                    self._call(pc, address, -1, following)
                    following = address

            elif opcode == 12:  # JMP, RET
                if word & 0xE3F:
                    vector = ILLEGAL_VECTOR
                else:
                    source = (word >> 6) & 7
                    touched = 1 << source
                    if unset & touched:
                        unset = self._use_unset(pc, touched, unset)
                    following = registers[source]
                    self._jump(pc, following, source == 7)

            elif opcode == 14:  # LEA
                target = (word >> 9) & 7
                value = (following + ((word & 0x1FF) ^ 0x100) - 0x100) & 0xFFFF
                registers[target] = value
                touched = 0x10000 << target
                if target == 6:
                    self.stack_base = value
                if self.edition == 2:
                    nzp = 1 + (value == 0) + 3 * (value >> 15)
                    touched |= 0x1000000
                unset &= ~(touched >> 16)

            elif opcode == 15:  # TRAP
                vector = ILLEGAL_VECTOR if word & 0xF00 else word & 0xFF

            elif opcode == 8:  # RTI
                if word != 0x8000:
                    vector = ILLEGAL_VECTOR
                elif self.psr & 0x8000:
                    vector = PRIVILEGE_VECTOR
                else:
                    self.nzp = nzp
                    self.unset = unset
                    following = self._return_from_system(pc)
                    nzp = self.nzp
                    unset = self.unset
                    touched = 0x3400040
                    guard = self._guard()
                    unusual = ABSENT | DATA | guard
                    attentive = True

            elif opcode == 13:
                vector = ILLEGAL_VECTOR

            if vector >= 0:
                self.nzp = nzp
                self.unset = unset
                touched = self._enter(self.pc if pc == INTERRUPT_ENTRY else pc, vector)
                if touched < 0:
                    break
                following = self.jump_to
                unset = self.unset
                guard = self._guard()
                unusual = ABSENT | DATA | guard

            left -= 1
            if attentive:
                if counting:
                    counts[pc] += 1
                if self.depth <= self.stop_depth and not flags[following] & BUNDLED:
                    self._stop = True
                if not self._listening():
                    attentive = counting or self.stop_depth >= 0
                elif self._latch():
                    self.pc = following
                    following = INTERRUPT_ENTRY
            pc = following
            if breakpoints[pc] | (touched & watched) | self._stop:
                count -= left
                left = 0

        if self._outcome < WAITING:
            self.touched = touched
        if pc != INTERRUPT_ENTRY:
            self.pc = pc
        self.nzp = nzp
        self.unset = unset
        self.steps += count - left
        if self._output:
            self.host.write(bytes(self._output))
            self._output.clear()
        return self._outcome

    # Memory and devices.

    def peek(self, address: int) -> int:
        """The word at `address`, without disturbing a device."""
        if address < 0xFE00:
            return self._memory[address]
        self._look_at_keyboard()
        return self._device(address)

    def poke(self, address: int, value: int) -> None:
        """Sets a word below the devices from outside."""
        self._store(address, value, 0)

    def _store(self, address: int, value: int, is_unset: int) -> None:
        self._memory[address] = value
        flag = self._flags[address] & (PROTECTED | CODE | BUNDLED)
        if is_unset:
            flag |= UNSET
        if address < 0x200:
            flag |= ABSENT
        self._flags[address] = flag

    def _note_read(self, address: int) -> None:
        if self._watches[address] & 1:
            self.watched_reads.append(address)
            self._stop = True

    def _guard(self) -> int:
        """The flag of the words that the program should keep out of in its present mode."""
        return PROTECTED if self.guarded and self.psr & 0x8000 else 0

    def _denies(self, pc: int, address: int) -> bool:
        """Deals with an access violation, and returns whether it is an exception."""
        if self.edition == 3:
            self.refused_address = address
            return True
        if self.guarded:
            self.guarded = False
            if pc == address and self.own_jump >= 0:
                pc = self.own_jump
            self._mistake(VIOLATED_ACCESS, pc, address, 0)
        return False

    def _look_at_keyboard(self) -> None:
        waiting = self.host.peek()
        self._key = waiting[0] if waiting else -1
        self._closed = self.host.input_closed
        self._piped = self.host.piped

    def _device(self, address: int) -> int:
        if address == KBSR:
            return self.key_enable | (0x8000 if self._key >= 0 else 0)
        if address == KBDR:
            return self._key if self._key >= 0 else self.last_key
        if address == PSR_ADDRESS:
            return self.psr | self.nzp
        return self._memory[address]

    def _read_device(self, pc: int, address: int) -> int:
        """The word that a load gets, or -1 if the step is refused."""
        value = self._device(address)
        if address != KBSR and address != KBDR:
            return value
        if self._key >= 0:
            self.empty_polls = self.idle_steps = 0
            if address == KBDR:
                self.last_key = value
                self.host.take()
                self._look_at_keyboard()
                if (self._watches[KBSR] | self._watches[KBDR]) & 2:
                    self._stop = True
        elif self._closed:
            if address == KBSR:
                if self.starved_polls + 1 >= MOST_EMPTY_POLLS:
                    self._outcome = STARVED
                    return -1
                self.starved_polls += 1
        elif self._piped or (address == KBSR and self._flags[pc] & BUNDLED):
            self._outcome = WAITING
            return -1
        elif address == KBSR:
            self.empty_polls = (self.empty_polls + 1) % MOST_EMPTY_POLLS
            if self.empty_polls == 0:
                self._outcome = POLLING
                self._stop = True
        return value

    def _write_device(self, pc: int, address: int, source: int) -> int:
        """Stores register `source`, and returns the further registers that this touched."""
        value = self._registers[source]
        if address == DDR:
            if self.unset & (1 << source):
                self.unset = self._use_unset(pc, 1 << source, self.unset)
            self._output.append(value & 0xFF)
            if len(self._output) >= _OUTPUT_PER_RUN:
                self._stop = True
        elif address == KBSR:
            self.key_enable = value & 0x4000
        elif address == PSR_ADDRESS:
            self.set_psr(value)
            return 0x3000000
        elif address == MCR and not value & 0x8000:
            self.halted = self._stop = True
            self._memory[MCR] = 0
            self.pc = (pc + 1) & 0xFFFF
            if self.halt_pc >= 0 and self._flags[pc] & BUNDLED:
                self.pc = self.halt_pc
                self._registers[6] = self._registers[R6_AT_HALT]
                self._registers[7] = self._registers[R7_AT_HALT]
                if self.halt_psr & ~self.psr & 0x8000:
                    self.stack_base = self.user_base
                self.set_psr(self.halt_psr)
                return 0x3C00000
        return 0

    def set_psr(self, value: int) -> None:
        self.psr = value & 0xFFF8
        self.nzp = value & 7
        self.unset &= ~0x100

    # Traps, interrupts and exceptions.

    def _listening(self) -> bool:
        return self.key_enable != 0 and self.psr & 0x700 < 0x400 and not self.halted

    def _latch(self) -> bool:
        """Whether a key interrupts after this step."""
        if self._key >= 0:
            self.latched = True
        elif self._piped and not self._closed:
            self.undecided = self._stop = True
        elif not self._closed:
            self.idle_steps = (self.idle_steps + 1) % _IDLE_STEPS
            if self.idle_steps == 0:
                self._outcome = POLLING
                self._stop = True
        return self.latched

    def _enter(self, pc: int, vector: int) -> int:
        """Jumps through `vector`. Returns the registers touched, or -1 if the step is refused."""
        routine = self._memory[vector]
        if routine == 0:
            self.refused_vector = vector
            self._outcome = NO_ROUTINE
            return -1
        if self._flags[routine] & BUNDLED:
            if vector == GETC and self._key < 0 and not self._closed:
                self._outcome = WAITING
                return -1
            if vector in (OUT, PUTS, PUTSP):
                self._check_printed(pc, vector)
            if vector == HALT:
                self.halt_pc = pc
                self.halt_psr = self.psr | self.nzp
                self._registers[R6_AT_HALT] = self._registers[6]
                self._registers[R7_AT_HALT] = self._registers[7]
        self._note_read(vector)
        back = (pc + 1) & 0xFFFF if vector < 0x100 else pc
        if vector < 0x100 and self.edition == 2:
            self._registers[7] = back
            self.unset &= ~0x80
            self._call(pc, routine, vector, back)
            return 0x800000

        if self.psr & 0x8000:
            self._registers[SAVED_USP] = self._registers[6]
            self._registers[6] = self._registers[SAVED_SSP]
            self.user_base = self.stack_base
            self.stack_base = self.supervisor_base
            self.unset &= ~0x40
        self._push(self.psr | self.nzp)
        self._push(back)
        self.psr &= 0x7FFF
        if vector == KEYBOARD_VECTOR:
            self.psr = self.psr & ~0x700 | 0x400
            self.latched = False
        self._call(pc, routine, vector, AWAITS_RTI)
        self._frames[self.depth * FRAME_SIZE + STACK_TOP] += 2  # What was pushed is the routine's.
        return 0x2400240

    def _push(self, value: int) -> None:
        address = (self._registers[6] - 1) & 0xFFFF
        self._registers[6] = address
        if address < 0xFE00:
            self._store(address, value, 0)
        if self._watches[address] & 2:
            self._stop = True

    def _pop(self) -> int:
        address = self._registers[6]
        self._registers[6] = (address + 1) & 0xFFFF
        self._note_read(address)
        return self.peek(address)

    def _return_from_system(self, pc: int) -> int:
        target = self._pop()
        self.set_psr(self._pop())
        if self.psr & 0x8000:
            self._registers[SAVED_SSP] = self._registers[6]
            self._registers[6] = self._registers[SAVED_USP]
            self.supervisor_base = self.stack_base
            self.stack_base = self.user_base
            if self.stack_base < 0:
                self.unset |= 0x40
                self._registers[ORIGINS + 6] = -1
        self._note_jump(pc, target)
        self._unwind(AWAITS_RTI)
        return target

    # The call stack. Frame 0 is the top level.

    def _call(self, site: int, entry: int, vector: int, awaits: int) -> None:
        if self.depth == _MOST_FRAMES:
            self._leave()  # Deeper than memory could hold: JSR is being used as a jump.
        at = self.depth * FRAME_SIZE
        if awaits != AWAITS_RTI:
            self._frames[at + LAST_LINK] = awaits
        at += FRAME_SIZE
        self._frames[at + SITE] = site
        self._frames[at + ENTRY] = entry
        self._frames[at + VECTOR] = vector
        self._frames[at + AWAITS] = awaits
        self._frames[at + LAST_LINK] = -1
        self._frames[at + STACK_TOP] = self._registers[6]
        self._awaited[awaits] += 1
        self.depth += 1
        self._note_jump(site, entry)

    def _note_jump(self, pc: int, target: int) -> None:
        self.jump_from = pc
        self.jump_to = target
        if not self._flags[pc] & BUNDLED:
            self.own_jump = pc

    def _leave(self) -> int:
        awaits = self._frames[self.depth * FRAME_SIZE + AWAITS]
        self._awaited[awaits] -= 1
        self.depth -= 1
        return awaits

    def _unwind(self, target: int) -> None:
        """Leaves the innermost frame that awaits `target`, if any, and all the frames inside it."""
        if self._awaited[target]:
            while self._leave() != target:
                pass

    def _jump(self, pc: int, target: int, is_ret: bool) -> None:
        self._note_jump(pc, target)
        at = self.depth * FRAME_SIZE
        if self.depth and self._frames[at + AWAITS] == target:
            self._leave()
        elif not is_ret:
            self._unwind(target)
        elif self._frames[at + AWAITS] == AWAITS_RTI and self._frames[at + VECTOR] < 0x100:
            self.trap_ret = pc
            self._mistake(TRAP_RET, pc, 0, 0)
            self._leave()
            self._unwind(target)
        elif self._frames[at + LAST_LINK] == target:
            self._mistake(LOST_LINK, pc, (target - 1) & 0xFFFF, self.depth)
        elif self._awaited[target]:
            self._unwind(target)
        elif self.depth and self._frames[at + AWAITS] != AWAITS_RTI:
            self._leave()  # The routine moved its return address, past arguments perhaps.

    def count_frames(self, change: int) -> None:
        """Call with -1 before replacing `frames` or `depth`, and with 1 after."""
        for level in range(1, self.depth + 1):
            self._awaited[self._frames[level * FRAME_SIZE + AWAITS]] += change

    # The classic mistakes.

    def forget_mistakes(self) -> None:
        """Has each be reported again when it is next made."""
        self.warned[:] = bytes(len(self.warned))

    def _mistake(self, kind: int, pc: int, first: int, second: int) -> None:
        if self._warned[pc] & kind or self._flags[pc] & BUNDLED:
            return
        if self._flags[pc] & DATA and kind != RAN_DATA:
            return  # What data does when it is run says nothing more.
        self._warned[pc] |= kind
        if self._reporting or kind in (TRAP_RET, VIOLATED_ACCESS):
            self.mistakes.append((kind, pc, first, second))

    def _check_fetch(self, pc: int, step: int) -> None:
        if self._flags[pc] & self._guard():
            self._denies(pc, pc)
        if self._flags[pc] & DATA:
            if step - self.data_step > 1:
                self._mistake(RAN_DATA, pc, self.jump_from if self.jump_to == pc else -1, 0)
            self.data_step = step

    def _check_printed(self, pc: int, vector: int) -> None:
        """Whether R0 holds what a built-in trap takes: a character, or a string's address."""
        address = self._registers[0]
        flag = self._flags[address]
        if self.unset & 1:
            self.unset = self._use_unset(pc, 1, self.unset)
        elif vector == OUT:
            if flag & (DATA | PROTECTED) == DATA:
                self._mistake(NOT_A_CHARACTER, pc, address, 0)
        elif flag & (ABSENT | CODE | BUNDLED):
            self._mistake(NOT_A_STRING, pc, address, 0)
        elif pc > 1 and self.own_jump == pc - 2 and self._loads_other_string(pc - 1):
            self._mistake(NOT_A_STRING, pc, address, 1)

    def _loads_other_string(self, pc: int) -> bool:
        """Whether this is a LEA of some text, between two traps that print the one at R0."""
        word = self._memory[pc]
        text = (pc + 1 + ((word & 0x1FF) ^ 0x100) - 0x100) & 0xFFFF
        if word >> 12 != 14 or not word & 0xE00 or self._memory[pc - 1] != self._memory[pc + 1]:
            return False
        return self._flags[text] == DATA and self._memory[text] != 0

    def _use_unset(self, pc: int, used: int, unset: int) -> int:
        """Returns the new `unset`: a register counts as set after its first use."""
        number = 0
        while not (used & unset) >> number & 1:
            number += 1
        self._mistake(USED_UNSET, pc, number, self._registers[ORIGINS + number])
        return unset & ~used

    def _compute_with_unset(self, pc: int, word: int, used: int, unset: int) -> int:
        """The new `unset` after an ADD, AND or NOT that reads a register never set."""
        source = (word >> 6) & 7
        target = (word >> 9) & 7
        form = word & 0xF03F
        if form == 0x1020 or form == 0x503F or form == 0x5000 | source:  # A copy.
            self._registers[ORIGINS + target] = self._registers[ORIGINS + source]
            self._registers[ORIGINS + 8] = self._registers[ORIGINS + source]
            if self._ends_text(self._registers[ORIGINS + source]):
                return unset & ~0x100 | 1 << target
            return unset | 0x100 | 1 << target
        if form & 0xF020 == 0x5000:
            # Anything AND a known zero is zero.
            other = word & 7 if unset >> source & 1 else source
            if self._registers[other] == 0 and not unset >> other & 1:
                form = 0x5020
        if form != 0x5020:
            unset = self._use_unset(pc, used, unset)
        return unset & ~(0x100 | 1 << target)

    def _load_unset(self, word: int, address: int) -> int:
        """The registers that are unset after loading a cell that is."""
        target = (word >> 9) & 7
        flag = self._flags[address]
        origin = address if flag & (RESERVED | ABSENT) else -1
        self._registers[ORIGINS + target] = self._registers[ORIGINS + 8] = origin
        # A loop may rely on the zero that ends a string in a buffer.
        if word >> 12 == 6 and (flag & RESERVED or self._ends_text(origin)):
            return 1 << target
        return 0x100 | 1 << target

    def _ends_text(self, address: int) -> bool:
        """Whether the word before `address` is a character that the program stored."""
        return address > 0 and not self._flags[address - 1] and 0 < self._memory[address - 1] < 0x80
