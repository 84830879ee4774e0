"""Hands what is typed to the program, wherever in time it stands."""

from typing import TYPE_CHECKING

from ...debugger.engine.journal import Input
from ...debugger.resumable import RUN_TYPED_CODE
from .queue import Request

if TYPE_CHECKING:
    from .driver import Driver


def _escaped(byte: int) -> str:
    """Legibly, since a recording shows the command."""
    if bytes([byte]).isalnum():
        return chr(byte)
    return "\\n" if byte == ord("\n") else f"\\x{byte:02x}"


class Keyboard:
    """It is `wanted` while it belongs to the program."""

    def __init__(self, driver: "Driver") -> None:
        self._driver = driver
        self.wanted = False

    @property
    def accepted(self) -> bool:
        """Whether typing to the program makes sense here, asked for or not."""
        session, playback = self._driver.session, self._driver.playback
        if not session or session.machine.host.input_closed or session.ended:
            return False
        if playback and not playback.taken_over:
            return False
        return self.wanted or session.language.reads_keys or session.has_had_input

    def type(self, data: bytes, *, last: bool = False) -> None:
        """All typed input comes this way, and the program runs on. `last` ends its input."""
        driver = self._driver
        session, queue, doing = driver.session, driver.queue, driver.doing
        if not session or (doing.direction < 0 and doing.sender != "console"):
            return
        if doing.direction > 0 and doing.name != "goto":
            session.record_event(Input(data, last))
        else:
            lines = ["eof" if last else "input " + "".join(map(_escaped, data))]
            if not driver.busy and session.stands_at_old_input:
                lines = [f"goto {session.step - 1}", *lines, f"goto {session.step}"]
            can_repeat = driver.last_move.name not in ("goto", "undo", *RUN_TYPED_CODE)
            waited = session.stop.reason == "input"
            move = driver.last_move.line if waited and can_repeat else "continue"
            if queue.waiting and queue.waiting[-1].request.sender == "console":
                move = queue.waiting.pop().request.line
            for line in (*lines, move):
                queue.append(Request.of(line, "console"))
        self.wanted = True
        driver.on_change()
        driver.run_slice()
