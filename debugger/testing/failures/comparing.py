"""Says how a value differs from the one that was wanted, and which step made it so."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from ....languages import Cell, Value
from ....languages.contract.ability_checks import is_assembly
from ....languages.phrases import counted, cut
from ...commands.columns import columns
from ...expressions.evaluation import Expression, describe_cell
from ...expressions.spelling import spelled
from ...expressions.syntax import (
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
)
from ...expressions.values import TextValue, brief
from ...replies import CommandError
from ...session import Session
from ..suite.model import Match
from .detaching import detached
from .failure import Failure, Finder
from .moments import last_own_step, last_write, printing
from .texts import Difference

_LONGEST_VALUE, _LONGEST_NAME = 64, 60
_MOST_PARTS = 8
_OUTPUT = Special("output")
_BY_THE_REFERENCE = "the reference gives"


def shown(value: Value) -> str:
    """In each of the language's notations."""
    text = cut(brief(value, _LONGEST_VALUE), _LONGEST_VALUE + 1)
    return f"{text} ({value.note})" if value.note else text


def wrong_output(difference: Difference, *, by_reference: bool = False) -> Failure:
    words = (_BY_THE_REFERENCE, "reference") if by_reference else ("should have", "expected")
    byte = len(difference.found[: difference.at].encode())
    find = partial(printing, byte, "the output went wrong here")
    if difference.match == "contains" and not difference.wanted_at:
        find = last_own_step
    return Failure(difference.summary("the output", words[0]), difference.details(words[1]), find)


class Comparer:
    """For a run that stands at its end."""

    def __init__(self, session: Session) -> None:
        self._session, self._evaluator = session, session.evaluator()

    def false_expectation(self, expectation: Expression) -> Failure:
        evaluator, part = self._evaluator, self._false_part(expectation.tree)
        symbol, operands = part if isinstance(part, Operation) else ("", ())
        is_comparison = symbol in COMPARISONS
        sides = sorted(operands, key=self._is_given) if is_comparison else [part]
        found, *others = values = [evaluator.value(side) for side in sides]
        wanted = others[0] if symbol == "==" else None
        if sides[0] == _OUTPUT and (difference := wanted and _text_difference(found, wanted)):
            return wrong_output(difference)
        rows = dict(self._rows(sides, values))
        name = _name(sides[0])
        said = f"{name} is {shown(found)}" if is_comparison else "it is false"
        details = [] if [*rows] == [name] and is_comparison else columns(rows.items()).splitlines()
        more, find = self._difference(sides[0], found, wanted, "expected")
        details += [*more, *(self._if_signed(part) or self._hints(sides[0], found, wanted))]
        summary = f"expected {cut(expectation.text, 2 * _LONGEST_NAME)}, but {said}"
        displays = [spelled(side) for side in sides if not isinstance(side, Constant | ListOf)]
        return Failure(summary, details, find, displays)

    def disagreement(self, same: Expression, wanted: Value, match: Match) -> Failure | None:
        """With the reference, which gives `wanted`."""
        found = detached(self._evaluator.value(same.tree), self._evaluator)
        if same.tree == _OUTPUT:
            difference = _text_difference(found, wanted, match)
            return difference and wrong_output(difference, by_reference=True)
        if self._evaluator.equal(found, wanted):
            return None
        name = cut(same.text, _LONGEST_NAME)
        summary = f"{name} is {shown(found)}, but {_BY_THE_REFERENCE} {shown(wanted)}"
        details, find = self._difference(same.tree, found, wanted, "reference")
        return Failure(summary, [*details, *self._hints(same.tree, found, None)], find, [same.text])

    # What the parts of an expression are.

    def _false_part(self, node: Node) -> Node:
        if isinstance(node, Operation) and node.operator == "and":
            false = next(one for one in node.operands if not self._evaluator.number(one))
            return self._false_part(false)
        return node

    def _readings(self, node: Node) -> Iterator[Node]:
        """The outermost parts that read the machine or the program, and compute nothing."""
        if isinstance(node, Operation | ListOf):
            for part in node.operands if isinstance(node, Operation) else node.items:
                yield from self._readings(part)
        elif isinstance(node, Function) and node.name == "signed":
            yield from self._readings(node.argument)
        elif not isinstance(node, Constant):
            yield node

    def _is_given(self, node: Node) -> bool:
        """Whether the run has no part in it."""
        return not any(self._is_result(part) for part in self._readings(node))

    def _is_result(self, node: Node) -> bool:
        if isinstance(node, Name):
            return self._session.program.constant(node.name) is None
        return not (isinstance(node, Function) and node.name == "old")

    def _rows(self, sides: Sequence[Node], values: Sequence[Value]) -> Iterator[tuple[str, str]]:
        for side, value in zip(sides, values, strict=True):
            if (text := shown(self._as_word(value, values[0]))) != spelled(side):
                is_plain = isinstance(side, Constant | ListOf) and not any(self._readings(side))
                yield "expected" if is_plain else _name(side), text
        for part in [part for side in sides for part in self._readings(side)][:_MOST_PARTS]:
            with suppress(CommandError):  # An `or` may not have needed it.
                yield _name(part), shown(self._evaluator.value(part))

    def _as_word(self, value: Value, like: Value) -> Value:
        """A plain number in the notation of the machine word that it is compared with."""
        program, number = self._session.program, value.number
        size = 256**program.word_bytes
        if number is None or like.signed is None or value.signed is not None:
            return value
        if not -size // 2 <= number < size:
            return value
        return Value(program.format_address(number % size), number, str(number))

    def _if_signed(self, false: Node) -> list[str]:
        """A hint, if it is false only because a negative word was taken as a large one."""

        def signed(node: Node) -> Node:
            if isinstance(node, Operation):
                return node._replace(operands=tuple(map(signed, node.operands)))
            is_word = self._evaluator.value(node).signed is not None
            return Function("signed", node) if is_word else node

        with suppress(CommandError):
            if self._evaluator.number(meant := signed(false)):
                return [f"words count as unsigned here; the test may mean {spelled(meant)}"]
        return []

    def _hints(self, node: Node, found: Value, wanted: Value | None) -> Iterator[str]:
        program, size = self._session.program, 256**self._session.program.word_bytes
        if isinstance(node, Name) and isinstance(program.constant(node.name), int):
            yield f"{node.name} is an address; the value there is mem[{node.name}]"
        if found.signed is not None and wanted and wanted.number is not None:  # noqa: SIM102
            if (wanted.number - found.signed) % size == 0:
                mask = program.format_address(size - 1)
                yield f"they differ only beyond a word's bits; the test could add `& {mask}`"

    # Where the two differ.

    def _difference(
        self, node: Node, found: Value, wanted: Value | None, label: str
    ) -> tuple[list[str], Finder]:
        if wanted and (text := _text_difference(found, wanted)):
            return text.details(label), self._finder(node, text.at)
        ours, theirs = self._evaluator.items(found), wanted and self._evaluator.items(wanted)
        if ours is None or theirs is None:
            return [], self._finder(node, 0)
        pairs = enumerate(zip(ours, theirs, strict=False))
        at = next((at for at, pair in pairs if not self._evaluator.equal(*pair)), None)
        lines: list[str] = []
        if at is not None:
            other = shown(self._as_word(theirs[at], ours[at]))
            lines.append(f"the first difference is at index {at:,}: {shown(ours[at])}, not {other}")
        if len(ours) != len(theirs):
            lines.append(f"it has {counted(len(ours), 'item')}, not {len(theirs):,}")
        return lines, self._finder(node, len(theirs) if at is None else at)

    def _finder(self, node: Node, index: int) -> Finder:
        """`index` is that of the first wrong item, if it has items."""
        if isinstance(node, ListOf) and index < len(node.items):
            node, index = node.items[index], 0
        for part in filter(self._is_result, self._readings(node)):
            with suppress(CommandError):
                if cell := self._cell(part, index):
                    is_whole = isinstance(part, Name | Element) or part == Special("result")
                    name = _name(part) if is_whole else describe_cell(cell, self._session.program)
                    return partial(last_write, cell, name)
        return last_own_step

    def _cell(self, node: Node, index: int) -> Cell | None:
        evaluator, machine, thread = self._evaluator, self._session.machine, self._session.thread
        depth = machine.stack_depth(thread)
        match node:
            case Slice(start) | Function("text", start):
                cell = Cell("memory", evaluator.number(start) + index)
                return cell if machine.read(cell) else None
            case Special("stack"):
                return machine.stack_cell(thread, depth - 1 - index) if index < depth else None
            case Special("result"):
                return self._result_cell()
            case _:
                return evaluator.cell(node)

    def _result_cell(self) -> Cell | None:
        program, machine, thread = (
            self._session.program,
            self._session.machine,
            self._session.thread,
        )
        if not is_assembly(program, machine):
            return machine.stack_cell(thread, 0) if machine.stack_depth(thread) else None
        call = next(one.call for one in reversed(program.snippets) if one.call)
        # The arguments have been popped, and the result lay just above them.
        popped = machine.stack_cell(thread, -1 - len(call.arguments))
        return popped if call.arguments else machine.data_registers()[0]


def _name(node: Node) -> str:
    return cut(spelled(node), _LONGEST_NAME)


def _text_difference(found: Value, wanted: Value, match: Match = "exact") -> Difference | None:
    if isinstance(found, TextValue) and isinstance(wanted, TextValue):
        return Difference.of(found.characters, wanted.characters, match)
    return None
