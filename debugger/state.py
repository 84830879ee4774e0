"""The program's state as plain data, which is also what `--json` prints."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

from .analysis.watch_cause import watch_cause
from .replies import Reason, Reply

if TYPE_CHECKING:
    from .session import Session

_MOST_LISTED = 1000


class State(NamedTuple):
    """`file`, `line` and `column` are those of the token that runs next. `stack` is bottom first,
    `frames` innermost first; they and `threads` hold 1,000 entries at most. After a watch's stop,
    `access` is the place of the token that set it off."""

    step: int
    reason: Reason
    thread: int
    file: str | None
    line: int | None
    column: int | None
    stack: list[str]
    frames: list[str]
    registers: dict[str, int | None]
    threads: list[dict[str, int | str]]
    output: str
    detail: str = ""
    displays: Mapping[str, str] = MappingProxyType({})
    access: Mapping[str, int | str] | None = None


def capture(session: "Session") -> State:
    machine, thread, span = session.machine, session.thread, session.span
    threads = map(machine.thread, range(min(machine.thread_count(), _MOST_LISTED)))
    cause = watch_cause(session)
    return State(
        step=machine.steps,
        reason=session.stop.reason,
        thread=thread,
        file=span.file if span else None,
        line=span.line if span else None,
        column=span.column if span else None,
        stack=[value.text for value in reversed(machine.stack(thread, 0, _MOST_LISTED))],
        frames=[frame.name for frame in machine.frames(thread, _MOST_LISTED)],
        registers={register.name: register.value.number for register in machine.registers()},
        threads=[{"id": one.id, "name": one.name, "state": one.state} for one in threads],
        output=machine.host.output().decode(errors="replace"),
        detail=session.stop.detail,
        displays=dict(session.displayed()),
        access=cause
        and {"file": cause.span.file, "line": cause.span.line, "column": cause.span.column},
    )


def as_json(session: "Session", reply: Reply) -> dict[str, Any]:
    """The object that answers one command."""
    fields: dict[str, Any] = {"ok": reply.ok, **capture(session)._asdict(), "result": reply.result}
    if not reply.ok:
        fields["error"] = reply.error
    fields["text"] = reply.text
    fields["messages"] = [
        {"kind": kind, "text": text, "line": span and span.line}
        for kind, text, span in reply.messages
    ]
    return fields
