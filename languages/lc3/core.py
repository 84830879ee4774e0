"""The LC-3's hot loop. core.pxd gives it C types; it runs the same without them.

Most instructions need no checks, and run in `_usual_steps`. Each of the others takes a
`_careful_step`. decoded.py describes `_table`, and the sets of registers that are written in hex.
In `touched`, those that a step read are in the low half, and those that it wrote 16 bits higher.
"""

from array import array

from ..contract.host import Host
from ..toolkit.buffers import zeros
from ..toolkit.compiled import codes
from ..toolkit.compiled.hot_loop import HotLoop
from . import architecture as lc3
from . import decoded
from .decoder import Decoder

_MOST_FRAMES = 65_536
_IDLE_STEPS = 50_000
_OUTPUT_PER_RUN = 4096

_NONE_WARNED = bytearray(0x10001)
STATE = (
    *("steps", "pc", "psr", "nzp", "unset", "depth", "halted", "halt_pc", "halt_psr"),
    *("stack_base", "user_base", "supervisor_base", "jump_from", "jump_to", "trap_ret"),
    *("key_enable", "last_key", "latched", "undecided", "empty_polls", "starved_polls"),
    *("idle_steps", "data_step", "guarded", "own_jump"),
)
"""The attributes that make up a core's state, with `memory`, `flags`, `registers` and `frames`."""


class Core(HotLoop):
    """A processor with its memory and devices. `edition` is 2, 3, or 0 for the lenient 3.

    `psr` leaves out `nzp`. `unset` is the set of registers that the program never set. `latched`
    means that the next step enters the keyboard's routine; `undecided`, that this depends on piped
    input still to come. A stack base is -1 while there is no stack. `own_jump` is the last call,
    JMP or return outside the OS. `status` says how the last run ended. If any are watched,
    `touched` has the registers of its last step, and `first_read` and `second_read` its addresses.

    Call `decoder.forget` after changing `memory`, `flags` or `marks` from outside.

    While `is_typing`, a run ends at `TYPED` and `TYPED_RETURN`, whose steps typed_machine.py takes.
    """

    def __init__(
        self, memory: "array[int]", flags: bytearray, start: int, edition: int, host: Host
    ) -> None:
        super().__init__(lc3.INTERRUPT_ENTRY + 1, host.input)
        self.has_call_level = True
        self.has_words = True
        self.host = host
        self.decoder = Decoder(edition)
        self._table = self.decoder.table
        self.edition = edition
        # One word more, so that INTERRUPT_ENTRY can be fetched like any address.
        self.memory = memory + zeros("H", 1)
        self.flags = flags + bytes([lc3.ABSENT])
        self.registers = zeros("i", lc3.ORIGINS) + array("i", [-1] * 9)
        self.frames = zeros("i", (_MOST_FRAMES + 1) * lc3.FRAME_SIZE)
        self.words = self.memory
        self._flags = self.flags
        self.register_slots = self.registers
        self._frames = self.frames
        self._awaited = zeros("i", lc3.AWAITS_RTI + 1)  # How many frames return to each address.
        self._frames[lc3.LAST_LINK] = -1
        self.register_slots[lc3.SAVED_SSP] = self.supervisor_base = 0x3000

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
            self.register_slots[6] = self.stack_base = 0x3000
            self.unset = 0x1BF

        self.watches = bytearray(0x10000)  # 1 stops a read, 2 a write.
        self._watches = self.watches
        self.watched_registers = 0
        self.stop_depth = -1
        self.is_typing = False

        self.touched = 0
        self.first_read = self.second_read = -1
        self.mistakes: list[tuple[int, int, int, int]] = []
        self.refused_vector = self.refused_address = 0
        self.warned = bytearray(_NONE_WARNED)  # The mistakes reported so far, by address.
        self._warned = self.warned
        self._reporting = host.wants_mistakes
        self._piped = host.piped
        self.output = bytearray()
        self.status = lc3.READY
        self._outcome = codes.RAN_OUT

    def advance(self, count: int) -> int:
        self.touched = 0
        self.first_read = self.second_read = -1
        self.status = lc3.READY
        if count <= 0 or self.halted:
            return codes.RETURNING
        if self.undecided and not self._decide():
            return codes.REFUSED
        end = self.steps + count
        self._outcome = codes.RAN_OUT

        while self.steps < end and self._outcome == codes.RAN_OUT:
            pc = self._next_address()
            if not self._table[pc + decoded.KIND]:
                self._decode(pc)
            if not self._usual_steps(pc, end - self.steps) and not self._careful_step(pc):
                return codes.REFUSED
            if self.depth <= self.stop_depth and not self._flags[self.pc] & lc3.BUNDLED:
                return codes.RETURNING
            if self.is_typing and self.pc | 1 == lc3.TYPED_RETURN:
                return codes.RETURNING
            is_marked = self.marked[self._next_address()]
            if is_marked or self.watching or self.touched & self.watched_registers:
                self._stop()
        return self._outcome

    def _next_address(self) -> int:
        return lc3.INTERRUPT_ENTRY if self.latched else self.pc

    def _stop(self) -> None:
        self._outcome = max(self._outcome, codes.STOPPED)

    def _decode(self, pc: int) -> None:
        unusual = lc3.ABSENT | lc3.DATA | (lc3.PROTECTED if self.guarded else 0)
        self.decoder.decode(pc, self.words[pc], (self._flags[pc] & unusual | self.marked[pc]) != 0)

    # The usual case.

    def _usual_steps(self, pc: int, count: int) -> bool:
        """Takes up to `count` steps, and returns whether it took any. It breaks off before one
        that needs care: for its kind or place, a register that is unset or watched, or a word that
        it uses."""
        watched = self.watched_registers
        wary = self.unset | watched & 0xFFFF | watched >> 16 | decoded.UNUSUAL
        if self.stack_base < 0:
            wary |= decoded.MOVES_STACK
        if self._table[pc + decoded.USES] & wary or self.nzp not in (1, 2, 4) or self._listening():
            return False
        result = 0x8000 if self.nzp == 4 else self.nzp & 1  # NZP is worked out when it is needed.
        left = count
        end = self.steps + count
        is_plain = not (self.counting or self.watching) and self.depth > self.stop_depth
        look_at = 0 if is_plain else count  # So one test spares a plain run all the rare work.
        self.touched = 0

        while not self._table[pc + decoded.USES] & wary:
            kind = self._table[pc + decoded.KIND]
            target = self._table[pc + decoded.TARGET]
            source = self.register_slots[self._table[pc + decoded.SOURCE]]
            operand = self._table[pc + decoded.OPERAND]
            following = pc + 1  # The last word of memory is a device.

            if kind == decoded.ADD_NUMBER:
                result = (source + operand) & 0xFFFF
                self.register_slots[target] = result
            elif kind == decoded.ADD:
                result = (source + self.register_slots[operand]) & 0xFFFF
                self.register_slots[target] = result
            elif kind == decoded.BRANCH:
                if target & _nzp(result):
                    self.jump_from = pc
                    self.jump_to = following = operand
            elif kind == decoded.LOAD:
                address = (source + operand) & 0xFFFF
                if not self._is_plain_to_load(address):
                    break
                result = self.words[address]
                self.register_slots[target] = result
            elif kind == decoded.STORE:
                if not self._store_plainly((source + operand) & 0xFFFF, target):
                    break
            elif kind == decoded.AND_NUMBER:
                result = source & operand
                self.register_slots[target] = result
            elif kind == decoded.AND:
                result = source & self.register_slots[operand]
                self.register_slots[target] = result
            elif kind == decoded.NOT:
                result = source ^ 0xFFFF
                self.register_slots[target] = result
            elif kind == decoded.SET:
                self.register_slots[target] = operand
            elif kind == decoded.CALL:
                self.register_slots[7] = following
                self._call(pc, source + operand, -1, following)
                following = source + operand
            elif kind == decoded.JUMP:
                following = source
                self._jump(pc, source, self._table[pc + decoded.SOURCE] == 7)
                if self.depth <= self.stop_depth:
                    look_at = left
            elif kind == decoded.LOAD_INDIRECT:
                address = self.words[operand]
                if not (self._is_plain_to_load(operand) and self._is_plain_to_load(address)):
                    break
                result = self.words[address]
                self.register_slots[target] = result
            elif kind == decoded.STORE_INDIRECT:
                address = self.words[operand]
                if not (self._is_plain_to_load(operand) and self._store_plainly(address, target)):
                    break
            else:
                break

            left -= 1
            if left <= look_at:
                self._save(following, result, end - left)
                if self._breaks_off(pc, left):
                    return True
            pc = following

        self._save(pc, result, end - left)
        return left < count

    def _save(self, pc: int, result: int, steps: int) -> None:
        self.pc = pc
        self.nzp = _nzp(result)
        self.steps = steps

    def _breaks_off(self, ran: int, left: int) -> bool:
        """Counts the usual step that was at `ran`, and tests the rarer reasons to stop."""
        if self.counting:
            self.counts[ran] += 1
        if not left or self.depth <= self.stop_depth or self.marked[self.pc]:
            return True
        return self.watching and self.watch_may_stop(0)

    def _is_plain_to_load(self, address: int) -> bool:
        return not self._flags[address] & (lc3.UNSET | lc3.PROTECTED) | self._watches[address] & 1

    def _store_plainly(self, address: int, source: int) -> bool:
        """Returns false, instead, if there is anything to know about the word."""
        if self._flags[address] | self._watches[address] & 2:
            return False
        self.words[address] = self.register_slots[source]
        self._table[address + decoded.KIND] = 0
        return True

    # The careful case. What executes an instruction returns where to go on, or -1 to refuse it.

    def _careful_step(self, pc: int) -> bool:
        """Returns false if it refuses the step."""
        flag = self._flags[pc]
        if pc == lc3.INTERRUPT_ENTRY:
            following = self._enter(self.pc, lc3.KEYBOARD_VECTOR)
        elif self.edition == 3 and flag & self._guard():
            self.refused_address = pc
            following = self._enter(pc, lc3.ACCESS_VECTOR)
        elif flag & lc3.ABSENT:
            self.status = lc3.NOT_CODE
            following = -1
        else:
            self._check_fetch(pc)
            following = self._execute(pc)
        if following < 0:
            self.touched = 0
            return False
        self.pc = following
        self.steps += 1
        if self.counting:
            self.counts[pc] += 1
        if self._listening():
            self._latch()
        return True

    def typed_step(self, word: int, target: int) -> None:
        """Runs an instruction that is nowhere in memory, unless `status` then refuses it."""
        self.decoder.decode_typed(word, target)
        self.words[lc3.TYPED] = word
        self._warned[lc3.TYPED] = 0
        following = self._execute(lc3.TYPED)
        self.words[lc3.TYPED] = self._table[lc3.TYPED + decoded.KIND] = 0
        if following < 0:
            self.touched = 0
            return
        self.pc = following
        self.steps += 1
        self.latched = self.undecided = False
        if self._listening():
            self._latch()

    def _execute(self, pc: int) -> int:
        kind = self._table[pc + decoded.KIND]
        target = self._table[pc + decoded.TARGET]
        source = self._table[pc + decoded.SOURCE]
        operand = self._table[pc + decoded.OPERAND]
        address = (self.register_slots[source] + operand) & 0xFFFF
        following = (pc + 1) & 0xFFFF
        self.touched = self._table[pc + decoded.READS] | self._table[pc + decoded.WRITES] << 16

        if kind <= decoded.SET:
            self._operate(pc, kind, target, self.register_slots[source], operand)
            return following
        if kind == decoded.VECTORED:
            return self._enter(pc, operand)
        if kind == decoded.RETURN_FROM_SYSTEM:
            if self.psr & 0x8000:
                return self._enter(pc, lc3.PRIVILEGE_VECTOR)
            return self._return_from_system(pc)

        # Storing a register that is unset is no mistake: that is how it is saved.
        if used := self.unset & (self.touched & 0x100 | 1 << source):
            self._use_unset(pc, used)
        if kind >= decoded.LOAD:
            return self._access(pc, kind, target, address)
        if kind == decoded.CALL:
            self.unset &= ~0x80
            self.register_slots[7] = following
            self._call(pc, address, -1, following)
        elif kind == decoded.JUMP:
            self._jump(pc, address, source == 7)
        elif target & self.nzp or target == 7:
            self.jump_from = pc
            self.jump_to = address
        else:
            return following
        return address

    def _operate(self, pc: int, kind: int, target: int, value: int, operand: int) -> None:
        if kind in (decoded.ADD, decoded.AND):
            operand = self.register_slots[operand]
        if kind in (decoded.AND, decoded.AND_NUMBER):
            value &= operand
        else:
            value = value ^ 0xFFFF if kind == decoded.NOT else (value + operand) & 0xFFFF
        if self.unset & self.touched:
            self._compute_with_unset(pc, self.words[pc], self.touched & 0xFF)
        else:
            self.unset &= ~(self.touched >> 16)
        moves_stack = self._table[pc + decoded.USES] & decoded.MOVES_STACK
        if target == 6 and (self.stack_base < 0 or not moves_stack):
            self.stack_base = -1 if self.unset & 0x40 else value
        self.register_slots[target] = value
        if kind != decoded.SET:
            self.nzp = _nzp(value)

    def _access(self, pc: int, kind: int, register: int, address: int) -> int:
        pointer = -1
        if kind in (decoded.LOAD_INDIRECT, decoded.STORE_INDIRECT):
            if self._denies(pc, address):
                return self._enter(pc, lc3.ACCESS_VECTOR)
            pointer = address
            address = self._word_at(pointer)
            if self._flags[pointer] & lc3.UNSET:
                self._mistake(lc3.USED_UNSET, pc, -1, pointer)
        if self._denies(pc, address):
            return self._enter(pc, lc3.ACCESS_VECTOR)
        if kind >= decoded.STORE:
            self._store_register(pc, register, address)
        elif not self._load(pc, register, address):
            return -1
        if pointer >= 0:
            self._note_read(pointer)
        return self.pc if self.halted else (pc + 1) & 0xFFFF

    def _load(self, pc: int, target: int, address: int) -> bool:
        value = self.words[address] if address < lc3.DEVICES else self._read_device(pc, address)
        if value < 0:
            return False
        is_unset = self._flags[address] & lc3.UNSET
        self.unset &= ~(0x100 | 1 << target)
        if is_unset:
            self.unset |= self._load_unset(self.words[pc], address)
        if target == 6:
            self.stack_base = -1 if is_unset else value
        self.register_slots[target] = value
        self.nzp = _nzp(value)
        self._note_read(address)
        return True

    def _store_register(self, pc: int, source: int, address: int) -> None:
        if address >= lc3.DEVICES:
            self._write_device(pc, address, source)
        else:
            if self._flags[address] & lc3.CODE:
                self._mistake(lc3.STORED_OVER_CODE, pc, address, 0)
            self._store(address, self.register_slots[source], self.unset >> source & 1)
        if self._watches[address] & 2:
            self._stop()

    # Memory and devices.

    def peek(self, address: int) -> int:
        """The word at `address`, without disturbing a device."""
        return self._word_at(address)

    def poke(self, address: int, value: int) -> None:
        """Sets a word below the devices from outside."""
        self._store(address, value, 0)

    def _store(self, address: int, value: int, is_unset: int) -> None:
        self.words[address] = value
        self._table[address + decoded.KIND] = 0
        flag = self._flags[address] & (lc3.PROTECTED | lc3.CODE | lc3.BUNDLED)
        if is_unset:
            flag |= lc3.UNSET
        if address < 0x200:
            flag |= lc3.ABSENT
        self._flags[address] = flag

    def _note_read(self, address: int) -> None:
        if self._watches[address] & 1:
            self.second_read, self.first_read = self.first_read, address
            self._stop()

    def _guard(self) -> int:
        """The flag of the words that the program should keep out of in its present mode."""
        return lc3.PROTECTED if self.guarded and self.psr & 0x8000 else 0

    def _denies(self, pc: int, address: int) -> bool:
        """Deals with any access violation, and returns whether it is an exception."""
        if not self._flags[address] & self._guard():
            return False
        if self.edition == 3:
            self.refused_address = address
            return True
        self.guarded = False
        if pc == address and self.own_jump >= 0:
            pc = self.own_jump
        self._mistake(lc3.VIOLATED_ACCESS, pc, address, 0)
        return False

    def _key(self) -> int:
        """The one that is waiting, or -1."""
        if self.input.taken >= self.input.given:
            return -1
        return self.input.data[self.input.taken]

    def _word_at(self, address: int) -> int:
        if address == lc3.KBSR:
            return self.key_enable | (0x8000 if self._key() >= 0 else 0)
        if address == lc3.KBDR:
            return self._key() if self._key() >= 0 else self.last_key
        if address == lc3.PSR_ADDRESS:
            return self.psr | self.nzp
        return self.words[address]

    def _read_device(self, pc: int, address: int) -> int:
        """The word that a load gets, or -1 if the step is refused."""
        value = self._word_at(address)
        if address == lc3.PSR_ADDRESS:
            self.touched |= 0x200
        if address != lc3.KBSR and address != lc3.KBDR:
            return value
        if self._key() >= 0:
            self.empty_polls = self.idle_steps = 0
            if address == lc3.KBDR:
                self.last_key = value
                self.input.taken += 1
                if (self._watches[lc3.KBSR] | self._watches[lc3.KBDR]) & 2:
                    self._stop()
        elif self.input.closed:
            if address == lc3.KBSR:
                if self.starved_polls + 1 >= lc3.MOST_EMPTY_POLLS:
                    self.status = lc3.STARVED
                    return -1
                self.starved_polls += 1
        elif self._piped or (address == lc3.KBSR and self._flags[pc] & lc3.BUNDLED):
            self.status = lc3.WAITING
            return -1
        elif address == lc3.KBSR:
            self.empty_polls = (self.empty_polls + 1) % lc3.MOST_EMPTY_POLLS
            if self.empty_polls == 0:
                self.status = lc3.POLLING
                self._outcome = codes.RETURNING
        return value

    def _write_device(self, pc: int, address: int, source: int) -> None:
        value = self.register_slots[source]
        if address == lc3.DDR:
            if self.unset & (1 << source):
                self._use_unset(pc, 1 << source)
            self.output.append(value & 0xFF)
            if len(self.output) >= _OUTPUT_PER_RUN:
                self._outcome = codes.RETURNING
        elif address == lc3.KBSR:
            self.key_enable = value & 0x4000
        elif address == lc3.PSR_ADDRESS:
            self.set_psr(value)
            self.touched |= 0x3000000
        elif address == lc3.MCR and not value & 0x8000:
            self.halted = True
            self._outcome = codes.RETURNING
            self.words[lc3.MCR] = 0
            self.pc = (pc + 1) & 0xFFFF
            if self.halt_pc >= 0 and self._flags[pc] & lc3.BUNDLED:
                self.pc = self.halt_pc
                self.register_slots[6] = self.register_slots[lc3.R6_AT_HALT]
                self.register_slots[7] = self.register_slots[lc3.R7_AT_HALT]
                if self.halt_psr & ~self.psr & 0x8000:
                    self.stack_base = self.user_base
                self.set_psr(self.halt_psr)
                self.touched |= 0x3C00000

    def set_psr(self, value: int) -> None:
        self.psr = value & 0xFFF8
        self.nzp = value & 7
        self.unset &= ~0x100

    # Traps, interrupts and exceptions.

    def _listening(self) -> bool:
        return self.key_enable != 0 and self.psr & 0x700 < 0x400 and not self.halted

    def _latch(self) -> None:
        """Finds out whether a key interrupts after this step."""
        if self._key() >= 0:
            self.latched = True
        elif self._piped and not self.input.closed:
            self.undecided = True
            self._outcome = codes.RETURNING
        elif not self.input.closed:
            self.idle_steps = (self.idle_steps + 1) % _IDLE_STEPS
            if self.idle_steps == 0:
                self.status = lc3.POLLING
                self._outcome = codes.RETURNING

    def _decide(self) -> bool:
        """`_latch` again, for piped input. Returns false if that has still not come."""
        if self._key() < 0 and not self.input.closed:
            self.status = lc3.WAITING
            return False
        self.undecided = False
        self.latched = self._key() >= 0
        return True

    def _enter(self, pc: int, vector: int) -> int:
        """Jumps through `vector`. Returns the routine, or -1 if the step is refused."""
        routine = self.words[vector]
        if routine == 0:
            self.refused_vector = vector
            self.status = lc3.NO_ROUTINE
            return -1
        if self._flags[routine] & lc3.BUNDLED:
            if vector == lc3.GETC and self._key() < 0 and not self.input.closed:
                self.status = lc3.WAITING
                return -1
            if vector in (lc3.OUT, lc3.PUTS, lc3.PUTSP):
                self._check_printed(pc, vector)
            if vector == lc3.HALT:
                self.halt_pc = pc
                self.halt_psr = self.psr | self.nzp
                self.register_slots[lc3.R6_AT_HALT] = self.register_slots[6]
                self.register_slots[lc3.R7_AT_HALT] = self.register_slots[7]
        self._note_read(vector)
        back = (pc + 1) & 0xFFFF if vector < 0x100 else pc
        if vector < 0x100 and self.edition == 2:
            self.register_slots[7] = back
            self.unset &= ~0x80
            self._call(pc, routine, vector, back)
            self.touched = 0x800000
            return routine

        if self.psr & 0x8000:
            self.register_slots[lc3.SAVED_USP] = self.register_slots[6]
            self.register_slots[6] = self.register_slots[lc3.SAVED_SSP]
            self.user_base = self.stack_base
            self.stack_base = self.supervisor_base
            self.unset &= ~0x40
        self._push(self.psr | self.nzp)
        self._push(back)
        self.psr &= 0x7FFF
        if vector == lc3.KEYBOARD_VECTOR:
            self.psr = self.psr & ~0x700 | 0x400
            self.latched = False
        self._call(pc, routine, vector, lc3.AWAITS_RTI)
        self._frames[self.depth * lc3.FRAME_SIZE + lc3.STACK_TOP] += (
            2  # What was pushed is the routine's.
        )
        self.touched = 0x2400240
        return routine

    def _push(self, value: int) -> None:
        address = (self.register_slots[6] - 1) & 0xFFFF
        self.register_slots[6] = address
        if address < lc3.DEVICES:
            self._store(address, value, 0)
        if self._watches[address] & 2:
            self._stop()

    def _pop(self) -> int:
        address = self.register_slots[6]
        self.register_slots[6] = (address + 1) & 0xFFFF
        self._note_read(address)
        return self._word_at(address)

    def _return_from_system(self, pc: int) -> int:
        target = self._pop()
        self.set_psr(self._pop())
        if self.psr & 0x8000:
            self.register_slots[lc3.SAVED_SSP] = self.register_slots[6]
            self.register_slots[6] = self.register_slots[lc3.SAVED_USP]
            self.supervisor_base = self.stack_base
            self.stack_base = self.user_base
            if self.stack_base < 0:
                self.unset |= 0x40
                self.register_slots[lc3.ORIGINS + 6] = -1
        self._note_jump(pc, target)
        self._unwind(lc3.AWAITS_RTI)
        self.touched = 0x3400040
        return target

    # The call stack. Frame 0 is the top level.

    def _call(self, site: int, entry: int, vector: int, awaits: int) -> None:
        if self.depth == _MOST_FRAMES:
            self._leave()  # Deeper than memory could hold: JSR is being used as a jump.
        at = self.depth * lc3.FRAME_SIZE
        if awaits != lc3.AWAITS_RTI:
            self._frames[at + lc3.LAST_LINK] = awaits
        at += lc3.FRAME_SIZE
        self._frames[at + lc3.SITE] = site
        self._frames[at + lc3.ENTRY] = entry
        self._frames[at + lc3.VECTOR] = vector
        self._frames[at + lc3.AWAITS] = awaits
        self._frames[at + lc3.LAST_LINK] = -1
        self._frames[at + lc3.STACK_TOP] = self.register_slots[6]
        self._awaited[awaits] += 1
        self.depth += 1
        self._note_jump(site, entry)

    def _note_jump(self, pc: int, target: int) -> None:
        self.jump_from = pc
        self.jump_to = target
        if not self._flags[pc] & lc3.BUNDLED:
            self.own_jump = pc

    def _leave(self) -> int:
        awaits = self._frames[self.depth * lc3.FRAME_SIZE + lc3.AWAITS]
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
        at = self.depth * lc3.FRAME_SIZE
        if self.depth and self._frames[at + lc3.AWAITS] == target:
            self._leave()
        elif not is_ret:
            self._unwind(target)
        elif (
            self._frames[at + lc3.AWAITS] == lc3.AWAITS_RTI
            and self._frames[at + lc3.VECTOR] < 0x100
        ):
            self.trap_ret = pc
            self._mistake(lc3.TRAP_RET, pc, 0, 0)
            self._leave()
            self._unwind(target)
        elif self._frames[at + lc3.LAST_LINK] == target:
            self._mistake(lc3.LOST_LINK, pc, (target - 1) & 0xFFFF, self.depth)
        elif self._awaited[target]:
            self._unwind(target)
        elif self.depth and self._frames[at + lc3.AWAITS] != lc3.AWAITS_RTI:
            self._leave()  # The routine moved its return address, past arguments perhaps.

    def count_frames(self, change: int) -> None:
        """Call with -1 before replacing `frames` or `depth`, and with 1 after."""
        for level in range(1, self.depth + 1):
            self._awaited[self._frames[level * lc3.FRAME_SIZE + lc3.AWAITS]] += change

    # The classic mistakes.

    def forget_mistakes(self) -> None:
        """Has each be reported again when it is next made."""
        self.warned[:] = _NONE_WARNED

    def _mistake(self, kind: int, pc: int, first: int, second: int) -> None:
        if self._warned[pc] & kind or self._flags[pc] & lc3.BUNDLED:
            return
        if self._flags[pc] & lc3.DATA and kind != lc3.RAN_DATA:
            return  # What data does when it is run says nothing more.
        self._warned[pc] |= kind
        if self._reporting or kind in (lc3.TRAP_RET, lc3.VIOLATED_ACCESS):
            self.mistakes.append((kind, pc, first, second))

    def _check_fetch(self, pc: int) -> None:
        self._denies(pc, pc)
        if self._flags[pc] & lc3.DATA:
            if self.steps - self.data_step > 1:
                self._mistake(lc3.RAN_DATA, pc, self.jump_from if self.jump_to == pc else -1, 0)
            self.data_step = self.steps

    def _check_printed(self, pc: int, vector: int) -> None:
        """Whether R0 holds what a built-in trap takes: a character, or a string's address."""
        address = self.register_slots[0]
        flag = self._flags[address]
        if self.unset & 1:
            self._use_unset(pc, 1)
        elif vector == lc3.OUT:
            if flag & (lc3.DATA | lc3.PROTECTED) == lc3.DATA:
                self._mistake(lc3.NOT_A_CHARACTER, pc, address, 0)
        elif flag & (lc3.ABSENT | lc3.CODE | lc3.BUNDLED):
            self._mistake(lc3.NOT_A_STRING, pc, address, 0)
        elif pc > 1 and self.own_jump == pc - 2 and self._loads_other_string(pc - 1):
            self._mistake(lc3.NOT_A_STRING, pc, address, 1)

    def _loads_other_string(self, pc: int) -> bool:
        """Whether this is a LEA of some text, between two traps that print the one at R0."""
        word = self.words[pc]
        text = (pc + 1 + ((word & 0x1FF) ^ 0x100) - 0x100) & 0xFFFF
        if word >> 12 != 14 or not word & 0xE00 or self.words[pc - 1] != self.words[pc + 1]:
            return False
        return self._flags[text] == lc3.DATA and self.words[text] != 0

    def _use_unset(self, pc: int, used: int) -> None:
        """A register counts as set after its first use."""
        number = 0
        while not (used & self.unset) >> number & 1:
            number += 1
        self._mistake(lc3.USED_UNSET, pc, number, self.register_slots[lc3.ORIGINS + number])
        self.unset &= ~used

    def _compute_with_unset(self, pc: int, word: int, used: int) -> None:
        """For an ADD, AND or NOT that reads a register never set."""
        source = (word >> 6) & 7
        target = (word >> 9) & 7
        form = word & 0xF03F
        if form == 0x1020 or form == 0x503F or form == 0x5000 | source:  # A copy.
            origin = self.register_slots[lc3.ORIGINS + source]
            self.register_slots[lc3.ORIGINS + target] = origin
            self.register_slots[lc3.ORIGINS + 8] = origin
            self.unset = (
                self.unset & ~0x100 | 1 << target | (0 if self._ends_text(origin) else 0x100)
            )
            return
        if form & 0xF020 == 0x5000:
            # Anything AND a known zero is zero.
            other = word & 7 if self.unset >> source & 1 else source
            if self.register_slots[other] == 0 and not self.unset >> other & 1:
                form = 0x5020
        if form != 0x5020:
            self._use_unset(pc, used)
        self.unset &= ~(0x100 | 1 << target)

    def _load_unset(self, word: int, address: int) -> int:
        """The registers that are unset after loading a cell that is."""
        target = (word >> 9) & 7
        flag = self._flags[address]
        origin = address if flag & (lc3.RESERVED | lc3.ABSENT) else -1
        self.register_slots[lc3.ORIGINS + target] = self.register_slots[lc3.ORIGINS + 8] = origin
        # A loop may rely on the zero that ends a string in a buffer.
        if word >> 12 == 6 and (flag & lc3.RESERVED or self._ends_text(origin)):
            return 1 << target
        return 0x100 | 1 << target

    def _ends_text(self, address: int) -> bool:
        """Whether the word before `address` is a character that the program stored."""
        return address > 0 and not self._flags[address - 1] and 0 < self.words[address - 1] < 0x80

    # For conditions. A register's key is its bit number.

    def marked_address(self) -> int:
        return self._next_address() if self.marked[self._next_address()] else -1

    def call_level(self) -> int:
        return self.depth

    def stack_depth(self, thread: int) -> int:
        return max(min(self.stack_base, lc3.DEVICES) - self.register_slots[6], 0)

    def stack_item(self, thread: int, index: int) -> int:
        if index >= min(self.stack_base, lc3.DEVICES) - self.register_slots[6]:
            return self.fail(codes.MISSING)
        return self.words[self.register_slots[6] + index]

    def named_value(self, key: int) -> int:
        if key < lc3.NZP_BIT:
            return self.register_slots[key]
        if key == lc3.PC_BIT:
            return self.pc
        return self.nzp if key == lc3.NZP_BIT else self.psr | self.nzp

    def memory_word(self, address: int) -> int:
        return self._word_at(address) if address >> 16 == 0 else self.fail(codes.MISSING)

    def name_was_read(self, key: int) -> bool:
        return self.touched >> key & 1 != 0

    def address_was_read(self, address: int) -> bool:
        return address == self.first_read or address == self.second_read


def _nzp(value: int) -> int:
    return 1 + (value == 0) + 3 * (value >> 15)
