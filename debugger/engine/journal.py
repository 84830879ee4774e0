"""Everything that happened to a run from outside, by step."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...languages import Call, Cell, Machine, Snippet
from ...languages.contract.limits import INT64_MAX


class Input(NamedTuple):
    """More input for the program. After the `last`, there is no more to wait for."""

    data: bytes
    last: bool = False

    def apply(self, machine: Machine) -> None:
        machine.host.give(self.data)
        machine.host.input_closed = self.last


class Edit(NamedTuple):
    cell: Cell
    value: int | str

    def apply(self, machine: Machine) -> None:
        if isinstance(self.value, int):
            machine.write(self.cell, self.value)
        else:
            machine.write_text(self.cell, self.value)


class NewStack(NamedTuple):
    """A thread's whole stack, bottom first."""

    thread: int
    values: tuple[int, ...]

    def apply(self, machine: Machine) -> None:
        machine.replace_stack(self.thread, self.values)


class Schedule(NamedTuple):
    thread: int

    def apply(self, machine: Machine) -> None:
        machine.schedule(self.thread)


class Clock(NamedTuple):
    seconds: int

    def apply(self, machine: Machine) -> None:
        machine.host.clock = self.seconds


@dataclass(frozen=True)
class Typed:
    """`eval` or `call`. One that was read from a file has no `snippet` until it is loaded."""

    code: str | Call
    thread: int
    snippet: Snippet | None = field(default=None, compare=False)

    def apply(self, machine: Machine) -> None:
        assert self.snippet
        machine.begin_typed(self.snippet, self.thread)


Event = Input | Edit | NewStack | Schedule | Clock | Typed


class Undo(NamedTuple):
    """Takes back the last `events` events of a step, and all later ones. No journal holds it."""

    events: int


class Journal:
    """Events in order. One at step N happens on arriving there, so it is part of the state at N."""

    def __init__(self) -> None:
        self.steps: list[int] = []
        self.events: list[Event] = []
        self.input_ends: list[int] = []
        """How many bytes of input there have been, up to and with each event."""
        self._others: list[int] = []
        self._typed: list[int] = []
        self.snippets: list[Snippet] = []
        self.on_snippets: Callable[[], None] = lambda: None
        self.revision = 0
        """Goes up with each change, so that what is worked out from the past can be cached."""
        # For each change that no later one reaches back past: its revision, and its step.
        self._change_revisions, self._change_steps = array("q"), array("q")

    def changed_since(self, revision: int) -> int:
        """The earliest step at which an event has come or gone, or else one never reached."""
        index = bisect_right(self._change_revisions, revision)
        return self._change_steps[index] if index < len(self._change_steps) else INT64_MAX

    def snippet_in(self, thread: int, running: Sequence[Snippet]) -> Snippet | None:
        """The innermost of the `running` snippets that was typed into the thread."""
        for index in reversed(self._typed if running else ()):
            event = self.events[index]
            if isinstance(event, Typed) and event.thread == thread and event.snippet in running:
                return event.snippet
        return None

    def at(self, step: int) -> list[Event]:
        return self.events[bisect_left(self.steps, step) : bisect_right(self.steps, step)]

    def is_edited_between(self, start: int, end: int) -> bool:
        """Whether the user set a value or typed code after step `start`, and before step `end`."""
        steps, others = self.steps, self._others
        low = bisect_left(others, bisect_right(steps, start))
        high = bisect_left(others, bisect_left(steps, end))
        return any(isinstance(self.events[at], Edit | NewStack | Typed) for at in others[low:high])

    def end_of_typing(self, index: int) -> int:
        """The index of the first event from `index` on that does more than give some input."""
        at = bisect_left(self._others, index)
        return self._others[at] if at < len(self._others) else len(self.events)

    def typed_by(self, step: int) -> list[int]:
        """The indexes of the typed code up to and at `step`."""
        return self._typed[: bisect_left(self._typed, bisect_right(self.steps, step))]

    def last_call_step(self, step: int) -> int | None:
        """Where the last `call` began, of those up to and at `step`."""
        for at in reversed(range(len(self.typed_by(step)))):
            if self.snippets[at].call:
                return self.steps[self._typed[at]]
        return None

    def add(self, step: int, event: Event) -> None:
        """Appends `event`, in place of any that come after `step`."""
        self._keep(bisect_right(self.steps, step), step)
        given = len(event.data) if isinstance(event, Input) else 0
        if not isinstance(event, Input) or event.last:
            self._others.append(len(self.events))
        self.input_ends.append(given + (self.input_ends[-1] if self.events else 0))
        self.steps.append(step)
        self.events.append(event)
        if isinstance(event, Typed) and event.snippet:
            self._typed.append(len(self.events) - 1)
            self.snippets.append(event.snippet)
            self.on_snippets()

    def drop_last(self, count: int) -> None:
        if count:
            self._keep(len(self.events) - count, self.steps[-count])

    def _keep(self, count: int, changed_step: int) -> None:
        del self.steps[count:], self.events[count:], self.input_ends[count:]
        del self._others[bisect_left(self._others, count) :]
        self.revision += 1
        outdone = bisect_left(self._change_steps, changed_step)
        del self._change_revisions[outdone:], self._change_steps[outdone:]
        self._change_revisions.append(self.revision)
        self._change_steps.append(changed_step)
        if (typed := bisect_left(self._typed, count)) < len(self._typed):
            del self._typed[typed:], self.snippets[typed:]
            self.on_snippets()
