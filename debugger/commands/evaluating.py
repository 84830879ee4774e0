"""Commands that run the user's own code on the live machine."""

import re
import time
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from ...languages import Call
from ...languages.contract.ability_checks import is_assembly
from ...languages.contract.diagnostics import quoted
from ...languages.phrases import cut
from ..engine.journal import Typed
from ..engine.stop_checker import Goal
from ..expressions.evaluation import Evaluator, Expression
from ..expressions.syntax import Node
from ..expressions.values import for_one_cell
from ..replies import CommandError, Message, Reply, Stop, UnknownName, Work
from ..typed_code import loaded, returned

if TYPE_CHECKING:
    from ..session import Session

_CALL = re.compile(r"(?P<name>`[^`]+`|\S[^\s(]*)\s*(?:\((?P<arguments>.*)\))?", re.DOTALL)
_NAMED = re.compile(r"(\w+)\s*=(?!=)(.*)", re.DOTALL)
_PIECE = re.compile(r"""'(?:[^'\\]|\\.\w*)'|"(?:[^"\\]|\\.)*"|`[^`]*`|[][(),]""", re.DOTALL)
_LONGEST_SHOWN = 60


def evaluate(session: "Session", code: str) -> Work[Reply]:
    yield from _run(session, code.replace("\r\n", "\n").replace("\r", "\n"))
    return Reply(moved=True)


def call(session: "Session", argument: str) -> Work[Reply]:
    written = WrittenCall.parse(argument)
    _require_known(session, written.name)
    made = written.evaluated(session.evaluator())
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
        first = machine.position() if points else None
        # Its first step may have a breakpoint, as when that is of a word that is expanded.
        is_own = first and any(site.address == first.address for site in event.snippet.sites)
        stop = navigator.stop_here(points) if is_own else None
        session.stop = stop or (yield from navigator.forward(points, Goal()))
    if event.snippet in machine.typed:
        return False
    if session.stop.reason == "step" and before.reason == "breakpoint":
        session.stop = before
    return True


class WrittenCall(NamedTuple):
    """An argument that is text is a list or a quotation, as the language writes it."""

    name: str
    arguments: Sequence[Node | str]
    named: Sequence[tuple[str, Node]]

    @classmethod
    @lru_cache(maxsize=4)  # A case is given to the reference, and then to the program.
    def parse(cls, text: str) -> "WrittenCall":
        if not (parts := _CALL.fullmatch(text)):
            raise CommandError("write it as `call NAME` or `call NAME(1, 2)`")
        arguments: list[Node | str] = []
        named: list[tuple[str, Node]] = []
        for piece in _split(parts["arguments"] or ""):
            if pair := _NAMED.fullmatch(piece):
                named.append((pair[1], Expression.parse(pair[2]).tree))
            else:
                arguments.append(piece if piece.startswith("[") else Expression.parse(piece).tree)
        return cls(parts["name"].strip("`") or parts["name"], arguments, named)

    def evaluated(self, evaluator: Evaluator) -> Call:
        arguments = (
            one if isinstance(one, str) else for_one_cell(evaluator.value(one))
            for one in self.arguments
        )
        named = ((name, evaluator.number(node)) for name, node in self.named)
        return Call(self.name, tuple(arguments), tuple(named))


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
    if program.constant(name) is not None or session.machine.cell_named(name, session.thread):
        return
    known, words = [one.name for one in program.all_definitions()], session.language.words()
    if name not in (*known, *words) and not re.fullmatch(r"[xX][\da-fA-F]+", name):
        if not is_assembly(program, session.machine):  # An instruction is nothing to suggest.
            known += words
        otherwise = "give the name of a word or a routine"
        raise UnknownName(f"there is no {quoted(name)} to call", name, known, otherwise)
