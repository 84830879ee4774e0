"""Hands what is typed to the program, wherever in time it stands."""

from ...debugger import Session
from ...debugger.journal import Input
from .runner import Request, Runner


def _in_place_of_old_input(session: Session) -> bool:
    """Whether input was given at this very step of the past. It is part of the state here, so
    new input can replace it only from the step before."""
    timeline = session.timeline
    here = timeline.journal.at(timeline.step)
    only_input = bool(here) and all(isinstance(one, Input) for one in here)
    return only_input and 0 < timeline.step < timeline.furthest


def _escaped(byte: int) -> str:
    """Legibly, since a recording shows the command."""
    if bytes([byte]).isalnum():
        return chr(byte)
    return "\\n" if byte == ord("\n") else f"\\x{byte:02x}"


class Driver(Runner):
    def type_to_program(self, data: bytes, *, last: bool = False) -> None:
        """All typed input comes this way, and the program runs on. `last` ends its input."""
        session, job = self.session, self._job
        if not session or (job and self.backwards and job.request.origin != "console"):
            return
        if job and job.request.direction > 0 and job.request.name != "goto":
            session.happen(Input(data, last))
        else:
            lines = ["eof" if last else "input " + "".join(map(_escaped, data))]
            if not self.busy and _in_place_of_old_input(session):
                step = session.timeline.step
                lines = [f"goto {step - 1}", *lines, f"goto {step}"]
            waited = session.stop.reason == "input" and self._last_move.name != "goto"
            move = Request.of(self._last_move.line if waited else "continue", "console")
            if self._waiting and self._waiting[-1].origin == "console":
                move = self._waiting.pop()
            self._waiting += [*(Request.of(line, "console") for line in lines), move]
        self.wants_keys = True
        self.on_change()
        self._run_slice()
