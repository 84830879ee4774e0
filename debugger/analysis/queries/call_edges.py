"""Finds the steps at which calls begin and end, from how a thread's frames change."""

from collections.abc import Sequence
from typing import NamedTuple

from ....languages import Frame, Machine, Position, Snippet, Span, Stops
from ....languages.toolkit.compiled.monitor import Rule
from ....languages.toolkit.compiled.terms import CallLevel, CallsEntered
from ...engine.call_levels import at_least, level_probe, watching
from ...engine.timeline import NO_STOPS, Timeline
from ...replies import Work

_UNKNOWN = Frame("?", None)


class Entry(NamedTuple):
    """The token at `site` makes a call at `step`, whose `frame` is there from step `entered` on.
    For a word that is expanded in place, that is the same step."""

    thread: int
    depth: int
    frame: Frame
    site: Span | None
    typed: Snippet | None
    step: int
    entered: int

    def is_of(self, name: str) -> bool:
        # A frame's name may go on with remarks, as in `note:first` or `ISR (interrupt)`.
        return f"{self.frame.name} ".startswith((f"{name}:", f"{name} "))


class EntryScan:
    """One unbroken run. With a `depth`, it need not report calls of any other."""

    def __init__(self, timeline: Timeline, depth: int) -> None:
        self._timeline, self._machine, self._depth = timeline, timeline.machine, depth
        self._armed: tuple[Snippet | None, Stops, Rule] | None = None

    def expansions(self) -> list[Entry]:
        """The calls that begin here with no step of their own."""
        position = self._machine.position()
        if not (position and position.entered):
            return []
        return self._entries(position.thread, position.entered, self._timeline.step)

    def advance(self, limit: int, passable: int) -> tuple[int, list[Entry]]:
        """Returns how many calls it passed, up to `passable`, and those that its last step made."""
        if level_probe(self._machine):
            return self._run_to_entry(limit, passable)
        return 0, self._take_step()

    def _entries(self, thread: int, count: int, step: int) -> list[Entry]:
        """For the innermost `count` frames, outermost first."""
        timeline, depth = self._timeline, self._machine.call_depth(thread)
        frames, typed = [*self._machine.frames(thread, count + 1)], timeline.typed_in(thread)
        frames += [_UNKNOWN] * (count + 1 - len(frames))  # Each call that is counted needs a row.
        return [
            Entry(thread, depth - at, frames[at], frames[at + 1].span, typed, step, timeline.step)
            for at in reversed(range(count))
        ]

    def _run_to_entry(self, limit: int, passable: int) -> tuple[int, list[Entry]]:
        timeline, machine, typed = self._timeline, self._machine, self._timeline.typed_in(0)
        if not self._armed or self._armed[0] is not typed:
            reached = at_least(self._depth)
            terms = (reached, reached) if self._depth else (CallsEntered(machine.call_depth(0)),)
            self._armed = typed, *watching(machine, *terms)
        _, stops, rule = self._armed
        rule.hits, rule.stop_at = 0, max(passable, 0) + 1
        found: list[Entry] = []

        def arrive() -> None:
            # Coming back from typed code brings frames back, but makes no call.
            if timeline.typed_in(0) is typed and stops.monitor.may_stop(
                level_probe(machine), 0, -1
            ):
                found.extend(self._entries(0, 1, timeline.step - 1))

        timeline.advance(limit, stops, on_arrival=arrive)
        return rule.hits - len(found), found

    def _take_step(self) -> list[Entry]:
        timeline, before = self._timeline, self._machine.position()
        assert before, "a step ran from here"
        typed, found = timeline.typed_in(before.thread), list[Entry]()
        span = (
            self._machine.thread(before.thread).span if self._machine.thread_count() > 1 else None
        )

        def arrive() -> None:
            if timeline.typed_in(before.thread) is typed:
                found.extend(self._made_by(before, span))

        timeline.advance(timeline.step + 1, on_arrival=arrive)
        return found + self.expansions()

    def _made_by(self, before: Position, span: Span | None) -> list[Entry]:
        """By the step just taken. A word that is expanded after it is the next step's."""
        thread, step = before.thread, self._timeline.step - 1
        if (rise := self._machine.call_depth(thread) - before.depth) <= 0:
            return []
        entries, now = self._entries(thread, rise, step), self._machine.position()
        if now and now.thread == thread:
            return entries[: max(rise - now.entered, 0)]
        return [entry for entry in entries if entry.site == span]


class Ending(NamedTuple):
    """`step` is the first without the call's frame, if there is one yet."""

    step: int | None
    makes_calls: bool


def ending_of(timeline: Timeline, call: Entry, later: tuple[Entry, Ending] | None) -> Work[Ending]:
    """If the `later` call turns out to lie inside it, that is jumped over."""
    machine, (thread, depth, *_) = timeline.machine, call
    yield from timeline.seek(call.entered)
    callers = _callers(machine, call)
    is_over = makes_calls = False

    def look() -> None:
        nonlocal is_over, makes_calls
        if timeline.typed_in(thread) is call.typed:
            level = machine.call_depth(thread)
            is_over = level < depth or _callers(machine, call) != callers
            makes_calls |= level > depth and not is_over
        else:
            is_over = call.typed is not None and call.typed not in machine.typed

    look()
    inner, inner_ending = later if later and _could_be_inside(later[0], call) else (None, None)
    while not is_over and timeline.step < timeline.furthest:
        if inner and inner_ending and timeline.step == inner.entered:
            if inner_ending.step is None:
                return Ending(None, makes_calls=True)
            yield from timeline.seek(inner_ending.step - 1)
            inner, makes_calls = None, True
        limit, stops = timeline.step + 1, NO_STOPS
        if level_probe(machine):
            limit = inner.entered if inner else timeline.furthest
            stops, _ = watching(machine, at_least(depth) if makes_calls else CallLevel())
        timeline.advance(limit, stops, on_arrival=look)
        yield
    return Ending(timeline.step if is_over else None, makes_calls)


def _could_be_inside(later: Entry, call: Entry) -> bool:
    is_alike = later.thread == call.thread and later.typed is call.typed
    return is_alike and later.depth > call.depth and later.entered >= call.entered


def _callers(machine: Machine, call: Entry) -> Sequence[Span | None]:
    """One expanded word can follow another with no step between, and only these then change."""
    if call.entered > call.step:
        return ()
    frames = machine.frames(call.thread, machine.call_depth(call.thread) + 1)
    return [frame.span for frame in frames[-call.depth :]]
