"""Commands that choose which thread runs, or try every choice."""

from typing import TYPE_CHECKING

from ...languages import Machine, Options
from ...languages.contract.ability_checks import EXPLORING, SCHEDULING, supports
from ...languages.contract.machine import NO_SCHEDULE
from ...languages.phrases import counted
from ..engine.journal import Schedule
from ..engine.stop_checker import Goal
from ..engine.thread_choices import last_choice, other_ready
from ..replies import CommandError, Reply, Stop, Work
from .arguments import thread_named
from .command import Command, deferred

if TYPE_CHECKING:
    from ..session import Session


def steered(session: "Session") -> Options:
    if not supports(session.language, EXPLORING, session.options):
        raise CommandError(f"{session.language.title} programs have only one schedule")
    return session.language.steered(session.options) or {}


def _taker(machine: Machine, wanted: int | None) -> int | None:
    """The `wanted` thread, or with None any other, if it could take the turn."""
    if wanted is None:
        return other_ready(machine)
    return wanted if wanted in machine.ready_threads() else None


def _give_turn(session: "Session", thread: int) -> str:
    if not supports(session.machine, SCHEDULING):
        raise CommandError(NO_SCHEDULE)
    session.record_event(Schedule(thread))
    if session.stop.reason == "step":
        session.stop = Stop("step")  # What `last-choice` said of it holds no longer.
    return f"{session.machine.thread(thread).name} runs next"


def _schedule(session: "Session", argument: str) -> Reply:
    return Reply(_give_turn(session, thread_named(session, argument)), moved=True)


def _switch(session: "Session", argument: str) -> Work[Reply]:
    steered(session)
    machine, began = session.machine, session.timeline.step
    wanted = thread_named(session, argument) if argument else None
    if wanted is not None and machine.thread(wanted).state == "done":
        raise CommandError(f"{machine.thread(wanted).name} has ended")
    if not machine.position():
        raise CommandError("no thread can run here; `last-choice` goes back to where two could")
    session.stop = yield from _run_until_ready(session, wanted)
    if (thread := _taker(machine, wanted)) is None:
        who = "another thread" if wanted is None else machine.thread(wanted).name
        return Reply(f"the run stopped before {who} could take the turn", moved=True)
    waited = f", after waiting {counted(machine.steps - began, 'step')}" * (machine.steps > began)
    return Reply(_give_turn(session, thread) + waited, moved=True)


def _run_until_ready(session: "Session", wanted: int | None) -> Work[Stop]:
    """Only a shared step wakes a thread."""
    machine, navigator, points = session.machine, session.navigator, session.breakpoints.active()
    shared, stop = session.program.shared_addresses(), Stop("step")
    while stop.reason == "step" and _taker(machine, wanted) is None:
        position = machine.position()
        if position and position.address in shared:
            stop = yield from navigator.forward(points, Goal(), until=machine.steps + 1)
        else:
            stop = yield from navigator.forward(points, Goal(addresses=shared))
        yield
    return stop


def _last_choice(session: "Session", _: str) -> Work[Reply]:
    steered(session)
    timeline, began = session.timeline, session.timeline.step
    with timeline.excursion():
        step = yield from last_choice(session.program, timeline)
    if step is None:
        raise CommandError("at no earlier step could another thread have made a difference")
    yield from timeline.seek(step)
    other = session.machine.thread(other_ready(session.machine) or 0).name
    session.stop = Stop("step", f"{other} could run here")
    return Reply(
        f"went back {counted(began - step, 'step')}, to where {other} could run", moved=True
    )


COMMANDS = [
    Command("schedule", "T", "Give a thread the next turn", _schedule, "T", completes="thread"),
    Command(
        "switch",
        "[T]",
        "Change threads as soon as another can run",
        _switch,
        direction=1,
        completes="thread",
    ),
    Command(
        "last-choice",
        "",
        "Go back to where another thread could run",
        _last_choice,
        "B",
        direction=-1,
        repeats=True,
    ),
    Command(
        "explore",
        "",
        "Try every schedule, and list the outcomes",
        deferred("exploring", "explore"),
        "X",
    ),
    Command(
        "outcome",
        "N",
        "Run again, to an outcome that explore found",
        deferred("exploring", "outcome"),
        direction=1,
    ),
]
