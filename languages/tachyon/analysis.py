"""Tachyon's words, described for the inference of stack effects."""

from collections import Counter

from ..contract.source import Source, Span
from ..toolkit.stack_effects import steps
from ..toolkit.stack_effects.steps import RETURN, UNKNOWN, Effect, Step, Type, Value, Word, effect
from . import opcodes as op
from .code import Code
from .words import TAKES, TYPE_PHRASES

_TYPES = [Type(*both) for both in zip(("n", "bool", "word", "list"), TYPE_PHRASES, strict=True)]
_WAYS = "the test gives TRUE", "the test gives FALSE"
_SHUFFLES = {
    op.DUP: effect("a -- a a"),
    op.OVER: effect("a b -- a b a"),
    op.SWAP: effect("a b -- b a"),
    op.ROT3: effect("a b c -- b c a"),
}
_INTEGER_RESULTS = (op.INC, op.DEC, op.ADD, op.MULTIPLY, op.SUBTRACT, op.DIVIDE, op.MODULO)
_NO_RESULT = (op.DROP, op.BIND, op.BEGIN, op.END, op.DSTK, op.DENV, op.WHILE)


class TachyonSteps:
    """Only a list that is written just before its `if` or `while` is followed, for any other may
    also run elsewhere. Past the tokens, each `while` has a second address, where it decides.

    `binders` are the quoted names of each `'name LITERAL #`.
    """

    def __init__(self, code: Code, source: Source, binders: list[int]) -> None:
        self._code = code
        quotes = (at for at in range(code.size) if code.opcodes[at] == op.WORD)
        self._bindings = Counter(code.operands[at] for at in quotes if not self._is_fetched(at))
        """How often each name is quoted in a way that may bind it."""
        self._onward: dict[int, int] = {}
        """Where control goes from the `]` of a list that is followed."""
        self._lists: dict[int, tuple[int, int]] = {}
        """The two lists of an `if` or `while`, by their `[`."""
        for address in range(code.size):
            self._follow_lists_at(address)
        words = {
            at: Word(
                code.texts[at][1:],
                code.span(at),
                self._at(at + 2),
                _comment(source, code.span(at + 1)),
            )
            for at in binders
            if code.texts[at + 1] == "["
        }
        self._only_binder = {
            code.operands[at]: at for at in binders if self._bindings[code.operands[at]] == 1
        }
        self._words = words
        self.words = list(words.values())
        self.mains = [code.start]

    def _is_fetched(self, quote: int) -> bool:
        return quote + 1 < self._code.size and self._code.opcodes[quote + 1] == op.FETCH

    def _is_rebound(self, address: int) -> bool:
        code = self._code
        return code.opcodes[address] >= op.SUBTRACT and code.operands[address] in self._bindings

    def _at(self, address: int) -> int:
        """The step that runs when control comes to this token."""
        if address == self._code.size or self._code.texts[address] == "]":
            return self._onward.get(address, RETURN)
        return address

    def _follow_lists_at(self, first: int) -> None:
        code = self._code
        if code.texts[first] != "[" or (second := code.after(first)) == code.size:
            return
        if code.texts[second] != "[" or (user := code.after(second)) == code.size:
            return
        if code.opcodes[user] == op.BRANCH:
            self._onward[second - 1] = self._onward[user - 1] = self._at(user + 1)
        elif code.opcodes[user] == op.WHILE and not self._is_rebound(user):
            self._onward[second - 1] = code.size + user
            self._onward[user - 1] = self._at(first + 1)
        else:
            return
        self._lists[user] = first, second

    def step(self, address: int) -> Step:
        code = self._code
        if address >= code.size:
            body, after = self._lists[address - code.size][1], self._at(address - code.size + 1)
            return Step(steps.Branch(_takes(op.DECIDE), after, _WAYS), self._at(body + 1))
        if lists := self._lists.get(address):
            first, second = (self._at(opener + 1) for opener in lists)
            if code.opcodes[address] == op.BRANCH:
                return Step(steps.Branch(_takes(op.BRANCH), second, _WAYS), first)
            return Step(Effect(_takes(op.WHILE), ()), first)
        return Step(self._action(address), self._at(code.after(address)))

    def _action(self, address: int) -> steps.Action:
        code = self._code
        opcode, operand = code.opcodes[address], code.operands[address]
        if opcode <= op.OPEN_LIST:
            return Effect((), (self._literal(address),))
        if opcode == op.CALL:
            word = self._words.get(self._only_binder.get(operand, -1))
            return steps.Call(word) if word else steps.Opaque()
        if self._is_rebound(address):
            return steps.Opaque()
        if opcode in (op.BRANCH, op.WHILE):
            return steps.Opaque(_takes(opcode))
        if opcode == op.FETCH:
            return Effect(_takes(opcode), (self._fetched(address),))
        result = Value(_TYPES[op.INTEGER if opcode in _INTEGER_RESULTS else op.BOOLEAN])
        return _SHUFFLES.get(opcode) or Effect(
            _takes(opcode), (result,) * (opcode not in _NO_RESULT)
        )

    def _literal(self, address: int) -> Value:
        tag = min(self._code.opcodes[address], op.LIST)
        return Value(_TYPES[tag], self._code.operands[address] if tag == op.BOOLEAN else None)

    def _fetched(self, address: int) -> Value:
        """Only its type, so that a setting such as `'verbose FALSE #` rules out no path."""
        code = self._code
        if address and code.opcodes[address - 1] == op.WORD:
            binder = self._only_binder.get(code.operands[address - 1])
            return UNKNOWN if binder is None else Value(self._literal(binder + 1).type)
        return UNKNOWN

    def token(self, address: int) -> tuple[str, Span]:
        return self._code.text(address), self._code.span(address)


def _takes(opcode: int) -> steps.Operands:
    return tuple(None if tag is None else _TYPES[tag] for tag in TAKES[opcode])


def _comment(source: Source, opener: Span) -> str:
    rest = source.lines[opener.line - 1][opener.column :].lstrip()
    return rest[2:] if rest.startswith("//") else ""
