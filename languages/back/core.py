"""Back's hot loop: threads, mailboxes, the heap and the scheduler.

core.pxd gives it C types; it runs the same without them. The loop over a thread's own steps tests
opcodes as literal numbers, because only those compile to a jump table.
"""

from array import array

from ..contract.limits import MAX_VALUES
from ..toolkit.address_marks import AddressMarks
from ..toolkit.buffers import zeros
from ..toolkit.integers import INT64_MAX, INT64_MIN, wrapped64
from .code import Code
from .layout import (
    ALLOCATED_AT,
    FIRST_ADDRESS,
    FREED_AT,
    GAP,
    HEAP_READ,
    HEAP_WRITE,
    OFFSET,
    RECORD,
    SIZE,
    START,
    WATCH_READ,
    WATCH_WRITE,
)
from .opcodes import (
    ALLOC,
    EMIT,
    END,
    EXIT,
    FREE,
    INPUT,
    PRINT,
    READ,
    RECV,
    RECV_MANY,
    SEND,
    SHARED,
    WRITE,
)

_FREED_BLOCKS_KEPT = 1000
_PRINTED_SIZE = 4096
# A run ends once its steps have touched this many values in bulk, to keep it short.
_WORK_PER_RUN = 500_000


def _with_room(buffer: "array[int]", needed: int) -> "array[int]":
    """`buffers.grown` for a buffer that, compiled, is a view and not an array."""
    larger = zeros("q", needed + needed // 2)
    memoryview(larger)[: len(buffer)] = memoryview(buffer)
    return larger


class Rows:
    """Many growing rows of values in one buffer, so that a snapshot is a few flat copies.

    A row's values are `cells[starts[row]:ends[row]]`, within its room from `bases` to `limits`.
    `repacks` goes up whenever `cells` becomes another buffer.
    """

    def __init__(self, count: int) -> None:
        self.count = count
        self.cells = zeros("q", 256)
        self.bases = zeros("q", count)
        self.starts = zeros("q", count)
        self.ends = zeros("q", count)
        self.limits = zeros("q", count)
        self.used = 0
        self.repacks = 0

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
        self.repacks += 1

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
        self.blocks = zeros("q", 16 * RECORD)
        self.cells = zeros("q", 64)
        self.count = 0
        self.used = 0
        self.live_cells = 0
        self.frees = 0
        self.next_address = FIRST_ADDRESS

    def block_before(self, address: int) -> int:
        """The last block that starts at or before `address`; negative if there is none."""
        low = 0
        high = self.count
        while low < high:
            middle = (low + high) >> 1
            if self.blocks[middle * RECORD + START] <= address:
                low = middle + 1
            else:
                high = middle
        return (low - 1) * RECORD

    def locate(self, address: int) -> int:
        """Where in `cells` a live address is, or -1."""
        block = self.block_before(address)
        if block < 0 or self.blocks[block + OFFSET] < 0:
            return -1
        inside = address - self.blocks[block + START]
        return self.blocks[block + OFFSET] + inside if inside < self.blocks[block + SIZE] else -1

    def live_block_at(self, address: int) -> int:
        """The live block that starts at `address`, or -1."""
        block = self.block_before(address)
        if block < 0 or self.blocks[block + OFFSET] < 0 or self.blocks[block + START] != address:
            return -1
        return block

    def has_room(self, size: int) -> bool:
        return 1 <= size <= MAX_VALUES - self.live_cells

    def allocate(self, size: int, pc: int) -> int:
        if self.used + size > len(self.cells):
            self.cells = _with_room(self.cells, self.used + size)
        block = self.count * RECORD
        if block + RECORD > len(self.blocks):
            self.blocks = _with_room(self.blocks, block + RECORD)
        for index in range(self.used, self.used + size):
            self.cells[index] = 0
        self.blocks[block + START] = self.next_address
        self.blocks[block + SIZE] = size
        self.blocks[block + OFFSET] = self.used
        self.blocks[block + ALLOCATED_AT] = pc
        self.count += 1
        self.used += size
        self.live_cells += size
        self.next_address += size + GAP
        return self.blocks[block + START]

    def free(self, block: int, pc: int) -> None:
        self.frees += 1
        self.live_cells -= self.blocks[block + SIZE]
        self.blocks[block + OFFSET] = -self.frees
        self.blocks[block + FREED_AT] = pc
        # Sweeping costs as much as there is alive, so it waits for about as much to be dead.
        dead = self.used - self.live_cells
        if dead > self.live_cells // 2 + 4 * _FREED_BLOCKS_KEPT:
            self._sweep()

    def _sweep(self) -> None:
        """Closes up the live cells, and forgets the blocks that were freed longest ago."""
        kept = 0
        self.used = 0
        for number in range(self.count):
            block = number * RECORD
            offset = self.blocks[block + OFFSET]
            if offset >= 0:
                for index in range(self.blocks[block + SIZE]):
                    self.cells[self.used + index] = self.cells[offset + index]
                self.blocks[block + OFFSET] = self.used
                self.used += self.blocks[block + SIZE]
            elif self.frees + offset >= _FREED_BLOCKS_KEPT:
                continue
            for index in range(RECORD):
                self.blocks[kept * RECORD + index] = self.blocks[block + index]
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


class Core:
    """The whole state of a machine. It is settled between steps: unless the program is over or
    deadlocked, the scheduler's current thread can take the next one.

    `stacks` and `mail` have a row for each thread; a message is its value and then its sender.
    `received` counts the messages that each thread has taken, and `loop_at` runs up to `loop_end`.
    `exited_by` is the thread that ran `exit`, or -1.

    The rest is about one run. `printed` holds pairs of a printing opcode and its value. `,` takes
    `number` if `has_number`, and otherwise ends the run. `misused_at` is the address of a last
    step that failed on the heap with the operand `misused`. `read_slot` and `read_address` are the
    watched variable or heap cell that the last step read. Each is -1 for none.
    """

    def __init__(self, code: Code, quantum: int, random: int) -> None:
        self.code = code
        self.opcodes = code.opcodes
        self.shared = bytearray([opcode in SHARED for opcode in range(END + 1)])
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
        self.steps = 0
        self.stacked = 0
        self.mailed = 0
        self.exited_by = -1
        self.exit_code = 0

        self.marks = AddressMarks(len(code.opcodes))
        self.variable_watches = bytearray(code.slot_count + 1)
        self.watches = zeros("q", 1)
        self.watched_thread = -1
        self.watched_slot = -1
        self.stop_depth = -1
        self.stop_thread = -1

        self.printed = zeros("q", _PRINTED_SIZE)
        self.warned = bytearray(len(code.opcodes))
        self.printed_count = 0
        self.has_number = False
        self.number = 0
        self.misused_at = -1
        self.misused = 0
        self.read_slot = -1
        self.read_address = -1
        self.stop = False
        self.work = 0
        for thread in range(self.thread_count):
            self.review(thread)
        self.scheduler.settle()

    def can_run(self) -> bool:
        return self.exited_by < 0 and self.scheduler.is_ready(self.scheduler.current)

    def lacks(self, thread: int) -> int:
        """How many more messages the thread's next instruction needs."""
        opcode = self.opcodes[self.pcs[thread]]
        if opcode == RECV:
            wanted = 1
        elif opcode == RECV_MANY and self.stacks.size(thread):
            wanted = self.stacks.cells[self.stacks.ends[thread] - 1]
        else:
            return 0
        waiting = self.mail.size(thread) >> 1
        return wanted - waiting if wanted > waiting else 0

    def review(self, thread: int) -> None:
        """Tells the scheduler whether the thread can run."""
        ended = self.opcodes[self.pcs[thread]] == END
        self.scheduler.set_ready(thread, not ended and self.lacks(thread) == 0)

    def run(self, count: int) -> bool:
        """Runs up to `count` steps. Returns whether it stopped before a step that faults, which
        faults.py puts into words."""
        opcodes = self.opcodes
        operands = self.code.operands
        floors = self.code.floors
        variables = self.variables
        variable_watches = self.variable_watches
        flags = self.marks.flags
        counts = self.marks.counts
        counting = self.marks.counting
        scheduler = self.scheduler
        stacks = self.stacks
        stack = stacks.cells
        repacks = stacks.repacks
        self.printed_count = 0
        self.misused_at = -1
        self.read_slot = -1
        self.read_address = -1
        self.work = 0
        self.stop = count <= 0 or not self.can_run()

        while not self.stop:
            thread = scheduler.current
            pc = self.pcs[thread]
            if self.shared[opcodes[pc]]:
                if opcodes[pc] == INPUT and not self.has_number:
                    return False
                if not self._shared_step(thread, pc):
                    return True
                if counting:
                    counts[pc] += 1
                pc += 1
                ran = 1
            else:
                stacks.reserve(thread, 1)
                if repacks != stacks.repacks:
                    repacks = stacks.repacks
                    stack = stacks.cells
                base = stacks.starts[thread]
                top = stacks.ends[thread]
                room = min(stacks.limits[thread], top + MAX_VALUES - self.stacked)
                watched = base + self.watched_slot if thread == self.watched_thread else -1
                depth = self.stop_depth if self._steps_in(thread) else -1
                careful = counting or watched >= 0 or depth >= 0
                ran = min(count, scheduler.turn)
                left = ran

                # A step that cannot be taken here breaks out, leaving everything as it was.
                while left:
                    opcode = opcodes[pc]
                    following = pc + 1
                    written = 1
                    if opcode == 26:  # a number
                        if top == room:
                            break
                        stack[top] = operands[pc]
                        top += 1
                    elif opcode == 28:  # @x
                        if top == room:
                            break
                        stack[top] = variables[operands[pc]]
                        top += 1
                        if variable_watches[operands[pc]] & WATCH_READ:
                            self.read_slot = operands[pc]
                            self.stop = True
                            ran -= left - 1
                            left = 1
                    elif opcode == 27:  # ~x
                        if top == base:
                            break
                        top -= 1
                        variables[operands[pc]] = stack[top]
                        written = 0
                        if variable_watches[operands[pc]] & WATCH_WRITE:
                            self.stop = True
                            ran -= left - 1
                            left = 1
                    elif opcode == 4:  # +
                        if top - base < 2:
                            break
                        top -= 1
                        stack[top - 1] = _wrapped(stack[top - 1] + stack[top])
                    elif opcode == 25:  # loop
                        self.loop_at[thread] += 1
                        if self.loop_at[thread] < self.loop_end[thread]:
                            following = operands[pc]
                        written = 0
                    elif opcode == 5:  # -
                        if top - base < 2:
                            break
                        top -= 1
                        stack[top - 1] = _wrapped(stack[top - 1] - stack[top])
                    elif opcode == 6:  # *
                        if top - base < 2:
                            break
                        top -= 1
                        stack[top - 1] = _wrapped(stack[top - 1] * stack[top])
                    elif opcode == 7:  # /
                        if top - base < 2 or stack[top - 1] == 0:
                            break
                        top -= 1
                        stack[top - 1] = quotient(stack[top - 1], stack[top])
                    elif opcode == 8:  # %
                        if top - base < 2 or stack[top - 1] == 0:
                            break
                        top -= 1
                        stack[top - 1] = remainder(stack[top - 1], stack[top])
                    elif opcode == 11:  # dup
                        if top == base or top == room:  # noqa: SIM109 (a tuple is slow in Python)
                            break
                        stack[top] = stack[top - 1]
                        top += 1
                    elif opcode == 13:  # swap
                        if top - base < 2:
                            break
                        stack[top - 2], stack[top - 1] = stack[top - 1], stack[top - 2]
                        written = 2
                    elif opcode == 9:  # if
                        if top == base:
                            break
                        top -= 1
                        if stack[top] == 0:
                            following = operands[pc]
                        written = 0
                    elif opcode == 10 or opcode == 0:
                        written = 0
                    elif opcode == 14:  # drop
                        if top == base:
                            break
                        top -= 1
                        written = 0
                    elif opcode == 15:  # over
                        if top - base < 2 or top == room:
                            break
                        stack[top] = stack[top - 2]
                        top += 1
                    elif opcode == 12:  # rot
                        if top - base < 3:
                            break
                        value = stack[top - 3]
                        stack[top - 3] = stack[top - 2]
                        stack[top - 2] = stack[top - 1]
                        stack[top - 1] = value
                        written = 3
                    elif opcode == 24:  # do
                        if top - base < 2:
                            break
                        top -= 2
                        self.loop_end[thread] = stack[top]
                        self.loop_at[thread] = stack[top + 1]
                        if stack[top] <= stack[top + 1]:
                            following = operands[pc]
                        written = 0
                    else:
                        break

                    left -= 1
                    if careful:
                        if counting:
                            counts[pc] += 1
                        if top - written <= watched < top:
                            self.stop = True
                        if self.stop or floors[following] <= depth:
                            pc = following
                            break
                    pc = following
                    if flags[pc]:
                        break

                ran -= left
                if not ran:
                    return True
                self.stacked += top - stacks.ends[thread]
                stacks.ends[thread] = top

            self.pcs[thread] = pc
            self.steps += ran
            count -= ran
            scheduler.turn -= ran
            self.review(thread)
            if self.exited_by >= 0 or not scheduler.settle():
                break
            if thread == self.stop_thread and opcodes[pc] == END:
                break
            pc = self.pcs[scheduler.current]
            if not count or flags[pc]:
                break
            if floors[pc] <= self.stop_depth and self._steps_in(scheduler.current):
                break
        return False

    def _steps_in(self, thread: int) -> bool:
        return self.stop_thread < 0 or self.stop_thread == thread

    def _shared_step(self, thread: int, pc: int) -> bool:
        """Takes a step that other threads could notice. Returns false, instead, if it faults."""
        opcode = self.opcodes[pc]
        if opcode == RECV:
            return self._receive(thread, 0, 1)
        if opcode == INPUT:
            if self.stacked == MAX_VALUES:
                return False
            self.has_number = False
            self._push(thread, self.number)
            return True
        depth = self.stacks.size(thread)
        if depth < 1 + (opcode == SEND or opcode == WRITE):  # noqa: SIM109
            return False
        value = self.stacks.cells[self.stacks.ends[thread] - 1]
        if opcode == SEND:
            return self._send(thread, self.stacks.cells[self.stacks.ends[thread] - 2], value)
        if opcode == RECV_MANY:
            return self._receive(thread, 1, max(value, 0))
        if opcode == EMIT and (value < 0 or value > 0x10FFFF or 0xD800 <= value <= 0xDFFF):
            return False
        self._pop(thread)
        if opcode == PRINT or opcode == EMIT:  # noqa: SIM109
            self.printed[self.printed_count] = opcode
            self.printed[self.printed_count + 1] = value
            self.printed_count += 2
            self.stop = self.printed_count == _PRINTED_SIZE
        elif opcode == EXIT:
            self.exited_by = thread
            self.exit_code = value
        elif not self._use_heap(thread, pc, value):
            self._push(thread, 1)
            if not self.warned[pc] and (opcode != ALLOC or value > 0):
                self.warned[pc] = 1
                self.misused_at = pc
                self.misused = value
                self.stop = True
        return True

    def _use_heap(self, thread: int, pc: int, operand: int) -> bool:
        """Returns whether the operand, which is popped already, was a good one."""
        opcode = self.opcodes[pc]
        if opcode == ALLOC:
            if not self.heap.has_room(operand):
                return False
            address = self.heap.allocate(operand, pc)
            self._push(thread, address)
            self._watch(HEAP_WRITE, address, operand)
            self._charge(operand)
        elif opcode == FREE:
            place = self.heap.live_block_at(operand)
            if place < 0:
                return False
            self._watch(HEAP_WRITE, operand, self.heap.blocks[place + SIZE])
            self.heap.free(place, pc)
        else:
            place = self.heap.locate(operand)
            if place < 0:
                return False
            if opcode == READ:
                self._push(thread, self.heap.cells[place])
                if self._watch(HEAP_READ, operand, 1):
                    self.read_address = operand
            else:
                self.heap.cells[place] = self._pop(thread)
                self._watch(HEAP_WRITE, operand, 1)
        return True

    def _send(self, thread: int, peer: int, value: int) -> bool:
        if peer < 0 or peer >= self.thread_count or self.mailed == MAX_VALUES:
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
            self.review(peer)
        return True

    def _receive(self, thread: int, popped: int, count: int) -> bool:
        if self.stacked - popped + count > MAX_VALUES:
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
            self.stop = True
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
                self.stop = True
                return True
        return False

    def _charge(self, values: int) -> None:
        if values > 16:
            self.work += values
            if self.work > _WORK_PER_RUN:
                self.stop = True


def _wrapped(number: int) -> int:
    """C has wrapped it already, so there the test never holds."""
    return wrapped64(number) if number > INT64_MAX or number < INT64_MIN else number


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
        return _wrapped(-a)
    whole = a // b
    rest = a - whole * b
    return whole + 1 if rest and (rest < 0) != (a < 0) else whole
