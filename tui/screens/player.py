"""The screen on a recording: the workbench, with a player's row and keys."""

from typing import ClassVar

from textual.app import ComposeResult

from ..controllers.commands import Workbench
from ..driver.playback import Playback
from ..panes.messages import MessagesPane
from ..preferences.keys import PLAYER_ACTIONS, Action
from ..widgets.key_bar import Mode
from ..widgets.player_bar import PlayerBar


class PlayerScreen(Workbench):
    DEFAULT_CLASSES = "-player"
    KEEPS_DESK = False
    ACTION_GROUPS: ClassVar[dict[str, list[Action]]] = {
        "Player": PLAYER_ACTIONS,
        **Workbench.ACTION_GROUPS,
    }

    def __init__(self, playback: Playback) -> None:
        super().__init__(playback)
        self.playback = playback
        self._player_bar = PlayerBar(playback)
        playback.on_jump = lambda: self._logs.query_one(MessagesPane).clear()

    def _bars(self) -> ComposeResult:
        yield self._player_bar
        yield from super()._bars()

    def on_mount(self) -> None:
        self.call_after_refresh(self._logs.activate, MessagesPane)

    def _paint(self) -> None:
        super()._paint()
        self._player_bar.show(typing=self._mode in ("typing", "editing"))

    @property
    def _mode(self) -> Mode:
        mode = super()._mode
        if self.playback.taken_over or mode == "editing":
            return mode
        return "playing" if self.playback.busy else "player"

    def action_pause_or_continue(self) -> None:
        playback = self.playback
        if playback.busy:
            playback.interrupt()
        elif playback.taken_over:
            playback.seek(playback.position)
        else:
            playback.play()

    def action_skip(self, commands: int) -> None:
        self.playback.skip(commands)

    def action_first_moment(self) -> None:
        self.playback.seek(0)

    def action_last_moment(self) -> None:
        self.playback.seek(len(self.playback.script))

    def action_speed(self, notches: int) -> None:
        self.playback.change_speed(notches)

    def action_keyboard(self) -> None:
        self.playback.take_over()
        super().action_keyboard()
