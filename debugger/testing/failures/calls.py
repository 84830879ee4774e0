"""Looks for the calls that a test wants to have been made."""

from collections.abc import Iterator, Sequence
from functools import partial

from ....languages import Call, Value
from ....languages.contract.ability_checks import is_assembly
from ....languages.phrases import counted
from ...analysis.footprint.operands import short_text
from ...analysis.queries.call_edges import Entry, EntryScan
from ...commands.evaluating import WrittenCall
from ...commands.querying import callable_name
from ...replies import Work
from ...session import Session
from .failure import Failure
from .moments import Moment, last_own_step

_MOST_LISTED = 5


def missing_call(session: Session, texts: Sequence[str]) -> Work[Failure | None]:
    """Raises `CommandError`."""
    wanted = [WrittenCall.parse(text).evaluated(session.evaluator()) for text in texts]
    wanted = [call._replace(name=callable_name(session, call.name)) for call in wanted]
    timeline, end = session.timeline, session.step
    matched = count = 0
    others: list[tuple[int, Call]] = []
    with timeline.excursion(to=0):
        scan = EntryScan(timeline, 0)
        entries = scan.expansions()
        while True:
            for entry in entries:
                if (made := _as_made(session, entry, wanted[matched])) is not None:
                    if _fits(made, wanted[matched]):
                        matched, count, others = matched + 1, 0, []
                        if matched == len(wanted):
                            return None
                    elif (count := count + 1) <= _MOST_LISTED:
                        others.append((entry.step, _in_words(made, wanted[matched])))
            if timeline.step >= end:
                return _failure(texts, wanted[matched].name, matched, count, others)
            entries = scan.advance(end, 0)[1]
            yield


def _as_made(session: Session, entry: Entry, like: Call) -> list[Value | None] | None:
    """The values that stand where `call` would have put the arguments of `like`. None if this is
    a call of something else."""
    program, machine, thread = session.program, session.machine, entry.thread
    places = range(len(like.arguments))
    if is_assembly(program, machine):  # Two labels may name one routine.
        if entry.frame.address not in program.all_entries(like.name):
            return None
        values = [machine.read(machine.stack_cell(thread, index)) for index in places]
    elif entry.is_of(like.name):
        top = machine.stack(thread, 0, len(places))
        values = [top[index] if index < len(top) else None for index in reversed(places)]
    else:
        return None
    cells = (machine.cell_named(name, thread) for name, _ in like.named)
    return [*values, *(cell and machine.read(cell) for cell in cells)]


def _written(call: Call) -> Iterator[int | str]:
    yield from call.arguments
    yield from (value for _, value in call.named)


def _fits(made: Sequence[Value | None], wanted: Call) -> bool:
    return all(value and _is(value, one) for value, one in zip(made, _written(wanted), strict=True))


def _is(value: Value, wanted: int | str) -> bool:
    if isinstance(wanted, int):
        return wanted in (value.number, value.signed)
    return _tokens(value.text) == _tokens(wanted)


def _tokens(text: str) -> list[str]:
    return text.replace("[", " [ ").replace("]", " ] ").lstrip("'").split()


def _in_words(made: Sequence[Value | None], like: Call) -> Call:
    names = [*([""] * len(like.arguments)), *(f"{name}=" for name, _ in like.named)]
    texts = (name + short_text(value) for name, value in zip(names, made, strict=True))
    return Call(like.name, tuple(texts))


def _failure(
    texts: Sequence[str], name: str, matched: int, count: int, others: Sequence[tuple[int, Call]]
) -> Failure:
    after = f" after {texts[matched - 1]}" if matched else ""
    summary = f"expected a call of {texts[matched]}{after}, but "
    if not count:
        return Failure(f"{summary}{name} was not called{' after that' * bool(matched)}")
    listed = ", ".join(str(call) for _, call in others) + ", …" * (count > len(others))
    details = [f"{counted(count, 'call')} of it came instead: {listed}"]
    return Failure(f"{summary}there was none", details, partial(_other_call, others[-1][0]))


def _other_call(step: int, session: Session) -> Work[Moment]:
    yield from session.timeline.seek(step + 1)
    return (yield from last_own_step(session, "one of those calls was made here"))
