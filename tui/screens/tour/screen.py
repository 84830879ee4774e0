"""The workbench with the tour's callout, which has rows of its own and so covers nothing."""

from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.widget import Widget

from ....themes import palette
from ...controllers.commands import Workbench
from ...driver import Driver
from ...text import marked_prose
from ...widgets.containment import contain_rendering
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

    def __init__(self) -> None:
        super().__init__()
        self._words = ""

    def show(self, guide: Guide) -> None:
        if guide.words != self._words:
            self._words, self.border_title = guide.words, guide.title
            self.border_subtitle = f"Ctrl+T {'stay here' if guide.finished else 'leave the tour'}"
            self.set_class(guide.finished, "-finished")
            self.refresh()

    def render(self) -> Text:
        return marked_prose(palette(self), self._words)


class TourScreen(Workbench):
    ALLOW_IN_MAXIMIZED_VIEW: ClassVar = f"{Workbench.ALLOW_IN_MAXIMIZED_VIEW}, Callout"
    KEEPS_DESK: ClassVar[bool] = False
    BINDINGS: ClassVar = [
        Binding("ctrl+t", "leave_tour", "Leave the tour", priority=True, id="tour.leave"),
        Binding("enter", "finish_tour", "Finish the tour", priority=True, id="tour.finish"),
    ]

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self.keeps_desk = False
        self._guide = Guide(driver)
        self._callout = Callout()
        self._framed_for = ""

    def compose(self) -> ComposeResult:
        self._callout.show(self._guide)
        yield self._callout
        yield from super().compose()

    def _paint_soon(self) -> None:
        if self._callout.display:
            self._guide.look()
            self._callout.show(self._guide)
        super()._paint_soon()

    def _paint(self) -> None:
        super()._paint()
        if self._guide.points_at_loop and self._framed_for != self._guide.title:
            self._framed_for = self._guide.title
            self.call_after_refresh(self._frame_loop)

    def _frame_loop(self) -> None:
        """A short source pane keeps only the present line in view, and the words need more."""
        view = self.source.view
        if view.size.height < view.document.line_count:
            view.scroll_to(y=LOOP_LINE - 1, animate=False, immediate=True)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "finish_tour":  # Otherwise the key is that of whatever has the focus.
            in_source = self.focused is self.source.view and not self.source.editing
            return self._guide.finished and self._callout.display and in_source
        return super().check_action(action, parameters)

    def action_finish_tour(self) -> None:
        self.action_picker()

    def action_leave_tour(self) -> None:
        self._callout.display = False
