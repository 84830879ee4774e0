"""The debug screen on a recording, with a player's row and keys."""

from typing import ClassVar

from textual.app import ComposeResult

from ..controllers.player import PlayerController
from ..driver.playback import Playback
from ..preferences.keys import ACTIONS, PLAYER_ACTIONS, Action, bindings
from ..widgets.key_bar import KeyBar, Mode
from ..widgets.player_bar import PlayerBar
from .debug import DebugScreen


class PlayerScreen(DebugScreen):
    DEFAULT_CLASSES = "-player"
    BINDINGS: ClassVar = bindings([*PLAYER_ACTIONS, *ACTIONS])

    def __init__(self, playback: Playback) -> None:
        super().__init__(playback.driver)
        self.playback = playback
        self.preferences.keeps_breakpoints = False
        self.controllers.insert(0, PlayerController(self.parts, playback))
        self._player_bar = PlayerBar(playback)

    def compose(self) -> ComposeResult:
        for widget in super().compose():
            if isinstance(widget, KeyBar):
                yield self._player_bar
            yield widget

    def draw(self) -> None:
        super().draw()
        self._player_bar.show(typing=self.mode in ("typing", "editing"))

    @property
    def action_groups(self) -> dict[str, list[Action]]:
        return {"Player": PLAYER_ACTIONS, **super().action_groups}

    @property
    def mode(self) -> Mode:
        mode = super().mode
        if self.playback.taken_over or mode == "editing":
            return mode
        return "playing" if self.driver.busy else "player"
