"""A caique program compiled for the LC-3. Its code addresses are those of both levels."""

from collections.abc import Sequence
from functools import cached_property

from ...contract.host import Host
from ...contract.language import Site
from ...contract.machine import Machine
from ...contract.source import Source, Span
from ...contract.typed_code import Snippet
from ...lc3 import architecture as lc3
from ...lc3.cells import REGISTERS, memory_cell
from ..program import TERM_BASE, CaiqueProgram
from ..syntax import Syntax
from .code_map import CodeMap
from .machine import Lc3EngineMachine
from .patch import Patch


class Lc3EngineProgram(CaiqueProgram):
    word_bytes = 2

    def __init__(self, syntax: Syntax, runtime: Source, system: Source) -> None:
        self._map = CodeMap(syntax, runtime, system)
        self._runtime = self._map.compiled.image.source
        super().__init__(syntax, [self._runtime])

    def start(self, host: Host) -> Machine:
        return Lc3EngineMachine(self._map, self.dictionary, host)

    def load_typed(self, source: Source, thread: int, earlier: Snippet | None) -> Snippet:
        snippet, code = super().load_typed(source, thread, earlier), self._map
        end = Span(source.name, len(source.lines), len(source.lines[-1]) + 1)
        before = earlier.start if earlier else None
        snippet.start = patch = Patch(self.syntax, code.compiled, before, snippet.start, end)
        written = (*range(patch.start, patch.end), *range(patch.names_start, patch.names_end))
        snippet.sets = [REGISTERS[0], REGISTERS[5], *map(memory_cell, written)]
        # As in `_addresses_of`.
        terms = sorted({TERM_BASE + term for term in patch.terms.values()})
        dispatch = code.layout.spans[code.dispatch]
        snippet.sites = [*snippet.sites, *(Site(one, dispatch, "DISPATCH") for one in terms)]
        snippet.entries = {"DISPATCH": terms, **snippet.entries}
        return snippet

    def lower_source(self) -> Source:
        return self._runtime

    def sites(self) -> Sequence[Site]:
        return self._all_sites

    def entries(self, name: str) -> Sequence[int]:
        """A word of the program hides a label of the runtime."""
        if found := super().entries(name):
            return found
        dispatch = self._map.dispatch
        is_dispatch = name.lower().removeprefix("*").removeprefix("0") == f"x{dispatch:04x}"
        address = dispatch if is_dispatch else self.constant(name)
        if address is None or not self._map.layout.flags[address] & lc3.CODE:
            return ()
        return self._addresses_of(address)

    def constant(self, name: str) -> int | None:
        label = self._map.layout.labels.get(name)
        return label.address if label else None

    def has_address(self, address: int) -> bool:
        return self.has_memory(address) or super().has_address(address)

    def has_memory(self, address: int) -> bool:
        return 0 <= address < lc3.MEMORY_SIZE

    def _addresses_of(self, instruction: int) -> list[int]:
        """The instruction with which terms begin goes by their addresses too."""
        return [instruction, *(self._map.bytecode if instruction == self._map.dispatch else ())]

    @cached_property
    def _all_sites(self) -> list[Site]:
        layout = self._map.layout
        sites, routine = list(super().sites()), ""
        for at in range(lc3.USER_SPACE, self._map.compiled.label("PROGRAM")):
            routine = layout.names.get(at, routine)
            if layout.flags[at] & lc3.CODE:
                sites += (Site(one, layout.spans[at], routine) for one in self._addresses_of(at))
        return sites
