"""Bytecode files, read and written, and the listing that shows bytecode an instruction a line."""

import re

from ..contract.diagnostics import quoted, typographic_fix
from ..contract.source import Source, Span
from ..toolkit.scanning import scan_words
from . import opcodes as op
from .bodies import Body, Instruction, Mistakes, is_past_limits
from .code import Code
from .lexer import literal_value
from .pending import Pending

_NUMBER = re.compile(r"-?[0-9]+")
_OPCODES = {str(opcode): opcode for opcode in range(op.END)}
_WIDEST_COLUMN = 32
_SIGILS = {op.STORE: "~", op.FETCH: "@"}
# Three digits cannot hold a later character's code. Its UTF-8 bytes are written instead, raised
# to codes of combining marks and the like, which a name is unlikely to hold.
_LAST_CODE, _RAISE = 999, 640
_NAMELESS = "#"


def is_bytecode(source: Source) -> bool:
    if source.ending == ".backb":
        return True
    if "[" in source.text or ":" in source.text:
        return False
    # In a file named as source, code that lacks its thread is the likelier reading.
    return source.ending != ".back" or bool(
        re.fullmatch(r"\s*[^\W\d]\S*\s+[0-9][^(.+*]*", source.text)
    )


def read_bytecode(source: Source, mistakes: Mistakes) -> list[Body]:
    threads: list[Body] = []
    pending = Pending(
        (text, Span(source.name, line, column, len(text)))
        for text, line, column in scan_words(source.text)
    )
    while pending.next_text:
        if is_past_limits(threads):
            return threads  # `Code` says so.
        text, span = pending.pop()
        if not _NUMBER.fullmatch(text):
            if _NUMBER.fullmatch(text[1:]) and (fix := typographic_fix(text)):
                mistakes.add(f"{quoted(text)} is not a number", span, fix)
            threads.append(Body(text, span, mistakes))
            continue
        if not threads:
            mistakes.add("bytecode must start with a thread's name", span, "as in `main 26 7 1`")
            threads.append(Body("main", span, mistakes))
        opcode = _OPCODES.get(text.lstrip("0") or "0")
        if opcode is None:
            mistakes.add(f"{quoted(text)} is no opcode: they go from 0 to {op.FETCH}", span)
        elif opcode < op.PUSH:
            threads[-1].add(Instruction(opcode, op.WORD_OF[opcode], span))
        elif not _NUMBER.fullmatch(pending.next_text):
            mistakes.add(f"opcode {opcode} needs a number after it", span)
        else:
            operand, end = pending.pop()
            if end.line == span.line:
                span = span._replace(length=end.column + end.length - span.column)
            if opcode != op.PUSH and operand[0] == "-":
                mistakes.add("a variable's number cannot be negative", end)
            elif opcode != op.PUSH:
                threads[-1].add(Instruction(opcode, _SIGILS[opcode] + _name_of(operand), span))
            elif (value := literal_value(operand)) is None:
                mistakes.add(f"{quoted(operand)} does not fit in 64 bits", end)
            else:
                threads[-1].add(Instruction(opcode, str(value), span, value))
    for thread in threads:
        thread.finish()
    return threads


def write_bytecode(code: Code) -> str:
    return "".join(
        " ".join([thread.name, *(_encoded(code.instructions[at]) for at in code.addresses(number))])
        + "\n"
        for number, thread in enumerate(code.threads)
    )


def listing(code: Code) -> Source:
    """Each thread's name, then its instructions, so an address is on line `address + 2`."""
    encoded = {
        address: _encoded(code.instructions[address])
        for number in range(len(code.threads))
        for address in code.addresses(number)
    }
    width = min(_WIDEST_COLUMN, max([10, *map(len, encoded.values())]))
    lines: list[str] = []
    for number, thread in enumerate(code.threads):
        lines.append(f"{thread.name} ( thread {number} )\n")
        for address in code.addresses(number):
            lines.append(f"  {encoded[address]:<{width}} ( {code.instructions[address].text} )\n")
    return Source("<bytecode>", "".join(lines), bundled=True)


def listing_span(code: Code, address: int) -> Span:
    return Span("<bytecode>", address + 2, 3, len(_encoded(code.instructions[address])))


def _encoded(instruction: Instruction) -> str:
    opcode, text, _, value = instruction
    if opcode in _SIGILS:
        return f"{opcode} {_number_of(text[1:])}"
    return f"{opcode} {value}" if opcode == op.PUSH else str(opcode)


def _number_of(name: str) -> str:
    """It stays text, since Python refuses to convert thousands of digits."""
    if name.startswith(_NAMELESS + "("):
        return name[2:-1]
    codes: list[int] = []
    for character in name:
        fits = 0 < ord(character) <= _LAST_CODE
        codes += [ord(character)] if fits else [byte + _RAISE for byte in character.encode()]
    return "".join(f"{code:03}" for code in codes).lstrip("0")


def _name_of(number: str) -> str:
    """The name that a number spells, or else the number in a form that no name can have."""
    number = number.lstrip("0") or "0"
    digits = number.zfill(len(number) + -len(number) % 3)
    name = "".join(chr(int(digits[at : at + 3])) for at in range(0, len(digits), 3))
    spelled = name.isprintable() and not set(name) & set(" ()")
    return name if spelled else f"{_NAMELESS}({number})"
