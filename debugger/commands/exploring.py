"""The `explore` and `outcome` commands."""

from contextlib import suppress
from typing import TYPE_CHECKING

from ...languages.phrases import counted
from ..analysis.explore import wording
from ..analysis.explore.report import Switch
from ..analysis.explore.search import DEFAULT_SCHEDULES, DEFAULT_STEPS, Search
from ..analysis.explore.turns import Start
from ..engine.journal import Input, Schedule
from ..recording.entries import Run
from ..replies import CommandError, Interrupted, Reply, Work
from .arguments import whole_number
from .columns import columns
from .scheduling import steered

if TYPE_CHECKING:
    from ..session import Session

_MOST_LISTED = 10
_MOST_RESULTS = 1000


def explore(session: "Session", _: str) -> Work[Reply]:
    options = steered(session)
    typed = session.typed_input or session.earlier_input
    pieces = iter([session.whole_input or (typed.data if typed else b"")])
    search = session.search = Search(
        session.load(session.sources, options),
        lambda: next(pieces, b""),
        DEFAULT_SCHEDULES,
        int(options.get("max-steps", DEFAULT_STEPS)),
        Start([(0, event) for event in session.preset_events]),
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


def outcome(session: "Session", argument: str) -> Work[Reply]:
    number, search = whole_number(argument, "the outcome"), session.search
    if not search:
        raise CommandError("there are no outcomes yet; `explore` finds them")
    if not 1 <= number <= len(search.outcomes):
        found = counted(len(search.outcomes), "outcome")
        raise CommandError(f"there is no outcome {number}: the search found {found}")
    ending, witness = list(search.outcomes.items())[number - 1]
    session.restart_with(Run(session.sources, steered(session)))
    if session.whole_input is None and (search.turns.input or search.turns.input_closed):
        session.record_event(Input(bytes(search.turns.input), search.turns.input_closed))
    switches: list[Switch] = []
    for step, thread in witness.switches:
        yield from session.navigator.jump(step)
        switches.append(Switch.to(thread, session.machine))
        session.record_event(Schedule(thread))
    # A fault shows only when its step is tried.
    session.stop = yield from session.navigator.jump(witness.steps + (ending.reason == "fault"))
    told = [f"step {one.step:,}: {wording.switch_in_words(one)}" for one in switches[:_MOST_LISTED]]
    if len(switches) > _MOST_LISTED:
        told.append(f"and {len(switches) - _MOST_LISTED:,} more")
    return Reply("\n".join(told) or wording.NO_SWITCH, moved=True)
