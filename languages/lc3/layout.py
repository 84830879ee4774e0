"""Memory as it is loaded, and what the sources say of each word."""

from collections.abc import Sequence
from copy import copy
from functools import cached_property, lru_cache
from itertools import groupby
from typing import TYPE_CHECKING

from ..contract.source import Span
from ..contract.views import Region, Value
from ..toolkit.buffers import zeros
from ..toolkit.integers import character_literal
from . import architecture as lc3
from .image import Image, Label, Segment, WordKind
from .start import start_address

if TYPE_CHECKING:
    from .random_fill import RandomFill

_FLAGS: dict[WordKind, int] = {
    "code": lc3.CODE,
    "data": lc3.DATA,
    "reserved": lc3.DATA | lc3.RESERVED | lc3.UNSET,
    "unknown": 0,
}
_AREAS = (
    (0, "trap table"),
    (0x100, "interrupt table"),
    (lc3.SYSTEM_CODE, "system space"),
    (lc3.USER_SPACE, "user space"),
    (lc3.DEVICES, "devices"),
)


@lru_cache(maxsize=2)
def _random_fill(seed: int) -> "RandomFill":
    from .random_fill import RandomFill  # Most runs have no use for its slow imports.

    return RandomFill.of(seed)


class Layout:
    """`images` loaded over `system`. `labels` are by name in upper case, `names` by address.
    With a `fill_seed`, all else starts at random values."""

    typed_target = -1
    """The address that the instruction at `TYPED` names: see `with_typed`."""

    def __init__(
        self, images: Sequence[Image], system: Image, fill_seed: int | None = None
    ) -> None:
        self.images = images
        self.segments = [segment for image in images for segment in image.segments]
        self.system = system
        self.start = start_address(images)
        self.fill = None if fill_seed is None else _random_fill(fill_seed)
        self.memory = self.fill.words[:] if self.fill else zeros("H", lc3.MEMORY_SIZE)
        self.memory[lc3.DSR] = self.memory[lc3.MCR] = 0x8000
        empty = lc3.ABSENT | lc3.UNSET
        self.flags = bytearray(
            bytes([empty | lc3.PROTECTED]) * lc3.USER_SPACE
            + bytes([empty]) * (lc3.DEVICES - lc3.USER_SPACE)
            + bytes([lc3.ABSENT | lc3.PROTECTED]) * (lc3.MEMORY_SIZE - lc3.DEVICES)
        )
        self.spans: dict[int, Span] = {}
        for image in (system, *images):
            for segment in image.segments:
                self._load(segment, lc3.BUNDLED if image is system else 0)

        self.labels: dict[str, Label] = {}
        self.names: dict[int, str] = {}
        for image in (*images, system):
            for key, label in image.labels.items():
                if image is not system or self.flags[label.address] & lc3.BUNDLED:
                    self.labels.setdefault(key, label)
                    self.names.setdefault(label.address, label.name)
        self.names.update(lc3.DEVICE_NAMES)

    def _load(self, segment: Segment, bundled: int) -> None:
        addresses = range(segment.origin, lc3.DEVICES)
        contents = zip(addresses, segment.words, segment.kinds, segment.spans, strict=False)
        for address, word, kind, span in contents:
            self.memory[address] = word
            self.spans[address] = span
            flag = self.flags[address] & lc3.PROTECTED | _FLAGS[kind] | bundled
            self.flags[address] = flag | lc3.ABSENT if address < lc3.SYSTEM_CODE else flag

    def with_typed(self, word: int, target: int, span: Span) -> "Layout":
        """A copy with a typed instruction at `TYPED`, for messages to speak of like any other."""
        layout = copy(self)
        layout.memory, layout.flags = self.memory[:], self.flags[:]
        layout.memory[lc3.TYPED], layout.flags[lc3.TYPED] = word, lc3.CODE
        layout.spans, layout.typed_target = {**self.spans, lc3.TYPED: span}, target
        return layout

    def own_span(self, address: int) -> Span | None:
        """The place of a word in the user's own files."""
        span = self.spans.get(address)
        return None if span is None or self.flags[address] & lc3.BUNDLED else span

    def name(self, address: int) -> str:
        return self.names.get(address) or f"x{address:04X}"

    def describe(self, address: int) -> str:
        """Such as `COUNT (x3010)`."""
        name = self.names.get(address)
        return f"{name} (x{address:04X})" if name else f"x{address:04X}"

    def value(self, word: int) -> Value:
        number = lc3.signed(word)
        reading = character_literal(word) if word < 0x80 else ""
        if lc3.SYSTEM_CODE <= word < lc3.PSR_ADDRESS:  # -4 and -2 are rarely addresses.
            reading = self.names.get(word, "")
        return Value(f"x{word:04X}", word, f"{number} {reading}".rstrip(), number)

    @cached_property
    def regions(self) -> Sequence[Region]:
        """The areas of the memory map, cut where files were loaded."""
        files = {
            address: "operating system" if image is self.system else image.source.name
            for image in (self.system, *self.images)
            for segment in image.segments
            for address in segment.addresses
            if lc3.SYSTEM_CODE <= address < lc3.DEVICES
        }
        regions: list[Region] = []
        ends = [*(start for start, _ in _AREAS[1:]), lc3.MEMORY_SIZE]
        for (start, area), end in zip(_AREAS, ends, strict=True):
            for file, addresses in groupby(range(start, end), files.get):
                run = list(addresses)
                own = file is not None and self.own_span(run[0]) is not None
                name, note = ("program", file) if own else (file or area, "")
                regions.append(Region(name, run[0], len(run), note or "", not own))
        return tuple(regions)
