"""Ivth's words, described for the inference of stack effects."""

import re

from ..contract.source import Source, Span
from ..toolkit.stack_effects import steps
from ..toolkit.stack_effects.steps import Effect, Step, Value, Word, effect
from . import opcodes as op
from .code import Code
from .meanings import settled_meanings

_COMMENT = re.compile(r"\s+\(\*\s(.*?)\s\*\)(?!\S)")
_WAYS = "the flag is not 0", "the flag is 0"


def _copy(count: int) -> Effect:
    return Effect((None, None), (Value(input=1),) * count)


def _alt(count: int) -> Effect | None:
    depths = [*range(count - 1, 0, -1), count] if count else []
    moved = tuple(Value(input=depth) for depth in depths)
    return Effect((None,) * (count + 1), moved) if count >= 0 else None


_ACTIONS: dict[int, steps.Action] = {
    op.COPY: steps.Counted((None, None), _copy),
    op.ALT: steps.Counted((None,), _alt),
    op.NOR: effect("a b -- n"),
    op.ADD: effect("a b -- n"),
    op.PRINT_CHARACTER: effect("a --"),
    op.PRINT_NUMBER: effect("a --"),
    op.PRINT_STACK: effect("--"),
    op.DEFINE: effect("--"),
}


class IvthSteps:
    """`runnable` are the addresses in the user's file that control can reach."""

    def __init__(self, code: Code, source: Source, runnable: list[int]) -> None:
        self._code = code
        self._words = {
            colon: Word(body.name, None, code.targets[colon])
            for colon, body in code.bodies.items()
            if colon in code.prelude
        }
        for colon in filter(code.bodies.__contains__, runnable):
            body = code.bodies[colon]
            name = code.span(body.name_address)
            match = _COMMENT.match(source.lines[name.line - 1], name.column - 1 + name.length)
            self._words[colon] = Word(
                body.name, name, code.targets[colon], match[1] if match else ""
            )
        self._meanings = settled_meanings(code, runnable)
        self.words = [] if code.redefines_branch else list(self._words.values())
        self.mains = [] if code.redefines_branch else [code.start]

    def step(self, address: int) -> Step:
        code = self._code
        symbol, following = code.symbols[address], code.successors[address]
        meaning = self._meanings.get(symbol, code.meanings[symbol])
        if meaning >= 0:
            return Step(steps.Call(self._words[meaning]), following)
        if meaning == op.PUSH:
            return Step(steps.push(code.operands[address]), following)
        if meaning == op.BRANCH and code.targets[address] >= op.RETURN:
            return Step(steps.Branch((None,), code.targets[address], _WAYS), code.operands[address])
        if meaning == op.BRANCH and code.targets[address] == op.BEFORE_START:
            following = code.operands[address]
        return Step(_ACTIONS.get(meaning, steps.Opaque()), following)

    def token(self, address: int) -> tuple[str, Span]:
        return self._code.text(address), self._code.span(address)
