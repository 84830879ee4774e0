"""A loaded LC-3 program, and what can be told of it without running it."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from ..contract.diagnostics import Diagnostic
from ..contract.findings import Finding
from ..contract.host import Host
from ..contract.language import Definition, Program, Site
from ..contract.machine import Machine
from ..contract.source import Source, Span
from ..contract.typed_code import Call, Snippet
from . import architecture as lc3
from .assembler import assemble
from .image import Image
from .layout import Layout
from .typed_machine import Lc3TypedMachine

if TYPE_CHECKING:
    from .typed_code import TypedCode

_DEVICES_BY_NAME = {name: address for address, name in lc3.DEVICE_NAMES.items()}


def operating_system(source: Source) -> Image:
    """Raises `LoadError`."""
    return _assembled(source.name, source.text)


@lru_cache(maxsize=4)
def _assembled(name: str, text: str) -> Image:
    return assemble(Source(name, text, bundled=True))


class Lc3Program(Program):
    word_bytes = 2

    def __init__(
        self, images: Sequence[Image], edition: int, system_source: Source, fill_seed: int | None
    ) -> None:
        self.edition = edition
        system = operating_system(system_source)
        self.layout = Layout(images, system, fill_seed)
        warnings = [warning for image in images for warning in image.warnings]
        warnings += _over_the_system(self.layout)
        super().__init__([image.source for image in (*images, system)], warnings)

    def start(self, host: Host) -> Machine:
        return Lc3TypedMachine(self.layout, self.edition, host)

    def analyse(self) -> Iterable[Finding | None]:
        from .analysis.findings import findings

        return findings(self.layout, self.edition)

    def load_typed(self, source: Source, thread: int, earlier: Snippet | None) -> Snippet:
        return self._typed_code.instruction(source)

    def load_call(self, call: Call, name: str, thread: int, earlier: Snippet | None) -> Snippet:
        return self._typed_code.call(call, name)

    @cached_property
    def _typed_code(self) -> "TypedCode":
        from .typed_code import TypedCode

        return TypedCode(self.layout)

    def sites(self) -> Sequence[Site]:
        return self._sites

    def other_sites(self) -> Sequence[Site]:
        flags, spans = self.layout.flags, self.layout.spans
        data = (Site(at, span, "(data)") for at, span in spans.items() if flags[at] & lc3.DATA)
        system = Span(self.layout.system.source.name, 1, 1)
        return [*data, Site(lc3.INTERRUPT_ENTRY, system, "(interrupt entry)")]

    def entries(self, name: str) -> Sequence[int]:
        key = name.upper()
        files = self.layout.images
        if own := [image.labels[key].address for image in files if key in image.labels]:
            return own
        if key == "MAIN":
            return [self.layout.start]
        label = self.layout.labels.get(key)
        return [label.address] if label else []

    def definitions(self) -> Sequence[Definition]:
        return [
            Definition(label.name, label.span, label.address)
            for image in self.layout.images
            for label in image.labels.values()
        ]

    def constant(self, name: str) -> int | None:
        label = self.layout.labels.get(name.upper())
        return label.address if label else _DEVICES_BY_NAME.get(name.upper())

    def has_address(self, address: int) -> bool:
        return 0 <= address < lc3.MEMORY_SIZE

    def has_memory(self, address: int) -> bool:
        return 0 <= address < lc3.MEMORY_SIZE

    @cached_property
    def _sites(self) -> list[Site]:
        layout = self.layout
        code = {at for at in layout.spans if not layout.flags[at] & (lc3.DATA | lc3.ABSENT)}
        routines = _routines(layout, code)
        sites: list[Site] = []
        routine = "main"
        for address in sorted(code):
            if address == layout.start:
                routine = "main"
            elif address in routines:
                routine = layout.name(address)
            sites.append(Site(address, layout.spans[address], routine))
        return sorted(sites, key=lambda site: layout.flags[site.address] & lc3.BUNDLED)


def _over_the_system(layout: Layout) -> Iterator[Diagnostic]:
    """Warns of segments that replace the OS's routines, unless the traps are replaced too."""
    if len(layout.system.segments) != 2:  # A recording may carry any OS.
        return
    vectors, routines = layout.system.segments
    if list(layout.memory[vectors.origin :][: len(vectors.words)]) != list(vectors.words):
        return
    first, last = routines.origin, routines.origin + len(routines.words) - 1
    for segment in layout.segments:
        if segment.words and segment.origin <= last and first < segment.addresses.stop:
            message = f"this segment overwrites the built-in traps, at x{first:04X}-x{last:04X}"
            yield Diagnostic(message, segment.span, "warning", "programs begin at `.ORIG x3000`")


def _routines(layout: Layout, code: set[int]) -> set[int]:
    """Where routines start: the targets of JSRs and vectors, and labels that no code runs or
    branches into, which must be reached through a register."""
    starts = set(layout.memory[: lc3.SYSTEM_CODE])
    reached: set[int] = set()
    for address in code:
        word = layout.memory[address]
        if word >> 11 == 0b01001:
            starts.add(address + 1 + lc3.signed(word, 11))
        elif word >> 12 == 0:
            reached.add(address + 1 + lc3.signed(word, 9))
        if not (word >> 12 in (8, 12) or word >> 9 == 7 or word == 0xF000 | lc3.HALT):
            reached.add(address + 1)
    return starts | (layout.names.keys() - reached)
