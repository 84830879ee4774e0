"""A loaded Cachi-Forth program, and what can be told of it without running it."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice

from ..contract.diagnostics import Diagnostic, LoadError, quoted
from ..contract.findings import Finding
from ..contract.host import Host
from ..contract.language import Definition, Hint, Options, Program, Site
from ..contract.limits import MAX_DIAGNOSTICS
from ..contract.machine import Machine
from ..contract.source import Source
from ..contract.typed_code import Call, Snippet
from . import opcodes as op
from .code import Code
from .earlier_runs import EarlierRuns
from .machine import CachiMachine
from .mistakes import warnings
from .outline import Outline
from .words import WORDS


class CachiProgram(Program):
    forks = True
    keeps_step_limit = True

    def __init__(self, source: Source, options: Options) -> None:
        self._code = code = Code(source)
        self._outline = Outline(code, code.program)
        self._functions = frozenset(code.program.functions)
        self._earlier = EarlierRuns(options)
        self._seed = int(options["seed"])
        self._max_steps = int(options["max-steps"])
        self.uses_clock = op.TIME in self._code.opcodes
        found = warnings(code, code.program, self._functions)
        super().__init__([source], list(islice(found, MAX_DIAGNOSTICS)))

    def start(self, host: Host) -> Machine:
        return CachiMachine(self._code, host, self._earlier, self._seed, self._max_steps)

    def sites(self) -> Sequence[Site]:
        return self._outline.sites

    def has_address(self, address: int) -> bool:
        return 0 <= address < len(self._code.texts) and self._code.can_run(address)

    def entries(self, name: str) -> Sequence[int]:
        return self._entries.get(name, [])

    def definitions(self) -> Sequence[Definition]:
        return self._outline.definitions()

    def hints(self) -> Sequence[Hint]:
        code = self._code
        return [
            Hint(span, "not defined")
            for address, span, _ in self.sites()
            if code.opcodes[address] == op.CALL
            and code.lexemes[address].name not in self._functions
        ]

    def analyse(self) -> Iterable[Finding | None]:
        from ..toolkit.stack_effects.inference import infer
        from .analysis import CachiSteps

        return infer(CachiSteps(self._code))

    def load_typed(self, source: Source, thread: int, earlier: Snippet | None) -> Snippet:
        code, functions = self._code, self._functions_after(earlier)
        text = code.add(source)
        if not functions.issuperset(text.functions):
            functions = functions.union(text.functions)
        self.uses_clock |= op.TIME in code.opcodes[text.addresses.start :]
        outline = Outline(code, text)
        return Snippet(
            source,
            text,
            outline.sites,
            definitions=outline.definitions(),
            entries=outline.entries(functions),
            names=functions,
            warnings=list(islice(warnings(code, text, functions), MAX_DIAGNOSTICS)),
        )

    def load_call(self, call: Call, name: str, thread: int, earlier: Snippet | None) -> Snippet:
        if call.name in self._functions_after(earlier):
            call = call._replace(name=f"@{call.name}")
        elif call.name not in WORDS:
            raise LoadError([Diagnostic(f"{quoted(call.name)} is not a function", None)])
        for argument in call.arguments:
            if isinstance(argument, str) or not 0 <= argument < 128:
                message = f"{quoted(str(argument))} is not a number from 0 to 127"
                advice = "" if isinstance(argument, str) else f"it would wrap to {argument % 128}"
                raise LoadError([Diagnostic(message, None, suggestion=advice)])
        return super().load_call(call, name, thread, earlier)

    def _functions_after(self, snippet: Snippet | None) -> frozenset[str]:
        return snippet.names if snippet else self._functions

    @cached_property
    def _entries(self) -> dict[str, list[int]]:
        return self._outline.entries()
