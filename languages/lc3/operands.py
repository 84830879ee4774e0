"""Turns operands into the bits of their fields."""

import re
from itertools import islice

from ..contract.diagnostics import quoted, suggest, typographic_fix
from ..contract.source import Source, Span
from ..phrases import counted
from .architecture import DEVICES, signed
from .findings import Findings, Mistake
from .image import Label
from .instruction_set import OPERATIONS, REGISTERS, Field, usage
from .lexer import Lexeme, is_label
from .literals import Number, number, unquoted

_SUGGESTION_BUDGET = 50_000
_FAR_FIXES = {
    "BR": "branch to a nearby `LD R1, PTR` and `JMP R1`, with `PTR .FILL {}` beside them",
    "JSR": "put `PTR .FILL {}` nearby, and call with `LD R1, PTR` and `JSRR R1`",
    "LD": "move it closer, or put `PTR .FILL {}` nearby and use LDI with PTR",
    "ST": "move it closer, or put `PTR .FILL {}` nearby and use STI with PTR",
    "LEA": "move it closer, or put `PTR .FILL {}` nearby and use LD with PTR",
}
_RANGE_FIXES = {
    "either": "put the value in a `.FILL`, load it with LD, and use that register",
    "offset": "add to the base register first",
    "target": "a number here is an offset from the next instruction, not an address; use a label",
}
_OTHER_OPERATION = {
    "JMP": "to go to a label, use BR",
    "JSRR": "to call a label, use JSR",
    "JSR": "to call the address in a register, use JSRR",
    "BR": "to go to the address in a register, use JMP",
    "LD": "to load from the address in a register, use LDR",
    "ST": "to store at the address in a register, use STR",
}


class Operands:
    """Reads the operands of the statement that starts on `line`. Methods raise `Mistake`."""

    def __init__(self, source: Source, findings: Findings) -> None:
        self.line = 1
        self.labels: dict[str, Label] = {}
        self.used: set[str] = set()
        self.doubtful: set[str] = set()
        """Names whose definitions had errors, so that their uses need no more."""
        self._source = source
        self._findings = findings
        self._names_compared = 0

    def span(self, *lexemes: Lexeme) -> Span:
        return self.span_at(lexemes[0].column, lexemes[-1].end - lexemes[0].column)

    def span_at(self, column: int, length: int) -> Span:
        """Takes a column as a `Lexeme` counts it, and stops at the end of that line."""
        line, lines = self.line, self._source.lines
        while column > len(lines[line - 1]) + 1:
            column -= len(lines[line - 1]) + 1
            line += 1
        return Span(self._source.name, line, column, min(length, len(lines[line - 1]) + 1 - column))

    def count(self, operation: Lexeme, operands: list[Lexeme], least: int, most: int) -> None:
        if least <= len(operands) <= most:
            return
        name, fix = operation.key, f"write `{usage(operation.key)}`"
        wanted = f"{least} or {most}" if least != most else str(most or "no")
        message = f"{name} takes {wanted} operand{'' if most == 1 else 's'}"
        if len(operands) < least:
            span = self.span(operation, *operands)
            raise Mistake(f"{message}, but has {len(operands) or 'none'}", span, fix)
        extra = operands[most]
        if extra.text[0] in "+*" or extra.text == "-":
            fix = "the assembler has no expressions; write the value itself"
        elif name == ".FILL":
            fix = "give each value a `.FILL` of its own; comments start with `;`"
        elif not most and extra.key in OPERATIONS:
            fix = f"one operation goes on a line; if {name} is meant as a label, write `{name}:`"
        elif name in ("GETC", "IN", "OUT", "PUTC", "PUTS", "PUTSP"):
            fix = f"write `{name}` alone: it always uses R0"
        else:
            fix += "; comments start with `;`"
        fix = typographic_fix("".join(one.text for one in operands if one.kind == "word")) or fix
        message += f", so {quoted(extra.text)} is one too many"
        raise Mistake(message, self.span(extra, operands[-1]), fix)

    def field(self, operation: str, field: Field, operand: Lexeme, address: int | None) -> int:
        """`address` is the instruction's own, or None if an earlier error leaves it unknown."""
        if field.kind == "register" or (field.kind == "either" and operand.key in REGISTERS):
            return self._register(operation, operand) << field.shift
        if field.kind == "vector":
            return self.ranged(operand, "a trap vector", 0, 255)
        if field.kind == "either":
            return 0x20 | self._signed(operation, field.kind, 5, operand)
        if field.kind == "target":
            if operand.key in REGISTERS:
                fix = _OTHER_OPERATION.get(_family(operation), f"write `{usage(operation)}`")
                message = f"{operation} needs a label here, not a register"
                raise Mistake(message, self.span(operand), fix)
            if label := self._label(operand):
                return self._reach(operation, field.bits, label, operand, address)
        return self._signed(operation, field.kind, field.bits, operand)

    def word(self, operand: Lexeme) -> int:
        if label := self._label(operand):
            return label.address
        return self.ranged(operand, "a word", -0x8000, 0xFFFF) & 0xFFFF

    def ranged(self, operand: Lexeme, what: str, least: int, most: int) -> int:
        value = self._number(operand, "a number").value
        if not least <= value <= most:
            message = f"{quoted(operand.text)} is out of range: {what} is {least} to {most}"
            raise Mistake(message, self.span(operand), f"use a value up to x{most:X}")
        return value

    def text(self, operand: Lexeme) -> bytes:
        data, unknown = unquoted(operand.text)
        for escape, offset in islice(unknown.items(), 8):
            what = "`\\` at a line's end" if escape[1] == "\n" else f"`{escape}`"
            message = f"{what} is not an escape, so its backslash is kept"
            span = self.span_at(operand.column + offset, len(escape))
            self._findings.warn(message, span, "write `\\\\` for a backslash")
        return data

    def _register(self, operation: str, operand: Lexeme) -> int:
        if operand.key in REGISTERS:
            return REGISTERS[operand.key]
        fix = f"write `{usage(operation)}`, where registers are R0 to R7"
        if operand.key == "RO":
            fix = "write `R0`, with a zero"
        elif operation.startswith("J") and not re.fullmatch(r"R\d+", operand.key):
            fix = _OTHER_OPERATION[operation]
        raise Mistake(f"{quoted(operand.text)} is not a register", self.span(operand), fix)

    def _label(self, operand: Lexeme) -> Label | None:
        """None if the operand is not a name, and so must be a number."""
        key = operand.key
        if label := self.labels.get(key):
            self.used.add(key)
            if key[0] in "XB" and number(key):
                message = f"{quoted(operand.text)} is taken as the label, not as a number"
                self._findings.warn(message, self.span(operand), "rename the label")
            return label
        if key in self.doubtful:
            return Label(operand.text, DEVICES + 1, self.span(operand))
        if number(key) or not is_label(key):
            return None
        fix = ""
        self._names_compared += len(self.labels)
        if self._names_compared < _SUGGESTION_BUDGET:
            fix = suggest(operand.text, (label.name for label in self.labels.values()))
        fix = fix or "define it at the start of a line, between `.ORIG` and `.END`"
        raise Mistake(f"the label {quoted(operand.text)} is not defined", self.span(operand), fix)

    def _reach(
        self, operation: str, bits: int, label: Label, operand: Lexeme, address: int | None
    ) -> int:
        if address is None or label.address > DEVICES or operand.key in self.doubtful:
            return 0  # The error that misplaced it has been reported.
        offset, limit = label.address - address - 1, 1 << bits - 1
        if -limit <= offset < limit:
            return offset & 2 * limit - 1
        excess = offset - limit + 1 if offset > 0 else -limit - offset
        fix = _FAR_FIXES.get(_family(operation), "move {} closer to this instruction")
        raise Mistake(
            f"{quoted(label.name)} is {counted(excess, 'word')} out of reach: its offset "
            f"is {offset}, and {operation} reaches {-limit} to {limit - 1}",
            self.span(operand),
            fix.format(label.name[:40]),
        )

    def _signed(self, operation: str, kind: str, bits: int, operand: Lexeme) -> int:
        wanted = {"either": "a register or a number", "target": "a label or a number"}
        value, is_pattern = self._number(operand, wanted.get(kind, "a number"))
        if is_pattern and 0x8000 <= value <= 0xFFFF:
            value -= 0x10000
        limit = 1 << bits - 1
        if limit <= value < 2 * limit and (is_pattern or operation == "AND"):
            real = signed(value, bits)
            message = f"{quoted(operand.text)} fills the {bits}-bit signed field, so it is {real}"
            fix = f"write `#{real}` if you mean that; otherwise, {_RANGE_FIXES[kind]}"
            self._findings.warn(message, self.span(operand), fix)
        elif not -limit <= value < limit:
            raise Mistake(
                f"{quoted(operand.text)} is out of range: this {bits}-bit field of {operation} "
                f"holds {-limit} to {limit - 1}",
                self.span(operand),
                _RANGE_FIXES[kind],
            )
        return value & 2 * limit - 1

    def _number(self, operand: Lexeme, wanted: str) -> Number:
        if found := number(operand.text):
            return found
        if operand.kind == "character" and len(data := unquoted(operand.text)[0]) == 1:
            return Number(data[0])
        from .advice import number_fix

        if operand.text[0] in "'\"":
            fix = "a character is one byte in single quotes, like `'A'`; `.STRINGZ` holds more"
        elif re.fullmatch(r"R(\d+|O)", operand.key) and "register" in wanted:
            fix = "the registers are R0 to R7"
        elif operand.key in self.labels:
            fix = "a label cannot stand here; LD loads its value, and LEA its address"
        else:
            fix = number_fix(operand.text)
        raise Mistake(f"{quoted(operand.text)} is not {wanted}", self.span(operand), fix)


def _family(operation: str) -> str:
    return "BR" if operation.startswith("BR") else operation
