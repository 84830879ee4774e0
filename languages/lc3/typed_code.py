"""Loads what is typed for `eval` and `call`."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from ..contract.diagnostics import quoted, suggest
from ..contract.language import Site
from ..contract.source import Source, Span
from ..contract.typed_code import TYPED_FRAME, Call, Snippet
from . import architecture as lc3
from .assembler import unknown_operation
from .findings import Findings, Mistake
from .instruction_set import DIRECTIVES, FORMS, REGISTERS
from .layout import Layout
from .lexer import Lexeme, Statement, parse
from .literals import number
from .operands import Operands

_JSR = FORMS["JSR"].word
_NO_ROOM = "typed code takes no room in memory"


class Plan(NamedTuple):
    """A snippet's steps, one for each of its sites: it pushes the `arguments` last to first, runs
    the instruction `word`, and comes back if that was a call. `target` is the address that the
    instruction names, or -1. `registers` are set before all that."""

    word: int
    target: int = -1
    arguments: tuple[int, ...] = ()
    registers: tuple[tuple[int, int], ...] = ()


class TypedCode:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._addresses = count(lc3.INTERRUPT_ENTRY + 1)

    def instruction(self, source: Source) -> Snippet:
        """Raises `LoadError`."""
        findings, plan = Findings(), Plan(0)
        reader = Operands(source, findings)
        reader.labels = self._layout.labels
        spans: list[Span] = []
        try:
            for operation, operands in _operations(source, reader):
                span = reader.span(operation, *operands)
                if spans:
                    raise Mistake("typed code is one instruction", span, "type them one by one")
                plan = _encoded(operation, operands, reader)
                spans = [span] * (1 + lc3.is_call(plan.word))
        except Mistake as mistake:
            findings.add(mistake)
        warnings = findings.finish()
        return Snippet(source, plan, self._sites(spans), warnings=warnings)

    def call(self, call: Call, name: str) -> Snippet:
        """Raises `LoadError`."""
        source, findings = Source(name, f"call {(written := str(call))}"), Findings()
        routine, *places = _spans_of(call, name)
        pushes, settings = places[: len(call.arguments)], places[len(call.arguments) :]
        plan = Plan(_JSR)
        try:
            target = self._routine(call.name, routine)
            arguments = tuple(map(_word, call.arguments, pushes))
            plan = Plan(_JSR, target, arguments, _registers(call, settings))
        except Mistake as mistake:
            findings.add(mistake)
        findings.finish()
        whole = routine._replace(length=len(written))
        return Snippet(source, plan, self._sites([*reversed(pushes), routine, whole]))

    def _routine(self, name: str, span: Span) -> int:
        key, labels = name.upper(), self._layout.labels
        if key in labels:
            return labels[key].address
        if (address := number(name)) and 0 <= address.value < lc3.DEVICES:
            return address.value
        fix = suggest(name, (label.name for label in labels.values()))
        if key in FORMS:
            fix = f"run an instruction with `eval {name}`"
        fix = fix or "give a label, or an address below xFE00"
        raise Mistake(f"{quoted(name)} is not a subroutine", span, fix)

    def _sites(self, spans: Sequence[Span]) -> list[Site]:
        return [Site(next(self._addresses), span, TYPED_FRAME) for span in spans]


def _operations(source: Source, reader: Operands) -> Iterator[tuple[Lexeme, list[Lexeme]]]:
    for line, text in enumerate(source.lines, 1):
        reader.line = line
        match parse(text):
            case Statement(Lexeme() as word, None, _):
                raise unknown_operation(reader, word, [], has_label=True)
            case Statement(Lexeme() as label, Lexeme() as operation, _) if operation.key in FORMS:
                fix = f"{_NO_ROOM}; leave the label out"
                raise Mistake("typed code cannot have a label", reader.span(label), fix)
            case Statement(_, Lexeme() as operation, operands):
                yield operation, operands
            case _:
                pass


def _encoded(operation: Lexeme, operands: list[Lexeme], reader: Operands) -> Plan:
    name, span = operation.key, reader.span(operation, *operands)
    if name in DIRECTIVES:
        fix = f"{_NO_ROOM}; to put data there, use `set mem[x4000] = 5`"
        raise Mistake(f"{name} is a directive, not an instruction", span, fix)
    if name not in FORMS:
        raise unknown_operation(reader, operation, operands, has_label=False)
    (word, fields), target = FORMS[name], -1
    reader.count(operation, operands, len(fields), len(fields))
    if word >> 12 in (0, 8, 12) and name != "NOP":
        fix = "it always comes back to where the program stands; to move, use `set PC = LABEL`"
        raise Mistake("typed code cannot jump", span, fix)
    for field, operand in zip(fields, operands, strict=True):
        word |= reader.field(name, field, operand, None)
        if field.kind == "target":
            if operand.key not in reader.labels:
                message = "typed code has no address for an offset to count from"
                raise Mistake(message, reader.span(operand), "use one of the program's labels")
            target = reader.labels[operand.key].address
    if word == FORMS["HALT"].word:
        fix = "it always comes back to where the program stands"
        raise Mistake("typed code cannot halt the program", span, fix)
    return Plan(word, target)


def _spans_of(call: Call, file: str) -> Iterator[Span]:
    """Of the name and each argument, in `call NAME(1, R0=2)`."""
    column = len("call ") + 1
    yield Span(file, 1, column, len(call.name))
    column += len(call.name) + len("(")
    for text in [*map(str, call.arguments), *(f"{name}={value}" for name, value in call.named)]:
        yield Span(file, 1, column, len(text))
        column += len(text) + len(", ")


def _word(value: int | str, span: Span) -> int:
    if isinstance(value, str):
        fix = "put a list or a text in memory with `set`, and pass its address"
        raise Mistake("an argument is one word", span, fix)
    if not -0x8000 <= value <= 0xFFFF:
        raise Mistake(f"{value} does not fit in 16 bits", span, "a word is -32768 to 65535")
    return value & 0xFFFF


def _registers(call: Call, spans: Sequence[Span]) -> tuple[tuple[int, int], ...]:
    values: dict[int, int] = {}
    for (name, value), span in zip(call.named, spans, strict=True):
        register = REGISTERS.get(name.upper())
        if register is None:
            raise Mistake(f"{quoted(name)} is not a register", span, "arguments go in R0 to R6")
        if register == 7:
            raise Mistake("JSR puts the return address in R7", span, "arguments go in R0 to R6")
        if register in values:
            raise Mistake(f"R{register} is given twice", span, "leave one of them out")
        values[register] = _word(value, span)
    return tuple(values.items())
