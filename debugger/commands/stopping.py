"""Commands that set and manage breakpoints, logpoints and watches."""

import re
from functools import partial
from typing import TYPE_CHECKING, Literal

from ...languages.contract.ability_checks import FORKING, THREADS, supports
from ...languages.contract.diagnostics import quoted
from ..breakpoints.breakpoint import Breakpoint, Template
from ..breakpoints.hit_counts import RELATION, HitRule
from ..expressions.evaluation import describe_cell
from ..expressions.syntax import Element, Name
from ..replies import CommandError, Reply
from .arguments import first_place, first_word, thread_named, whole_number
from .columns import columns
from .command import Command

if TYPE_CHECKING:
    from ..session import Session

_CLAUSE = re.compile(rf"(thread|hits)\s+({RELATION}?\s*\S+)\s*")
_FIRST_CLAUSE = re.compile(r"\s+(?=(?:thread|hits)\s+[\w%<>=]|if(?:\s|$))")


def apply_clauses(session: "Session", point: Breakpoint, clauses: str) -> Breakpoint:
    while clause := _CLAUSE.match(clauses):
        if clause[1] == "hits":
            point.hits = HitRule.parse(clause[2])
        elif supports(session.program, FORKING) and clause[2].isdecimal():
            point.thread = whole_number(clause[2], "a thread")  # It may be yet to be forked.
        else:
            point.thread = thread_named(session, clause[2])
        clauses = clauses[clause.end() :]
    keyword, condition = first_word(clauses)
    if keyword == "if":
        point.condition = session.evaluator().checked(condition)
    elif keyword:
        raise CommandError(f"expected `thread T`, `hits N` or `if EXPR`, not {quoted(clauses)}")
    return point


def _add(session: "Session", point: Breakpoint) -> Reply:
    session.breakpoints.add(point)
    return Reply(f"{point.number}: {point}  {_whereabouts(session, point)}".strip(), point.number)


def _whereabouts(session: "Session", point: Breakpoint) -> str:
    if point.problem:
        return f"not in use: {point.problem}"
    if point.cell and point.cell.kind == "memory":
        return f"at {describe_cell(point.cell, session.program)}"
    if not point.place or not point.place.spans:
        return ""
    first, *others = point.place.spans
    source = session.program.source(first.file)
    token = f" {quoted(source.excerpt(first))}" if source else ""
    return f"at {first}{token}" + (f" and {len(others)} more" if others else "")


def _break(session: "Session", argument: str) -> Reply:
    where, clauses = first_place(session, argument)
    point = Breakpoint("break", session.places.find(where))
    return _add(session, apply_clauses(session, point, clauses))


def _log(session: "Session", argument: str) -> Reply:
    where, text = first_place(session, argument)
    place = session.places.find(where)
    if not text:
        raise CommandError("`log` needs a text to print, as in: log 3 the top is {top}")
    template = Template.checked(text, session.evaluator())
    return _add(session, Breakpoint("log", place, template=template))


def _watch(kind: Literal["watch", "rwatch"], session: "Session", argument: str) -> Reply:
    return _add(session, watch_point(session, kind, argument))


def watch_point(session: "Session", kind: Literal["watch", "rwatch"], argument: str) -> Breakpoint:
    target, *clauses = _FIRST_CLAUSE.split(argument, maxsplit=1)
    watched = session.evaluator().checked(target)
    point, tree = Breakpoint(kind, watched=watched), watched.tree
    # `top` and `stack[N]` name other slots as the stack moves, so they are watched as expressions.
    moves = tree == Name("top") or (isinstance(tree, Element) and tree.of == "stack")
    cell = point.cell = None if moves else session.evaluator().cell(tree)
    if cell is None and kind == "rwatch":
        raise CommandError("`rwatch` takes a register, a variable or a memory cell")
    if cell and cell.kind == "memory" and not session.program.has_memory(int(cell.key)):
        raise CommandError(f"there is no {describe_cell(cell, session.program)} to watch")
    if supports(session.machine, THREADS) and not (cell and cell.kind == "memory"):
        point.thread = session.thread
    apply_clauses(session, point, "".join(clauses))
    if cell and point.thread is not None:
        point.cell = session.evaluator()._replace(thread=point.thread).cell(tree)
    return point


def _chosen(session: "Session", argument: str) -> list[Breakpoint]:
    numbers = dict.fromkeys(whole_number(word, "a breakpoint") for word in argument.split())
    return [session.breakpoints[number] for number in numbers] or list(session.breakpoints)


def _listed(points: list[Breakpoint]) -> str:
    return ", ".join(str(point.number) for point in points) or "nothing"


def _delete(session: "Session", argument: str) -> Reply:
    points = _chosen(session, argument)
    for point in points:
        session.breakpoints.remove(point)
    return Reply(f"deleted {_listed(points)}")


def _switch(enabled: bool, session: "Session", argument: str) -> Reply:
    points = _chosen(session, argument)
    for point in points:
        point.enabled = enabled
    return Reply(f"{'enabled' if enabled else 'disabled'} {_listed(points)}")


def _breakpoints(session: "Session", _: str) -> Reply:
    points = list(session.breakpoints)
    rows = [
        (str(p.number), "" if p.enabled else "off", str(p), _whereabouts(session, p))
        for p in points
    ]
    result = [{"number": p.number, "enabled": p.enabled, "command": str(p)} for p in points]
    return Reply(columns(rows) or "no breakpoints", result)


COMMANDS = [
    Command(
        "break",
        "WHERE [thread T] [hits N] [if EXPR]",
        "Stop at a LINE, LINE:COLUMN, name or address",
        _break,
        key="b",
        aliases=("b",),
        completes="place",
    ),
    Command("log", "WHERE TEXT", "Print TEXT with {EXPR} filled in", _log, completes="place"),
    Command(
        "watch",
        "CELL [if EXPR]",
        "Stop when a cell or expression changes",
        partial(_watch, "watch"),
        key="w",
        completes="expression",
    ),
    Command(
        "rwatch",
        "CELL [if EXPR]",
        "Stop when a cell is read",
        partial(_watch, "rwatch"),
        completes="expression",
    ),
    Command(
        "delete", "[N]", "Delete a breakpoint, or all", _delete, "", ("d",), completes="breakpoint"
    ),
    Command("enable", "[N]", "Switch one on", partial(_switch, True), completes="breakpoint"),
    Command("disable", "[N]", "Switch one off", partial(_switch, False), completes="breakpoint"),
    Command("breakpoints", "", "List breakpoints, logpoints and watches", _breakpoints),
]
