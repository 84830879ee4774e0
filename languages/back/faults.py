"""Puts into words why the next step cannot run, or why no thread can."""

from itertools import islice

from ..contract.diagnostics import Diagnostic, quoted
from ..contract.host import Host
from ..contract.limits import MAX_VALUES
from ..phrases import counted
from ..toolkit.integers import is_character
from ..toolkit.stack_faults import overflow, underflow
from . import opcodes as op
from .core import Core
from .reading import next_number

_MOST_NOTES = 1000
_PUSHERS = (op.PUSH, op.FETCH, op.DUP, op.OVER, op.INPUT, op.RECV)


def operands(core: Core, thread: int) -> list[int]:
    """The values that the thread's next instruction takes, top last, as far as they are there."""
    needed = op.OPERAND_COUNTS.get(core.code.opcodes[core.pcs[thread]], 0)
    end = core.stacks.ends[thread]
    return [core.stacks.cells[at] for at in range(end - min(needed, core.stacks.size(thread)), end)]


def next_fault(core: Core, host: Host) -> Diagnostic | None:
    code, thread = core.code, core.scheduler.current
    message, suggestion = _cause(core, host, thread)
    if not message:
        return None
    pc = core.pcs[thread]
    uses = code.frames(pc)
    notes = [
        f"in {quoted(word.name)}, used at {user.span}"
        for word, user in islice(zip(uses[:0:-1], uses[-2::-1], strict=True), 5)
    ]
    if core.thread_count > 1:
        notes.append(f"in {thread_title(core, thread)}")
    return Diagnostic(message, code.instructions[pc].span, "error", suggestion, tuple(notes))


def _cause(core: Core, host: Host, thread: int) -> tuple[str, str]:
    opcode, text, _, _ = core.code.instructions[core.pcs[thread]]
    values, needed = operands(core, thread), op.OPERAND_COUNTS.get(opcode, 0)
    if len(values) < needed:
        return underflow(text, needed, len(values)), ""
    if opcode in (op.DIVIDE, op.REMAINDER) and values[1] == 0:
        return f"division by zero: {values[0]} {text} 0", ""
    if opcode == op.EMIT and not is_character(values[0]):
        return f"`emit` needs a character's code, and {values[0]} is none", "`.` prints a number"
    if opcode == op.SEND and not 0 <= values[0] < core.thread_count:
        last = core.thread_count - 1
        known = f"the threads are 0 to {last}" if last else "the only thread is 0"
        advice = "push the thread first and then the value: `thread value send`"
        return f"`send` to thread {values[0]}, which does not exist: {known}", advice
    if opcode == op.SEND and core.mailed == MAX_VALUES:
        return f"`send` would pass the limit of {MAX_VALUES:,} messages in mailboxes", ""
    if opcode == op.INPUT and (reading := next_number(core, host)) and reading.problem:
        return f"`,` needs an integer, but {reading.problem}", ""
    growth = values[0] - 1 if opcode == op.RECV_MANY else opcode in _PUSHERS
    if core.stacked + growth > MAX_VALUES:
        return overflow(text), "the limit is on all stacks together" * (core.thread_count > 1)
    return "", ""


def deadlock(core: Core) -> Diagnostic:
    blocked = [thread for thread in range(core.thread_count) if core.lacks(thread)]
    spans = [core.code.instructions[core.pcs[thread]].span for thread in blocked[:_MOST_NOTES]]
    notes = [
        f"{thread_title(core, thread)} at {span} {waiting(core, thread)}"
        for thread, span in zip(blocked, spans, strict=False)
    ]
    if len(blocked) > _MOST_NOTES:
        notes.append(f"and {counted(len(blocked) - _MOST_NOTES, 'more thread')}")
    if len(blocked) == 1:
        who = f"{quoted(core.code.threads[blocked[0]].name)} waits"
    else:
        who = f"{len(blocked):,} threads wait"
    advice = "in the debugger, go back and try another order with `schedule THREAD`"
    message = f"deadlock: {who} for messages, and no thread is left to send any"
    return Diagnostic(message, spans[0], "error", advice * (core.thread_count > 1), tuple(notes))


def waiting(core: Core, thread: int) -> str:
    noun = "more message" if core.mail.size(thread) else "message"
    return f"waits for {counted(core.lacks(thread), noun)}"


def thread_title(core: Core, thread: int) -> str:
    return f"thread {thread} {quoted(core.code.threads[thread].name)}"
