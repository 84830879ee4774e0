"""Cachi-Forth's hot loop. core.pxd gives it C types; it runs the same without them."""

from array import array

from ..toolkit.buffers import zeros
from ..toolkit.compiled import codes
from ..toolkit.compiled.hot_loop import HotLoop
from . import opcodes as op
from .code import Code, Text
from .earlier_runs import EarlierRuns


def calculate(opcode: int, left: int, right: int) -> int:
    if opcode == op.ADD:
        return (left + right) & 127
    if opcode == op.SUBTRACT:
        return (left - right) & 127
    if opcode == op.MULTIPLY:
        return ((left & 127) * (right & 127)) & 127
    return (left // right) & 127 if right else 0


class Core(HotLoop):
    """The whole state of a machine, as four tables with an array for each column.

    Stacks and frames are linked lists that threads share, with counted references, so a fork copies
    nothing. Row 0 ends each list. Free rows are chained through the same links. storage.py gives
    the columns their arrays, and grows them when a run stops because a count passed its `room`.
    """

    def __init__(self, code: Code, earlier: EarlierRuns, seed: int) -> None:
        super().__init__(len(code.opcodes))
        # By symbol, where each function starts. It is state, since typed code can define them.
        self.bodies = zeros("i", 0)
        self.take_in(code, code.program)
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
        self.current = self.newest = op.NOWHERE

        self.output_values = self.output_steps = wide
        self.output_threads = self.output_addresses = narrow
        self.output_count = self.output_room = 0

        # For the machine: the step that is the limit, and the first output of the present line.
        self.deadline = self.line_start = 0

        self.counter = self.clock = 0
        # 7 generates the whole cycle of `next_random`, so near seeds start far apart on it.
        self.random = pow(7, (seed + 1) * 2654435761, 0x7FFFFFFF)

        self.stop_depth = self.stop_thread = op.NOWHERE
        self.watched_thread = self.watched_slot = op.NOWHERE
        self.shallowest_watched_call = self.deepest_watched_call = op.NOWHERE
        self.watching_reads = self.watching_writes = self.counter_was_read = False
        self.outcome = codes.RAN_OUT

    def take_in(self, code: Code, text: Text) -> None:
        """Catches up with the code, and defines the functions of this part of it."""
        self.cover(len(code.opcodes))
        self.opcodes = code.opcodes
        self.operands = code.operands
        self.successors = code.successors
        undefined = array("i", [op.UNDEFINED]) * (len(code.symbols) - len(self.bodies))
        self.bodies = array("i", memoryview(self.bodies).tobytes()) + undefined
        for name, definition in text.functions.items():
            symbol = code.symbols[name]
            self.bodies[symbol] = code.operands[definition]

    def begin(self, address: int) -> None:
        """Starts thread 0, once the tables have room."""
        self._go(self._new_thread(op.NOWHERE), address)
        self.current = self.newest

    def begin_alone(self, thread: int, address: int) -> None:
        """Starts a thread afresh, but for its stack, in a ring of its own."""
        self.states[thread] = op.LIVE
        self.frames[thread] = 0
        self.later[thread] = self.sooner[thread] = self.newest = thread
        self._go(thread, address)
        self.current = self.newest

    def cut_off(self) -> None:
        """Ends every thread of the ring."""
        while self.newest != op.NOWHERE:
            self._end(self.newest, op.CUT_OFF)
        self.current = op.NOWHERE

    def advance(self, count: int) -> int:
        thread = self.current
        self.counter_was_read = False
        if thread == op.NOWHERE:
            return codes.RETURNING
        self.outcome = codes.RAN_OUT
        # One test spares a plain run all the rare work.
        careful = self.counting or self.stop_depth >= 0
        address = self.addresses[thread]

        for _ in range(min(count, 1) if self.watching else count):
            self._step(thread, address)
            self.steps += 1
            # A thread that has just left the ring still points into it.
            thread = self.later[thread]
            if careful:
                if self.counting:
                    self.counts[address] += 1
                if self.call_depths[self.frames[thread]] <= self.stop_depth and (
                    self.stop_thread == op.NOWHERE or self.stop_thread == thread
                ):
                    self.outcome = codes.RETURNING
            address = self.addresses[thread]
            if self.outcome or self.marked[address]:
                break
        self.current = self.next_thread = op.NOWHERE if self.newest == op.NOWHERE else thread
        return max(self.outcome, codes.STOPPED)

    def _step(self, thread: int, address: int) -> None:
        opcode = self.opcodes[address]
        operand = self.operands[address]
        following = self.follows[thread]

        if opcode == op.PUSH:
            self._push(thread, operand)
        elif opcode in (op.ADD, op.SUBTRACT, op.MULTIPLY, op.DIVIDE):
            top = self._pop(thread)
            self._push(thread, calculate(opcode, self._pop(thread), top))
        elif opcode == op.DUP:
            if not self.depths[thread]:
                self._push(thread, 0)
            self._push(thread, self.values[self.tops[thread]])
        elif opcode == op.DROP:
            self._pop(thread)
        elif opcode == op.CALL:
            operand = self.bodies[operand]
            if operand >= 0:
                self._call(thread, address)
                following = operand
        elif opcode == op.SWAP:
            top = self._pop(thread)
            second = self._pop(thread)
            self._push(thread, top)
            self._push(thread, second)
        elif opcode in (op.LOOP, op.IF_GREATER, op.IF_LESS):
            top = self._pop(thread)
            if opcode != op.LOOP:
                second = self._pop(thread)
                top = int(top > second if opcode == op.IF_GREATER else top < second)
            if top and operand != op.NOWHERE:
                self._enter(thread, address, following, top - 1, self.frames[thread])
                following = operand
        elif opcode == op.PARAMETER:
            self._push(thread, self.values[self.parameter_node(thread, operand)])
        elif opcode == op.BIT:
            self._replace_counter(self.counter + 1)
        elif opcode == op.BIT_VALUE:
            self._push(thread, self._replace_counter(0))
        elif opcode == op.OUT:
            top = self._replace_counter(0) if self.counter else self._pop(thread)
            self._output(thread, address, top)
        elif opcode == op.PRUNE:
            if self._pop(thread) < 64:
                self._end(thread, op.PRUNED)
                return
        elif opcode == op.BRANCH:
            self._fork(thread, operand)
            return
        elif opcode == op.LAST:
            top = self._pop(thread)
            self._push(thread, self.recall(self._pop(thread), top))
        elif opcode == op.RANDOM:
            self.random = self.next_random()
            self._push(thread, self.random >> 24)
        elif opcode == op.TIME:
            self._push(thread, self.clock)
        self._go(thread, following)

    # Values.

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
            self.outcome = max(self.outcome, codes.STOPPED)
        return old

    def _output(self, thread: int, address: int, value: int) -> None:
        row = self.output_count
        self.output_values[row] = value
        self.output_steps[row] = self.steps
        self.output_threads[row] = thread
        self.output_addresses[row] = address
        self.output_count += 1
        if self.output_count > self.output_room:
            self.outcome = codes.RETURNING

    # Stacks.

    def _push(self, thread: int, value: int) -> None:
        node = self.free_node
        if node:
            self.free_node = self.below[node]
        else:
            node = self.node_count
            self.node_count += 1
            if self.node_count > self.node_room:
                self.outcome = codes.RETURNING
        self.values[node] = value
        self.below[node] = self.tops[thread]
        self.node_users[node] = 1
        self.tops[thread] = node
        if thread == self.watched_thread and self.depths[thread] == self.watched_slot:
            self.outcome = codes.RETURNING
        self.depths[thread] += 1

    def _pop(self, thread: int) -> int:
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

    def replace(self, thread: int, index: int, value: int) -> None:
        """Other threads and calls may share the nodes, so they are replaced, not changed."""
        above: list[int] = []
        while len(above) <= index:
            above.append(self._pop(thread))
        above[index] = value
        while above:
            self._push(thread, above.pop())

    def replace_stack(self, thread: int, values: list[int]) -> None:
        self._release_stack(self.tops[thread])
        self.tops[thread] = self.depths[thread] = 0
        for value in values:
            self._push(thread, value)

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
                self.outcome = codes.RETURNING
        self.openers[frame] = opener
        self.resumes[frame] = resume
        self.turns[frame] = turns
        self.enclosing[frame] = outer
        self.frame_users[frame] = 1
        spent = self.resumes[outer] == op.NOWHERE and not self.turns[outer]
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
            self.outcome = codes.RETURNING

    def _go(self, thread: int, address: int) -> None:
        """Moves a thread on. At the end of a block, it loops, returns or ends at no cost."""
        while address == op.NOWHERE:
            frame = self.frames[thread]
            if not frame:
                self._end(thread, op.FINISHED)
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
                outer = self.unfinished[frame] if address == op.NOWHERE else self.enclosing[frame]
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
            self.outcome = codes.RETURNING
        self.states[thread] = op.LIVE
        self.parents[thread] = parent
        if parent == op.NOWHERE:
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
            if rest != op.NOWHERE:
                rest = self.successors[rest]
        self.first_children[parent] = self.thread_count
        for _ in range(count):
            child = self._new_thread(parent)
            if child == self.watched_thread and self.watched_slot < self.depths[child]:
                self.outcome = codes.RETURNING
            self._go(child, seed)
            if seed != op.NOWHERE:
                self.follows[child] = rest
                seed = self.successors[seed]
        self._end(parent, op.FORKED)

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
            self.newest = op.NOWHERE if sooner == thread else sooner
        if thread == self.stop_thread or self.newest == op.NOWHERE:
            self.outcome = codes.RETURNING

    # For conditions. The one name is that of the counter.

    def marked_address(self) -> int:
        address = self.addresses[self.current]
        return address if self.marked[address] else -1

    def stack_depth(self, thread: int) -> int:
        return self.depths[thread] if thread < self.thread_count else 0

    def stack_item(self, thread: int, index: int) -> int:
        node = self.node_under(self.tops[thread], index) if thread < self.thread_count else 0
        return self.values[node] if node else self.fail(codes.MISSING)

    def named_value(self, key: int) -> int:
        return self.counter

    def name_was_read(self, key: int) -> bool:
        return self.counter_was_read
