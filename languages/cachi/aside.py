"""What is put aside while a thread runs typed code, in a ring of its own."""

from typing import NamedTuple

from .core import Core

# Not its stack, which typed code works on. The reference to its frame stays counted meanwhile.
_COLUMNS = ("addresses", "follows", "frames", "states", "first_children", "later", "sooner")


class Aside(NamedTuple):
    """`row` is the thread's. Threads from `thread_count` on are the typed code's children."""

    row: tuple[int, ...]
    current: int
    newest: int
    thread_count: int
    steps_left: int
    was_over: bool

    @classmethod
    def of(cls, core: Core, thread: int, was_over: bool) -> "Aside":
        row = tuple(getattr(core, column)[thread] for column in _COLUMNS)
        steps_left = core.deadline - core.steps
        return cls(row, core.current, core.newest, core.thread_count, steps_left, was_over)

    def put_back(self, core: Core, thread: int) -> None:
        for column, value in zip(_COLUMNS, self.row, strict=True):
            getattr(core, column)[thread] = value
        core.current, core.newest = self.current, self.newest
        core.deadline = core.steps + self.steps_left
