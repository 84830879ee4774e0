"""The debug screen on a recording, with a player's row and keys."""

from typing import ClassVar

from textual.app import ComposeResult

from ..controllers.controller import Controller, Parts
from ..driver.playback import Playback
from ..panes.tabs import MESSAGES
from ..preferences.keys import ACTIONS, PLAYER_ACTIONS, Action, bindings
from ..widgets.key_bar import KeyBar, Mode
from ..widgets.player_bar import PlayerBar
from .debug import DebugScreen


class PlayerController(Controller):
    def __init__(self, parts: Parts, playback: Playback) -> None:
        super().__init__(parts)
        self._playback = playback
        playback.on_jump = self.panes.logs.pane(MESSAGES).clear

    def open(self) -> None:
        self.panes.logs.choice = MESSAGES.name

    def after_first_frame(self) -> None:
        if self._playback.transcript.is_of_a_failure:
            self.panes.logs.choice = MESSAGES.name
            self._playback.hand_over_at_end()

    def action_play(self) -> None:
        if self.driver.busy:
            self.driver.interrupt()
        elif self._playback.transcript.is_of_a_failure:
            self._playback.hand_over_at_end()
        elif self._playback.taken_over:
            self._playback.seek(self._playback.position)
        else:
            self._playback.play()

    action_pause_or_continue = action_play

    def action_previous_command(self) -> None:
        self._playback.skip(-1)

    def action_next_command(self) -> None:
        self._playback.skip(1)

    def action_first_moment(self) -> None:
        self._playback.seek(0)

    def action_last_moment(self) -> None:
        self._playback.seek(len(self._playback.transcript))

    def action_faster(self) -> None:
        self._playback.change_speed(1)

    def action_slower(self) -> None:
        self._playback.change_speed(-1)

    def action_keyboard(self) -> bool:
        self._playback.take_over()
        return False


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
