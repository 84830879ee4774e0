"""Words and threads before they are expanded, and the rules on how their code may nest."""

from typing import NamedTuple

from ..contract.diagnostics import Diagnostic, LoadError, quoted
from ..contract.limits import MAX_CALL_DEPTH, MAX_DIAGNOSTICS, MAX_INSTRUCTIONS, MAX_THREADS
from ..contract.source import Span
from ..toolkit.stack_faults import too_many_calls
from . import opcodes as op

_CLOSERS = {op.BRANCH: op.THEN, op.DO: op.LOOP}
_OPENERS = {op.THEN: op.BRANCH, op.LOOP: op.DO}
_NESTING_ADVICE = {
    op.BRANCH: "multiply the two flags and test them with one `if`",
    op.DO: "use one loop, and work out both counts from a variable with `/` and `%`",
}


class Mistakes:
    """The load errors found so far."""

    def __init__(self) -> None:
        self._found: dict[Diagnostic, None] = {}

    def add(self, message: str, span: Span, suggestion: str = "") -> None:
        self._found[Diagnostic(message, span, suggestion=suggestion)] = None
        if len(self._found) >= MAX_DIAGNOSTICS:
            self.raise_any()

    def raise_any(self) -> None:
        if self._found:
            raise LoadError(sorted(self._found, key=lambda error: error.span or ()))


class Instruction(NamedTuple):
    """`text` is how source spells it, and `value` the number that a literal pushes."""

    opcode: int
    text: str
    span: Span
    value: int = 0


class Use(NamedTuple):
    word: "Body"
    span: Span


class Body:
    """A word or a thread. `size` counts its instructions once expanded, up to just past the limit,
    and `offsets` says where among them each of its `items` starts. Its `height` is more than that
    of any word that it uses."""

    def __init__(self, name: str, span: Span, mistakes: Mistakes) -> None:
        self.name = name
        self.span = span
        self.last_line: int | None = None
        self.items: list[Instruction | Use] = []
        self.offsets: list[int] = []
        self.size = 0
        self.height = 0
        self._mistakes = mistakes
        self._holds: set[int] = set()
        self._open: list[Instruction] = []

    def add(self, instruction: Instruction) -> None:
        if instruction.opcode in _CLOSERS:
            self._refuse_nesting(instruction.opcode, instruction.span, "")
            self._open.append(instruction)
        elif instruction.opcode in _OPENERS:
            self._close(instruction)
        self._append(instruction, 1)

    def use(self, word: "Body", span: Span) -> None:
        for opcode in sorted(word._holds):
            self._refuse_nesting(opcode, span, f", by way of {quoted(word.name)}")
        if word.height == MAX_CALL_DEPTH:
            self._mistakes.add(too_many_calls(word.name), span)
        self.height = max(self.height, word.height + 1)
        if word.size:
            self._append(Use(word, span), word.size)

    def finish(self) -> None:
        for opener in self._open:
            closer = op.WORD_OF[_CLOSERS[opener.opcode]]
            advice = f"add `{closer}` before the end of {quoted(self.name)}"
            self._mistakes.add(f"this `{opener.text}` has no `{closer}`", opener.span, advice)

    def _append(self, item: Instruction | Use, size: int) -> None:
        self.items.append(item)
        self.offsets.append(self.size)
        self.size = min(self.size + size, MAX_INSTRUCTIONS + 1)

    def _innermost(self, opcode: int) -> Instruction | None:
        return next((one for one in reversed(self._open) if one.opcode == opcode), None)

    def _refuse_nesting(self, opcode: int, span: Span, way: str) -> None:
        self._holds.add(opcode)
        if outer := self._innermost(opcode):
            message = f"`{outer.text}` inside the `{outer.text}` of line {outer.span.line}{way}"
            self._mistakes.add(f"{message}: they do not nest", span, _NESTING_ADVICE[opcode])

    def _close(self, closer: Instruction) -> None:
        opener = self._innermost(_OPENERS[closer.opcode])
        if opener is None:
            missing = op.WORD_OF[_OPENERS[closer.opcode]]
            message = f"this `{closer.text}` has no `{missing}` before it in {quoted(self.name)}"
            self._mistakes.add(message, closer.span)
            return
        if (inner := self._open[-1]) is not opener:
            message = f"this `{closer.text}` comes while the `{inner.text}` of line "
            advice = f"put `{op.WORD_OF[_CLOSERS[inner.opcode]]}` first"
            self._mistakes.add(f"{message}{inner.span.line} is open", closer.span, advice)
        self._open.remove(opener)


def is_past_limits(threads: list[Body]) -> bool:
    """Whether the threads read so far are too many, or the latest is too long."""
    return len(threads) > MAX_THREADS or bool(threads and threads[-1].size > MAX_INSTRUCTIONS)
