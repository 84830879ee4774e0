"""Runs one thread at a time, from one place where a switch can matter to the next."""

from collections.abc import Callable, Sequence
from hashlib import blake2b
from typing import NamedTuple

from ....languages import Host, Program, Snapshot, Status, Stops
from ....languages.contract.host import HostState
from ...engine.journal import Event
from ...replies import Work

BURST = 1 << 20


class Trail(NamedTuple):
    """The latest of a schedule's turns that printed or began with a switch, and those before it.

    `switch` is a step and the thread that was given the turn there. `printed` hashes all output.
    """

    before: "Trail | None" = None
    switch: tuple[int, int] | None = None
    output: bytes = b""
    printed: bytes = bytes(16)

    def unrolled(self) -> "list[Trail]":
        links: list[Trail] = [self]
        while before := links[-1].before:
            links.append(before)
        return links[::-1]


class Start(NamedTuple):
    """Schedules part at `step`. Before that come the `events`, each at its step; none is input."""

    events: Sequence[tuple[int, Event]] = ()
    step: int = 0


class Saved(NamedTuple):
    snapshot: Snapshot
    input_taken: int
    trail: Trail
    stalled: frozenset[int]


class Turns:
    """A machine whose schedule is chosen from outside.

    `read_input` gives more input, or nothing at its end. It is called only when a step needs more,
    and every schedule sees all that it has given. `stalled` are the threads that are known to run
    into `max_steps` before their next shared step.
    """

    def __init__(
        self,
        program: Program,
        max_steps: int,
        read_input: Callable[[], bytes],
        start: Start,
    ) -> None:
        self._host = Host(debugging=False, piped=True)
        self.machine = program.start(self._host)
        self.input = bytearray()
        self.trail = Trail()
        self.stalled: frozenset[int] = frozenset()
        self._max_steps = max_steps
        self._read_input = read_input
        for step, event in start.events:
            self._run_to(step)
            event.apply(self.machine)
        self._run_to(start.step)
        self._shared = program.shared_addresses()
        # When a thread blocks the machine passes the turn on, so it must stop wherever one waits.
        self._waits = self._shared | frozenset(self.machine.ready_threads().values())
        self._armed_for_waits = False

    @property
    def input_closed(self) -> bool:
        return self._host.input_closed

    def save(self) -> Saved:
        taken = self._host.snapshot().input_taken
        return Saved(self.machine.snapshot(), taken, self.trail, self.stalled)

    def restore(self, saved: Saved) -> None:
        self.machine.restore(saved.snapshot)
        self._host.restore(HostState(len(self.input), saved.input_taken, self.input_closed, 0, 0))
        self.trail, self.stalled = saved.trail, saved.stalled

    def key(self) -> bytes:
        """A hash of all that decides the outcomes that can follow."""
        key = blake2b(self.machine.state_key(), digest_size=16, salt=self.trail.printed)
        key.update(b"|%d%a" % (self._host.snapshot().input_taken, sorted(self.stalled)))
        return key.digest()

    def take(self, thread: int, saved: Saved) -> Work[Status | None]:
        """From `saved`, where the machine stands, runs the thread through one shared step and up
        to its next. Returns how the program ends, `READY` if it goes on, or None at the limit.

        A step that faults ends every thread, so it counts as shared.
        """
        machine, began = self.machine, self.machine.steps
        self._give_turn(thread)
        if thread in self.stalled or began >= self._max_steps:
            return None
        self._arm()
        shared_at = None
        while (position := machine.position()) and position.thread == thread:
            if position.address in self._shared:
                if shared_at is not None:
                    break
                shared_at = machine.steps
            if machine.steps >= self._max_steps:
                private_from = began if shared_at is None else min(shared_at + 1, machine.steps)
                yield from self._stall(thread, saved, private_from)
                break
            status = self._run(self._max_steps)
            if status is Status.FAULT and machine.steps > began:
                break
            if status is not Status.READY:
                return status
            yield
        return Status.READY

    def finish(self) -> Work[Status | None]:
        """Like `take`, to the end and at full speed, for the last thread alive."""
        self.machine.arm(Stops())
        self._armed_for_waits = False
        while self.machine.steps < self._max_steps:
            if (status := self._run(self._max_steps)) is not Status.READY:
                return status
            yield
        return None

    def _stall(self, thread: int, saved: Saved, step: int) -> Work[None]:
        """Takes back the private steps that used up the limit, to leave them to other threads."""
        self.restore(saved)
        self._give_turn(thread)
        while self.machine.steps < step:
            self._run(step)
            yield
        self.stalled |= {thread}

    def _give_turn(self, thread: int) -> None:
        position = self.machine.position()
        if position and position.thread != thread:
            self.machine.schedule(thread)
            self.trail = Trail(self.trail, (self.machine.steps, thread), b"", self.trail.printed)

    def _arm(self) -> None:
        if self.stalled or not self._armed_for_waits:
            ready = self.machine.ready_threads()
            parked = {ready[thread] for thread in self.stalled if thread in ready}
            self.machine.arm(Stops(self._waits | parked))
            # A thread may stall elsewhere in another schedule.
            self._armed_for_waits = not self.stalled

    def _run_to(self, step: int) -> None:
        while self.machine.steps < step:
            self._run(step)

    def _run(self, until: int) -> Status:
        machine, host = self.machine, self._host
        while (status := machine.run(min(until - machine.steps, BURST))) is Status.INPUT:
            data = self._read_input()
            self.input += data
            host.give(data)
            host.input_closed = not data
        if output := host.output():
            host.output_length = 0
            printed = blake2b(output, digest_size=16, salt=self.trail.printed).digest()
            self.trail = Trail(self.trail, None, output, printed)
        return status
