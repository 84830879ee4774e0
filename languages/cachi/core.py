"""Cachi-Forth's hot loop. core.pxd gives it C types; it runs the same without them."""

from ..toolkit.address_marks import AddressMarks
from ..toolkit.buffers import zeros
from .code import Code
from .earlier_runs import EarlierRuns
from .opcodes import (
    ADD,
    BIT,
    BIT_VALUE,
    BRANCH,
    CALL,
    DIVIDE,
    DROP,
    DUP,
    FINISHED,
    FORKED,
    IF_GREATER,
    IF_LESS,
    LAST,
    LIVE,
    LOOP,
    MULTIPLY,
    NOWHERE,
    OUT,
    PARAMETER,
    PRUNE,
    PRUNED,
    PUSH,
    RANDOM,
    SUBTRACT,
    SWAP,
    TIME,
)


class Core:
    """The whole state of a machine, as four tables with an array for each column.

    Stacks and frames are linked lists that threads share, with counted references, so a fork copies
    nothing. Row 0 ends each list. Free rows are chained through the same links. storage.py gives
    the columns their arrays, and grows them when a run stops because a count passed its `room`.
    """

    def __init__(self, code: Code, earlier: EarlierRuns, seed: int) -> None:
        self.opcodes = code.opcodes
        self.operands = code.operands
        self.successors = code.successors
        self.earlier_numbers = earlier.numbers
        self.earlier_starts = earlier.starts
        self.earlier_count = len(earlier.starts) - 1
        narrow, wide = zeros("i", 0), zeros("q", 0)

        self.values = wide
        self.below = self.node_users = narrow
        self.node_count = 1
        self.free_node = self.node_room = 0

        # A frame is an open block or call. It has `turns` left to loop, and then `resumes`.
        self.turns = wide
        self.openers = self.resumes = self.enclosing = self.frame_users = narrow
        # The nearest enclosing frame with anything left to run, so that returns take no time.
        self.unfinished = narrow
        # The nearest frame that is a call, and that call's depth, stack and thread.
        self.calls = self.call_depths = self.arguments = self.callers = narrow
        self.frame_count = 1
        self.free_frame = self.frame_room = 0

        # What follows a thread's next token is its successor, unless that token is a seed.
        self.addresses = self.follows = narrow
        self.tops = self.depths = self.frames = narrow
        self.states = self.parents = self.first_children = narrow
        # The live threads form a ring, in order of creation.
        self.later = self.sooner = narrow
        self.thread_count = self.thread_room = 0
        self.current = self.newest = NOWHERE

        self.output_values = self.output_steps = wide
        self.output_threads = self.output_addresses = narrow
        self.output_count = self.output_room = 0

        self.steps = self.counter = self.clock = 0
        # 7 generates the whole cycle of `next_random`, so near seeds start far apart on it.
        self.random = pow(7, (seed + 1) * 2654435761, 0x7FFFFFFF)

        self.marks = AddressMarks(len(code.opcodes))
        self.stop_depth = self.stop_thread = NOWHERE
        self.watched_thread = self.watched_slot = NOWHERE
        self.shallowest_watched_call = self.deepest_watched_call = NOWHERE
        self.watching_reads = self.watching_writes = self.counter_was_read = self.stop = False

    def begin(self, address: int) -> None:
        """Starts thread 0, once the tables have room."""
        self._go(self._new_thread(NOWHERE), address)
        self.current = self.newest

    def run(self, count: int) -> None:
        flags = self.marks.flags
        counts = self.marks.counts
        counting = self.marks.counting
        last_step = self.steps + count
        thread = self.current
        self.stop = self.counter_was_read = False

        while self.steps < last_step and thread != NOWHERE and not self.stop:
            address = self.addresses[thread]
            if counting:
                counts[address] += 1
            self._step(thread, address)
            self.steps += 1
            # A thread that has just left the ring still points into it.
            thread = self.later[thread]
            if self.newest == NOWHERE:
                thread = NOWHERE
            elif flags[self.addresses[thread]] or (
                self.stop_depth >= 0
                and self.call_depths[self.frames[thread]] <= self.stop_depth
                and (self.stop_thread == NOWHERE or self.stop_thread == thread)
            ):
                break
        self.current = thread

    def _step(self, thread: int, address: int) -> None:
        opcode = self.opcodes[address]
        operand = self.operands[address]
        following = self.follows[thread]

        if opcode == PUSH:
            self.push(thread, operand)
        elif opcode <= DIVIDE:
            top = self.pop(thread)
            self.push(thread, self.calculate(opcode, self.pop(thread), top))
        elif opcode == DUP:
            if not self.depths[thread]:
                self.push(thread, 0)
            self.push(thread, self.values[self.tops[thread]])
        elif opcode == DROP:
            self.pop(thread)
        elif opcode == CALL:
            if operand != NOWHERE:
                self._call(thread, address)
                following = operand
        elif opcode == SWAP:
            top = self.pop(thread)
            second = self.pop(thread)
            self.push(thread, top)
            self.push(thread, second)
        elif opcode <= IF_LESS:
            top = self.pop(thread)
            if opcode != LOOP:
                second = self.pop(thread)
                top = int(top > second if opcode == IF_GREATER else top < second)
            if top and operand != NOWHERE:
                self._enter(thread, address, following, top - 1, self.frames[thread])
                following = operand
        elif opcode == PARAMETER:
            self.push(thread, self.values[self.parameter_node(thread, operand)])
        elif opcode == BIT:
            self._replace_counter(self.counter + 1)
        elif opcode == BIT_VALUE:
            self.push(thread, self._replace_counter(0))
        elif opcode == OUT:
            top = self._replace_counter(0) if self.counter else self.pop(thread)
            self._output(thread, address, top)
        elif opcode == PRUNE:
            if self.pop(thread) < 64:
                self._end(thread, PRUNED)
                return
        elif opcode == BRANCH:
            self._fork(thread, operand)
            return
        elif opcode == LAST:
            top = self.pop(thread)
            self.push(thread, self.recall(self.pop(thread), top))
        elif opcode == RANDOM:
            self.random = self.next_random()
            self.push(thread, self.random >> 24)
        elif opcode == TIME:
            self.push(thread, self.clock)
        self._go(thread, following)

    # Values.

    def calculate(self, opcode: int, left: int, right: int) -> int:
        if opcode == ADD:
            return (left + right) & 127
        if opcode == SUBTRACT:
            return (left - right) & 127
        if opcode == MULTIPLY:
            return ((left & 127) * (right & 127)) & 127
        return (left // right) & 127 if right else 0

    def recall(self, index: int, run: int) -> int:
        if not self.earlier_count:
            return 0
        run %= self.earlier_count
        start = self.earlier_starts[run]
        length = self.earlier_starts[run + 1] - start
        return self.earlier_numbers[start + index % length] if length else 0

    def next_random(self) -> int:
        """The next state of a Lehmer generator. Its top 7 bits, from bit 24, are the number."""
        return self.random * 48271 % 0x7FFFFFFF

    def _replace_counter(self, value: int) -> int:
        old = self.counter
        self.counter = value
        self.counter_was_read = self.watching_reads
        if self.watching_reads or self.watching_writes:
            self.stop = True
        return old

    def _output(self, thread: int, address: int, value: int) -> None:
        row = self.output_count
        self.output_values[row] = value
        self.output_steps[row] = self.steps
        self.output_threads[row] = thread
        self.output_addresses[row] = address
        self.output_count += 1
        if self.output_count > self.output_room:
            self.stop = True

    # Stacks.

    def push(self, thread: int, value: int) -> None:
        node = self.free_node
        if node:
            self.free_node = self.below[node]
        else:
            node = self.node_count
            self.node_count += 1
            if self.node_count > self.node_room:
                self.stop = True
        self.values[node] = value
        self.below[node] = self.tops[thread]
        self.node_users[node] = 1
        self.tops[thread] = node
        if thread == self.watched_thread and self.depths[thread] == self.watched_slot:
            self.stop = True
        self.depths[thread] += 1

    def pop(self, thread: int) -> int:
        node = self.tops[thread]
        if not node:
            return 0
        below = self.below[node]
        self.tops[thread] = below
        self.depths[thread] -= 1
        if self.node_users[node] == 1:
            self.below[node] = self.free_node
            self.free_node = node
        else:
            self.node_users[node] -= 1
            self._share_stack(below)
        return self.values[node]

    def node_under(self, node: int, count: int) -> int:
        """The node `count` below this one. Past the bottom it is node 0, whose value is 0."""
        while count > 0 and node:
            node = self.below[node]
            count -= 1
        return node

    def parameter_node(self, thread: int, index: int) -> int:
        call = self.calls[self.frames[thread]]
        return self.node_under(self.arguments[call] if call else self.tops[thread], index)

    def _share_stack(self, node: int) -> int:
        if node:
            self.node_users[node] += 1
        return node

    def _release_stack(self, node: int) -> None:
        while node:
            self.node_users[node] -= 1
            if self.node_users[node]:
                return
            below = self.below[node]
            self.below[node] = self.free_node
            self.free_node = node
            node = below

    # Frames.

    def _enter(self, thread: int, opener: int, resume: int, turns: int, outer: int) -> int:
        """Gives the thread a new frame, which takes over one reference to `outer`."""
        frame = self.free_frame
        if frame:
            self.free_frame = self.enclosing[frame]
        else:
            frame = self.frame_count
            self.frame_count += 1
            if self.frame_count > self.frame_room:
                self.stop = True
        self.openers[frame] = opener
        self.resumes[frame] = resume
        self.turns[frame] = turns
        self.enclosing[frame] = outer
        self.frame_users[frame] = 1
        spent = self.resumes[outer] == NOWHERE and not self.turns[outer]
        self.unfinished[frame] = self.unfinished[outer] if spent else outer
        self.calls[frame] = self.calls[outer]
        self.call_depths[frame] = self.call_depths[outer]
        self.arguments[frame] = 0
        self.frames[thread] = frame
        return frame

    def _call(self, thread: int, address: int) -> None:
        frame = self._enter(thread, address, self.follows[thread], 0, self.frames[thread])
        self.calls[frame] = frame
        self.call_depths[frame] += 1
        self.arguments[frame] = self._share_stack(self.tops[thread])
        self.callers[frame] = thread
        if self.shallowest_watched_call <= self.call_depths[frame] <= self.deepest_watched_call:
            self.stop = True

    def _go(self, thread: int, address: int) -> None:
        """Moves a thread on. At the end of a block, it loops, returns or ends at no cost."""
        while address == NOWHERE:
            frame = self.frames[thread]
            if not frame:
                self._end(thread, FINISHED)
                return
            if self.turns[frame]:
                opener = self.openers[frame]
                if self.frame_users[frame] > 1:
                    self.frame_users[frame] -= 1
                    outer = self._share_frame(self.enclosing[frame])
                    frame = self._enter(
                        thread, opener, self.resumes[frame], self.turns[frame], outer
                    )
                self.turns[frame] -= 1
                address = self.operands[opener]
            else:
                address = self.resumes[frame]
                outer = self.unfinished[frame] if address == NOWHERE else self.enclosing[frame]
                self.frames[thread] = self._share_frame(outer)
                self._release_frame(frame)
        self.addresses[thread] = address
        self.follows[thread] = self.successors[address]

    def _share_frame(self, frame: int) -> int:
        if frame:
            self.frame_users[frame] += 1
        return frame

    def _release_frame(self, frame: int) -> None:
        while frame:
            self.frame_users[frame] -= 1
            if self.frame_users[frame]:
                return
            self._release_stack(self.arguments[frame])
            outer = self.enclosing[frame]
            self.enclosing[frame] = self.free_frame
            self.free_frame = frame
            frame = outer

    # Threads.

    def _new_thread(self, parent: int) -> int:
        thread = self.thread_count
        self.thread_count += 1
        if self.thread_count > self.thread_room:
            self.stop = True
        self.states[thread] = LIVE
        self.parents[thread] = parent
        if parent == NOWHERE:
            self.later[thread] = self.sooner[thread] = thread
        else:
            self.tops[thread] = self._share_stack(self.tops[parent])
            self.depths[thread] = self.depths[parent]
            self.frames[thread] = self._share_frame(self.frames[parent])
            oldest = self.later[self.newest]
            self.later[thread] = oldest
            self.sooner[thread] = self.newest
            self.later[self.newest] = self.sooner[oldest] = thread
        self.newest = thread
        return thread

    def _fork(self, parent: int, count: int) -> None:
        seed = rest = self.follows[parent]
        for _ in range(count):
            if rest != NOWHERE:
                rest = self.successors[rest]
        self.first_children[parent] = self.thread_count
        for _ in range(count):
            child = self._new_thread(parent)
            if child == self.watched_thread and self.watched_slot < self.depths[child]:
                self.stop = True
            self._go(child, seed)
            if seed != NOWHERE:
                self.follows[child] = rest
                seed = self.successors[seed]
        self._end(parent, FORKED)

    def _end(self, thread: int, state: int) -> None:
        """Its stack stays, to be looked at."""
        self.states[thread] = state
        self._release_frame(self.frames[thread])
        self.frames[thread] = 0
        sooner = self.sooner[thread]
        later = self.later[thread]
        self.later[sooner] = later
        self.sooner[later] = sooner
        if thread == self.newest:
            self.newest = NOWHERE if sooner == thread else sooner
        if thread == self.stop_thread:
            self.stop = True
