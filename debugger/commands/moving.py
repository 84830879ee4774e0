"""Commands that move through time. Each direction shares one implementation."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from typing import TYPE_CHECKING, Literal

from ...languages.contract.ability_checks import THREADS, supports
from ...languages.contract.diagnostics import quoted, suggest
from ...languages.contract.machine import ANY_DEPTH
from ..engine.stop_checker import Goal
from ..replies import CommandError, Countdown, Reply, Stop, Work
from ..typed_code import returned
from .arguments import count, first_word, whole_number
from .command import Command

if TYPE_CHECKING:
    from ..session import Session

Direction = Literal[-1, 1]
Move = Callable[["Session", str, Direction], Work[Stop]]


def _toward(session: "Session", direction: Direction, goal: Goal, times: int = 1) -> Work[Stop]:
    navigator, active = session.navigator, session.breakpoints.active
    if direction < 0:
        return (yield from navigator.backward(active(), goal, count=times))
    position = session.machine.position()
    if goal.depth >= 0 and position and goal.thread not in (None, position.thread):
        # The thread's token is still to run when its turn comes, so that arrival does not count.
        stop = yield from navigator.forward(active(), goal._replace(depth=ANY_DEPTH))
        if stop.reason != "step":
            return stop
    return (yield from navigator.forward(active(), goal, count=times))


def _followed(session: "Session", direction: Direction, *, always: bool) -> int | None:
    """The thread that a step stays in. `always` follows the running one if none is chosen."""
    machine, thread = session.machine, session.thread
    if session.focus == thread:
        return thread if direction < 0 or machine.thread(thread).state != "done" else None
    return thread if always and machine.position() else None


def _step(session: "Session", argument: str, direction: Direction) -> Work[Stop]:
    goal = Goal(ANY_DEPTH, thread=_followed(session, direction, always=False))
    return _toward(session, direction, goal, count(argument))


def _next(session: "Session", argument: str, direction: Direction) -> Work[Stop]:
    if argument == "list":
        return (yield from _over_list(session, direction))
    stop = session.stop
    for _ in range(count(argument)):
        depth = session.machine.call_depth(session.thread)
        goal = Goal(depth, thread=_followed(session, direction, always=True))
        stop = yield from _toward(session, direction, goal)
        if stop.reason != "step":
            break
        yield
    return stop


def _over_list(session: "Session", direction: Direction) -> Work[Stop]:
    """`next`, and on past the steps that only store a token."""
    while (stop := (yield from _next(session, "", direction))).reason == "step":
        position = session.machine.position()
        if not position or position.address not in session.program.storing_addresses:
            break
    return stop


def _finish(session: "Session", _: str, direction: Direction) -> Work[Stop]:
    depth = session.machine.call_depth(session.thread) - 1
    goal = Goal(depth, thread=_followed(session, direction, always=True), leaving=direction > 0)
    return _toward(session, direction, goal)


def _continue(session: "Session", argument: str, direction: Direction) -> Work[Stop]:
    session.countdown = Countdown(left := count(argument), session.step)
    while True:
        stop = yield from _toward(session, direction, Goal())
        if stop.reason not in ("breakpoint", "watch") or not (left := left - 1):
            return stop
        session.countdown = Countdown(left, session.step)
        yield


def _until(session: "Session", argument: str, direction: Direction) -> Work[Stop]:
    where, rest = first_word(argument)
    place = session.places.find(argument if rest else where)
    thread = _followed(session, direction, always=False)
    return _toward(session, direction, Goal(addresses=place.addresses, thread=thread))


def _machine_step(session: "Session", argument: str, direction: Direction) -> Work[Stop]:
    if session.focus is not None and supports(session.machine, THREADS):
        return _step(session, argument, direction)
    move = session.navigator.forward if direction > 0 else session.navigator.backward
    target = max(0, session.timeline.step + direction * count(argument))
    return move(session.breakpoints.active(), Goal(), until=target)


def _move(move: Move, direction: Direction, session: "Session", argument: str) -> Work[Reply]:
    typed = session.machine.typed[-1:] if direction > 0 else ()
    with session.jumping() if move in (_continue, _until, _finish) else nullcontext():
        session.stop = yield from move(session, argument, direction)
    if typed and typed[0].call and typed[0] not in session.machine.typed:
        return returned(typed[0].call, session.machine)
    return Reply(moved=True)


def _goto(session: "Session", argument: str) -> Work[Reply]:
    moments = {**session.marks, "start": 0, "end": session.timeline.furthest}
    if argument in moments:
        target = moments[argument]
    elif argument == "-":
        if (target := session.came_from) is None:
            raise CommandError("there has been no jump or run to come back from")
    elif argument[0].isdigit() or argument[0] == "-":
        target = whole_number(argument, "a step")
    else:
        advice = suggest(argument, moments) or f"give a step or one of: {', '.join(moments)}"
        raise CommandError(f"there is no mark {quoted(argument)}; {advice}")
    with session.jumping():
        session.stop = yield from session.navigator.jump(target)
    return Reply(moved=True)


def _mark(session: "Session", name: str) -> Reply:
    if name in ("start", "end") or not name[0].isalpha():
        raise CommandError("a mark's name begins with a letter, and is not `start` or `end`")
    session.marks[name] = step = session.timeline.step
    return Reply(f"marked step {step:,} as {name}", step)


def _pair(
    move: Move, arguments: str, key: str, forward: tuple[str, str], backward: tuple[str, str]
) -> list[Command]:
    """A move and its reverse, each given as its names and its summary. Shift reverses the key."""

    def command(direction: Direction, names: str, summary: str) -> Command:
        name, *aliases = names.split()
        return Command(
            name,
            arguments,
            summary,
            partial(_move, move, direction),
            key=key if direction > 0 else key.upper(),
            aliases=tuple(aliases),
            direction=direction,
            repeats=True,
            completes="place" if arguments == "WHERE" else "",
        )

    return [command(1, *forward), command(-1, *backward)]


COMMANDS = [
    *_pair(
        _step,
        "[N]",
        "s",
        ("step s", "Run one token, into calls"),
        ("back rs reverse-step", "Go back one token, into calls"),
    ),
    *_pair(
        _next,
        "[N|list]",
        "n",
        ("next n", "Run one token, over calls"),
        ("reverse-next rn", "Go back one token, over calls"),
    ),
    *_pair(
        _finish,
        "",
        "f",
        ("finish fin", "Run until this call returns"),
        ("reverse-finish rf", "Go back to where this call was made"),
    ),
    *_pair(
        _continue,
        "[N]",
        "c",
        ("continue c", "Run to the next or Nth stop, or the end"),
        ("reverse-continue rc", "Go back to the last or Nth stop, or the start"),
    ),
    *_pair(
        _machine_step,
        "[N]",
        "i",
        ("stepi si", "Run one machine step, into bundled code too"),
        ("backi rsi reverse-stepi", "Go back one machine step"),
    ),
    *_pair(
        _until,
        "WHERE",
        "u",
        ("until u", "Run to a place"),
        ("reverse-until ru", "Go back to a place"),
    ),
    Command(
        "goto",
        "STEP|MARK|start|end|-",
        "Jump in time, past any breakpoints; - comes back",
        _goto,
        key="g",
        direction=1,
        completes="moment",
    ),
    Command("mark", "NAME", "Name this moment, for goto", _mark, key="m"),
]
