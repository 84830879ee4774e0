"""Commands that run the user's own code on the live machine."""

import re
import time
from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...languages import Call
from ...languages.contract.diagnostics import quoted, suggest
from ...languages.phrases import cut
from ..engine.journal import Typed
from ..engine.stop_checker import Goal
from ..expressions.evaluation import Expression
from ..expressions.values import for_one_cell
from ..replies import CommandError, Message, Reply, Stop, Work
from ..typed_code import loaded, returned

if TYPE_CHECKING:
    from ..session import Session

_CALL = re.compile(r"(?P<name>`[^`]+`|\S[^\s(]*)\s*(?:\((?P<arguments>.*)\))?", re.DOTALL)
_NAMED = re.compile(r"(\w+)\s*=(?!=)(.*)", re.DOTALL)
_PIECE = re.compile(r"""'(?:[^'\\]|\\.\w*)'|"(?:[^"\\]|\\.)*"|`[^`]*`|.""", re.DOTALL)
_LONGEST_SHOWN = 60


def evaluate(session: "Session", code: str) -> Work[Reply]:
    yield from _run(session, code.replace("\r\n", "\n").replace("\r", "\n"))
    return Reply(moved=True)


def call(session: "Session", argument: str) -> Work[Reply]:
    made = _parsed(session, argument)
    has_ended = yield from _run(session, made)
    return returned(made, session.machine) if has_ended else Reply(moved=True)


def undo(session: "Session", _: str) -> Reply:
    journal = session.timeline.journal
    if not (typed := journal.typed_by(session.step)):
        raise CommandError("there is no typed code to take back")
    event = journal.events[typed[-1]]
    assert isinstance(event, Typed)
    session.take_back(typed[-1])
    shown = cut(" ".join(str(event.code).split()), _LONGEST_SHOWN)
    return Reply(f"took back `{shown}`", moved=True)


def _run(session: "Session", code: str | Call) -> Work[bool]:
    """Returns whether it ran to its end."""
    machine, before = session.machine, session.stop
    event = loaded(Typed(code, session.thread), session.language, session.program, session.timeline)
    assert event.snippet
    session.record_event(event)
    if session.program.uses_clock and not session.timeline.clock:
        session.timeline.clock = time.time
    for warning in event.snippet.warnings:
        session.say(Message.of(warning))
    if event.snippet in machine.typed:
        session.stop = Stop("step")
        navigator, points = session.navigator, session.breakpoints.active()
        first = machine.position()
        # Its first step may have a breakpoint, as when that is of a word that is expanded.
        is_own = first and any(site.address == first.address for site in event.snippet.sites)
        stop = navigator.stop_here(points) if is_own else None
        session.stop = stop or (yield from navigator.forward(points, Goal()))
    if event.snippet in machine.typed:
        return False
    if session.stop.reason == "step" and before.reason == "breakpoint":
        session.stop = before
    return True


def _parsed(session: "Session", text: str) -> Call:
    if not (parts := _CALL.fullmatch(text)):
        raise CommandError("write it as `call NAME` or `call NAME(1, 2)`")
    name = parts["name"].strip("`") or parts["name"]
    _require_known(session, name)
    arguments: list[int | str] = []
    named: list[tuple[str, int]] = []
    for piece in _split(parts["arguments"] or ""):
        if pair := _NAMED.fullmatch(piece):
            named.append((pair[1], session.evaluator().number(Expression.parse(pair[2]).tree)))
        elif piece.startswith("["):  # A list or a quotation, as the language writes it.
            arguments.append(piece)
        else:
            arguments.append(for_one_cell(session.evaluator().value(Expression.parse(piece).tree)))
    return Call(name, tuple(arguments), tuple(named))


def _split(text: str) -> Iterator[str]:
    """At the commas that are outside all brackets and quotes."""
    start = depth = 0
    for piece in _PIECE.finditer(text):
        depth += (piece[0] in "([") - (piece[0] in ")]")
        if piece[0] == "," and not depth:
            yield text[start : piece.start()].strip()
            start = piece.end()
    if start or text.strip():
        yield text[start:].strip()


def _require_known(session: "Session", name: str) -> None:
    program = session.program
    known = [*(one.name for one in program.all_definitions()), *session.language.words()]
    if name in known or program.constant(name) is not None:
        return
    if session.machine.cell_named(name, session.thread) or re.fullmatch(r"[xX][\da-fA-F]+", name):
        return
    advice = suggest(name, known) or "give the name of a word or a routine"
    raise CommandError(f"there is no {quoted(name)} to call; {advice}")
