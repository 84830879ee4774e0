"""Which pane has the focus, the front or the whole screen, and where the keyboard goes."""

from ..panes.cells import CellPane
from ..panes.tabs import CHART
from ..widgets.pane import Pane
from ..widgets.tab_group import TabGroup
from .controller import Controller


class FocusController(Controller):
    _keyboard_wanted = False

    def open(self) -> None:
        self.bar.on_close = self._leave_bar

    def _leave_bar(self) -> None:
        pane, screen = self.bar.opened_from, self.screen
        if isinstance(pane, CellPane) and pane.display:
            screen.set_focus(pane.rows)
        else:
            screen.set_focus(screen.focus_chain[0] if screen.maximized else self.source.view)

    def follow_keyboard(self) -> None:
        """At once, and not with the next frame, since the next key may be the program's."""
        wanted, rows = self.driver.keyboard.wanted, self.panes.console.rows
        if wanted == self._keyboard_wanted:
            return
        self._keyboard_wanted = wanted
        if wanted and not (self.source.editing or self.bar.is_open):
            self.screen.set_focus(rows)
        elif self.screen.focused is rows:
            self.panes.focus_source()

    def follow_focus(self) -> None:
        focused = self.screen.focused
        around = focused.ancestors if focused else [self.bar]
        if self.screen.maximized not in around and self.bar not in around:
            self.panes.uncover()
        if self.source.editing and focused and self.source not in around:
            self.source.view.editing = False

    def update(self) -> None:
        pane = self.panes.focused(Pane)
        self.screen.set_class(bool(pane and pane.wants_width), "-wider")
        self.screen.set_class(bool(pane and pane.wants_height), "-higher")

    def draw(self) -> None:
        if self.screen.maximized and not self.screen.maximized.display:
            self.panes.uncover()

    def action_escape(self) -> None:
        if not (self.bar.is_open or self.source.editing or self.driver.running):
            self.panes.uncover()
        if not self.bar.is_open:
            self.driver.interrupt()
            self.panes.put_answer_away()
        self.source.view.editing = False
        self.panes.focus_source()

    def action_keyboard(self) -> None:
        if self.driver.keyboard.accepted:
            self.panes.console.take_keys()
        else:
            self.driver.refuse("the program takes no input here")

    def can_next_pane(self) -> bool:
        playing = self.panes.console.typing and self.driver.keyboard.wanted
        return not (self.source.editing or self.bar.is_open or playing)

    def action_next_pane(self) -> None:
        self.screen.focus_next()

    def action_next_inspector(self) -> None:
        self._turn(self.panes.side if self.panes.side.display else self.panes.logs)

    def action_next_log(self) -> None:
        self._turn(self.panes.logs)

    def _turn(self, group: TabGroup) -> None:
        self.panes.uncover(group)
        group.turn()

    def action_chart_colours(self) -> None:
        if pane := self.panes.logs.activate(CHART):
            pane.switch_colours()
        else:
            self.driver.refuse("this program has no chart to show")

    def action_maximise(self) -> None:
        pane = self.panes.focused(Pane)
        if self.screen.maximized:
            self.panes.uncover()
        elif pane and isinstance(group := pane.parent, TabGroup):
            group.activate(next(tab for tab, one in group.built.items() if one is pane))
            self.screen.maximized = group  # All of it, so that the tabs still turn.
        else:
            self.screen.maximized = pane or self.source
