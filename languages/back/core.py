"""Back's hot loop: threads, mailboxes, the heap and the scheduler.

core.pxd gives it C types; it runs the same without them.
"""

# A test against a tuple is slow in Python.
# ruff: noqa: SIM109

from array import array

from ..contract import limits
from ..contract.input_tape import InputTape
from ..toolkit.buffers import zeros
from ..toolkit.compiled import codes
from ..toolkit.compiled.hot_loop import HotLoop
from ..toolkit.integers import wrapped64
from . import layout
from . import opcodes as op
from .code import Code

_FREED_BLOCKS_KEPT = 1000
_PRINTED_SIZE = 4096
# A run ends once its steps have touched this many values in bulk, to keep it short.
_WORK_PER_RUN = 500_000


def _with_room(buffer: "array[int]", needed: int) -> "array[int]":
    """As `buffers.grown`, but by half, for the heap may be huge."""
    larger = zeros("q", needed + needed // 2)
    memoryview(larger)[: len(buffer)] = memoryview(buffer)
    return larger


class Rows:
    """Many growing rows of values in one buffer, so that a snapshot is a few flat copies.

    A row's values are `cells[starts[row]:ends[row]]`, within its room from `bases` to `limits`.
    """

    def __init__(self, count: int) -> None:
        self.count = count
        self.cells = zeros("q", 256)
        self.bases = zeros("q", count)
        self.starts = zeros("q", count)
        self.ends = zeros("q", count)
        self.limits = zeros("q", count)
        self.used = 0

    def size(self, row: int) -> int:
        return self.ends[row] - self.starts[row]

    def reserve(self, row: int, extra: int) -> None:
        """Makes room for `extra` more values at the row's end. Any row may move."""
        if self.ends[row] + extra > self.limits[row]:
            self._widen(row, extra)

    def _widen(self, row: int, extra: int) -> None:
        room = self.size(row) + extra
        room += room // 2
        if room <= self.limits[row] - self.bases[row]:
            self._move(row, self.cells, self.bases[row], self.limits[row] - self.bases[row])
            return
        room += 8
        # The last row grows where it is, so that snapshots go on sharing its pages.
        base = self.bases[row] if self.limits[row] == self.used else self.used
        if base + room > len(self.cells):
            self._repack(row, room)
        else:
            self._move(row, self.cells, base, room)
            self.used = base + room

    def _repack(self, growing: int, room: int) -> None:
        total = room
        for row in range(self.count):
            if row != growing:
                total += self.size(row)
        # Never smaller, so that every snapshot still fits.
        cells = zeros("q", max(total + total // 2 + 8 * self.count, len(self.cells)))
        self.used = 0
        for row in range(self.count):
            self._move(row, cells, self.used, room if row == growing else self.size(row))
            self.used = self.limits[row]
        self.cells = cells

    def _move(self, row: int, cells: "array[int]", base: int, room: int) -> None:
        start = self.starts[row]
        size = self.size(row)
        for index in range(size):
            cells[base + index] = self.cells[start + index]
        self.bases[row] = base
        self.starts[row] = base
        self.ends[row] = base + size
        self.limits[row] = base + room


class Heap:
    """`blocks` holds `count` records in address order: every live block, and those freed lately.
    A block is known by the index of its record's first field."""

    def __init__(self) -> None:
        self.blocks = zeros("q", 16 * layout.RECORD)
        self.cells = zeros("q", 64)
        self.count = 0
        self.used = 0
        self.live_cells = 0
        self.frees = 0
        self.next_address = layout.FIRST_ADDRESS

    def block_before(self, address: int) -> int:
        """The last block that starts at or before `address`; negative if there is none."""
        low = 0
        high = self.count
        while low < high:
            middle = (low + high) >> 1
            if self.blocks[middle * layout.RECORD + layout.START] <= address:
                low = middle + 1
            else:
                high = middle
        return (low - 1) * layout.RECORD

    def locate(self, address: int) -> int:
        """Where in `cells` a live address is, or -1."""
        block = self.block_before(address)
        if block < 0 or self.blocks[block + layout.OFFSET] < 0:
            return -1
        inside = address - self.blocks[block + layout.START]
        return (
            self.blocks[block + layout.OFFSET] + inside
            if inside < self.blocks[block + layout.SIZE]
            else -1
        )

    def live_block_at(self, address: int) -> int:
        """The live block that starts at `address`, or -1."""
        block = self.block_before(address)
        if (
            block < 0
            or self.blocks[block + layout.OFFSET] < 0
            or self.blocks[block + layout.START] != address
        ):
            return -1
        return block

    def has_room(self, size: int) -> bool:
        return 1 <= size <= limits.MAX_VALUES - self.live_cells

    def allocate(self, size: int, pc: int) -> int:
        if self.used + size > len(self.cells):
            self.cells = _with_room(self.cells, self.used + size)
        block = self.count * layout.RECORD
        if block + layout.RECORD > len(self.blocks):
            self.blocks = _with_room(self.blocks, block + layout.RECORD)
        for index in range(self.used, self.used + size):
            self.cells[index] = 0
        self.blocks[block + layout.START] = self.next_address
        self.blocks[block + layout.SIZE] = size
        self.blocks[block + layout.OFFSET] = self.used
        self.blocks[block + layout.ALLOCATED_AT] = pc
        self.count += 1
        self.used += size
        self.live_cells += size
        self.next_address += size + layout.GAP
        return self.blocks[block + layout.START]

    def free(self, block: int, pc: int) -> None:
        self.frees += 1
        self.live_cells -= self.blocks[block + layout.SIZE]
        self.blocks[block + layout.OFFSET] = -self.frees
        self.blocks[block + layout.FREED_AT] = pc
        # Sweeping costs as much as there is alive, so it waits for about as much to be dead.
        dead = self.used - self.live_cells
        if dead > self.live_cells // 2 + 4 * _FREED_BLOCKS_KEPT:
            self._sweep()

    def _sweep(self) -> None:
        """Closes up the live cells, and forgets the blocks that were freed longest ago."""
        kept = 0
        self.used = 0
        for number in range(self.count):
            block = number * layout.RECORD
            offset = self.blocks[block + layout.OFFSET]
            if offset >= 0:
                for index in range(self.blocks[block + layout.SIZE]):
                    self.cells[self.used + index] = self.cells[offset + index]
                self.blocks[block + layout.OFFSET] = self.used
                self.used += self.blocks[block + layout.SIZE]
            elif self.frees + offset >= _FREED_BLOCKS_KEPT:
                continue
            for index in range(layout.RECORD):
                self.blocks[kept * layout.RECORD + index] = self.blocks[block + index]
            kept += 1
        self.count = kept


class Scheduler:
    """Whose turn it is, and for how many more steps.

    `tree` is a binary tree of counts of ready threads, with a leaf for each from `leaves` on, so a
    switch never looks through the threads that wait. `random` is 0 for turns in order, and
    otherwise the state of a Lehmer generator.
    """

    def __init__(self, count: int, quantum: int, random: int) -> None:
        self.leaves = 1
        while self.leaves < count:
            self.leaves *= 2
        self.tree = zeros("q", 2 * self.leaves)
        self.quantum = quantum
        self.random = random
        self.current = count - 1
        self.turn = 0

    def is_ready(self, thread: int) -> bool:
        return self.tree[self.leaves + thread] != 0

    def set_ready(self, thread: int, ready: bool) -> None:
        node = self.leaves + thread
        change = ready - self.tree[node]
        while change and node:
            self.tree[node] += change
            node >>= 1

    def settle(self) -> bool:
        """Starts the next turn if this one is over. Returns whether any thread can run."""
        if self.turn and self.is_ready(self.current):
            return True
        self.turn = 0
        if not self.tree[1]:
            return False
        node = 1
        rank = 0
        if self.random:
            rank = self._below(self.tree[1])
            # Short turns are as likely as long ones, or small programs would never interleave.
            longest = 1 << self._below(11)
            self.turn = 1 + self._below(min(longest, self.quantum))
        else:
            self.turn = self.quantum
            node = self.leaves + self.current
            while node > 1 and (node & 1 or not self.tree[node + 1]):
                node >>= 1
            if node > 1:
                node += 1
        while node < self.leaves:
            node *= 2
            if rank >= self.tree[node]:
                rank -= self.tree[node]
                node += 1
        self.current = node - self.leaves
        return True

    def _below(self, bound: int) -> int:
        self.random = self.random * 48271 % 2147483647
        return self.random * bound >> 31


class Core(HotLoop):
    """The whole state of a machine. It is settled between steps: unless the program is over or
    deadlocked, the scheduler's current thread can take the next one.

    `stacks` and `mail` have a row for each thread; a message is its value and then its sender.
    `received` counts the messages that each thread has taken, and `loop_at` runs up to `loop_end`.
    `exited_by` is the thread that ran `exit`, or -1.

    `printed` holds output that is yet to be written, as pairs of a printing opcode and its value.
    `misused_at` is the address of a last step that failed on the heap with the operand `misused`.
    `read_slot` and `read_address` are the watched variable or heap cell that the last step read.
    Each is -1 for none.
    """

    def __init__(self, code: Code, quantum: int, random: int, input: InputTape) -> None:
        super().__init__(len(code.opcodes), input)
        self.code = code
        self.opcodes = code.opcodes
        self.operands = code.operands
        self.floors = code.floors
        self.typed_start = code.typed_start
        self.shared = bytearray([*(opcode in op.SHARED for opcode in range(op.END)), True])
        self.written = bytearray([op.RESULT_COUNTS.get(opcode, 0) for opcode in range(op.END)])
        self.thread_count = len(code.threads)
        self.pcs = array("q", code.starts)
        self.loop_at = zeros("q", self.thread_count)
        self.loop_end = zeros("q", self.thread_count)
        self.received = zeros("q", self.thread_count)
        self.variables = zeros("q", code.slot_count + 1)
        self.stacks = Rows(self.thread_count)
        self.mail = Rows(self.thread_count)
        self.heap = Heap()
        self.scheduler = Scheduler(self.thread_count, quantum, random)
        self.stacked = 0
        self.mailed = 0
        self.exited_by = -1
        self.exit_code = 0

        self.variable_watches = bytearray(code.slot_count + 1)
        self.watches = zeros("q", 1)
        self.watched_thread = -1
        self.watched_slot = -1
        self.stop_depth = -1
        self.stop_thread = -1

        self.printed = zeros("q", _PRINTED_SIZE)
        self.warned = bytearray(len(code.opcodes))
        self.printed_count = 0
        self.number = self.number_end = 0
        self.misused_at = -1
        self.misused = 0
        self.read_slot = -1
        self.read_address = -1
        self.outcome = codes.RAN_OUT
        for thread in range(self.thread_count):
            self._review(thread)
        self.scheduler.settle()

    def forget_misuse(self, pc: int) -> None:
        """Has it be reported again when it is next due."""
        self.warned[pc] = 0

    def take_in_code(self) -> None:
        """Catches up with the typed code that has been loaded."""
        code = self.code
        if (more := len(code.opcodes) - len(self.opcodes)) > 0:
            self.opcodes, self.operands, self.floors = code.opcodes, code.operands, code.floors
            self.warned = bytearray(self.warned) + bytes(more)
            self.cover(len(code.opcodes))
        if code.slot_count >= len(self.variables):
            self.variables = _with_room(self.variables, code.slot_count + 1)
            watches = bytearray(self.variable_watches)
            self.variable_watches = watches.ljust(len(self.variables), b"\0")

    def can_run(self) -> bool:
        return self.exited_by < 0 and self.scheduler.is_ready(self.scheduler.current)

    def lacks(self, thread: int) -> int:
        """How many more messages the thread's next instruction needs."""
        return self._lacks(thread)

    def _lacks(self, thread: int) -> int:
        opcode = self.opcodes[self.pcs[thread]]
        if opcode == op.RECV:
            wanted = 1
        elif opcode == op.RECV_MANY and self.stacks.size(thread):
            wanted = self.stacks.cells[self.stacks.ends[thread] - 1]
        else:
            return 0
        waiting = self.mail.size(thread) >> 1
        return wanted - waiting if wanted > waiting else 0

    def review(self, thread: int) -> None:
        """Call after moving the thread, or changing its stack, which may hold a `recv#`'s count."""
        self._review(thread)
        self.scheduler.settle()

    def replace_stack(self, thread: int, values: list[int]) -> None:
        while self.stacks.size(thread):
            self._pop(thread)
        for value in values:
            self._push(thread, value)
        self.review(thread)

    def _review(self, thread: int) -> None:
        """Tells the scheduler whether the thread can run."""
        ended = self.opcodes[self.pcs[thread]] == op.END
        self.scheduler.set_ready(thread, not ended and self._lacks(thread) == 0)

    def advance(self, count: int) -> int:
        """A step that it refuses is a `,` that waits, or else a fault: see faults.py."""
        self.misused_at = self.read_slot = self.read_address = -1
        if self.exited_by >= 0 or not self.scheduler.is_ready(self.scheduler.current):
            return codes.RETURNING
        self.outcome = codes.RAN_OUT
        stacks = self.stacks

        while count and self.outcome == codes.RAN_OUT:
            thread = self.scheduler.current
            pc = self.pcs[thread]
            if not self.shared[self.opcodes[pc]]:
                ran = self._own_steps(stacks, thread, min(count, self.scheduler.turn))
            elif not self._shared_step(thread, pc):
                ran = 0
            else:
                ran = 1
                self.steps += 1
                self.pcs[thread] = pc + 1
                if self.counting:
                    self.counts[pc] += 1
            if not ran:
                return codes.REFUSED
            count -= ran
            self.scheduler.turn -= ran

            pc = self.pcs[thread]
            if not self.scheduler.turn or self.opcodes[pc] == op.END or self._lacks(thread):
                if pc >= self.typed_start and self.opcodes[pc] == op.END:
                    return codes.RETURNING  # The machine puts the thread back.
                self._review(thread)
                if not self.scheduler.settle():
                    return codes.RETURNING
                if thread == self.stop_thread and self.opcodes[pc] == op.END:
                    return codes.RETURNING
                thread = self.scheduler.current
                pc = self.pcs[thread]
            self.next_thread = thread
            if self.floors[pc] <= self.stop_depth and self._steps_in(thread):
                return codes.RETURNING
            if self.marked[pc] or self.watching:
                self._stop()
        return self.outcome

    def _own_steps(self, stacks: Rows, thread: int, count: int) -> int:
        """Takes up to `count` steps that touch only this thread, and returns how many.

        A step that cannot be taken here breaks out, leaving everything as it was.
        """
        stacks.reserve(thread, 1)
        pc = self.pcs[thread]
        base = stacks.starts[thread]
        top = first_top = stacks.ends[thread]
        room = min(stacks.limits[thread], top + limits.MAX_VALUES - self.stacked)
        left = count
        end = self.steps + count
        is_plain = not (self.counting or self.watching or thread == self.watched_thread)
        # So one test spares a plain run all the rare reasons to stop.
        look_at = 0 if is_plain and self.stop_depth < 0 else count

        while True:
            opcode = self.opcodes[pc]
            following = pc + 1
            if opcode == op.PUSH:
                if top == room:
                    break
                stacks.cells[top] = self.operands[pc]
                top += 1
            elif opcode == op.FETCH:
                if top == room:
                    break
                stacks.cells[top] = self.variables[self.operands[pc]]
                top += 1
                if self.variable_watches[self.operands[pc]] & layout.WATCH_READ:
                    self.read_slot = self.operands[pc]
                    self.outcome, look_at = codes.STOPPED, left
            elif opcode == op.STORE:
                if top == base:
                    break
                top -= 1
                self.variables[self.operands[pc]] = stacks.cells[top]
                if self.variable_watches[self.operands[pc]] & layout.WATCH_WRITE:
                    self.outcome, look_at = codes.STOPPED, left
            elif opcode == op.ADD:
                if top - base < 2:
                    break
                top -= 1
                bits = stacks.cells[top - 1]
                stacks.cells[top - 1] = _wrapped(bits + stacks.cells[top])
            elif opcode == op.LOOP:
                self.loop_at[thread] += 1
                if self.loop_at[thread] < self.loop_end[thread]:
                    following = self.operands[pc]
            elif opcode == op.SUBTRACT:
                if top - base < 2:
                    break
                top -= 1
                bits = stacks.cells[top - 1]
                stacks.cells[top - 1] = _wrapped(bits - stacks.cells[top])
            elif opcode == op.MULTIPLY:
                if top - base < 2:
                    break
                top -= 1
                bits = stacks.cells[top - 1]
                stacks.cells[top - 1] = _wrapped(bits * stacks.cells[top])
            elif opcode == op.DIVIDE:
                if top - base < 2 or stacks.cells[top - 1] == 0:
                    break
                top -= 1
                stacks.cells[top - 1] = quotient(stacks.cells[top - 1], stacks.cells[top])
            elif opcode == op.REMAINDER:
                if top - base < 2 or stacks.cells[top - 1] == 0:
                    break
                top -= 1
                stacks.cells[top - 1] = remainder(stacks.cells[top - 1], stacks.cells[top])
            elif opcode == op.DUP:
                if top == base or top == room:
                    break
                stacks.cells[top] = stacks.cells[top - 1]
                top += 1
            elif opcode == op.SWAP:
                if top - base < 2:
                    break
                value = stacks.cells[top - 2]
                stacks.cells[top - 2] = stacks.cells[top - 1]
                stacks.cells[top - 1] = value
            elif opcode == op.BRANCH:
                if top == base:
                    break
                top -= 1
                if stacks.cells[top] == 0:
                    following = self.operands[pc]
            elif opcode == op.THEN or opcode == op.NOTHING:
                pass
            elif opcode == op.DROP:
                if top == base:
                    break
                top -= 1
            elif opcode == op.OVER:
                if top - base < 2 or top == room:
                    break
                stacks.cells[top] = stacks.cells[top - 2]
                top += 1
            elif opcode == op.ROT:
                if top - base < 3:
                    break
                value = stacks.cells[top - 3]
                stacks.cells[top - 3] = stacks.cells[top - 2]
                stacks.cells[top - 2] = stacks.cells[top - 1]
                stacks.cells[top - 1] = value
            elif opcode == op.DO:
                if top - base < 2:
                    break
                top -= 2
                self.loop_end[thread] = stacks.cells[top]
                self.loop_at[thread] = stacks.cells[top + 1]
                if stacks.cells[top] <= stacks.cells[top + 1]:
                    following = self.operands[pc]
            else:
                break

            left -= 1
            if left <= look_at:
                stacks.ends[thread] = top
                self.steps = end - left
                if self._breaks_off(thread, pc, following, left):
                    pc = following
                    break
            pc = following
            if self.marked[pc]:
                break

        self.pcs[thread] = pc
        self.stacked += top - first_top
        stacks.ends[thread] = top
        self.steps = end - left
        return count - left

    def _breaks_off(self, thread: int, pc: int, following: int, left: int) -> bool:
        """Counts the step that was at `pc`, and tests the rarer reasons to stop."""
        if self.counting:
            self.counts[pc] += 1
        if thread == self.watched_thread:
            index = self.stacks.size(thread) - 1 - self.watched_slot
            if 0 <= index < self.written[self.opcodes[pc]]:
                self._stop()
        at_goal = self.floors[following] <= self.stop_depth and self._steps_in(thread)
        if not left or self.outcome or at_goal:
            return True
        if not self.watching:
            return False
        # Before a shared step or the end, it is not yet known which thread runs next.
        if self.marked[following] or self.shared[self.opcodes[following]]:
            return True
        if self.watch_may_stop(thread):
            self.outcome = codes.RETURNING
        return self.outcome == codes.RETURNING

    def _stop(self) -> None:
        self.outcome = max(self.outcome, codes.STOPPED)

    def _steps_in(self, thread: int) -> bool:
        return self.stop_thread < 0 or self.stop_thread == thread

    def _shared_step(self, thread: int, pc: int) -> bool:
        """Takes a step that other threads could notice. Returns false, instead, if it faults."""
        opcode = self.opcodes[pc]
        if opcode == op.RECV:
            return self._receive(thread, 0, 1)
        if opcode == op.INPUT:
            if self.stacked == limits.MAX_VALUES or self.scan_number() != layout.FOUND:
                return False
            self.input.taken = self.number_end
            self._push(thread, self.number)
            return True
        depth = self.stacks.size(thread)
        if depth < 1 + (opcode == op.SEND or opcode == op.WRITE):
            return False
        value = self.stacks.cells[self.stacks.ends[thread] - 1]
        if opcode == op.SEND:
            return self._send(thread, self.stacks.cells[self.stacks.ends[thread] - 2], value)
        if opcode == op.RECV_MANY:
            return self._receive(thread, 1, max(value, 0))
        if opcode == op.EMIT and (value < 0 or value > 0x10FFFF or 0xD800 <= value <= 0xDFFF):
            return False
        self._pop(thread)
        if opcode == op.PRINT or opcode == op.EMIT:
            self.printed[self.printed_count] = opcode
            self.printed[self.printed_count + 1] = value
            self.printed_count += 2
            if self.printed_count == _PRINTED_SIZE:
                self.outcome = codes.RETURNING
        elif opcode == op.EXIT:
            self.exited_by = thread
            self.exit_code = value
            self.outcome = codes.RETURNING
        elif not self._use_heap(thread, pc, value):
            self._push(thread, 1)
            if not self.warned[pc] and (opcode != op.ALLOC or value > 0):
                self.warned[pc] = 1
                self.misused_at = pc
                self.misused = value
                self.outcome = codes.RETURNING
        return True

    def scan_number(self) -> int:
        """What `,` would find. It takes nothing, but sets `number`, and where that ends."""
        tape = self.input
        at = tape.taken
        while at < tape.given and (tape.data[at] == 32 or 9 <= tape.data[at] <= 13):  # White space.
            at += 1
        negative = at < tape.given and tape.data[at] == 45
        at += negative or (at < tape.given and tape.data[at] == 43)  # `-` or `+`.
        first = at
        fits = True
        number = 0  # Minus its size, as the least integer has no opposite.
        while at < tape.given and 48 <= tape.data[at] <= 57:
            digit = tape.data[at] - 48
            fits = fits and number >= -(limits.INT64_MAX // 10)
            fits = fits and 10 * number >= limits.INT64_MIN + digit + (not negative)
            if fits:
                number = 10 * number - digit
            at += 1
        self.number = number if negative else -number
        self.number_end = at
        if at == tape.given and not tape.closed:
            return layout.UNFINISHED
        return layout.NO_DIGITS if at == first else layout.FOUND if fits else layout.TOO_BIG

    def _use_heap(self, thread: int, pc: int, operand: int) -> bool:
        """Returns whether the operand, which is popped already, was a good one."""
        opcode = self.opcodes[pc]
        if opcode == op.ALLOC:
            if not self.heap.has_room(operand):
                return False
            address = self.heap.allocate(operand, pc)
            self._push(thread, address)
            self._watch(layout.HEAP_WRITE, address, operand)
            self._charge(operand)
        elif opcode == op.FREE:
            place = self.heap.live_block_at(operand)
            if place < 0:
                return False
            self._watch(layout.HEAP_WRITE, operand, self.heap.blocks[place + layout.SIZE])
            self.heap.free(place, pc)
        else:
            place = self.heap.locate(operand)
            if place < 0:
                return False
            if opcode == op.READ:
                self._push(thread, self.heap.cells[place])
                if self._watch(layout.HEAP_READ, operand, 1):
                    self.read_address = operand
            else:
                self.heap.cells[place] = self._pop(thread)
                self._watch(layout.HEAP_WRITE, operand, 1)
        return True

    def _send(self, thread: int, peer: int, value: int) -> bool:
        if peer < 0 or peer >= self.thread_count or self.mailed == limits.MAX_VALUES:
            return False
        self._pop(thread)
        self._pop(thread)
        self._watch(peer, self.received[peer] + (self.mail.size(peer) >> 1), 1)
        self.mail.reserve(peer, 2)
        end = self.mail.ends[peer]
        self.mail.cells[end] = value
        self.mail.cells[end + 1] = thread
        self.mail.ends[peer] = end + 2
        self.mailed += 1
        if peer != thread:
            self._review(peer)
        return True

    def _receive(self, thread: int, popped: int, count: int) -> bool:
        if self.stacked - popped + count > limits.MAX_VALUES:
            return False
        if popped:
            self._pop(thread)
        start = self.mail.starts[thread]
        for index in range(count):
            self._push(thread, self.mail.cells[start + 2 * index])
        self.mail.starts[thread] = start + 2 * count
        if not self.mail.size(thread):
            self.mail.starts[thread] = self.mail.bases[thread]
            self.mail.ends[thread] = self.mail.bases[thread]
        self.received[thread] += count
        self.mailed -= count
        self._charge(count)
        return True

    def _push(self, thread: int, value: int) -> None:
        self.stacks.reserve(thread, 1)
        if thread == self.watched_thread and self.stacks.size(thread) == self.watched_slot:
            self._stop()
        self.stacks.cells[self.stacks.ends[thread]] = value
        self.stacks.ends[thread] += 1
        self.stacked += 1

    def _pop(self, thread: int) -> int:
        self.stacks.ends[thread] -= 1
        self.stacked -= 1
        return self.stacks.cells[self.stacks.ends[thread]]

    def _watch(self, kind: int, first: int, count: int) -> bool:
        """Stops the run if any of `count` keys from `first` on is watched, and says so.

        `watches` holds a count, and then that many pairs of a kind and a key.
        """
        for index in range(self.watches[0]):
            key = self.watches[2 * index + 2]
            if self.watches[2 * index + 1] == kind and first <= key < first + count:
                self._stop()
                return True
        return False

    def _charge(self, values: int) -> None:
        if values > 16:
            self.work += values
            if self.work > _WORK_PER_RUN:
                self.outcome = codes.RETURNING

    # For conditions. A variable's key is its slot.

    def marked_address(self) -> int:
        pc = self.pcs[self.scheduler.current]
        return pc if self.marked[pc] else -1

    def stack_depth(self, thread: int) -> int:
        return self.stacks.size(thread)

    def stack_item(self, thread: int, index: int) -> int:
        if index >= self.stacks.size(thread):
            return self.fail(codes.MISSING)
        return self.stacks.cells[self.stacks.ends[thread] - 1 - index]

    def named_value(self, key: int) -> int:
        return self.variables[key]

    def memory_word(self, address: int) -> int:
        place = self.heap.locate(address)
        return self.heap.cells[place] if place >= 0 else self.fail(codes.MISSING)

    def name_was_read(self, key: int) -> bool:
        return key == self.read_slot

    def address_was_read(self, address: int) -> bool:
        return address == self.read_address


def _wrapped(number: int) -> int:
    """Work `number` out from `bits`, which is unsigned in C and so has wrapped it already."""
    return wrapped64(number) if number > limits.INT64_MAX or number < limits.INT64_MIN else number


def remainder(a: int, b: int) -> int:
    """As in C, though Python's `%` takes the sign of `b` and C's traps on the least value by -1."""
    if b == -1:
        return 0
    if not (a | b) >> 31:
        # Many processors divide much faster in 32 bits.
        small_a = a
        small_b = b
        return small_a % small_b
    rest = a % b
    return rest - b if rest and (rest < 0) != (a < 0) else rest


def quotient(a: int, b: int) -> int:
    if b == -1:
        bits = a
        return _wrapped(bits * b)
    whole = a // b
    rest = a - whole * b
    return whole + 1 if rest and (rest < 0) != (a < 0) else whole
