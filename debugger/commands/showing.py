"""Commands that show the program's state."""

from typing import TYPE_CHECKING

from ...languages.contract.diagnostics import quoted
from ..expressions.evaluation import Expression, plain
from ..replies import CommandError, Reply
from .arguments import count, thread_named, whole_number
from .columns import columns
from .command import Command, deferred

if TYPE_CHECKING:
    from ..session import Session

_MOST_ROWS = 1000


def _with_rest(table: str, hidden: int) -> str:
    return f"{table}\nand {hidden:,} more" if hidden > 0 else table


def _print(session: "Session", argument: str) -> Reply:
    value = session.evaluator().value(Expression.parse(argument).tree)
    return Reply(f"{argument} = {value.text}  {value.note}".strip(), plain(value))


def _display(session: "Session", argument: str) -> Reply:
    if argument:
        expression = session.evaluator().checked(argument)
        if expression not in session.displays:
            session.displays.append(expression)
    rows = enumerate(session.displayed(), 1)
    return Reply("\n".join(f"{n}: {text} = {value}" for n, (text, value) in rows) or "no displays")


def _undisplay(session: "Session", argument: str) -> Reply:
    texts = [shown.text for shown in session.displays]
    if not argument:
        session.displays.clear()
    elif argument in texts:
        del session.displays[texts.index(argument)]
    elif argument.isdecimal() and 1 <= whole_number(argument, "a display") <= len(texts):
        del session.displays[int(argument) - 1]
    else:
        raise CommandError(f"{quoted(argument)} is not displayed")
    return _display(session, "")


def _stack(session: "Session", argument: str) -> Reply:
    machine, thread = session.machine, session.thread
    values = machine.stack(thread, 0, min(count(argument, 32), _MOST_ROWS))
    frames = machine.stack_frames(thread, 0, len(values))
    starts = {frame.indexes[0]: f"frame of {frame.name}" for frame in frames}
    table = columns(
        (str(index), value.text, value.note, starts.get(index, ""))
        for index, value in enumerate(values)
    )
    return Reply(
        _with_rest(table, machine.stack_depth(thread) - len(values)) or "the stack is empty"
    )


def _frames(session: "Session", argument: str) -> Reply:
    machine, thread = session.machine, session.thread
    frames = machine.frames(thread, min(count(argument, 32), _MOST_ROWS))
    if not frames:
        return Reply("nothing is running")
    table = columns((f"#{n}", frame.name, str(frame.span or "")) for n, frame in enumerate(frames))
    return Reply(_with_rest(table, machine.call_depth(thread) + 1 - len(frames)))


def _variables(session: "Session", _: str) -> Reply:
    tables = [
        f"{scope.title}\n" + columns((f"  {one.name}", one.value.text) for one in scope.variables)
        for scope in session.machine.scopes(session.thread)
    ]
    return Reply("\n".join(table.strip() for table in tables) or "no variables")


def _registers(session: "Session", _: str) -> Reply:
    rows = [(one.name, one.value.text, one.value.note) for one in session.machine.registers()]
    return Reply(columns(rows) or f"{session.language.title} has no registers")


def address_and_amount(argument: str) -> tuple[Expression, str]:
    """Splits `ADDRESS [N]`, where the address may have spaces in it."""
    try:
        return Expression.parse(argument), ""
    except CommandError:
        if len(argument.split()) < 2:
            raise
        where, amount = argument.rsplit(maxsplit=1)
        return Expression.parse(where), amount


def _memory(session: "Session", argument: str) -> Reply:
    expression, amount = address_and_amount(argument)
    address, program = session.evaluator().number(expression.tree), session.program
    rows = program.has_memory(address) and session.machine.memory(
        address, min(count(amount, 8), _MOST_ROWS)
    )
    if not rows:
        raise CommandError(f"there is no memory at {expression.text}")
    table = columns(
        (program.format_address(r.address), r.label, r.value.text, r.value.note, r.instruction)
        for r in rows
    )
    return Reply(table, [row.value.number for row in rows])


def _threads(session: "Session", _: str) -> Reply:
    machine = session.machine
    threads = [machine.thread(n) for n in range(min(machine.thread_count(), _MOST_ROWS))]
    table = columns(
        (
            f"{'▶' if one.id == session.thread else ' '} {one.id}",
            one.name,
            one.state,
            str(one.span or ""),
            one.detail,
        )
        for one in threads
    )
    return Reply(_with_rest(table, machine.thread_count() - len(threads)))


def _thread(session: "Session", argument: str) -> Reply:
    if argument == "all":
        session.focus = None
        return Reply("steps stop in every thread", moved=True)
    session.focus = thread = thread_named(session, argument)
    return Reply(f"steps stop only in {session.machine.thread(thread).name}", moved=True)


def _trace(session: "Session", argument: str) -> Reply:
    from ..analysis.trace import trace_rows  # Not needed to open a session.

    rows = trace_rows(session, min(count(argument, 10), _MOST_ROWS))
    table = columns(
        (
            f"{row.step:,}",
            f"line {row.span.line}" if row.span else "",
            *((row.token, row.outcome) if row.derivation is None else (row.derivation,)),
        )
        for row in rows
    )
    return Reply(table or "nothing has run yet")


COMMANDS = [
    Command("print", "EXPR", "Show a value", _print, aliases=("p",), completes="expression"),
    Command("display", "[EXPR]", "Keep a value in view", _display, completes="expression"),
    Command("undisplay", "[N]", "Stop displaying one, or all", _undisplay),
    Command(
        "see",
        "NAME",
        "Show a word's or routine's source",
        deferred("listing", "see"),
        completes="place",
    ),
    Command(
        "list",
        "[WHERE]",
        "Show the source lines around a place",
        deferred("listing", "list_lines"),
        completes="place",
    ),
    Command("stack", "[N]", "Show the stack, top first", _stack),
    Command("frames", "[N]", "Show the calls", _frames, aliases=("bt", "backtrace", "where")),
    Command("variables", "", "Show the variables or the dictionary", _variables, "", ("words",)),
    Command("registers", "", "Show the registers", _registers, aliases=("regs",)),
    Command("memory", "ADDRESS [N]", "Show memory", _memory, "", ("x",), completes="expression"),
    Command("threads", "", "Show the threads", _threads),
    Command(
        "thread",
        "T|all",
        "Look at one thread, and step only in it",
        _thread,
        "t",
        completes="thread",
    ),
    Command("trace", "[N]", "Show the last steps, and what each left", _trace),
]
