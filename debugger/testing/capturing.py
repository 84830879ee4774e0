"""Writes a session's run as a test, which expects what that run does."""

import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import groupby

from ...languages import Call, Cell, Span, Value
from ...languages.contract.ability_checks import is_assembly
from ..analysis.footprint.operands import short_text
from ..engine.journal import Edit, Event, Input, NewStack, Schedule, Typed
from ..expressions.escapes import escaped
from ..expressions.evaluation import Expression, describe_cell
from ..expressions.spelling import spelled
from ..expressions.syntax import BINDING
from ..expressions.values import ListValue, for_one_cell
from ..replies import CommandError, Work
from ..session import Session
from .performing import Performer, Stopped, TooSlow
from .suite.model import USUAL_STEPS, VERSION, Suite, Test
from .suite.toml_writing import toml_of

_LONGEST_EXPECTED = 200


def new_suite(session: Session, path: str) -> str:
    """The top of a suite that has no tests yet."""
    folder = os.path.dirname(os.path.abspath(path))
    companions = {name for one in session.sources for name in session.language.companions(one.name)}
    own = (one.path or one.name for one in session.own_sources if one.name not in companions)
    names = [_seen_from(folder, one).replace(os.sep, "/") for one in own]
    return f"version = {VERSION}\nprogram = {toml_of(names)}\n"


def _seen_from(folder: str, path: str) -> str:
    try:
        return os.path.relpath(path, folder)
    except ValueError:  # It is on another drive.
        return os.path.abspath(path)


def captured(session: Session, name: str, suite: Suite | None) -> Work[str]:
    """The lines of a `[[test]]`."""
    if session.program.uses_clock:
        raise CommandError("this run reads the clock, which in a test stands at 0")
    given = b"".join(event.data for event in session.events if isinstance(event, Input))
    steps = max(USUAL_STEPS, 10 ** len(str(2 * session.furthest)))
    options = {name: value for name, value in session.options.items() if name != "revision"}
    if not session.program.keeps_step_limit:
        options.pop("max-steps", None)
    copy = Session(session.language, session.sources, {"max-steps": steps, **options})
    lines = yield from _commands(
        session, Session(copy.language, copy.sources, copy.options, input=given)
    )
    test = Test(name, 0, Span("", 1, 1), input=given.decode(errors="replace"), max_steps=steps)
    test = test._replace(setup=tuple(lines[:-1]), run=lines[-1])
    fields: dict[str, object] = {"name": name}
    own = {key: one for key, one in options.items() if not suite or suite.options.get(key) != one}
    fields |= {"options": own, "max-steps": steps > USUAL_STEPS and steps, "input": test.input}
    fields |= {"setup": lines[:-1], "run": test.run != "continue" and test.run}
    fields = {key: value for key, value in fields.items() if value}
    # A run that goes wrong has nothing to expect, but the test fails until it is mended.
    with suppress(Stopped, TooSlow):
        performer = Performer(copy, test)
        yield from performer.set_up()
        yield from performer.run(())
        fields |= _outcome(copy, test, [shown.text for shown in session.displays])
    return "".join(
        ["[[test]]\n", *(f"{key} = {toml_of(value)}\n" for key, value in fields.items())]
    )


def _commands(session: Session, copy: Session) -> Work[list[str]]:
    """Those that repeat the run's events, and then take it to its end. The `copy` follows them."""
    lines: list[str] = []

    def add(line: str) -> Work[None]:
        lines.append(line)
        yield from copy.start(line)

    past = zip(session.timeline.journal.steps, session.events, strict=True)
    changes = [(step, event) for step, event in past if not isinstance(event, Input)]
    for step, group in groupby(changes, lambda change: change[0]):
        if copy.step != step:
            # Steps are numbered anew after any edit of the source, so the end is the better name.
            yield from copy.start("continue")
            if copy.step == step and copy.ended:
                lines.append("continue")
            else:
                yield from add(f"goto {step}")
        for line in _as_commands([event for _, event in group], copy):
            yield from add(line)
    has_run_on = not changes or session.furthest > copy.step or bool(copy.machine.typed)
    return [*lines, "continue"] if has_run_on or not isinstance(changes[-1][1], Typed) else lines


def _as_commands(events: Sequence[Event], copy: Session) -> Iterator[str]:
    """Each is carried out on the `copy` before the next is made."""
    for _, row in groupby(enumerate(events), _row_of_cells):
        event, *more = (one for _, one in row)
        thread = event.cell.thread if isinstance(event, Edit) else getattr(event, "thread", 0)
        if thread != copy.thread and not isinstance(event, Schedule):
            yield f"thread {thread}"
        match event:
            case Edit(cell, value):
                values = [value, *(one.value for one in more if isinstance(one, Edit))]
                new = _spelled_row(values) if more else _literal(value)
                yield f"set {_target(cell, copy)} = {new}"
            case NewStack(_, stack):
                yield f"set $stack = {[*stack]}"
            case Schedule(chosen):
                yield f"schedule {chosen}"
            case Typed(Call(name, arguments, named)):
                texts = (one if str(one).startswith("[") else _literal(one) for one in arguments)
                yield f"call {Call(name, tuple(texts), named)}"
            case Typed(code):
                yield f"eval {code}"
            case _:
                pass


def _row_of_cells(numbered: tuple[int, Event]) -> object:
    """The same for edits of neighbouring memory cells that follow each other."""
    index, event = numbered
    is_memory = isinstance(event, Edit) and event.cell.kind == "memory"
    return (int(event.cell.key) - index,) if isinstance(event, Edit) and is_memory else index


def _target(cell: Cell, session: Session) -> str:
    machine = session.machine
    if cell.kind == "stack":
        return f"stack[{machine.stack_depth(cell.thread) - 1 - int(cell.key)}]"
    rows = machine.memory(int(cell.key), 1) if cell.kind == "memory" else ()
    label = next((row.label for row in rows if session.program.constant(row.label)), "")
    return f"mem[{label}]" if label else describe_cell(cell, session.program)


def _spelled_row(values: Sequence[int | str]) -> str:
    """As a text, if that is what it looks like."""
    codes = [one for one in values[:-1] if isinstance(one, int) and 32 <= one < 127]
    is_text = values[-1] == 0 and len(codes) == len(values) - 1 > 1
    return _literal("".join(map(chr, codes))) if is_text else str([*values])


def _literal(value: int | str) -> str:
    return str(value) if isinstance(value, int) else f'"{escaped(value)}"'


def _expression_for(value: Value) -> str:
    if isinstance(value, ListValue):
        return f"[{', '.join(map(_expression_for, value.items))}]"
    is_count = value.signed is not None and short_text(value) == str(value.signed)
    return value.text if value.signed and not is_count else _literal(_number_or_text(value))


def _number_or_text(value: Value) -> int | str:
    return for_one_cell(value) if value.signed is None else value.signed


def _outcome(session: Session, test: Test, displayed: Sequence[str]) -> dict[str, object]:
    machine, expect = session.machine, list[str]()
    has_stack = not is_assembly(session.program, machine) and machine.stack_depth(session.thread)
    usual = ["$result"] if test.run.startswith("call") else ["$stack"] * bool(has_stack)
    for text in dict.fromkeys([*usual, *displayed]):
        with suppress(CommandError):
            tree = Expression.parse(text).tree
            if len(value := _expression_for(session.evaluator().value(tree))) <= _LONGEST_EXPECTED:
                expect.append(f"{spelled(tree, BINDING['|'])} == {value}")
    fields: dict[str, object] = {"output": machine.host.output().decode(errors="replace")}
    if session.stop.reason == "exit" and machine.exit_code():
        fields["exit"] = machine.exit_code()
    return fields | ({"expect": expect} if expect else {})
