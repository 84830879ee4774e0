"""Plays a recording on the session, until the viewer takes over."""

import asyncio
import os
from collections.abc import Awaitable, Callable, Sequence
from contextlib import closing
from time import monotonic

from ...debugger import Session, commands
from ...debugger.recording.entries import Recording, RecordingError
from ...debugger.recording.player import Player
from ...debugger.recording.writing import with_ending
from ...debugger.replies import Work
from ...languages import Source
from .changes import Before
from .keyboard import Driver
from .notes import Note, internal_error
from .runner import SLICE_SECONDS, Request, Sender
from .throttle import DRAWING, FRAME_REST_SECONDS, REST_SECONDS
from .transcript import Transcript

_SPEEDS = (0.25, 0.5, 1, 2, 4, 8, 16)


class Playback(Driver):
    """`position` counts the recorded commands that have run. While one runs or is sought,
    `heading_for` is where that will end, and `key` what was last typed to the program on the way.

    All recorded time passes in `wait`. If the replay cannot go on, `failure` says why.
    """

    def __init__(self, recording: Recording) -> None:
        self._player = Player(recording, Session)
        session = self._player.session
        super().__init__(session.language, session.sources, session.options, session=session)
        session.run_through_polling()
        self.script = Transcript(recording)
        self.position = 0
        self.heading_for: int | None = None
        self.key = b""
        self.speed: float = 1
        self.playing = False
        self.taken_over = False
        self.failure = ""
        self.wait: Callable[[float], Awaitable[None]] = asyncio.sleep
        self.on_jump: Callable[[], None] = lambda: None
        self._task: asyncio.Task[None] | None = None
        self._stepping: Work[None] | None = None
        self._astray = False
        self._typed_ahead: list[tuple[str, Sender]] = []
        self._notes += self.script.preface()

    @property
    def busy(self) -> bool:
        return super().busy or self._task is not None

    @property
    def running(self) -> bool:
        return super().running or self._stepping is not None

    @property
    def accepts_keys(self) -> bool:
        return self.taken_over and super().accepts_keys

    # The player's controls.

    def play(self) -> None:
        """From the start again, if it stands at the end."""
        self._start(None)

    async def played(self) -> None:
        if self._task:
            await asyncio.wait([self._task])

    def seek(self, position: int) -> None:
        self._start(max(0, min(position, len(self.script))))

    def skip(self, count: int) -> None:
        """Counts from where a seek is heading, so that quick presses add up."""
        self.seek((self.position if self.heading_for is None else self.heading_for) + count)

    def change_speed(self, notches: int) -> None:
        at = _SPEEDS.index(self.speed) + notches
        self.speed = _SPEEDS[max(0, min(at, len(_SPEEDS) - 1))]
        self.on_change()

    # Whatever else is asked of the session takes it over.

    def take_over(self) -> None:
        self._halt()
        self.taken_over = self._astray = True

    def submit(self, line: str, sender: Sender = "key") -> None:
        name = Request.of(line, sender).name
        if name == "record" and self._is_own_file(commands.parse(line)[1].strip('"')):
            self.say(Note("error", "that is the open recording; choose another name", urgent=True))
            return
        if name != "quit":
            if self._task and not self.playing:
                self._typed_ahead.append((line, sender))  # It is meant for where the seek ends.
                return
            self.take_over()
        super().submit(line, sender)

    def _is_own_file(self, path: str) -> bool:
        try:
            path = with_ending(os.path.expanduser(path))
            return os.path.samefile(path, self._player.recording.name)
        except (OSError, ValueError):
            return False

    def load(self, sources: Sequence[Source]) -> None:
        self.take_over()
        super().load(sources)

    def interrupt(self) -> None:
        self._halt()
        super().interrupt()

    def _halt(self) -> None:
        if self._task:
            self._task.cancel()
            if self._stepping:
                self._stepping.close()
                self.moves += 1
            self._task = self._stepping = self.heading_for = None
            self.playing, self.key, self._typed_ahead = False, b"", []
            self.on_change()

    @property
    def cut_short(self) -> bool:
        """Whether it was paused on the way to a command, and so stands between two."""
        return self._astray and not (self._task or self.taken_over)

    # Playing.

    def _start(self, position: int | None) -> None:
        """Seeks `position`, or with none plays on."""
        self._waiting.clear()
        self._end_job()
        self.taken_over = self.wants_keys = False
        self.failure = ""
        self.playing, self.heading_for = position is None, position
        work = self._play_on() if position is None else self._go_to(position)
        self._task = asyncio.create_task(work)
        self._task.add_done_callback(self._finished)
        self.on_change()

    def _finished(self, task: asyncio.Task[None]) -> None:
        if task is not self._task:
            return
        typed_ahead = self._typed_ahead
        self._halt()
        if task.cancelled():
            return
        if error := task.exception():
            known = isinstance(error, RecordingError)
            self.failure = str(error) if known else internal_error(error)
            self.say(Note("error", self.failure, urgent=True))
        else:
            for line, sender in typed_ahead:
                self.submit(line, sender)

    async def _play_on(self) -> None:
        if self.position == len(self.script):
            await self._go_to(0)
        elif self._astray:
            await self._go_to(self.position)
        while self.position < len(self.script):
            await self.wait(self.script.pause_before(self.position) / self.speed)
            await self._go_to(self.position + 1)

    async def _go_to(self, position: int) -> None:
        script, session = self.script, self._player.session
        onward = position == self.position + 1 and not self._astray
        self.heading_for, self._astray = position, True
        move = script.last_move(position)
        if not onward or move == position - 1:
            self._before = None
            if move is not None and script.marks_changes(move):
                if not onward:
                    await self._work_through(self._player.go_to(move), paced=False)
                self._before = Before.of(session)
        await self._work_through(self._player.go_to(position), paced=onward and self.playing)
        if move is not None:
            self._last_move = script.requests[move]
        if onward:
            self._notes += script.told(position - 1)
        else:
            session.take_messages()
            self._notes.clear()
            self.on_jump()
            self._notes += script.transcript(position)
        if move == position - 1 or not onward:
            self._notes.report_fault(session)
        if position == len(script):
            self._notes.append(script.closing())
        self.position, self.heading_for, self.key, self._astray = position, None, b"", False
        self.errors = ()
        self.moves += 1
        self.on_change()

    async def _work_through(self, work: Work[None], *, paced: bool) -> None:
        """In slices. If `paced`, slowly enough for keys and pictures to be seen."""
        session, self._stepping = self._player.session, work
        events, length = session.event_count, session.machine.host.output_length
        deadline = monotonic() + SLICE_SECONDS
        with closing(work):
            for _ in work:
                rest, self.sources = 0.0, session.sources
                if paced:
                    rest = self._rest_after(events, length)
                    events, length = session.event_count, session.machine.host.output_length
                if rest or monotonic() > deadline:
                    self.on_change()
                    await (self.wait(rest / self.speed) if rest else asyncio.sleep(REST_SECONDS))
                    deadline = monotonic() + SLICE_SECONDS
        self._stepping, self.sources = None, session.sources

    def _rest_after(self, events: int, length: int) -> float:
        """The pause earned since there were this many events, and this much output."""
        request = self.script.requests[self.position]
        if request.direction <= 0 or request.name == "goto":
            return 0
        if keys := self._player.session.input_since(events):
            self.key = keys
            return self.script.pause_before(self.position)
        if self.script.was_instant(self.position):
            return 0
        drew = self.language.reads_keys and DRAWING.search(
            self._player.session.machine.host.output(length)
        )
        return FRAME_REST_SECONDS if drew else 0
