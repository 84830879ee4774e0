"""Commands that choose which thread runs, or try every choice."""

from contextlib import suppress
from typing import TYPE_CHECKING

from ...languages import Options
from ...languages.contract.abilities import EXPLORING, SCHEDULING, supports
from ...languages.contract.machine import NO_SCHEDULE
from ...languages.phrases import counted
from ..analysis.explore import wording
from ..analysis.explore.report import Switch
from ..analysis.explore.search import DEFAULT_SCHEDULES, DEFAULT_STEPS, Search
from ..engine.journal import Input, Schedule
from ..engine.thread_choices import last_choice, other_ready, run_until_ready
from ..replies import CommandError, Interrupted, Reply, Stop, Work
from .arguments import thread_named, whole_number
from .columns import columns
from .command import Command

if TYPE_CHECKING:
    from ..session import Session

_MOST_LISTED = 10
_MOST_RESULTS = 1000


def _steered(session: "Session") -> Options:
    if not supports(session.language, EXPLORING, session.options):
        raise CommandError(f"{session.language.title} programs have only one schedule")
    return session.language.steered(session.options) or {}


def _give_turn(session: "Session", thread: int) -> str:
    if not supports(session.machine, SCHEDULING):
        raise CommandError(NO_SCHEDULE)
    session.record_event(Schedule(thread))
    return f"{session.machine.thread(thread).name} runs next"


def _schedule(session: "Session", argument: str) -> Reply:
    return Reply(_give_turn(session, thread_named(session, argument)), moved=True)


def _switch(session: "Session", argument: str) -> Work[Reply]:
    _steered(session)
    machine, began = session.machine, session.timeline.step
    wanted = thread_named(session, argument) if argument else None
    if wanted is not None and machine.thread(wanted).state == "done":
        raise CommandError(f"{machine.thread(wanted).name} has ended")
    if not machine.position():
        raise CommandError("no thread can run here; `last-choice` goes back to where two could")
    points = session.breakpoints.active()
    session.stop = yield from run_until_ready(
        session.program, machine, session.navigator, points, wanted
    )
    thread = other_ready(machine) if wanted is None else wanted
    if thread is None or thread not in machine.ready_threads():
        who = "another thread" if wanted is None else machine.thread(wanted).name
        return Reply(f"the run stopped before {who} could take the turn", moved=True)
    waited = f", after waiting {counted(machine.steps - began, 'step')}" * (machine.steps > began)
    return Reply(_give_turn(session, thread) + waited, moved=True)


def _last_choice(session: "Session", _: str) -> Work[Reply]:
    _steered(session)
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


def _explore(session: "Session", _: str) -> Work[Reply]:
    options = _steered(session)
    typed = session.typed_input or session.earlier_input
    pieces = iter([session.whole_input or (typed.data if typed else b"")])
    search = session.search = Search(
        session.load(session.sources, options),
        lambda: next(pieces, b""),
        DEFAULT_SCHEDULES,
        int(options.get("max-steps", DEFAULT_STEPS)),
    )
    with suppress(Interrupted):
        yield from search.run()
    outcomes = list(search.outcomes)
    rows = [
        (str(number), wording.ending_of(one), wording.output_of(one) or "no output")
        for number, one in enumerate(outcomes[:_MOST_LISTED], 1)
    ]
    lines = [wording.verdict(search), columns(rows), "`outcome N` opens one" * bool(rows)]
    if session.whole_input is None and search.turns.input_closed:
        lines.insert(1, "The program wants more input than it has been given, so its input ended.")
    listed = [
        {"output": one.output.decode(errors="replace"), "exit": one.exit_code, "reason": one.reason}
        for one in outcomes[:_MOST_RESULTS]
    ]
    return Reply("\n".join(filter(None, lines)), {"complete": search.complete, "outcomes": listed})


def _outcome(session: "Session", argument: str) -> Work[Reply]:
    number, search = whole_number(argument, "the outcome"), session.search
    if not search:
        raise CommandError("there are no outcomes yet; `explore` finds them")
    if not 1 <= number <= len(search.outcomes):
        found = counted(len(search.outcomes), "outcome")
        raise CommandError(f"there is no outcome {number}: the search found {found}")
    outcome, witness = list(search.outcomes.items())[number - 1]
    session.restart_with(_steered(session))
    if session.whole_input is None and (search.turns.input or search.turns.input_closed):
        session.record_event(Input(bytes(search.turns.input), search.turns.input_closed))
    switches: list[Switch] = []
    for step, thread in witness.switches:
        yield from session.navigator.jump(step)
        switches.append(Switch.to(thread, session.machine))
        session.record_event(Schedule(thread))
    # A fault shows only when its step is tried.
    session.stop = yield from session.navigator.jump(witness.steps + (outcome.reason == "fault"))
    told = [f"step {one.step:,}: {wording.switch_in_words(one)}" for one in switches[:_MOST_LISTED]]
    if len(switches) > _MOST_LISTED:
        told.append(f"and {len(switches) - _MOST_LISTED:,} more")
    return Reply("\n".join(told) or wording.NO_SWITCH, moved=True)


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
    Command("explore", "", "Try every schedule, and list the outcomes", _explore, "X"),
    Command("outcome", "N", "Run again, to an outcome that explore found", _outcome, direction=1),
]
