"""Everything that happened to a run from outside, by step."""

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from ...languages import Cell, Machine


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


class Schedule(NamedTuple):
    thread: int

    def apply(self, machine: Machine) -> None:
        machine.schedule(self.thread)


class Clock(NamedTuple):
    seconds: int

    def apply(self, machine: Machine) -> None:
        machine.host.clock = self.seconds


Event = Input | Edit | Schedule | Clock


class Journal:
    """Events in order. One at step N happens on arriving there, so it is part of the state at N."""

    def __init__(self) -> None:
        self.steps: list[int] = []
        self.events: list[Event] = []
        self.revision = 0
        """Goes up with each change, so that what is worked out from the past can be cached."""

    def at(self, step: int) -> list[Event]:
        return self.events[bisect_left(self.steps, step) : bisect_right(self.steps, step)]

    def add(self, step: int, event: Event) -> None:
        """Appends `event`, in place of any that come after `step`."""
        kept = bisect_right(self.steps, step)
        self.steps[kept:] = [step]
        self.events[kept:] = [event]
        self.revision += 1

    def drop_last(self, count: int) -> None:
        del self.steps[-count:], self.events[-count:]
        self.revision += 1
