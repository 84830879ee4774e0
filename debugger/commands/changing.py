"""Commands that change the run."""

from typing import TYPE_CHECKING

from ...languages import LoadError, Status
from ...languages.contract.source import SourceError, reread
from ...languages.phrases import counted
from ...languages.reporting.report import report
from ..engine.journal import Input
from ..engine.stop_checker import Goal
from ..expressions.assignment import Assignment
from ..expressions.escapes import unescape_bytes
from ..expressions.values import brief
from ..replies import CommandError, Message, Reply, Work
from .command import Command

if TYPE_CHECKING:
    from ..session import Session

_LONGEST_ANSWER = 400


def _set(session: "Session", argument: str) -> Reply:
    advice = "write it as `set CELL = EXPR`, for example: set top = 0"
    assignment = Assignment.parse(argument, advice)
    value = session.edit(assignment.carry_out)
    if session.ended is Status.EXIT:
        session.say(Message("note", "the program has ended; `restart` runs it again"))
    return Reply(f"{assignment.target.text} = {brief(value, _LONGEST_ANSWER)}", moved=True)


def _input(session: "Session", text: str) -> Reply:
    data = unescape_bytes(text)
    session.record_event(Input(data))
    return Reply(f"queued {counted(len(data), 'byte')} of input")


def _end_input(session: "Session", _: str) -> Reply:
    session.record_event(Input(b"", last=True))
    return Reply("the program's input ends here")


def _restart(session: "Session", _: str) -> Reply:
    session.restart()
    return Reply(_offer_of_input(session), moved=True)


def _offer_of_input(session: "Session") -> str:
    return "`rerun` replays the input of the last run" if session.earlier_input else ""


def _rerun(session: "Session", _: str) -> Work[Reply]:
    session.restart()
    if session.earlier_input:
        session.record_event(session.earlier_input)
    session.stop = yield from session.navigator.forward(session.breakpoints.active(), Goal())
    return Reply(moved=True)


def _reload(session: "Session", _: str) -> Reply:
    try:
        sources = [reread(source) for source in session.own_sources]
    except SourceError as error:
        raise CommandError(str(error)) from None
    try:
        changes = session.reload(sources)
    except LoadError as error:
        reports = (report(diagnostic, sources) for diagnostic in error.diagnostics)
        raise CommandError("\n".join(["not reloaded; the old run goes on", *reports])) from None
    said = "; ".join(filter(None, ["reloaded", _offer_of_input(session)]))
    return Reply("\n".join([said, *changes]), moved=True)


COMMANDS = [
    Command("set", "CELL = EXPR", "Change a value", _set, completes="expression"),
    Command("input", "TEXT", "Queue input for the program; \\n is Enter", _input),
    Command("eof", "", "End the program's input", _end_input),
    Command("restart", "", "Run again, without edits and typed input", _restart, key="r"),
    Command("rerun", "", "Restart, and continue with the same input", _rerun, direction=1),
    Command("reload", "", "Read the files again, and restart", _reload),
]
