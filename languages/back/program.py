"""A loaded Back program, from source or bytecode."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from ..contract.host import Host
from ..contract.language import Definition, Options, Program, Site
from ..contract.limits import INT64_MAX
from ..contract.machine import Machine
from ..contract.source import Source, Span
from . import opcodes as op
from .bodies import Body, Mistakes, Use
from .bytecode import is_bytecode, listing, read_bytecode
from .code import Code
from .layout import FIRST_ADDRESS
from .machine import BackMachine
from .parser import parse

# Other sites are bounded by the count of instructions, but a word that only names another adds
# sites and no instruction. Past this many, such words are found by name and not by line.
_MOST_ALIAS_SITES = 250_000


class _Starts(NamedTuple):
    """The first `size` addresses of a list that other words may share and add to."""

    shared: list[int]
    size: int

    @property
    def addresses(self) -> list[int]:
        return self.shared[: self.size]


class BackProgram(Program):
    def __init__(self, source: Source, options: Options) -> None:
        super().__init__([source])
        mistakes = Mistakes()
        self._words: list[Body] = []
        if is_bytecode(source):
            self._threads = read_bytecode(source, mistakes)
        else:
            self._threads, self._words = parse(source, mistakes)
        # Every machine has a thread 0, even one with nothing to do.
        idle = Body("main", Span(source.name, 1, 1), mistakes)
        self.code = Code(self._threads or [idle], mistakes)
        self._quantum = min(max(int(options["quantum"]), 1), INT64_MAX)
        self._random = _scrambled(int(options["seed"])) if "seed" in options else 0

    def start(self, host: Host) -> Machine:
        return BackMachine(self.code, host, self._quantum, self._random)

    def sites(self) -> Sequence[Site]:
        return self._sites

    def dead_code(self) -> Sequence[Span]:
        unused = (word for word in self._words if word not in self._starts)
        return [item.span for word in unused for item in word.items]

    def entries(self, name: str) -> Sequence[int]:
        named = [body for body in self._starts if body.name == name]
        if named:
            return sorted({start for body in named for start in self._starts[body].addresses})
        instructions = enumerate(self.code.instructions)
        return [at for at, one in instructions if one.text == name and one.opcode != op.END]

    def definitions(self) -> Sequence[Definition]:
        words = [Definition(word.name, word.span) for word in self._words]
        threads = [Definition(one.name, one.span, n) for n, one in enumerate(self._threads)]
        return sorted(words + threads, key=lambda definition: definition.span)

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
    def _starts(self) -> dict[Body, _Starts]:
        """Every address where a thread or an expanded word begins, for those that have code."""
        threads = zip(self._threads, self.code.starts, strict=False)
        found = {thread: [start] for thread, start in threads if thread.size}
        starts: dict[Body, _Starts] = {}
        # A word's users all come before it in this order.
        for body in filter(found.__contains__, [*self._threads, *reversed(self._words)]):
            own = found[body]
            starts[body] = _Starts(own, len(own))
            for item, offset in zip(body.items, body.offsets, strict=True):
                if not isinstance(item, Use):
                    continue
                theirs = found.setdefault(item.word, [])
                if _is_alias(body) and len(own) > len(theirs):
                    own += theirs  # A copy at each link of a long chain would fill the memory.
                    found[item.word] = own
                else:
                    theirs += (at + offset for at in own)
        return starts

    @cached_property
    def _sites(self) -> list[Site]:
        instructions: list[Site] = []
        uses: list[Site] = []
        room = _MOST_ALIAS_SITES
        for body, starts in self._starts.items():
            if _is_alias(body):
                if starts.size > room:
                    continue
                room -= starts.size
            for item, offset in zip(body.items, body.offsets, strict=True):
                sites = uses if isinstance(item, Use) else instructions
                sites += (Site(at + offset, item.span, body.name) for at in starts.addresses)
        return sorted(instructions) + sorted(uses)


def _is_alias(body: Body) -> bool:
    return len(body.items) == 1 and isinstance(body.items[0], Use)


def _scrambled(seed: int) -> int:
    """A first state for the scheduler's generator, unlike that of any seed nearby."""
    for _ in range(3):
        seed = (seed + 1) * 0x9E3779B97F4A7C15 % 2**64
        seed ^= seed >> 29
    return seed % (2**31 - 2) + 1
