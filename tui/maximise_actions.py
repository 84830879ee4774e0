"""Gives one pane the whole screen, but for the bars."""

from .panes.deck import Deck
from .panes.pane import Pane
from .stage import Stage


class MaximiseActions(Stage):
    def action_maximise(self) -> None:
        if self.maximized:
            self._restore_panes()
            return
        around = self.focused.ancestors if self.focused else []
        pane = next((one for one in around if isinstance(one, Pane)), None)
        # Its whole deck, so that the tabs still turn.
        deck = pane.parent if pane else None
        if pane and isinstance(deck, Deck):
            deck.bring_out(type(pane))
            self.maximized = deck
        else:
            self.maximized = pane or self.source
        self._paint_soon()
