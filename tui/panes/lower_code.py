"""What the program runs as, one level down, with the next machine step marked."""

import os
from functools import cached_property

from ...debugger import Session
from ...languages import Language, Program, Source, Span
from ...languages.registry import LanguageError, language_of
from ..driver import Driver
from ..editor.cursor_commands import toggle_breakpoint
from ..editor.layers.breakpoints import BreakpointMark
from ..editor.view import SourceView
from ..widgets.pane import Pane

# The border, and a scrollbar.
_SPARE_ROWS = 3


def language_to_colour(source: Source) -> Language | None:
    try:
        return language_of(source.name.strip("<>"))
    except LanguageError:
        return None


def breakpoint_marks(session: Session) -> list[BreakpointMark]:
    return [
        BreakpointMark(at, point.enabled, bool(point.condition or point.hits or point.template))
        for point in session.breakpoints
        if point.place
        for at in point.place.spans
    ]


class LowerPane(Pane):
    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self._program: Program | None = None
        self._source: Source | None = None
        self._loaded: Source | None = None
        self._followed: tuple[Span | None, int] | None = None

    @cached_property
    def _view(self) -> SourceView:
        return SourceView()

    @property
    def content(self) -> SourceView:
        return self._view

    def applies(self, session: Session | None) -> bool:
        if session and session.program is not self._program:
            self._program, self._source = session.program, session.program.lower_source()
        return self._source is not None

    def heading(self, session: Session | None) -> str:
        name = self._source.name if self._source else ""
        # Text that comes from no file is named like `<bytecode>`.
        if name.startswith("<"):
            return os.path.splitext(name.strip("<>"))[0].capitalize()
        return os.path.basename(name)

    def show(self, session: Session) -> None:
        if self._source and self._source is not self._loaded:
            self._loaded, self._followed = self._source, None
            self._view.show(self._source, language_to_colour(self._source) or self.driver.language)
        if self._source and self.parent and self.parent.id == "beneath":
            most = self.screen.size.height // (5 if session.machine.registers() else 7)
            self.styles.height = min(most, len(self._source.lines)) + _SPARE_ROWS
        span = session.machine.lower_span(session.thread)
        now = (span, self.driver.moves)
        self._view.point_at(span, follow=now != self._followed)
        self._followed = now
        self._view.set_breakpoints(breakpoint_marks(session))

    def on_resize(self) -> None:
        self._followed = None
        self.post_message(self.Repaint())

    def on_source_view_gutter_clicked(self, message: SourceView.GutterClicked) -> None:
        message.stop()  # Its lines are not those of the source.
        session, source = self.driver.session, self._source
        if session and source and session.places.tokens(source.name):
            self.driver.submit(toggle_breakpoint(session, source.name, message.line, None))
