"""Turns an expression into terms that a machine's own loop can evaluate.

It never fails: a part that only Python can evaluate, such as a list, becomes a term that says so.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ...languages import Cell, Machine, Program
from ...languages.contract.ability_checks import FORKING, supports
from ...languages.contract.limits import INT64_MAX, INT64_MIN
from ...languages.toolkit.compiled import codes, terms
from ...languages.toolkit.compiled.terms import Term
from ..replies import CommandError
from .evaluation import BUILT_IN_NAMES, Evaluator, makes_signed
from .syntax import Constant, Element, Function, Name, Node, Operation

ALWAYS = Term(number=1)

_UNKNOWN = terms.Trouble(number=codes.UNKNOWN)
_MISSING = terms.Trouble(number=codes.MISSING)
_BUILT_IN = {
    "top": terms.StackAt(),
    "depth": terms.Depth(),
    "step": terms.Step(),
    "thread": terms.Thread(),
}
_LOGIC = {"not": terms.Not, "and": terms.And, "or": terms.Or}
_OPERATORS = {
    "<": codes.LESS,
    "<=": codes.AT_MOST,
    "+": codes.ADD,
    "-": codes.SUBTRACT,
    "*": codes.MULTIPLY,
    "/": codes.DIVIDE,
    "%": codes.REMAINDER,
    "&": codes.BIT_AND,
    "|": codes.BIT_OR,
}
_READINGS = (terms.Named, terms.ByThread, terms.StackAt, terms.StackItem, terms.MemoryWord)


class Compiler(NamedTuple):
    """For a machine that has a `condition_probe`. `thread` is None for whichever runs next."""

    program: Program
    machine: Machine
    thread: int | None

    def value(self, node: Node) -> Term:
        match node:
            case Constant(value):
                return _constant(value)
            case Name(name, False) if name in BUILT_IN_NAMES:
                return _BUILT_IN[name]
            case Name():
                # The threads of a program that forks share their names.
                is_one = self.thread is not None or supports(self.program, FORKING)
                if is_one or (count := self.machine.thread_count()) == 1:
                    return self._named(node, self.thread or 0)
                return terms.ByThread(*(self._named(node, one) for one in range(count)))
            case Element("stack", Constant(int(index))) if 0 <= index <= INT64_MAX:
                return terms.StackAt(number=index)
            case Element(of, subscript):
                kind = terms.StackItem if of == "stack" else terms.MemoryWord
                return kind(self.integer(subscript))
            case Operation(symbol, operands):
                return self._operation(symbol, operands)
            case Function("signed", argument) if self._is_word(word := self.integer(argument)):
                return terms.Signed(word)
            case _:
                return _UNKNOWN

    def integer(self, node: Node) -> Term:
        """It has no value where `node` is of another type."""
        term, probe = self.value(node), self.machine.condition_probe
        may_be_other = probe and probe.has_opaque_values and isinstance(term, _READINGS)
        return terms.Integer(term) if may_be_other else term

    def cell(self, cell: Cell) -> Term:
        if cell.kind == "memory":
            return terms.MemoryWord(_constant(cell.key))
        key = self.machine.probe_key(cell)
        return _UNKNOWN if key is None else terms.Named(number=key)

    def reading_of(self, cell: Cell) -> Term:
        """Whether the last step read it."""
        if cell.kind == "memory":
            return terms.AddressWasRead(number=int(cell.key))
        key = self.machine.probe_key(cell)
        return _UNKNOWN if key is None else terms.NameWasRead(number=key)

    def _operation(self, symbol: str, operands: tuple[Node, ...]) -> Term:
        if symbol in _LOGIC:
            return _LOGIC[symbol](*map(self.integer, operands))
        if symbol == "!=":
            return terms.Not(self._operation("==", operands))
        if symbol in (">", ">="):
            return self._operation(symbol.replace(">", "<"), operands[::-1])
        if symbol == "==":
            return self._equality(*self._compared(self.value, *operands))
        is_order = symbol in ("<", "<=")
        sides = self._compared(self.integer, *operands) if is_order else map(self.integer, operands)
        return terms.Arithmetic(*sides, number=_OPERATORS[symbol])

    def _equality(self, left: Term, right: Term) -> Term:
        if type(right) is Term:
            return terms.EqualsNumber(left, number=right.number)
        for word, other in ((left, right), (right, left)):
            if self._is_word(word) and isinstance(other, terms.Arithmetic | terms.Signed):
                return terms.Or(terms.Equals(left, right), terms.Equals(terms.Signed(word), other))
        return terms.Equals(left, right)

    def _compared(self, compile: Callable[[Node], Term], *sides: Node) -> Iterator[Term]:
        for term, other in zip(map(compile, sides), reversed(sides), strict=True):
            yield terms.Signed(term) if self._is_word(term) and makes_signed(other) else term

    def _is_word(self, term: Term) -> bool:
        probe = self.machine.condition_probe
        return bool(probe and probe.has_words and isinstance(term, _READINGS))

    def _named(self, node: Name, thread: int) -> Term:
        if cell := self.machine.cell_named(node.name, thread):
            return self.cell(cell)
        try:
            constant = Evaluator(self.program, self.machine, thread).value(node)
        except CommandError:
            # Another thread may have this variable. In the only thread, an edit may yet make it.
            return _MISSING if self.machine.thread_count() > 1 else _UNKNOWN
        return _UNKNOWN if constant.number is None else _constant(constant.number)


def _constant(value: int | str) -> Term:
    fits = isinstance(value, int) and INT64_MIN <= value <= INT64_MAX
    return Term(number=int(value)) if fits else _UNKNOWN
