"""Commands that ask about the whole run."""

import re
from itertools import takewhile
from typing import TYPE_CHECKING, Any

from ...languages.contract.ability_checks import FORKING, supports
from ...languages.contract.diagnostics import quoted
from ...languages.phrases import counted
from ..analysis.printed import printing_of, whole_output
from ..analysis.queries.call_tree import CallTree
from ..analysis.queries.calls import Calls
from ..analysis.queries.plot import plot
from ..analysis.queries.query import Query
from ..analysis.queries.stops import History, Hits
from ..analysis.queries.table import cells_of, text_of
from ..breakpoints.breakpoint import Breakpoint
from ..expressions.escapes import unescape_bytes
from ..expressions.evaluation import Expression
from ..replies import CommandError, Interrupted, Reply, UnknownName, Work
from .arguments import first_place, whole_number
from .stopping import apply_clauses, watch_point

if TYPE_CHECKING:
    from ..session import Session

_ROWS_IN_A_RESULT, _ROWS_IN_A_TEXT = 1000, 50
_PLOT_WIDTH = 60
# What splits `show A, B if C`: the commas and the `if` that are outside quotes and brackets.
_PIECE = re.compile(r"""\s+if(?:\s+|$)|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`[^`]*`|[][(),]""")


def hits(session: "Session", argument: str) -> Work[Reply]:
    where, clauses = first_place(session, argument)
    point = Breakpoint("break", session.places.find(where))
    before, *after = re.split(r"(?:^|\s)show(?:\s+|$)", clauses, maxsplit=1)
    texts, condition = _split_shown(after[0]) if after else ([], "")
    _refuse_a_count(apply_clauses(session, point, f"{before} {condition}".strip()))
    assert point.place
    spelled = f'"{point.place.where}"' if " " in point.place.where else point.place.where
    query = Hits(session.program, session.timeline, f"hits {spelled} {clauses}".strip(), point)
    query.shown = [_shown(session, text) for text in texts]
    return _answer(session, query)


def _split_shown(text: str) -> tuple[list[str], str]:
    """The expressions, and the condition's clause."""
    texts, start, depth = list[str](), 0, 0
    for piece in _PIECE.finditer(text):
        depth += (piece[0] in "([") - (piece[0] in ")]")
        if not depth and piece[0].strip() in (",", "if"):
            texts.append(text[start : piece.start()])
            if piece[0] != ",":
                return texts, text[piece.start() :].strip()
            start = piece.end()
    return [*texts, text[start:]], ""


def _shown(session: "Session", text: str) -> Expression:
    if not text.strip():
        raise CommandError("`show` takes expressions with commas between, as in: show top, depth")
    return session.evaluator().checked(text)


def _refuse_a_count(point: Breakpoint) -> None:
    if point.hits:
        raise CommandError("a list takes no `hits N`; narrow it with `if EXPR`")


def history(session: "Session", argument: str) -> Work[Reply]:
    point = watch_point(session, "watch", argument)
    _refuse_a_count(point)
    query = History(session.program, session.timeline, f"history {argument}", point)
    if point.thread is not None and session.machine.thread_count() > 1:
        query.remark = f"only in `thread {session.machine.thread(point.thread).name}`"
    return _answer(session, query)


def calls(session: "Session", argument: str) -> Reply | Work[Reply]:
    program, timeline = session.program, session.timeline
    name = callable_name(session, argument) if argument else ""
    if session.defers_lists and not (name or _has_forked(session)):
        session.listing = CallTree(program, timeline)
        return Reply()
    return _answer(session, Calls(program, timeline, f"calls {argument}".strip(), name=name))


def _has_forked(session: "Session") -> bool:
    """A call then goes on in several threads, and is no one branch of a tree."""
    if not supports(session.program, FORKING):
        return False
    with session.timeline.excursion(to=session.furthest):
        return session.machine.thread_count() > 1


def callable_name(session: "Session", name: str) -> str:
    """As frames spell it."""
    program = session.program
    known = {one.name for one in program.all_definitions()}
    known.update(site.word for site in program.all_sites())
    if name in known or name in session.language.words():
        return name
    if program.all_entries(name):  # In a language that ignores case.
        return next((one for one in sorted(known) if one.lower() == name.lower()), name)
    if " " in name:
        raise CommandError("`calls` takes only a name; `hits NAME if EXPR` takes a condition")
    otherwise = "give the name of a word or a routine"
    raise UnknownName(f"there is no {quoted(name)} in the program", name, known, otherwise)


def _answer(session: "Session", query: Query[Any]) -> Work[Reply]:
    if session.defers_lists:
        session.listing = query
        return Reply()
    wanted = range(_ROWS_IN_A_RESULT)
    try:
        for _ in query.search():
            yield from query.fetch(wanted) if query.total >= len(wanted) else ()
            yield
        yield from query.fetch(wanted)
    except Interrupted:
        return _reply(session, query, wanted, is_whole=False)
    return _reply(session, query, wanted, is_whole=True)


def _reply(session: "Session", query: Query[Any], wanted: range, *, is_whole: bool) -> Reply:
    known = takewhile(lambda row: row and row.is_complete, query.rows(wanted))
    rows = [row for row in known if row]
    lines = [text_of(cells) for cells in cells_of(session, rows[:_ROWS_IN_A_TEXT])]
    if hidden := query.total - len(lines):
        lines.append(f"and {hidden:,} more")
    heading = f"{counted(query.total, query.noun)} in steps 0 to {query.searched_to:,}"
    if not is_whole:
        heading += ", when it was interrupted"
    elif not session.ending:
        heading += "; `continue` runs further"
    if isinstance(query, History) and query.total:
        drawn = plot(query.landmarks, session.furthest, _PLOT_WIDTH, 1)
        lines[:0] = [f"{drawn.rows[0]}  from {drawn.least:,} to {drawn.most:,}"] if drawn else []
    result = {"total": query.total, "rows": [row.as_data() for row in rows], "complete": is_whole}
    return Reply("\n".join(filter(None, [heading, query.remark, *lines])), result)


def printed(session: "Session", argument: str) -> Work[Reply]:
    timeline, byte = session.timeline, _byte_meant(session, argument)
    found = yield from timeline.run_in_past(printing_of(session.program, timeline, byte))
    with session.jumping():
        session.stop = yield from session.navigator.jump(found.step)
    position = session.machine.position()
    if position and session.focus not in (None, position.thread):
        session.focus = position.thread
    session.printing = found
    return Reply(result=found.step, moved=True)


def _byte_meant(session: "Session", argument: str) -> int:
    output = whole_output(session.timeline)
    advice = "" if session.ending else " so far; `continue` runs further"
    if not output:
        raise CommandError(f"nothing has been printed{advice}")
    if len(argument) > 1 and argument[0] == argument[-1] == '"':
        text = unescape_bytes(argument[1:-1])
        if not text or text not in output:
            raise CommandError(f"{quoted(argument)} has not been printed{advice}")
        return output.index(text)
    if not argument[0].isdigit():
        raise CommandError('give a byte\'s number or a text in quotes, as in: printed "Hello"')
    if (byte := whole_number(argument, "the byte")) >= len(output):
        raise CommandError(f"the output has only bytes 0 to {len(output) - 1:,}{advice}")
    return byte
