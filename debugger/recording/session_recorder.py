"""Keeps a file up to date with a session's log, and adds the digests."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ..replies import CommandError, Message
from .digests import OutputHash, digest, next_check
from .entries import Check, Digest, Entry, Happened, Played, RecordingError, Run, Setting
from .privacy import Names
from .writing import Writer, with_ending

if TYPE_CHECKING:
    from ..session import Session


class SessionRecorder:
    """It outlives its files, so that a later one leaves out the paths of the earlier ones too."""

    def __init__(self, session: "Session") -> None:
        self._session = session
        self._writer: Writer | None = None
        self._names = Names()
        self._output, self._check_due = OutputHash(), next_check(0)

    @property
    def path(self) -> str | None:
        return self._writer.path if self._writer else None

    def start(self, typed_path: str, entries: Sequence[Entry]) -> None:
        session, path = self._session, with_ending(os.path.expanduser(typed_path))
        self._names.add_file(typed_path)
        self._names.add_file(path)
        bundled = session.bundled
        if bundled is None:
            bundled = session.language.bundled(session.options)
        setting = Setting(session.language, bundled, session.whole_input, session.piped)
        entries = [*entries, Check(session.step, self._digest())]
        try:
            self._writer = Writer(path, setting, entries, self._names)
        except RecordingError as error:
            raise CommandError(str(error).replace(": error: ", ": ", 1)) from None

    def stop(self) -> None:
        self._writer, self._output = None, OutputHash()

    def due_check(self) -> Check | None:
        if not self._writer or (step := self._session.step) < self._check_due:
            return None
        self._check_due = next_check(step)
        return Check(step, self._digest())

    def add(self, entry: Entry) -> Entry:
        """Returns the entry as it is written: a command gets a digest."""
        if isinstance(entry, Run):
            self._output, self._check_due = OutputHash(), next_check(0)
        elif isinstance(entry, Happened):
            self._output.forget_after(self._session.machine.host.output_length)
            self._check_due = min(self._check_due, next_check(entry.step))
        elif isinstance(entry, Played) and self._writer:
            entry = entry._replace(digest=self._digest())
        try:
            if self._writer:
                self._writer.append(entry)
        except RecordingError as error:
            self.stop()
            advice = "`record FILE` saves the whole session again"
            self._session.say(Message("warning", f"{error}; {advice}"))
        return entry

    def _digest(self) -> Digest:
        machine = self._session.machine
        return digest(machine, self._output.of(machine.host))
