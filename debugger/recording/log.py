"""Everything a session has done, kept in memory so that it can be saved at any moment."""

from collections.abc import Sequence
from time import monotonic
from typing import TYPE_CHECKING

from ..engine.journal import Event, Undo
from ..replies import Reply
from .entries import Entry, Happened, Played, Run, SessionSettings
from .session_settings import settings_of

if TYPE_CHECKING:
    from ..session import Session
    from .session_recorder import SessionRecorder

# More than a file gets, so that paths are still whole when they are taken out.
_MOST_TEXT_KEPT = 2000


class Log:
    """Most sessions are never saved, so what only a file needs is imported on first use."""

    def __init__(self, session: "Session") -> None:
        self._session = session
        self._entries: list[Entry] = []
        self._recorder: SessionRecorder | None = None
        self._began = monotonic()
        self._settings = SessionSettings()

    @property
    def path(self) -> str | None:
        return self._recorder.path if self._recorder else None

    def save_to(self, path: str) -> None:
        """If this raises `CommandError`, any file that was being written still is."""
        from .session_recorder import SessionRecorder

        self._recorder = self._recorder or SessionRecorder(self._session)
        self._recorder.start(path, self._entries)

    def stop_saving(self) -> None:
        if self._recorder:
            self._recorder.stop()

    def replace(self, entries: Sequence[Entry], seconds: float) -> None:
        """Takes on another past, which lasted `seconds`. No file follows it there."""
        self.stop_saving()
        self._entries, self._began = list(entries), monotonic() - seconds

    def note_run(self) -> None:
        self._add(Run(self._session.sources, dict(self._session.options)))

    def note_event(self, step: int, event: Event | Undo) -> None:
        self._add(Happened(step, event))

    def note_progress(self) -> None:
        if self._recorder and (check := self._recorder.due_check()):
            self._add(check)

    def note_command(self, line: str, reply: Reply) -> None:
        session, timeline = self._session, self._session.timeline
        if (settings := settings_of(session)) != self._settings:
            self._settings = settings
        line, text = line[:_MOST_TEXT_KEPT], (reply.error or reply.text)[:_MOST_TEXT_KEPT]
        if not reply.ok:
            from .privacy import scrubbed_refusal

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
            )
        )

    def _add(self, entry: Entry) -> None:
        self._entries.append(self._recorder.add(entry) if self._recorder else entry)
