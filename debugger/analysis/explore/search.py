"""Tries the schedules of a program, those with the fewest preemptions first."""

from collections import deque
from collections.abc import Callable
from hashlib import blake2b
from typing import Literal, NamedTuple

from ....languages import Program, Status
from ...replies import FAILURE_CODES, Work
from .turns import Saved, Start, Turns

Ending = Literal["exit", "fault", "deadlock", "limit"]
Cut = Literal["schedules", "steps", "memory"]

DEFAULT_SCHEDULES = 100_000
DEFAULT_STEPS = 1_000_000
MOST_STATES = 1_000_000
MOST_BYTES = 512 << 20
_ENDINGS: dict[Status | None, Ending] = {
    Status.EXIT: "exit",
    Status.FAULT: "fault",
    Status.DEADLOCK: "deadlock",
    None: "limit",
}


class Outcome(NamedTuple):
    """`code` is the program's own exit code, and 0 for the other endings."""

    output: bytes
    reason: Ending
    code: int
    state: bytes = b""

    @property
    def exit_code(self) -> int:
        """What `stackdbg run` would exit with."""
        return FAILURE_CODES.get(self.reason, self.code)


class Witness(NamedTuple):
    """A schedule: at each step of `switches`, that thread takes the turn. It ends at `steps`."""

    switches: tuple[tuple[int, int], ...]
    steps: int
    preemptions: int


class _Choice(NamedTuple):
    """Running `thread` from a state. `size` is its share of the bytes that `saved` holds."""

    key: bytes
    saved: Saved
    thread: int
    preemptions: int
    size: int


class Search:
    """`program` must be loaded with its language's `steered` options.

    `outcomes` are in the order found, and hold good wherever `run` is abandoned. `cuts` are the
    limits that left some schedule untried or unfinished. `by_state` counts runs as different
    outcomes if they only leave different values.
    """

    def __init__(
        self,
        program: Program,
        read_input: Callable[[], bytes],
        max_schedules: int,
        max_steps: int,
        start: Start | None = None,
        *,
        by_state: bool = False,
    ) -> None:
        self.turns = Turns(program, max_steps, read_input, start or Start())
        self._by_state = by_state
        self.outcomes: dict[Outcome, Witness] = {}
        self.cuts: set[Cut] = set()
        self.schedules = 0
        self.preemptions = 0
        self.finished = False
        self._max_schedules = max_schedules
        self._max_steps = max_steps
        self._tried: dict[bytes, int] = {}
        """For each state seen, a bit for each thread that has been run from it."""
        self._choices: deque[_Choice] = deque()
        self._bytes = 0

    @property
    def complete(self) -> bool:
        return self.finished and not self.cuts

    @property
    def states(self) -> int:
        return len(self._tried)

    def run(self) -> Work[None]:
        self.schedules = 1
        status = self.turns.machine.run(0)
        if status is Status.READY:
            yield from self._follow(self._branch(None))
        else:
            self._note(status)

        while self._choices and self.states < MOST_STATES:
            choice = self._choices.popleft()
            self._bytes -= choice.size
            if self._tried[choice.key] >> choice.thread & 1:
                continue
            if self.schedules >= self._max_schedules:
                self.cuts.add("schedules")
                break
            self.schedules += 1
            self.preemptions = choice.preemptions
            self.turns.restore(choice.saved)
            yield from self._follow(choice)
            yield
        if self.states >= MOST_STATES:
            self.cuts.add("memory")
        self.finished = True

    def _follow(self, choice: _Choice | None) -> Work[None]:
        """Runs on without preempting, to an end or to a state that has been seen."""
        turns, machine = self.turns, self.turns.machine
        while choice and self.states < MOST_STATES:
            self._tried[choice.key] |= 1 << choice.thread
            status = yield from turns.take(choice.thread, choice.saved)
            if status is Status.READY and self._is_last_thread():
                status = yield from turns.finish()
            if status is not Status.READY or machine.steps >= self._max_steps:
                self._note(None if status is Status.READY else status)
                return
            choice = self._branch(choice.thread)

    def _is_last_thread(self) -> bool:
        """Asked only now and then: a short ending is better met as a state already seen."""
        machine = self.turns.machine
        return self.states % 64 == 0 and not self.turns.stalled and machine.live_thread_count() == 1

    def _branch(self, last: int | None) -> _Choice | None:
        """Queues the choices in this state, but for one that costs no preemption and is new."""
        machine, key = self.turns.machine, self.turns.key()
        ready = machine.ready_threads()
        if last is not None and last in ready:
            free = [last]
            costly = [] if key in self._tried else [one for one in ready if one != last]
        else:
            position = machine.position()
            due = position.thread if position else 0
            free, costly = sorted(ready, key=lambda one: (one < due, one)), []
        tried = self._tried.setdefault(key, 0)
        free = [one for one in free if not tried >> one & 1]
        if not free and not costly:
            return None
        saved = self.turns.save()
        if queued := len(free[1:]) + len(costly):
            pages = (page for buffer in saved.snapshot.buffers for page in buffer)
            size = (saved.snapshot.size + sum(map(len, pages))) // queued + 128
            if self._bytes + size * queued > MOST_BYTES:
                self.cuts.add("memory")
            else:
                self._bytes += size * queued
                cost = self.preemptions
                self._choices.extendleft(
                    _Choice(key, saved, one, cost, size) for one in free[:0:-1]
                )
                self._choices.extend(_Choice(key, saved, one, cost + 1, size) for one in costly)
        return _Choice(key, saved, free[0], self.preemptions, 0) if free else None

    def _note(self, status: Status | None) -> None:
        machine, links = self.turns.machine, self.turns.trail.unrolled()
        output = b"".join(link.output for link in links)
        code = machine.exit_code() if status is Status.EXIT else 0
        state = blake2b(machine.state_key(), digest_size=16).digest() if self._by_state else b""
        outcome = Outcome(output, _ENDINGS[status], code, state)
        if status is None:
            self.cuts.add("steps")
        if outcome in self.outcomes:
            return
        switches = tuple(link.switch for link in links if link.switch)
        self._bytes += len(output) + 8 * len(switches)
        steps = self._max_steps if status is None else machine.steps
        self.outcomes[outcome] = Witness(switches, steps, self.preemptions)
        if self._bytes > MOST_BYTES and self._choices:
            self.cuts.add("memory")
            self._choices.clear()
