"""A loaded Ivth program, and what can be told of it without running it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice

from ..contract.diagnostics import Diagnostic
from ..contract.findings import Finding
from ..contract.host import Host
from ..contract.language import Definition, Hint, Program, Site, WholeDefinition
from ..contract.limits import MAX_DIAGNOSTICS
from ..contract.machine import Machine
from ..contract.source import Source
from ..contract.typed_code import TYPED_FRAME, Snippet
from ..toolkit.forth_habits import Echoes
from . import mistakes
from . import opcodes as op
from .code import Body, Code
from .machine import IvthMachine
from .parser import Outline

_MOST_MISTAKES = 10_000

_Explain = Callable[[Code, int], Diagnostic]


class IvthProgram(Program):
    defines_as_it_runs = True

    def __init__(self, source: Source, prelude: Source) -> None:
        self._code = code = Code(Outline(source), Outline(prelude))
        self._owners = _runnable(code, [*_prelude_bodies(code), (code.start, "main")])
        self._bodies: dict[str, list[Body]] = {}
        """The user's definitions that can run, by name."""
        for colon, body in code.bodies.items():
            if colon in self._owners:
                self._bodies.setdefault(body.name, []).append(body)
        super().__init__([source, prelude], list(islice(self._warnings(source), MAX_DIAGNOSTICS)))

    def start(self, host: Host) -> Machine:
        return IvthMachine(self._code, host)

    def sites(self) -> Sequence[Site]:
        return self._sites

    def has_address(self, address: int) -> bool:
        return address in self._owners

    def entries(self, name: str) -> Sequence[int]:
        code, bodies = self._code, self._bodies.get(name, [])
        if starts := [body.addresses[0] for body in bodies if body.addresses]:
            return starts
        return sorted(address for address in self._user_addresses() if code.text(address) == name)

    def definitions(self) -> Sequence[Definition]:
        found = (self._definition(body) for bodies in self._bodies.values() for body in bodies)
        return sorted(found, key=lambda known: known.span)

    def _definition(self, body: Body) -> Definition:
        return WholeDefinition(body.name, self._code.span(body.name_address), None, body.last_line)

    def analyse(self) -> Iterable[Finding | None]:
        from ..toolkit.stack_effects.inference import infer
        from .analysis import IvthSteps

        return infer(IvthSteps(self._code, self.sources[0], sorted(self._user_addresses())))

    def load_typed(self, source: Source, thread: int, earlier: Snippet | None) -> Snippet:
        code = self._code
        start = code.add_typed(Outline(source))
        owners = sorted(_runnable(code, [(start, TYPED_FRAME)]).items())
        bodies = [code.bodies[address] for address, _ in owners if address in code.bodies]
        entries: dict[str, list[int]] = {}
        for body in bodies:
            entries.setdefault(body.name, []).extend(body.addresses[:1])
        return Snippet(
            source,
            start,
            [Site(address, code.span(address), word) for address, word in owners],
            definitions=list(map(self._definition, bodies)),
            entries=entries,
        )

    def hints(self) -> Sequence[Hint]:
        code = self._code
        hints: dict[object, Hint] = {}
        # A body's addresses come last, so its reading of a `0br` wins over the top level's.
        for address in sorted(self._user_addresses()):
            if code.text(address) == "0br" and code.targets[address] != op.MALFORMED:
                where, target = code.landing(address, code.targets[address])
                hints[code.span(address)] = Hint(code.span(address), f"→ {where}", target)
        return sorted(hints.values(), key=lambda hint: hint.span)

    @cached_property
    def _sites(self) -> list[Site]:
        owners = sorted(self._owners.items())
        sites = [Site(address, self._code.span(address), word) for address, word in owners]
        return sorted(sites, key=lambda site: (site.address >= self._code.prelude_start, site.span))

    def _user_addresses(self) -> Iterator[int]:
        return (address for address in self._owners if address < self._code.prelude_start)

    def _warnings(self, source: Source) -> Iterator[Diagnostic]:
        code, echoes = self._code, Echoes(source)
        found = {
            code.span(at): (explain, at) for explain, at in islice(self._mistakes(), _MOST_MISTAKES)
        }
        for span, (explain, address) in sorted(found.items()):
            if echoes.is_new(span):
                yield explain(code, address)._replace(severity="warning")

    def _mistakes(self) -> Iterator[tuple[_Explain, int]]:
        code = self._code
        for address in self._user_addresses():
            meaning, target = code.meanings[code.symbols[address]], code.targets[address]
            if address and code.text(address - 1) == "0br" and address - 1 in self._owners:
                continue  # An offset's mistakes are reported at its `0br`.
            if bodies := self._bodies.get(code.text(address)):
                if meaning == op.UNKNOWN and len(bodies) == 1 and address in bodies[0].addresses:
                    yield mistakes.unknown_word, address
            elif meaning == op.UNKNOWN:
                yield mistakes.unknown_word, address
            elif meaning == op.TOO_BIG:
                yield mistakes.literal_too_big, address
            elif meaning == op.STRAY or (meaning == op.DEFINE and target == op.MALFORMED):
                yield mistakes.stray_mark, address
            elif meaning == op.BRANCH and target == op.MALFORMED:
                yield mistakes.bad_offset, address
            elif meaning == op.BRANCH and target == op.BEFORE_START:
                yield mistakes.before_start, address


def _prelude_bodies(code: Code) -> Iterator[tuple[int, str]]:
    bodies = (body for colon, body in code.bodies.items() if colon in code.prelude)
    return ((body.addresses[0], body.name) for body in bodies if body.addresses)


def _runnable(code: Code, pending: list[tuple[int, str]]) -> dict[int, str]:
    """The addresses that control can reach from `pending`, each with the word that it belongs to.

    That leaves out offsets, and the words of comments and definitions as top-level code, unless a
    jump lands on them.
    """
    owners: dict[int, str] = {}
    while pending:
        address, owner = pending.pop()
        if address < 0 or address in owners:
            continue
        owners[address] = owner
        is_jump = code.text(address) == "0br" and code.targets[address] != op.MALFORMED
        if is_jump:
            pending += (code.targets[address], owner), (code.operands[address], owner)
        if code.redefines_branch or not is_jump:
            pending.append((code.successors[address], owner))
        if address in code.bodies:
            pending.append((code.targets[address], code.bodies[address].name))
    return owners
