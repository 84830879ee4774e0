"""Owns the session, and the sources that it is loaded from."""

from collections.abc import Callable, Sequence
from traceback import extract_tb

from ...debugger import CommandError, Session
from ...languages import Diagnostic, Language, LoadError, Options, Source
from ...languages.reporting.report import report
from .changes import Before
from .notes import Note, Notes, internal_error

_MOST_ERRORS_REPORTED = 50


class Loader:
    """There is no `session` until the sources load. While `errors` are in the `sources` as last
    saved, the session is that of older ones.

    `moves` counts the commands that moved or changed the program, and `before` is how it stood
    before the last of them. `wants_keys` says that the keyboard belongs to the program.
    """

    def __init__(
        self,
        language: Language,
        sources: Sequence[Source],
        options: Options,
        *,
        input: bytes | None = None,
        record: str | None = None,
        session: Session | None = None,
    ) -> None:
        """Recording to `record` starts once they load. A given `session` has them loaded."""
        self.language = language
        self.options = options
        self.sources = tuple(sources)
        self.session = session
        self.errors: tuple[Diagnostic, ...] = ()
        self.moves: int = 0
        self.wants_keys = False
        self.on_change: Callable[[], None] = lambda: None
        self.bugs: dict[object, Exception] = {}
        self._before: Before | None = None
        self._input = input
        self._record = record
        self._notes = Notes()
        if not session:
            self._load(sources)

    @property
    def before(self) -> Before | None:
        return self._before and self.session and self._before.seen_from(self.session.thread)

    def say(self, note: Note) -> None:
        self._notes.append(note)
        self.on_change()

    def report_bug(self, error: Exception) -> None:
        """Once for each place in our code, since a pane may fail again in every frame."""
        place = extract_tb(error.__traceback__)[-1]
        if self.bugs.setdefault((place.filename, place.lineno), error) is error:
            self.say(Note("error", internal_error(error), urgent=True))

    def take_notes(self) -> list[Note]:
        if self.session:
            self._notes.hear(self.session.take_messages())
        notes = list(self._notes)
        self._notes.clear()
        return notes

    def _load(self, sources: Sequence[Source]) -> None:
        self.sources = tuple(sources)
        try:
            if self.session:
                self.session.reload(sources)
            else:
                self.session = Session(self.language, sources, self.options, input=self._input)
                self.session.run_through_polling()
                self._start_recording(self.session)
        except LoadError as error:
            self.errors = error.diagnostics
            for diagnostic in self.errors[:_MOST_ERRORS_REPORTED]:
                kind = "error" if diagnostic.severity == "error" else "warning"
                self._notes.append(Note(kind, report(diagnostic, sources), urgent=True))
        else:
            self.errors, self._before, self.wants_keys = (), None, False
            self.moves += 1
        self.on_change()

    def _start_recording(self, session: Session) -> None:
        if self._record is not None:
            try:
                session.record(self._record)
            except CommandError as error:
                self._notes.append(Note("error", str(error), urgent=True))
