"""A loaded Tachyon program, and what can be told of it without running it."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from ..contract.diagnostics import Diagnostic, quoted
from ..contract.findings import Finding
from ..contract.host import Host
from ..contract.language import Definition, Program, Site
from ..contract.limits import MAX_DIAGNOSTICS
from ..contract.machine import Machine
from ..contract.source import Source
from ..contract.typed_code import TYPED_FRAME, Call, Snippet
from ..contract.views import Value
from ..toolkit.forth_habits import Echoes
from . import opcodes as op
from .arguments import code_to_push
from .code import Code
from .faults import advice_on_unbound
from .machine import TachyonMachine
from .outline import Outline
from .values import BOOLEANS


class _Known(NamedTuple):
    """A snippet's own outline, and all the words that `break` has a list for by then."""

    outline: Outline
    words: frozenset[str]


class _StoringAddresses:
    def __init__(self, code: Code) -> None:
        self._code = code

    def __contains__(self, address: object) -> bool:
        return isinstance(address, int) and self._code.token(address) != address


class TachyonProgram(Program):
    defines_as_it_runs = True

    def __init__(self, source: Source) -> None:
        self._code = Code(source)
        self._outline = Outline(self._code, range(self._code.size), "main")
        self.storing_addresses = _StoringAddresses(self._code)
        super().__init__([source], list(islice(self._never_bound(source), MAX_DIAGNOSTICS)))

    def start(self, host: Host) -> Machine:
        return TachyonMachine(self._code, host)

    def sites(self) -> Sequence[Site]:
        return self._outline.sites

    def other_sites(self) -> Sequence[Site]:
        outlines: list[Outline] = [self._outline, *(one.names.outline for one in self.snippets)]
        return [site for outline in outlines for site in outline.storing_sites()]

    def has_address(self, address: int) -> bool:
        return 0 <= address < len(self._code.opcodes)

    def entries(self, name: str) -> Sequence[int]:
        return self._entries.get(name, [])

    def definitions(self) -> Sequence[Definition]:
        return self._outline.definitions()

    def constant(self, name: str) -> int | Value | None:
        return Value(name) if name in BOOLEANS else None

    def analyse(self) -> Iterable[Finding | None]:
        from ..toolkit.stack_effects.inference import infer
        from .analysis import TachyonSteps

        return infer(TachyonSteps(self._code, self.sources[0], self._outline.binders))

    def load_typed(self, source: Source, thread: int, earlier: Snippet | None) -> Snippet:
        outline = Outline(self._code, self._code.add(source), TYPED_FRAME)
        words: frozenset[str] = earlier.names.words if earlier else frozenset(self._outline.starts)
        if not words.issuperset(outline.starts):
            words = words.union(outline.starts)
        return Snippet(
            source,
            outline.tokens[0] if outline.tokens else op.RETURN,
            outline.sites,
            definitions=outline.definitions(),
            entries=outline.entries(words),
            names=_Known(outline, words),
        )

    def code_for(self, call: Call) -> str:
        return " ".join([*map(code_to_push, call.arguments), call.name])

    @cached_property
    def _entries(self) -> dict[str, list[int]]:
        return self._outline.entries(self._outline.starts)

    def _never_bound(self, source: Source) -> Iterator[Diagnostic]:
        """A name can be bound only if it is quoted somewhere, other than just to be fetched."""
        code, texts = self._code, self._code.texts[: self._code.size]
        fetched = {index - 1 for index, text in enumerate(texts) if text == "$"}
        quotes = {index for index in range(code.size) if code.opcodes[index] == op.WORD}
        bindable = dict.fromkeys(code.texts[index][1:] for index in sorted(quotes - fetched))
        echoes = Echoes(source)
        for index, text in enumerate(texts):
            name = text[1:] if index in quotes else text
            is_used = code.opcodes[index] == op.CALL or index in quotes
            if is_used and name not in bindable and echoes.is_new(code.span(index)):
                fix = advice_on_unbound(name, bindable)
                yield Diagnostic(f"{quoted(name)} is never bound", code.span(index), "warning", fix)
