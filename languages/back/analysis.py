"""Back's words and threads, described for the inference of stack effects."""

import re

from ..contract.source import Source, Span
from ..toolkit.stack_effects import steps
from ..toolkit.stack_effects.steps import RETURN, UNKNOWN, Effect, Step, Word, effect
from . import opcodes as op
from .bodies import Body, Instruction, Use
from .parser import Parsed

_COMMENT = re.compile(r"\s*\(([^)]*)\)")
_IF_WAYS = "the flag is not 0", "the flag is 0"


def _received(count: int) -> Effect:
    return Effect((None,), (UNKNOWN,) * count)


_ACTIONS: dict[int, steps.Action] = {
    **dict.fromkeys((op.NOTHING, op.THEN), effect("--")),
    **dict.fromkeys((op.PRINT, op.EMIT, op.DROP, op.STORE), effect("a --")),
    **dict.fromkeys((op.INPUT, op.RECV, op.FETCH), effect("-- n")),
    **dict.fromkeys(range(op.ADD, op.REMAINDER + 1), effect("a b -- n")),
    **dict.fromkeys((op.ALLOC, op.READ), effect("a -- n")),
    op.DUP: effect("a -- a a"),
    op.ROT: effect("a b c -- b c a"),
    op.SWAP: effect("a b -- b a"),
    op.OVER: effect("a b -- a b a"),
    op.SEND: effect("a b --"),
    op.FREE: effect("a --", slack=1),
    op.WRITE: effect("a b --", slack=2),
    op.RECV_MANY: steps.Counted((None,), _received),
    op.EXIT: steps.Stop((None,)),
}


class BackSteps:
    """The items of all bodies are numbered in a row. Words are not expanded."""

    def __init__(self, source: Source, file: Parsed) -> None:
        self._items: list[Instruction | Use] = []
        self._body_ends: set[int] = set()
        self._partners: dict[int, int] = {}
        """The `then` of each `if`, and the `do` and `loop` of each other."""
        self._words = {
            body: Word(body.name, body.span, self._add(body), _comment_after(source, body.span))
            for body in file.words
        }
        self.words = list(self._words.values())
        self.mains = [self._add(body) for body in file.threads]

    def _add(self, body: Body) -> int:
        start = len(self._items)
        self._items += body.items
        self._body_ends.add(len(self._items))
        last_if = last_do = start
        for address, item in enumerate(body.items, start):
            match item:
                case Instruction(op.BRANCH):
                    last_if = address
                case Instruction(op.THEN):
                    self._partners[last_if] = address
                case Instruction(op.DO):
                    last_do = address
                case Instruction(op.LOOP):
                    self._partners |= {last_do: address, address: last_do}
                case _:
                    pass
        return start if body.items else RETURN

    def _after(self, address: int) -> int:
        return RETURN if address + 1 in self._body_ends else address + 1

    def step(self, address: int) -> Step:
        item, following = self._items[address], self._after(address)
        if isinstance(item, Use):
            return Step(steps.Call(self._words[item.word]), following)
        if item.opcode == op.PUSH:
            return Step(steps.push(item.value), following)
        if item.opcode == op.BRANCH:
            return Step(steps.Branch((None,), self._partners[address], _IF_WAYS), following)
        if item.opcode == op.DO:
            return Step(
                steps.Loop((None, None), self._after(self._partners[address]), _turns), following
            )
        if item.opcode == op.LOOP:
            return Step(steps.Repeat(following), self._partners[address] + 1)
        return Step(_ACTIONS[item.opcode], following)

    def token(self, address: int) -> tuple[str, Span]:
        item = self._items[address]
        return item.word.name if isinstance(item, Use) else item.text, item.span


def _turns(end: int, start: int) -> int:
    return end - start


def _comment_after(source: Source, name: Span) -> str:
    match = _COMMENT.match(source.lines[name.line - 1], name.column - 1 + name.length)
    return match[1] if match else ""
