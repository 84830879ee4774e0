"""Turns `CELL = EXPR` into the events that carry it out."""

import re
from typing import NamedTuple

from ...languages import Cell, EditError, Value
from ...languages.contract.diagnostics import quoted
from ...languages.phrases import counted
from ..engine.journal import Edit, NewStack
from ..replies import CommandError
from .evaluation import Evaluator, Expression, describe_cell
from .syntax import Slice, Special
from .values import MOST_ITEMS, ListValue, characters_of, for_one_cell

_ASSIGNMENT = re.compile(r"(.+?)(?<![=!<>])=(?!=)(.+)", re.DOTALL)

Change = Edit | NewStack


class Assignment(NamedTuple):
    target: Expression
    source: Expression

    @classmethod
    def parse(cls, text: str, advice: str) -> "Assignment":
        """`advice` is the error if it has no `=`."""
        if not (parts := _ASSIGNMENT.fullmatch(text)):
            raise CommandError(advice)
        return cls(Expression.parse(parts[1]), Expression.parse(parts[2]))

    def carry_out(self, evaluator: Evaluator) -> tuple[list[Change], Value]:
        """Changes the machine. Returns the events that do the same, and what the target then
        holds. If it raises `CommandError` or `EditError`, some cells may have been changed."""
        tree = self.target.tree
        if isinstance(tree, Special) and tree.name == "stack":
            changes = _replace_stack(evaluator, evaluator.value(self.source.tree))
            return changes, evaluator.value(tree)
        if isinstance(tree, Slice):
            addresses, numbers = evaluator.addresses(tree), self._numbers(evaluator)
            if len(numbers) != len(addresses):
                room = f"{quoted(self.target.text)} is {counted(len(addresses), 'cell')}"
                raise CommandError(f"{room}, but the value fills {len(numbers):,}")
            return _fill(evaluator, addresses.start, numbers)
        cell = evaluator.required_cell(self.target, "cannot be set")
        return store(evaluator, cell, evaluator.value(self.source.tree))

    def _numbers(self, evaluator: Evaluator) -> list[int]:
        value = evaluator.value(self.source.tree)
        return _numbers(value) if value.number is None else [value.number]


def store(evaluator: Evaluator, cell: Cell, value: Value) -> tuple[list[Change], Value]:
    """As `Assignment.carry_out`, for a cell and a value that are known."""
    if cell.kind == "memory" and value.number is None:
        changes, held = _fill(evaluator, int(cell.key), _numbers(value))
        return changes, held if isinstance(value, ListValue) else evaluator.text_at(int(cell.key))
    if isinstance(value, ListValue):
        raise CommandError("a list can be stored only in memory, or as `$stack`")
    edit = Edit(cell, for_one_cell(value))
    edit.apply(evaluator.machine)
    return [edit], evaluator.machine.read(cell) or value


def _numbers(value: Value) -> list[int]:
    """A list's integers, or a text's characters and a closing 0."""
    if isinstance(value, ListValue):
        for item in value.items:
            if item.number is None:
                raise CommandError(f"only integers can be stored, and {quoted(item.text)} is none")
        return [item.number or 0 for item in value.items]
    if len(characters := characters_of(value)) >= MOST_ITEMS:
        raise CommandError(f"a text may fill {MOST_ITEMS:,} cells at most")
    return [*map(ord, characters), 0]


def _fill(evaluator: Evaluator, start: int, numbers: list[int]) -> tuple[list[Change], Value]:
    edits: list[Change] = []
    for address, number in enumerate(numbers, start):
        edit = Edit(Cell("memory", address), number)
        try:
            edit.apply(evaluator.machine)
        except EditError as error:
            name = describe_cell(edit.cell, evaluator.program)
            raise CommandError(f"cannot set {name} to {number}: {error}") from None
        edits.append(edit)
    return edits, ListValue.of(map(evaluator.word_at, range(start, start + len(numbers))))


def _replace_stack(evaluator: Evaluator, value: Value) -> list[Change]:
    if not isinstance(value, ListValue):
        raise CommandError("`$stack` takes a list, bottom first, as in: set $stack = [1, 2]")
    machine, thread = evaluator.machine, evaluator.thread
    event = NewStack(thread, tuple(_numbers(value)))
    before = {one.cell: one.value.number for one in machine.registers()}
    event.apply(machine)
    # Where a stack is kept in memory, origins must find the edit under those cells' names too.
    cells = [machine.stack_cell(thread, index) for index in range(len(event.values))]
    edits = [Edit(*one) for one in zip(cells, event.values[::-1], strict=True)]
    edits += (
        Edit(one.cell, one.value.number)
        for one in machine.registers()
        if one.cell and one.value.number is not None and one.value.number != before.get(one.cell)
    )
    edits = [edit for edit in edits if edit.cell.kind != "stack"]
    for edit in edits:
        edit.apply(machine)
    return [event, *edits]
