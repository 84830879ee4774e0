"""Runs all long work a slice at a time, so that the screen stays live."""

import asyncio
from collections.abc import Callable, Generator
from contextlib import closing
from itertools import chain
from time import perf_counter
from typing import Any, TypeVar

T = TypeVar("T")

Sliced = Generator[float | None, None, T]
"""Work that yields every few milliseconds. A number asks for a rest of that many seconds."""

SLICE_SECONDS = 0.01
# A real sleep: `sleep(0)` starves the thread that reads the keyboard.
_REST_SECONDS = 0.001
# A key takes several turns of the event loop to reach the screen, and each would wait for a slice.
_IDLE_SLICE_SECONDS, _SECONDS_FOR_A_KEY = 0.003, 0.05


class Task(asyncio.Future[T]):
    """Await it for the work's result. Cancelling it closes the work."""

    def __init__(self, work: Sliced[T], after_slice: Callable[[], object]) -> None:
        super().__init__()
        self._work, self._after_slice = work, after_slice
        self._next_slice: asyncio.Handle | None = None
        self._in_slice = False

    def run_slice(self) -> None:
        """Now, without waiting for its rest to end."""
        if self.done() or self._in_slice:
            return
        if self._next_slice:
            self._next_slice.cancel()
        deadline, self._in_slice = perf_counter() + SLICE_SECONDS, True
        try:
            while not (rest := next(self._work)) and perf_counter() < deadline:
                pass
            self._next_slice = self.get_loop().call_later(rest or _REST_SECONDS, self.run_slice)
        except StopIteration as done:
            self.set_result(done.value)
        except Exception as error:
            self.set_exception(error)
        finally:
            self._in_slice = False
        self._after_slice()

    def cancel(self, msg: Any = None) -> bool:
        self._work.close()
        return super().cancel(msg)


class Scheduler:
    def __init__(self, report_bug: Callable[[Exception], None]) -> None:
        self._report_bug = report_bug
        self._tasks: list[Task[Any]] = []
        self._quiet_until = 0.0

    def task(self, work: Sliced[T], after_slice: Callable[[], object] = lambda: None) -> Task[T]:
        """One that begins with its first `run_slice`, for a caller that handles its errors."""
        task = Task(work, after_slice)
        self._tasks = [*(one for one in self._tasks if not one.done()), task]
        return task

    def start(
        self, work: Sliced[None], after_slice: Callable[[], object] = lambda: None
    ) -> Task[None]:
        """In the background, from the next turn of the event loop on."""
        task = self.task(self._reporting_bugs(work), after_slice)
        task.get_loop().call_soon(task.run_slice)
        return task

    def note_key(self) -> None:
        self._quiet_until = perf_counter() + _SECONDS_FOR_A_KEY

    def between_keys(self, work: Sliced[None]) -> Sliced[None]:
        """For work that the user did not ask for: it has short slices, and rests after a key."""
        with closing(work):
            deadline = 0.0
            for rest in chain([_SECONDS_FOR_A_KEY], work):  # One may be waiting already.
                if rest or perf_counter() > deadline:
                    yield rest or _REST_SECONDS
                    while (wait := self._quiet_until - perf_counter()) > 0:
                        yield wait
                    deadline = perf_counter() + _IDLE_SLICE_SECONDS

    def _reporting_bugs(self, work: Sliced[None]) -> Sliced[None]:
        try:
            yield from work
        except Exception as error:  # A bug in an adapter must not cost the user their edits.
            self._report_bug(error)

    def close(self) -> None:
        for task in self._tasks:
            task.cancel()
