"""A loaded Cachi-Forth program, and what can be told of it without running it."""

from collections.abc import Sequence
from functools import cached_property
from itertools import islice

from ..contract.host import Host
from ..contract.language import Definition, Hint, Options, Program, Site
from ..contract.limits import MAX_DIAGNOSTICS
from ..contract.machine import Machine
from ..contract.source import Source
from . import opcodes as op
from .code import Code
from .earlier_runs import EarlierRuns
from .machine import CachiMachine
from .mistakes import warnings


class CachiProgram(Program):
    forks = True

    def __init__(self, source: Source, options: Options) -> None:
        self._code = Code(source)
        self._earlier = EarlierRuns(options)
        self._seed = int(options["seed"])
        self._max_steps = int(options["max-steps"])
        self.uses_clock = op.TIME in self._code.opcodes
        super().__init__([source], list(islice(warnings(self._code), MAX_DIAGNOSTICS)))

    def start(self, host: Host) -> Machine:
        return CachiMachine(self._code, host, self._earlier, self._seed, self._max_steps)

    def sites(self) -> Sequence[Site]:
        return self._sites

    def has_address(self, address: int) -> bool:
        return 0 <= address < len(self._code.texts) and self._code.can_run(address)

    def entries(self, name: str) -> Sequence[int]:
        code = self._code
        found = {site.address for site in self._sites if code.lexemes[site.address].label == name}
        for function, definition in code.functions.items():
            if name in (function, f"@{function}", code.lexemes[definition].label):
                found.add(code.operands[definition])
        if entries := sorted(filter(self.has_address, found)):
            return entries
        # A built-in stops where it is used, and so does a function that has no body to stop in.
        return [
            site.address
            for site in self._sites
            if code.texts[site.address].partition(":")[0] in (name, f"@{name}")
        ]

    def definitions(self) -> Sequence[Definition]:
        code = self._code
        found: list[Definition] = []
        for address, (_, _, name, label) in enumerate(code.lexemes):
            defines = code.functions.get(name) == address and not code.is_note(address)
            if defines:
                found.append(Definition(name, code.span(address)))
            if label and (defines or code.can_run(address)):
                found.append(Definition(label, code.span(address)))
        return found

    def hints(self) -> Sequence[Hint]:
        code = self._code
        return [
            Hint(span, "not defined")
            for address, span, _ in self._sites
            if code.opcodes[address] == op.CALL and code.lexemes[address].name not in code.functions
        ]

    @cached_property
    def _sites(self) -> list[Site]:
        code = self._code
        addresses = filter(code.can_run, range(len(code.texts)))
        return [Site(at, code.span(at), code.function_name(at)) for at in addresses]
