"""Everything a session has done, kept in memory, and in a file from the moment one is named."""

import os
from collections.abc import Sequence
from time import monotonic
from typing import TYPE_CHECKING

from ..engine.journal import Event
from ..replies import CommandError, Message, Reply
from .digests import OutputHash, digest, next_check
from .entries import (
    Check,
    Digest,
    Entry,
    Happened,
    Played,
    RecordingError,
    Run,
    SessionSettings,
    Setting,
)
from .privacy import Names, scrubbed_refusal
from .session_settings import settings_of
from .writing import Writer, with_ending

if TYPE_CHECKING:
    from ..session import Session

# More than a file gets, so that paths are still whole when they are taken out.
_MOST_TEXT_KEPT = 2000


class Log:
    def __init__(self, session: "Session") -> None:
        self._session = session
        self._entries: list[Entry] = []
        self._writer: Writer | None = None
        self._names = Names()
        self._began = monotonic()
        self._settings = SessionSettings()
        self._output = OutputHash()
        self._check_due = next_check(0)

    @property
    def path(self) -> str | None:
        return self._writer.path if self._writer else None

    def save_to(self, path: str) -> None:
        """If this raises `CommandError`, any file that was being written still is."""
        session, typed = self._session, path
        path = with_ending(os.path.expanduser(path))
        self._names.add_file(typed)
        self._names.add_file(path)
        bundled = session.bundled
        if bundled is None:
            bundled = session.language.bundled(session.options)
        setting = Setting(session.language, bundled, session.whole_input, session.piped)
        entries = [*self._entries, Check(session.timeline.step, self._digest())]
        try:
            self._writer = Writer(path, setting, entries, self._names)
        except RecordingError as error:
            raise CommandError(str(error).replace(": error: ", ": ", 1)) from None

    def stop_saving(self) -> None:
        self._writer = None

    def replace(self, entries: Sequence[Entry], seconds: float) -> None:
        """Takes on another past, which lasted `seconds`. No file follows it there."""
        self._entries, self._writer, self._output = list(entries), None, OutputHash()
        self._began = monotonic() - seconds

    def note_run(self) -> None:
        self._output, self._check_due = OutputHash(), next_check(0)
        self._add(Run(self._session.sources, dict(self._session.options)))

    def note_event(self, step: int, event: Event) -> None:
        self._output.forget_after(self._session.machine.host.output_length)
        self._check_due = min(self._check_due, next_check(step))
        self._add(Happened(step, event))

    def note_progress(self) -> None:
        if self._writer and (step := self._session.timeline.step) >= self._check_due:
            self._check_due = next_check(step)
            self._add(Check(step, self._digest()))

    def note_command(self, line: str, reply: Reply) -> None:
        session, timeline = self._session, self._session.timeline
        if (settings := settings_of(session)) != self._settings:
            self._settings = settings
        line, text = line[:_MOST_TEXT_KEPT], (reply.error or reply.text)[:_MOST_TEXT_KEPT]
        if not reply.ok:
            line, text = scrubbed_refusal(line, text)
        self._add(
            Played(
                line,
                monotonic() - self._began,
                text,
                reply.ok,
                timeline.step,
                timeline.furthest,
                session.stop,
                timeline.ending,
                self._settings,
                self._digest() if self._writer else None,
            )
        )

    def _digest(self) -> Digest:
        machine = self._session.machine
        return digest(machine, self._output.of(machine.host))

    def _add(self, entry: Entry) -> None:
        self._entries.append(entry)
        try:
            if self._writer:
                self._writer.append(entry)
        except RecordingError as error:
            self._writer = None
            advice = "`record FILE` saves the whole session again"
            self._session.say(Message("warning", f"{error}; {advice}"))
