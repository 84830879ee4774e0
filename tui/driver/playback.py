"""Plays a recording on the session, until the viewer takes over."""

import asyncio
import os
from collections.abc import Awaitable, Callable
from contextlib import closing

from ...debugger import Session, commands
from ...debugger.recording.entries import Recording, RecordingError
from ...debugger.recording.player import Player
from ...debugger.recording.writing import with_ending
from ...debugger.replies import Work
from ..scheduler import Sliced
from .changes import Before
from .driver import Driver
from .notes import Note, internal_error
from .queue import Request
from .throttle import DRAWING, FRAME_REST_SECONDS
from .transcript import Transcript

_SPEEDS = (0.25, 0.5, 1, 2, 4, 8, 16)


class Playback:
    """`position` counts the recorded commands that have run. While one runs or is sought,
    `heading_for` is where that will end, and `key` what was last typed to the program on the way.

    All recorded time passes in `wait`. If the replay cannot go on, `failure` says why.
    """

    def __init__(self, recording: Recording) -> None:
        self._player = Player(recording, Session)
        session = self._player.session
        self.driver = Driver(session.language, session.sources, session.options, session=session)
        self.driver.playback = self
        self.transcript = Transcript(recording)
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
        self.stepping: Work[None] | None = None
        self._astray = False
        self._typed_ahead: list[Request] = []
        self.driver.notes += self.transcript.preface()

    @property
    def busy(self) -> bool:
        return self._task is not None

    # The player's controls.

    def play(self) -> None:
        """From the start again, if it stands at the end."""
        self._start(None)

    async def played(self) -> None:
        if self._task:
            await asyncio.wait([self._task])

    def seek(self, position: int) -> None:
        self._start(max(0, min(position, len(self.transcript))))

    def hand_over_at_end(self) -> None:
        """For a recording that is a place to stand, with nothing to watch."""
        self.seek(len(self.transcript))
        if self._task:
            self._task.add_done_callback(lambda task: task.cancelled() or self._hand_over())

    def _hand_over(self) -> None:
        self.taken_over = True
        self.driver.on_change()

    def skip(self, count: int) -> None:
        """Counts from where a seek is heading, so that quick presses add up."""
        self.seek((self.position if self.heading_for is None else self.heading_for) + count)

    def change_speed(self, notches: int) -> None:
        at = _SPEEDS.index(self.speed) + notches
        self.speed = _SPEEDS[max(0, min(at, len(_SPEEDS) - 1))]
        self.driver.on_change()

    # Whatever else is asked of the session takes it over.

    def take_over(self) -> None:
        self.halt()
        self.taken_over = self._astray = True

    def admits(self, request: Request) -> bool:
        """Whether the driver is to run it now."""
        if request.name == "record" and self._is_own_file(commands.parse(request.line)[1]):
            self.driver.refuse("that is the open recording; choose another name")
            return False
        if request.name != "quit":
            if self._task and not self.playing:
                self._typed_ahead.append(request)  # It is meant for where the seek ends.
                return False
            self.take_over()
        return True

    def _is_own_file(self, path: str) -> bool:
        try:
            path = with_ending(os.path.expanduser(path.strip('"')))
            return os.path.samefile(path, self._player.recording.name)
        except (OSError, ValueError):
            return False

    def halt(self) -> None:
        if self._task:
            self._task.cancel()
            if self.stepping:
                self.stepping.close()
                self.driver.moves += 1
            self._task = self.stepping = self.heading_for = None
            self.playing, self.key, self._typed_ahead = False, b"", []
            self.driver.on_change()

    @property
    def cut_short(self) -> bool:
        """Whether it was paused on the way to a command, and so stands between two."""
        return self._astray and not (self._task or self.taken_over)

    # Playing.

    def _start(self, position: int | None) -> None:
        """Seeks `position`, or with none plays on."""
        self.halt()
        self.driver.queue.stop()
        self.driver.queue.waiting.clear()
        self.taken_over = self.driver.keyboard.wanted = False
        self.failure = ""
        self.playing, self.heading_for = position is None, position
        work = self._play_on() if position is None else self._go_to(position)
        self._task = asyncio.create_task(work)
        self._task.add_done_callback(self._finished)
        self.driver.on_change()

    def _finished(self, task: asyncio.Task[None]) -> None:
        if task is not self._task:
            return
        typed_ahead = self._typed_ahead
        self.halt()
        if task.cancelled():
            return
        if isinstance(error := task.exception(), Exception):
            known = isinstance(error, RecordingError)
            self.failure = str(error) if known else internal_error(error)
            self.driver.refuse(self.failure)
        else:
            for request in typed_ahead:
                self.driver.submit(request.line, request.sender)

    async def _play_on(self) -> None:
        if self.position == len(self.transcript):
            await self._go_to(0)
        elif self._astray:
            await self._go_to(self.position)
        while self.position < len(self.transcript):
            await self.wait(self.transcript.pause_before(self.position) / self.speed)
            await self._go_to(self.position + 1)

    async def _go_to(self, position: int) -> None:
        transcript, session = self.transcript, self._player.session
        onward = position == self.position + 1 and not self._astray
        self.heading_for, self._astray = position, True
        move = transcript.last_move(position)
        if not onward or move == position - 1:
            self.driver.before_last_move = None
            if move is not None and transcript.marks_changes(move):
                if not onward:
                    await self._work_through(self._player.go_to(move), paced=False)
                self.driver.before_last_move = Before.of(session)
        paced = onward and self.playing
        await self._work_through(self._player.go_to(position, key_by_key=paced), paced=paced)
        if move is not None:
            self.driver.last_move = transcript.requests[move]
        if onward:
            self.driver.notes += transcript.told(position - 1)
        else:
            session.take_messages()
            self.driver.notes.clear()
            self.on_jump()
            self.driver.notes += transcript.up_to(position)
        if move == position - 1 or not onward:
            self.driver.notes.report_fault(session)
        if position == len(transcript) and not transcript.is_of_a_failure:
            self.driver.notes.append(Note("note", "The end. Any debugging key takes over."))
        self.position, self.heading_for, self.key, self._astray = position, None, b"", False
        self.driver.errors = ()
        self.driver.moves += 1
        self.driver.on_change()

    async def _work_through(self, work: Work[None], *, paced: bool) -> None:
        """In slices. If `paced`, slowly enough for keys and pictures to be seen."""
        driver, self.stepping = self.driver, work
        with closing(work):
            while True:
                task = driver.scheduler.task(self._until_a_rest(work, paced), driver.on_change)
                task.run_slice()
                if not (rest := await task):
                    break
                await self.wait(rest / self.speed)
        self.stepping, driver.sources = None, self._player.session.sources

    def _until_a_rest(self, work: Work[None], paced: bool) -> Sliced[float]:
        session = self._player.session
        events, length = session.event_count, session.machine.host.output_length
        for _ in work:
            self.driver.sources = session.sources
            if paced and (rest := self._rest_after(events, length)):
                return rest
            events, length = session.event_count, session.machine.host.output_length
            yield
        return 0

    def _rest_after(self, events: int, length: int) -> float:
        """The pause earned since there were this many events, and this much output."""
        request = self.transcript.requests[self.position]
        if request.direction <= 0 or request.name == "goto":
            return 0
        if keys := self._player.session.input_since(events):
            self.key = keys
            return self.transcript.pause_before(self.position)
        if self.transcript.was_instant(self.position):
            return 0
        host = self._player.session.machine.host
        drew = self.driver.language.reads_keys and DRAWING.search(host.output(length))
        return FRAME_REST_SECONDS if drew else 0
