"""The words and places of one text, the program's or typed code's."""

from collections.abc import Container
from functools import cached_property

from ..contract.language import Definition, Site, WholeDefinition
from . import opcodes as op
from .code import Code


class Outline:
    """`tokens` are the addresses at which they run. Those outside any word belong to `owner`."""

    def __init__(self, code: Code, tokens: range, owner: str) -> None:
        self.tokens = tokens
        self._code = code
        self._owner = owner

    @cached_property
    def sites(self) -> list[Site]:
        """Being stored in escape mode is not running, so a breakpoint does not stop for it."""
        code, owners = self._code, [self._owner]
        sites: list[Site] = []
        for index in self.tokens:
            if code.texts[index] == "]":
                owners.pop()
                continue
            sites.append(Site(index, code.span(index), owners[-1]))
            if code.texts[index] == "[":
                owners.append(self._words.get(index, owners[-1]))
        return sites

    def storing_sites(self) -> list[Site]:
        size = len(self.tokens)
        return [Site(size + at, self._code.span(at), "(storing lists)") for at in self.tokens]

    def definitions(self) -> list[Definition]:
        code = self._code
        return [
            WholeDefinition(
                code.texts[at][1:], code.span(at), None, code.span(code.after(at + 1)).line
            )
            for at in self.binders
        ]

    @cached_property
    def starts(self) -> dict[str, list[int]]:
        """The first steps of the lists that are bound to each name."""
        starts: dict[str, list[int]] = {}
        for opener, name in self._words.items():
            if (first := self._code.firsts[opener]) != op.RETURN:
                starts.setdefault(name, []).append(first)
        return starts

    def entries(self, started: Container[str]) -> dict[str, list[int]]:
        """A name stops where it is used, unless it is among those `started` by some list."""
        code, uses = self._code, dict[str, list[int]]()
        for index in self.tokens:
            if code.opcodes[index] >= op.CALL and code.texts[index] not in started:
                uses.setdefault(code.texts[index], []).append(index)
        return uses | self.starts

    @cached_property
    def binders(self) -> list[int]:
        """Where a quoted name is followed by one literal and `#`."""
        code = self._code
        return [
            index
            for index in self.tokens[:-2]
            if code.opcodes[index] == op.WORD
            and code.opcodes[index + 1] <= op.OPEN_LIST
            and code.after(index + 1) in self.tokens
            and code.opcodes[code.after(index + 1)] == op.BIND
        ]

    @cached_property
    def _words(self) -> dict[int, str]:
        """The names of the lists written as `'name [ … ] #`, by their `[`."""
        texts = self._code.texts
        return {index + 1: texts[index][1:] for index in self.binders if texts[index + 1] == "["}
