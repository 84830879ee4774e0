"""Evaluates expressions against a machine."""

import operator
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...languages import Cell, Machine, Program, Value
from ...languages.contract.diagnostics import quoted
from ...languages.toolkit.integers import is_character
from ..replies import CommandError, UnknownName
from .syntax import (
    COMPARISONS,
    Constant,
    Element,
    Function,
    ListOf,
    Name,
    Node,
    Operation,
    Slice,
    Special,
    parse,
    walk,
)
from .values import (
    MOST_ITEMS,
    ListValue,
    Plain,
    TextValue,
    as_value,
    brief,
    characters_of,
    for_one_cell,
)

BUILT_IN_NAMES = ("top", "depth", "step", "thread")

_LONGEST_SHOWN = 2000
# For lists of lists, which could otherwise fill the memory.
_LONGEST_LIST = 32 * MOST_ITEMS
_RESERVED = ("and", "or", "not", "stack", "mem")
_HEX_NAME = re.compile(r"[xX][0-9a-fA-F]{1,32}")


def _divide(a: int, b: int) -> int:
    """Truncates, as every one of these machines does."""
    if b == 0:
        raise CommandError("division by zero")
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


_ARITHMETIC: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "%": lambda a, b: a - b * _divide(a, b),
    "&": int.__and__,
    "|": int.__or__,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Expression(NamedTuple):
    text: str
    tree: Node

    @classmethod
    def parse(cls, text: str) -> "Expression":
        return cls(text.strip(), parse(text))


class Evaluator(NamedTuple):
    """Expressions as one thread of a machine sees them. Every failure is a `CommandError`.

    `old` evaluates the argument of an `old(…)`, which takes more than this machine as it stands.
    """

    program: Program
    machine: Machine
    thread: int
    old: "Callable[[Evaluator, Node], Value] | None" = None

    def value(self, node: Node) -> Value:
        return as_value(self._evaluate(node))

    def shown(self, node: Node) -> str:
        """The value's text, or why it has none."""
        try:
            return brief(self.value(node), _LONGEST_SHOWN)
        except CommandError as error:
            return f"<{error}>"

    def number(self, node: Node) -> int:
        return _number(self._evaluate(node))

    def cell(self, node: Node) -> Cell | None:
        """The cell that `node` names, if it names one. A label stands for the memory there."""
        if isinstance(node, Constant) and isinstance(node.value, int):
            return Cell("memory", node.value) if self.program.has_memory(node.value) else None
        if cell := self._direct_cell(node):
            return cell
        if isinstance(node, Name) and (node.literal or node.name not in BUILT_IN_NAMES):
            address = self._constant(node.name)
            return Cell("memory", address) if isinstance(address, int) else None
        return None

    def required_cell(self, target: Expression, refusal: str) -> Cell:
        if cell := self.cell(target.tree):
            return cell
        advice = "name a stack slot, variable, register or memory cell"
        raise CommandError(f"{quoted(target.text)} {refusal}: {advice}")

    def checked(self, text: str) -> Expression:
        """`text` parsed, if all its names can mean something."""
        expression = Expression.parse(text)
        self.check_names(expression.tree)
        return expression

    def check_names(self, node: Node) -> None:
        """Refuses a name that can never mean anything, without needing values now."""
        for part in walk(node):
            match part:
                case Name(name, literal) if literal or name not in BUILT_IN_NAMES:
                    if not self.machine.cell_named(name, self.thread):
                        self._constant(name)
                case _:
                    pass

    def known_names(self) -> list[str]:
        scopes = self.machine.scopes(self.thread)
        cells = [*self.machine.registers(), *(one for scope in scopes for one in scope.variables)]
        return [
            *BUILT_IN_NAMES,
            *(variable.name for variable in cells if variable.cell),
            *(known.name for known in self.program.definitions() if known.value is not None),
        ]

    def addresses(self, node: Slice) -> range:
        start, end = self.number(node.start), self.number(node.end)
        if end < start:
            advice = "write mem[A:A+N] for N cells"
            raise CommandError(f"the slice ends before it starts; {advice}")
        _require_room(end - start, "the slice")
        return range(start, end)

    def word_at(self, address: int) -> Value:
        return self._present(cell := Cell("memory", address), self.machine.read(cell))

    def text_at(self, start: int) -> Value:
        characters: list[str] = []
        for address in range(start, start + MOST_ITEMS):
            word = self.word_at(address)
            if not (number := _number(word)):
                return TextValue.of("".join(characters))
            if not is_character(number):
                name = describe_cell(Cell("memory", address), self.program)
                raise CommandError(f"{name} holds {word.text}, which is not a character")
            characters.append(chr(number))
        raise CommandError(f"no 0 ends the text within {MOST_ITEMS:,} cells")

    def _evaluate(self, node: Node) -> int | Value:
        match node:
            case Operation(symbol, operands):
                return self._operate(symbol, operands)
            case Constant(value):
                return value if isinstance(value, int) else Value(value)
            case Name("depth", False):
                return self.machine.stack_depth(self.thread)
            case Name("step", False):
                return self.machine.steps
            case Name("thread", False):
                return self.thread
            case ListOf(items):
                return self._list(items)
            case Slice():
                return ListValue.of(map(self.word_at, self.addresses(node)))
            case Function("text", address):
                return self.text_at(self.number(address))
            case Function("signed", argument):
                half = 256**self.program.word_bytes // 2
                return (self.number(argument) + half) % (2 * half) - half
            case Function(_, argument):
                if not self.old:
                    raise CommandError("`old` cannot be used here")
                return self.old(self, argument)
            case Special(name):
                return self._special(name)
            case _:
                cell = self._direct_cell(node)
                if cell is None:
                    assert isinstance(node, Name)
                    return self._constant(node.name)
                raw = isinstance(node, Element) and node.of == "mem"
                found = self.machine.read(cell) if raw else value_in(self.machine, cell)
                return self._present(cell, found)

    def _present(self, cell: Cell, value: Value | None) -> Value:
        if not value:
            raise CommandError(f"{describe_cell(cell, self.program)} has no value here")
        return value

    def _list(self, nodes: tuple[Node, ...]) -> Value:
        items: list[Value] = []
        size = 0
        for item in map(self.value, nodes):
            items.append(item)
            size += len(item.text)
            if size > _LONGEST_LIST:
                raise CommandError(f"the list is over {_LONGEST_LIST:,} characters long")
        return ListValue.of(items)

    def _special(self, name: str) -> Value:
        machine = self.machine
        if name == "output":
            return TextValue.of(machine.host.output().decode(errors="replace"))
        if name == "stack":
            _require_room(depth := machine.stack_depth(self.thread), "the stack")
            return ListValue.of(reversed(machine.stack(self.thread, 0, depth)))
        if not machine.call_result:
            raise CommandError("`$result` has no value: no `call` has returned one")
        return machine.call_result

    def _operate(self, symbol: str, operands: tuple[Node, ...]) -> int:
        match symbol:
            case "not":
                return int(not self.number(operands[0]))
            case "and":
                return int(all(self.number(operand) for operand in operands))
            case "or":
                return int(any(self.number(operand) for operand in operands))
            case _:
                left, right = self._evaluate(operands[0]), self._evaluate(operands[1])
                if symbol in ("==", "!="):
                    return int(self.equal(left, right) == (symbol == "=="))
                if symbol in COMPARISONS:
                    left, right = _beside(left, operands[1]), _beside(right, operands[0])
                return int(_ARITHMETIC[symbol](_number(left), _number(right)))

    def equal(self, a: int | Value, b: int | Value) -> bool:
        """A machine word equals both its signed and its unsigned reading."""
        if _is_number(a) and _is_number(b):
            x, y = _number(a), _number(b)
            return x == y or _signed(a) == y or _signed(b) == x
        if isinstance(a, ListValue) or isinstance(b, ListValue):
            left, right = self.items(a), self.items(b)
            if left is not None and right is not None:
                return len(left) == len(right) and all(map(self.equal, left, right))
        return _text(a) == _text(b)

    def items(self, value: int | Value) -> Sequence[Value] | None:
        """Those of a list, which may be one of the language's own."""
        if isinstance(value, ListValue):
            return value.items
        if isinstance(value, int | TextValue):
            return None
        if value.handle is None:
            return () if value.text.replace(" ", "") == "[]" else None
        return self.machine.items(value.handle, 0, MOST_ITEMS + 1)

    def _direct_cell(self, node: Node) -> Cell | None:
        match node:
            case Name("top", False):
                return self._stack_cell(0)
            case Name(name, literal) if literal or name not in BUILT_IN_NAMES:
                return self.machine.cell_named(name, self.thread)
            case Element("stack", subscript):
                return self._stack_cell(self.number(subscript))
            case Element(_, subscript):
                return Cell("memory", self.number(subscript))
            case _:
                return None

    def _stack_cell(self, index: int) -> Cell:
        depth = self.machine.stack_depth(self.thread)
        if not depth:
            raise CommandError("the stack is empty")
        if not 0 <= index < depth:
            raise CommandError(f"there is no stack[{index}]: the last is stack[{depth - 1}]")
        return self.machine.stack_cell(self.thread, index)

    def _constant(self, name: str) -> int | Value:
        if (value := self.program.constant(name)) is not None:
            return value
        if _HEX_NAME.fullmatch(name):
            return int(name[1:], 16)
        message = f"{quoted(name)} is not a value's name"
        raise UnknownName(message, name, self.known_names(), "try top, stack[N], depth or step")


def plain(value: Value) -> Plain:
    """An integer, a list, or the text of any other value."""
    if isinstance(value, ListValue):
        return [plain(item) for item in value.items]
    return for_one_cell(value)


def value_in(machine: Machine, cell: Cell) -> Value | None:
    """A stack that is kept in memory may know better what a word there stands for."""
    if cell.kind == "memory" and (depth := machine.stack_depth(0)):
        top = machine.stack_cell(0, 0)
        if top.kind == "memory" and 0 <= (index := int(cell.key) - int(top.key)) < depth:
            return machine.stack(0, index, 1)[0]
    return machine.read(cell)


def describe_cell(cell: Cell, program: Program) -> str:
    """A register, variable or memory cell, as an expression would name it."""
    if cell.kind == "memory" and isinstance(cell.key, int):
        return f"mem[{program.format_address(cell.key) if cell.key >= 0 else cell.key}]"
    if cell.kind == "stack":
        return f"stack slot {cell.key}"
    name = str(cell.key)
    is_plain = name.isidentifier() and name not in (*BUILT_IN_NAMES, *_RESERVED)
    return name if is_plain else f"`{name}`"


def makes_signed(other: Node) -> bool:
    """A machine word is compared as signed with a small decimal, so `R0 < 0` means what it says."""
    return isinstance(other, Constant) and other.decimal and int(other.value) < 2**15


def _require_room(count: int, what: str) -> None:
    if count > MOST_ITEMS:
        raise CommandError(f"{what} has {count:,} values, and a list {MOST_ITEMS:,} at most")


def _signed(value: int | Value) -> int | None:
    return None if isinstance(value, int) else value.signed


def _beside(value: int | Value, other: Node) -> int | Value:
    signed = _signed(value)
    return signed if signed is not None and makes_signed(other) else value


def _is_number(value: int | Value) -> bool:
    return isinstance(value, int) or value.number is not None


def _text(value: int | Value) -> str:
    return str(value) if isinstance(value, int) else characters_of(value)


def _number(value: int | Value) -> int:
    if isinstance(value, int):
        return value
    if value.number is None:
        raise CommandError(f"{quoted(value.text)} is not an integer")
    return value.number
