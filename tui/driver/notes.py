"""What is waiting to be shown in the Messages pane."""

import os
from collections import deque
from collections.abc import Sequence
from traceback import format_exception
from typing import Literal, NamedTuple

from ...debugger import Session, replies
from ...debugger.replies import Message
from ...languages.reporting.report import fault_report

_MOST_NOTES = 1000
Kind = Literal["command", "answer", "error", "warning", "note", "log"]


class Note(NamedTuple):
    """An entry for the Messages pane. An `urgent` one must come into view."""

    kind: Kind
    text: str
    urgent: bool = False


def internal_error(error: Exception) -> str:
    trace = format_exception(error) if os.environ.get("STACKDBG_TRACEBACK") == "1" else ()
    return "\n".join(filter(None, [replies.internal_error(error), "".join(trace)]))


class Notes(deque[Note]):
    def __init__(self) -> None:
        super().__init__(maxlen=_MOST_NOTES)

    def hear(self, messages: Sequence[Message]) -> None:
        for kind, text, span in messages[-_MOST_NOTES:]:
            self.append(Note(kind, f"{span}: {kind}: {text}" if span else text))

    def report_fault(self, session: Session) -> None:
        """If the program stands at one."""
        if fault := session.fault:
            text = fault_report(fault, session.program.sources, session.machine)
            self.append(Note("error", text))
