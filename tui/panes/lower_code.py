"""What the program runs as, one level down, with the next machine step marked."""

from ...debugger import Session
from ...languages import Source, Span
from ...languages.contract.ability_checks import REGISTERS, supports
from ..driver import Driver
from ..editor.cursor_commands import toggle_breakpoint
from ..editor.view import SourceView
from ..widgets.pane import Pane
from .source import breakpoint_marks, language_to_colour

# The border, and a scrollbar.
_SPARE_ROWS = 3


class LowerPane(Pane):
    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self.content = self._view = SourceView()
        self._source: Source | None = None
        self._followed: tuple[Span | None, int] | None = None

    def show(self, session: Session) -> None:
        if (source := session.program.lower_source()) and source is not self._source:
            self._source, self._followed = source, None
            self._view.show(source, language_to_colour(source) or self.driver.language)
        if self._source and self.parent and self.parent.id == "beneath":
            most = self.screen.size.height // (5 if supports(session.machine, REGISTERS) else 7)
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
