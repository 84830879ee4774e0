"""The keys that play a recording."""

from ..driver.playback import Playback
from ..panes.tabs import MESSAGES
from .controller import Controller, Parts


class PlayerController(Controller):
    def __init__(self, parts: Parts, playback: Playback) -> None:
        super().__init__(parts)
        self._playback = playback
        playback.on_jump = self.panes.logs.pane(MESSAGES).clear

    def open(self) -> None:
        self.panes.logs.choice = MESSAGES.name

    def action_play(self) -> None:
        if self.driver.busy:
            self.driver.interrupt()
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
