"""The functions, labels and places of one text, the program's or typed code's."""

from collections.abc import Container
from functools import cached_property

from ..contract.language import Definition, Site, WholeDefinition
from . import opcodes as op
from .code import Code, Text


class Outline:
    def __init__(self, code: Code, text: Text) -> None:
        self._code = code
        self._text = text

    @cached_property
    def sites(self) -> list[Site]:
        code = self._code
        addresses = filter(code.can_run, self._text.addresses)
        return [Site(at, code.span(at), code.function_name(at)) for at in addresses]

    def entries(self, elsewhere: Container[str] = ()) -> dict[str, list[int]]:
        """Where `break NAME` stops. The functions `elsewhere` are stopped in by other texts."""
        code = self._code
        named: dict[str, set[int]] = {}
        used: dict[str, set[int]] = {}
        for address, _, _ in self.sites:
            opcode, _, function, label = code.lexemes[address]
            named.setdefault(label, set()).add(address)
            # A built-in stops where it is used, and so does a function that has no body to stop in.
            if opcode != op.CALL or function not in elsewhere:
                head = code.texts[address].partition(":")[0]
                for name in (head, head.removeprefix("@")):
                    used.setdefault(name, set()).add(address)
        for function, definition in self._text.functions.items():
            if (first := code.operands[definition]) != op.NOWHERE:
                for name in (function, f"@{function}", code.lexemes[definition].label):
                    named.setdefault(name, set()).add(first)
        return {name: sorted(found) for name, found in (used | named).items() if name}

    def definitions(self) -> list[Definition]:
        code = self._code
        found: list[Definition] = []
        for address in self._text.addresses:
            _, _, name, label = code.lexemes[address]
            defines = self._text.functions.get(name) == address
            closer = code.closers.get(address)
            last_line = None if closer is None else code.span(closer).line
            if defines:
                found.append(WholeDefinition(name, code.span(address), None, last_line))
            if label and (defines or code.can_run(address)):
                found.append(WholeDefinition(label, code.span(address), None, last_line))
        return found
