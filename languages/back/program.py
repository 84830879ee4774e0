"""A loaded Back program, from source or bytecode."""

from collections.abc import Iterable, Sequence
from functools import cached_property

from ..contract.diagnostics import LoadError
from ..contract.findings import Finding
from ..contract.host import Host
from ..contract.language import Definition, Options, Program, Site, WholeDefinition
from ..contract.limits import INT64_MAX
from ..contract.machine import Machine
from ..contract.source import Source, Span
from ..contract.typed_code import Call, Snippet
from . import opcodes as op
from .bodies import Body, Mistakes
from .bytecode import is_bytecode, listing, read_bytecode
from .code import Code
from .expansions import Expansions
from .layout import FIRST_ADDRESS
from .machine import BackMachine
from .parser import Parsed, Parser


class BackProgram(Program):
    def __init__(self, source: Source, options: Options) -> None:
        super().__init__([source])
        mistakes = Mistakes()
        if is_bytecode(source):
            self._file = Parsed(read_bytecode(source, mistakes), [], {}, {})
        else:
            self._file = Parser(source, mistakes).parse()
        self._threads, self._words = self._file.threads, self._file.words
        # Every machine has a thread 0, even one with nothing to do.
        idle = Body("main", Span(source.name, 1, 1), mistakes)
        self.code = Code(self._threads or [idle], mistakes)
        self._placeholders = self.code.add_placeholders(self._words)
        self._quantum = min(max(int(options["quantum"]), 1), INT64_MAX)
        self._random = _scrambled(int(options["seed"])) if "seed" in options else 0

    def start(self, host: Host) -> Machine:
        return BackMachine(self.code, host, self._quantum, self._random, lambda: self.snippets)

    def sites(self) -> Sequence[Site]:
        return self._expansions.sites

    def entries(self, name: str) -> Sequence[int]:
        if starts := self._expansions.entries(name):
            return starts
        instructions = enumerate(self.code.instructions[: self.code.typed_start])
        return [at for at, one in instructions if one.text == name and one.opcode != op.END]

    def definitions(self) -> Sequence[Definition]:
        words = [
            WholeDefinition(word.name, word.span, None, word.last_line) for word in self._words
        ]
        threads = [
            WholeDefinition(one.name, one.span, n, one.last_line)
            for n, one in enumerate(self._threads)
        ]
        return sorted(words + threads, key=lambda definition: definition.span)

    def analyse(self) -> Iterable[Finding | None]:
        from ..toolkit.stack_effects.inference import infer
        from .analysis import BackSteps

        return infer(BackSteps(self.sources[0], self._file))

    def load_typed(self, source: Source, thread: int, earlier: Snippet | None) -> Snippet:
        from .typed_code import load_typed  # Most runs have none.

        return load_typed(self.code, self._file, source, thread, earlier)

    def load_call(self, call: Call, name: str, thread: int, earlier: Snippet | None) -> Snippet:
        try:
            return super().load_call(call, name, thread, earlier)
        except LoadError as error:
            # The user has not seen the code that makes the call.
            raise LoadError([one._replace(span=None) for one in error.diagnostics]) from None

    def lower_source(self) -> Source:
        return self._listing

    def shared_addresses(self) -> frozenset[int]:
        return frozenset(at for at, opcode in enumerate(self.code.opcodes) if opcode in op.SHARED)

    def has_address(self, address: int) -> bool:
        return 0 <= address < len(self.code.opcodes) and self.code.opcodes[address] != op.END

    def has_memory(self, address: int) -> bool:
        return FIRST_ADDRESS <= address <= INT64_MAX and op.ALLOC in self.code.opcodes

    def format_address(self, address: int) -> str:
        return str(address)

    @cached_property
    def _listing(self) -> Source:
        return listing(self.code)

    @cached_property
    def _expansions(self) -> Expansions:
        threads = zip(self._threads, self.code.starts, strict=False)
        return Expansions(dict(threads), self._words[::-1], self._placeholders)


def _scrambled(seed: int) -> int:
    """A first state for the scheduler's generator, unlike that of any seed nearby."""
    for _ in range(3):
        seed = (seed + 1) * 0x9E3779B97F4A7C15 % 2**64
        seed ^= seed >> 29
    return seed % (2**31 - 2) + 1
