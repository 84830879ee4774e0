"""Finds the steps at which one call runs its own tokens, and not those of deeper calls."""

from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple

from ....languages import Program, Snippet, Span, Stops
from ....languages.reporting.frames import frames_outward, is_bundled
from ...engine.call_levels import level_probe, no_deeper_than
from ...engine.journal import Typed
from ...engine.scan_windows import STOPS_PER_WINDOW
from ...engine.timeline import Timeline
from ...replies import Work

Line = tuple[str, int]
"""A file, and a line's number in it."""


class Level(NamedTuple):
    """Where a call runs. Typed code counts its calls from 0 again."""

    thread: int
    typed: Snippet | None
    depth: int


class Visit(NamedTuple):
    """Without a `span`, the call has not begun by this step."""

    step: int
    span: Span | None


def present_level(program: Program, timeline: Timeline, thread: int) -> tuple[Level, Span | None]:
    """Of the innermost call of the user's own, with its next token."""
    machine, typed = timeline.machine, timeline.typed_in(thread)
    for outward, frame in frames_outward(machine, thread):
        if not is_bundled(program, frame.span):
            depth = max(machine.call_depth(thread) - outward, 0)
            return Level(thread, typed, depth), frame.span
    return Level(thread, typed, 0), None


class Visits:
    """Those of the calls at one level. It is made at a step where the thread exists."""

    def __init__(self, program: Program, timeline: Timeline, level: Level) -> None:
        self._program, self._timeline, self.level = program, timeline, level
        self._threads = {thread := level.thread}
        while (thread := timeline.machine.thread(thread).parent) is not None:
            self._threads.add(thread)  # A fork goes on with its parent's calls.
        self._only_thread = level.thread if len(self._threads) == 1 else None
        self.every_token = Stops(depth=level.depth, thread=self._only_thread)

    @cached_property
    def floor(self) -> int:
        """No such call began before this step."""
        journal, typed = self._timeline.journal, self.level.typed
        events = zip(reversed(journal.steps), reversed(journal.events), strict=True)
        typing = (at for at, event in events if isinstance(event, Typed) and event.snippet is typed)
        return next(typing, 0) if typed else 0

    def only_at(self, addresses: Collection[int]) -> Stops:
        """These tokens, and wherever the call has not begun."""
        depth, can_tell = self.level.depth, level_probe(self._timeline.machine)
        return Stops(
            addresses=frozenset(addresses),
            depth=depth - 1,
            thread=self._only_thread if depth else None,
            monitor=no_deeper_than(depth, addresses) if can_tell else None,
        )

    def between(self, start: int, end: int, stops: Stops) -> Work[list[Visit]]:
        """In order. It gives up short of `end` if there are many."""
        timeline, found = self._timeline, list[Visit]()
        yield from timeline.seek(start)
        while timeline.step < end and len(found) < STOPS_PER_WINDOW:
            found += self.here()
            timeline.advance(end, stops)
            yield
        return found

    def here(self) -> list[Visit]:
        timeline, (_, typed, depth) = self._timeline, self.level
        position = timeline.machine.position()
        if not position or position.thread not in self._threads:
            return []
        if timeline.typed_in(position.thread) is not typed:
            return []
        outermost = position.depth - position.entered
        found = [Visit(timeline.step, None)] if outermost < depth else []
        if position.in_source and outermost <= depth <= position.depth:
            frames = timeline.machine.frames(position.thread, position.depth - depth + 1)
            is_run = position.address not in self._program.storing_addresses
            if is_run and (span := frames[-1].span):
                found.append(Visit(timeline.step, span))
        return found
