"""Cachi-Forth's functions, described for the inference of stack effects."""

from ..contract.source import Span
from ..toolkit.stack_effects import steps
from ..toolkit.stack_effects.steps import RETURN, Step, Word, effect
from . import opcodes as op
from .code import Code
from .opcodes import NOWHERE

_EFFECTS = {
    **dict.fromkeys((op.ADD, op.SUBTRACT, op.MULTIPLY, op.DIVIDE, op.LAST), effect("a b -- n")),
    **dict.fromkeys((op.BIT_VALUE, op.RANDOM, op.TIME), effect("-- n")),
    **dict.fromkeys((op.DROP, op.OUT, op.PRUNE), effect("a --")),
    op.DUP: effect("a -- a a"),
    op.SWAP: effect("a b -- b a"),
}


class CachiSteps:
    """Past the tokens, each `loop` has a second address, where a turn ends."""

    mains = ()  # Nothing can go wrong in them.

    def __init__(self, code: Code) -> None:
        self._code, self._size = code, len(code.program.addresses)
        self._counts_bits = op.BIT in code.opcodes
        self._block_ends: dict[int, int] = {}
        """For each token met so far, where control goes from the end of its block."""
        self._words = {
            name: Word(name, code.span(at), self._within(code.operands[at], RETURN))
            for name, at in code.program.functions.items()
        }
        self.words = list(self._words.values())

    def _within(self, address: int, block_end: int) -> int:
        if address == NOWHERE:
            return block_end
        self._block_ends[address] = block_end
        return address

    def step(self, address: int) -> Step:
        code, token = self._code, address % self._size
        opcode, operand = code.opcodes[token], code.operands[token]
        after = self._within(code.successors[token], self._block_ends[token])
        if opcode == op.LOOP:
            action = steps.Loop((None,), after, int) if address == token else steps.Repeat(after)
            return Step(action, self._within(operand, self._size + token))
        if opcode in (op.IF_GREATER, op.IF_LESS):
            action = steps.Branch((None, None), after, ("", ""), compares=True)
            return Step(action, self._within(operand, after))
        if opcode == op.CALL and (word := self._words.get(code.lexemes[token].name)):
            return Step(steps.Call(word), after)
        if opcode == op.BRANCH or (opcode == op.OUT and self._counts_bits):
            return Step(steps.Opaque(), after)
        if opcode in (op.PUSH, op.PARAMETER):
            return Step((steps.push if opcode == op.PUSH else steps.Parameter)(operand), after)
        return Step(_EFFECTS.get(opcode, effect("--")), after)

    def token(self, address: int) -> tuple[str, Span]:
        return self._code.texts[address % self._size], self._code.span(address % self._size)
