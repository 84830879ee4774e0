"""A loaded Tachyon program, and what can be told of it without running it."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from ..contract.diagnostics import Diagnostic, quoted
from ..contract.host import Host
from ..contract.language import Definition, Program, Site
from ..contract.limits import MAX_DIAGNOSTICS
from ..contract.machine import Machine
from ..contract.source import Source
from ..contract.views import Value
from ..toolkit.forth_habits import Echoes
from . import opcodes as op
from .code import Code
from .faults import advice_on_unbound
from .machine import TachyonMachine
from .values import BOOLEANS


class TachyonProgram(Program):
    def __init__(self, source: Source) -> None:
        self._code = Code(source)
        self.storing_addresses = range(self._code.size, 2 * self._code.size)
        super().__init__([source], list(islice(self._never_bound(source), MAX_DIAGNOSTICS)))

    def start(self, host: Host) -> Machine:
        return TachyonMachine(self._code, host)

    def sites(self) -> Sequence[Site]:
        return self._sites

    def other_sites(self) -> Sequence[Site]:
        code = self._code
        return [Site(code.size + at, code.span(at), "(storing lists)") for at in range(code.size)]

    def has_address(self, address: int) -> bool:
        return 0 <= address < 2 * self._code.size

    def entries(self, name: str) -> Sequence[int]:
        code = self._code
        firsts = (code.firsts[opener] for opener, word in self._words.items() if word == name)
        if starts := [first for first in firsts if first != op.RETURN]:
            return starts
        runs = (index for index, text in enumerate(code.texts) if text == name)
        return [index for index in runs if code.opcodes[index] >= op.CALL]

    def definitions(self) -> Sequence[Definition]:
        code = self._code
        return [Definition(code.texts[index][1:], code.span(index)) for index in self._binders]

    def constant(self, name: str) -> int | Value | None:
        return Value(name) if name in BOOLEANS else None

    @cached_property
    def _binders(self) -> list[int]:
        """Where a quoted name is followed by one literal and `#`."""
        code = self._code
        return [
            index
            for index in range(code.size - 2)
            if code.opcodes[index] == op.WORD
            and code.opcodes[index + 1] <= op.OPEN_LIST
            and code.after(index + 1) < code.size
            and code.opcodes[code.after(index + 1)] == op.BIND
        ]

    @cached_property
    def _words(self) -> dict[int, str]:
        """The names of the lists written as `'name [ … ] #`, by their `[`."""
        texts = self._code.texts
        return {index + 1: texts[index][1:] for index in self._binders if texts[index + 1] == "["}

    @cached_property
    def _sites(self) -> list[Site]:
        """Being stored in escape mode is not running, so a breakpoint does not stop for it."""
        owners = ["main"]
        sites: list[Site] = []
        for index, text in enumerate(self._code.texts):
            if text == "]":
                owners.pop()
                continue
            sites.append(Site(index, self._code.span(index), owners[-1]))
            if text == "[":
                owners.append(self._words.get(index, owners[-1]))
        return sites

    def _never_bound(self, source: Source) -> Iterator[Diagnostic]:
        """A name can be bound only if it is quoted somewhere, other than just to be fetched."""
        code = self._code
        fetched = {index - 1 for index, text in enumerate(code.texts) if text == "$"}
        quotes = {index for index in range(code.size) if code.opcodes[index] == op.WORD}
        bindable = dict.fromkeys(code.texts[index][1:] for index in sorted(quotes - fetched))
        echoes = Echoes(source)
        for index, text in enumerate(code.texts):
            name = text[1:] if index in quotes else text
            is_used = code.opcodes[index] == op.CALL or index in quotes
            if is_used and name not in bindable and echoes.is_new(code.span(index)):
                fix = advice_on_unbound(name, bindable)
                yield Diagnostic(f"{quoted(name)} is never bound", code.span(index), "warning", fix)
