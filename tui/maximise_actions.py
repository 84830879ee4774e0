"""Gives one pane the whole screen, but for the bars."""

from .screens.debug import Stage
from .widgets.pane import Pane
from .widgets.tab_group import TabGroup


class MaximiseActions(Stage):
    def action_maximise(self) -> None:
        if self.maximized:
            self._restore_panes()
            return
        around = self.focused.ancestors if self.focused else []
        pane = next((one for one in around if isinstance(one, Pane)), None)
        # Its whole deck, so that the tabs still turn.
        group = pane.parent if pane else None
        if pane and isinstance(group, TabGroup):
            group.activate(type(pane))
            self.maximized = group
        else:
            self.maximized = pane or self.source
        self._paint_soon()
