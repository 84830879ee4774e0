"""The debug screen with the tour's callout, which has rows of its own and so covers nothing."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.widget import Widget

from ....themes import palette
from ...controllers.controller import Controller, Parts
from ...driver import Driver
from ...preferences.keys import ACTIONS, TOUR_ACTIONS, bindings
from ...text import marked_prose
from ...widgets.containment import contain_rendering
from ..debug import DebugScreen
from .example import LOOP_LINE
from .guide import Guide


@contain_rendering
class Callout(Widget):
    DEFAULT_CSS = """
    Callout {
        height: 4;
        padding: 0 1;
        background: $accent 12%;
        border: heavy $accent;
        border-title-color: $text-accent;
        border-title-style: bold;
        border-subtitle-color: $text-muted;
        &.-finished {
            background: $success 12%;
            border: heavy $success;
            border-title-color: $text-success;
        }
    }
    """

    _words = ""

    def show(self, guide: Guide) -> None:
        if guide.words != self._words:
            self._words, self.border_title = guide.words, guide.title
            self.border_subtitle = f"Ctrl+T {'stay here' if guide.finished else 'leave the tour'}"
            self.set_class(guide.finished, "-finished")
            self.refresh()

    def render(self) -> Text:
        return marked_prose(palette(self), self._words)


class TourController(Controller):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        self.guide, self.callout = Guide(self.driver), Callout()
        self._framed_for = ""

    def draw(self) -> None:
        self.callout.show(self.guide)
        if self.guide.points_at_loop and self._framed_for != self.guide.title:
            self._framed_for = self.guide.title
            self.screen.call_after_refresh(self._frame_loop)

    def _frame_loop(self) -> None:
        """A short source pane keeps only the present line in view, and the words need more."""
        view = self.source.view
        if view.size.height < view.document.line_count:
            view.scroll_to(y=LOOP_LINE - 1, animate=False, immediate=True)

    def can_finish_tour(self) -> bool:
        in_source = self.screen.focused is self.source.view and not self.source.editing
        return self.guide.finished and self.callout.display and in_source

    def action_finish_tour(self) -> None:
        self.app.once_saved("leave", self.app.open_picker)

    def action_leave_tour(self) -> None:
        self.callout.display = False


class TourScreen(DebugScreen):
    BINDINGS: ClassVar = bindings([*TOUR_ACTIONS, *ACTIONS])

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self.preferences.keeps_breakpoints = False
        self._tour = TourController(self.parts)
        self.controllers.append(self._tour)

    def compose(self) -> ComposeResult:
        yield self._tour.callout
        yield from super().compose()

    def driver_changed(self) -> None:
        if self._tour.callout.display:
            self._tour.guide.look()
        super().driver_changed()
