"""Hands what is typed to the program, wherever in time it stands."""

from ...debugger.engine.journal import Input
from .runner import Request, Runner


def _escaped(byte: int) -> str:
    """Legibly, since a recording shows the command."""
    if bytes([byte]).isalnum():
        return chr(byte)
    return "\\n" if byte == ord("\n") else f"\\x{byte:02x}"


class Driver(Runner):
    def type_to_program(self, data: bytes, *, last: bool = False) -> None:
        """All typed input comes this way, and the program runs on. `last` ends its input."""
        session, job = self.session, self._job
        if not session or (job and self.backwards and job.request.sender != "console"):
            return
        if job and job.request.direction > 0 and job.request.name != "goto":
            session.record_event(Input(data, last))
        else:
            lines = ["eof" if last else "input " + "".join(map(_escaped, data))]
            if not self.busy and session.stands_at_old_input:
                step = session.step
                lines = [f"goto {step - 1}", *lines, f"goto {step}"]
            waited = session.stop.reason == "input" and self._last_move.name != "goto"
            move = Request.of(self._last_move.line if waited else "continue", "console")
            if self._waiting and self._waiting[-1].sender == "console":
                move = self._waiting.pop()
            self._waiting += [*(Request.of(line, "console") for line in lines), move]
        self.wants_keys = True
        self.on_change()
        self._run_slice()
