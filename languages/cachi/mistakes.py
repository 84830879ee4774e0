"""Likely mistakes. Every text is a program, so these are only ever warnings."""

import re
from collections.abc import Collection, Iterator

from ..contract.diagnostics import Diagnostic, quoted, suggest
from ..toolkit.forth_habits import Echoes
from . import opcodes as op
from .code import Code, Text
from .forth import FORTH
from .lexer import NOP
from .words import WORDS

_LATER_TOKEN = re.compile(r"(?:dup|swap)[1-9]|map[2-5]|debug")


def warnings(code: Code, text: Text, functions: Collection[str]) -> Iterator[Diagnostic]:
    """In source order. `functions` are all that are defined by now."""
    echoes = Echoes(text.words.source)
    for address in text.addresses:
        opcode = code.opcodes[address]
        if opcode == op.STRAY_END:
            message = "this `end` closes no block or definition, so it does nothing"
            yield Diagnostic(message, code.span(address), "warning")
        elif opcode == op.UNKNOWN:
            is_meant = code.texts[address] == NOP or code.is_note(address)
            if not is_meant and echoes.is_new(code.span(address)):
                yield _unknown(code, address, functions)
        elif code.is_unclosed(address):
            yield _unclosed(code, address)
        elif opcode == op.CALL and text is not code.program:
            # A file has a hint beside such a call. Typed code would do nothing, in silence.
            name = code.lexemes[address].name
            if name not in functions and code.owners[address] == op.NOWHERE:
                message = f"{quoted(name)} is not defined, so this call does nothing"
                yield Diagnostic(message, code.span(address), "warning", suggest(name, functions))


def _unknown(code: Code, address: int, functions: Collection[str]) -> Diagnostic:
    text = code.texts[address]
    message = f"unknown token {quoted(text)} takes a step and does nothing"
    if text in functions:
        fix = f"to call it, write {quoted('@' + text)}"
    elif _LATER_TOKEN.fullmatch(text):
        message = f"{quoted(text)} belongs to a later Cachi-Forth; here it does nothing"
        fix = ""
    else:
        fix = FORTH.on(text) or suggest(text, WORDS)
    return Diagnostic(message, code.span(address), "warning", fix)


def _unclosed(code: Code, opener: int) -> Diagnostic:
    part = "definition" if code.opcodes[opener] == op.DEFINE else "body"
    message = f"{quoted(code.texts[opener])} has no `end`, so its {part} takes the rest of the file"
    fix = "add `end` where it should stop"
    # An inner block may have taken the `end` that was meant for this one.
    if (inner := min((at for at in code.closers if at > opener), default=None)) is not None:
        line = code.span(code.closers[inner]).line
        fix += f"; the one on line {line} closes {quoted(code.texts[inner])}"
    return Diagnostic(message, code.span(opener), "warning", fix)
