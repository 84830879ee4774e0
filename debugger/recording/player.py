"""Puts a session in the state that followed any command of a recording."""

from collections import deque
from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from ..engine.journal import Event, Undo
from ..engine.timeline import RecordedFuture, Timeline
from ..replies import INTERRUPTED, Message, Work
from .entries import RUN_ENDINGS, Entry, Happened, Played, Recording, RecordingError, Run
from .following import Strayed, begin, new_session, record_event, record_events, settle
from .session_settings import restore_settings

if TYPE_CHECKING:
    from ..session import Session


class Player:
    """`session` stands after the first `position` commands, and is free to be used from there.
    Its class is handed in, because `Session.open` itself uses a player.

    No recorded command is run again: its events are applied, and its step is sought. Making a
    player and `go_to` raise `RecordingError` if the program does not follow the recording.
    """

    def __init__(self, recording: Recording, session_class: "type[Session]") -> None:
        self.recording = recording
        self.position = 0
        entries = recording.entries
        self._ends = [1, *(at for at, one in enumerate(entries, 1) if isinstance(one, Played))]
        self._run = cast(Run, entries[0])
        try:
            self.session = new_session(session_class, recording.setting, self._run)
        except Strayed as strayed:
            raise self._error(strayed) from None
        self._timeline: Timeline = self.session.timeline
        self._clock = self._timeline.clock
        self._timeline.future = self._future(entries[1:], 0)

    def go_to(self, position: int, *, key_by_key: bool = False) -> Work[None]:
        """If the work is closed midway, the session is usable where it has got to. With
        `key_by_key`, a slice ends at each piece of input."""
        position = max(0, min(position, len(self.recording.commands)))
        entries, end, session = self.recording.entries, self._ends[position], self.session
        played = self.recording.commands[position - 1] if position else Played("", 0)
        run, events = _run_and_journal(entries[:end])
        session.log.stop_saving()
        past: Sequence[Entry] | None = None
        try:
            yield from self._follow(run, events, played, key_by_key)
            past = entries[:end]
        except Strayed as strayed:
            raise self._error(strayed) from None
        finally:
            self._timeline.clock = self._clock
            session.breakpoints.forget_hits_from(0)
            if past is None:
                session.stop = INTERRUPTED
                past = [Run(session.sources, dict(session.options)), *self._journal()]
            session.log.replace(past, played.seconds)
        restore_settings(session, played.settings)
        self._timeline.future = self._future(entries[end:], played.furthest)
        self.position = position

    def go_to_end(self) -> Work[None]:
        """The session then has the recording's warnings to say."""
        yield from self.go_to(len(self.recording.commands))
        for warning in self.recording.warnings:
            self.session.say(Message("warning", warning))
        if self.recording.failure:
            self.session.say(Message("note", self.recording.failure))

    def _follow(
        self, run: Run, events: Sequence[Happened], played: Played, key_by_key: bool
    ) -> Work[None]:
        session = self.session
        if run is not self._run or session.timeline is not self._timeline:
            begin(session, run)
            self._run, self._timeline, self._clock = run, session.timeline, session.timeline.clock
        timeline, present = self._timeline, self._journal()
        timeline.clock = timeline.future = None
        shared = 0
        while shared < min(len(present), len(events)) and _same(present[shared], events[shared]):
            shared += 1
        timeline.forget_events(len(present) - shared)
        for some in ([one] for one in events[shared:]) if key_by_key else [events[shared:]]:
            yield from record_events(session, some)
        if events and played.furthest < events[-1].step:
            raise Strayed(played.furthest, "a command ends before the events that it follows")
        yield from settle(timeline, played)
        session.stop = played.stop
        if played.stop.reason in RUN_ENDINGS and not played.stop.detail:
            session.stop = yield from session.navigator.jump(played.step)

    def _future(self, later: Sequence[Entry], furthest: int) -> RecordedFuture:
        """What lies beyond step `furthest`, until the run is left or its past is changed."""
        events: list[Happened] = []
        end = furthest
        for entry in later:
            if isinstance(entry, Run) or (isinstance(entry, Happened) and entry.step < furthest):
                break
            if isinstance(entry, Happened):
                if isinstance(entry.event, Undo):
                    break
                _add(events, entry)
            end = max(end, entry.furthest if isinstance(entry, Played) else entry.step)
        return RecordedFuture(deque(cast(list[tuple[int, Event]], events)), end, self._offer)

    def _offer(self, event: Event) -> bool:
        try:
            record_event(self.session, event)
        except Strayed as strayed:
            self.session.say(Message("warning", f"the run leaves the recording: {strayed}"))
            return False
        return True

    def _journal(self) -> list[Happened]:
        """The session's events, but for the input that every run begins with."""
        journal = self.session.timeline.journal
        given = self.recording.setting.input is not None
        return list(map(Happened, journal.steps, journal.events))[given:]

    def _error(self, strayed: Strayed) -> RecordingError:
        return RecordingError(f"{self.recording.name}: error: cannot replay it: {strayed}")


def _same(one: Happened, other: Happened) -> bool:
    # As tuples, a schedule and a clock tick can be equal.
    return one == other and type(one.event) is type(other.event)


def _add(events: list[Happened], new: Happened) -> None:
    while events and events[-1].step > new.step:
        events.pop()
    if isinstance(new.event, Undo):
        del events[max(len(events) - new.event.events, 0) :]
    else:
        events.append(new)


def _run_and_journal(entries: Sequence[Entry]) -> tuple[Run, list[Happened]]:
    run = cast(Run, entries[0])
    events: list[Happened] = []
    for entry in entries:
        if isinstance(entry, Run):
            run, events = entry, []
        elif isinstance(entry, Happened):
            _add(events, entry)
    return run, events
