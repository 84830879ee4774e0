"""What could come next in a half-typed command."""

import re
from typing import NamedTuple

from .. import commands
from ..expressions.syntax import SPECIAL_NAMES
from ..replies import CommandError
from ..session import Session

_CLAUSES = {"break": "clause", "hits": "list clause"}


class Completion(NamedTuple):
    """`text` replaces the line from index `start` on."""

    start: int
    text: str
    description: str = ""


def complete(session: Session, line: str) -> list[Completion]:
    """Completions for `line`, taken to end at the cursor."""
    typed = re.sub(r"^\s*!", "eval ", line).split()
    word = "" if line.lstrip() in ("", "!") or line[-1].isspace() else typed[-1]
    earlier = typed[:-1] if word else typed
    try:
        kind = commands.named(earlier[0]).completes if earlier else "command"
    except CommandError:
        return []
    if earlier[:1] == ["eval"]:
        kind = "code"
    if kind == "place" and len(earlier) > 1:
        in_expression = "if" in earlier[2:] or "show" in earlier[2:]
        kind = "expression" if in_expression else _CLAUSES.get(commands.named(earlier[0]).name, "")
    if kind == "expression":
        word = re.split(r"[^\w$]", word)[-1]
    return [
        Completion(len(line) - len(word), text, description)
        for text, description in _candidates(session, kind).items()
        if text.lower().startswith(word.lower())
    ]


def _candidates(session: Session, kind: str) -> dict[str, str]:
    machine = session.machine
    match kind:
        case "command":
            return {command.name: command.summary for command in commands.COMMANDS}
        case "place":
            return {one.name: f"line {one.span.line}" for one in session.program.all_definitions()}
        case "code":
            words = {name: doc.signature for name, doc in session.language.words().items()}
            return words | _candidates(session, "place")
        case "clause":
            return {"if": "a condition", "hits": "the Nth time", "thread": "in one thread"}
        case "list clause":
            return {"show": "values to list", "if": "a condition", "thread": "in one thread"}
        case "expression":
            forms = ("stack[", "mem[", "text(", "old(", "signed(", *SPECIAL_NAMES)
            return dict.fromkeys([*session.evaluator().known_names(), *forms], "")
        case "moment":
            moments = {"start": 0, "end": session.timeline.furthest, **session.marks}
            return {name: f"step {step:,}" for name, step in moments.items()}
        case "breakpoint":
            return {str(point.number): str(point) for point in session.breakpoints}
        case "thread":
            threads = map(machine.thread, range(min(machine.thread_count(), 100)))
            return {"all": "every thread"} | {str(one.id): one.name for one in threads}
        case "test":
            tests = session.suite_run.suite.tests if session.suite_run else ()
            return {str(number): test.name for number, test in enumerate(tests, 1)}
        case _:
            return {}
