"""What the calls in progress say about words: which are return addresses, and whose stack."""

from collections.abc import Iterator

from ..contract.typed_code import TYPED_FRAME
from ..contract.views import Value
from . import architecture as lc3
from .core import Core
from .layout import Layout

_SYSTEM_ENTRIES_SEARCHED = 64
_HALT = 0xF000 | lc3.HALT
# Object files do not tell code from data, and this word is seldom meant as `JSRR R0`.
_COMMON_POINTER = 0x4000


def frame_name(core: Core, layout: Layout, level: int) -> str:
    """Level 0 is the main program, or the typed code that is running."""
    at, outermost = level * lc3.FRAME_SIZE, TYPED_FRAME if core.is_typing else "main"
    name = layout.name(core.frames[at + lc3.ENTRY]) if level else outermost
    cause = lc3.ENTRY_NAMES.get(core.frames[at + lc3.VECTOR])
    return f"{name} ({cause})" if cause else name


def stack_frames(core: Core, depth: int) -> Iterator[tuple[int, range]]:
    """The level of each frame that has words among the `depth` on the stack, innermost first,
    and how far below the top they are. A frame's are those pushed since its call."""
    top, start = core.registers[6], 0
    for level in range(core.depth, -1, -1):
        is_main = not (level or core.is_typing)
        end = depth if is_main else core.frames[level * lc3.FRAME_SIZE + lc3.STACK_TOP] - top
        if (end := min(end, depth)) > start:
            yield level, range(start, end)
            start = end
        if start == depth:
            return


def value_of(core: Core, layout: Layout, word: int) -> Value:
    """A word that the program made: one that points just past a call is a return address."""
    if word == lc3.TYPED_RETURN and core.is_typing:
        return layout.value(word)._replace(note="returns to typed code", short_note="→ typed code")
    call, flag = layout.memory[word - 1], layout.flags[word - 1]
    links = call >> 12 == 4 or (core.edition == 2 and lc3.is_call(call) and call != _HALT)
    is_code = flag & lc3.CODE or (not flag & (lc3.DATA | lc3.ABSENT) and call != _COMMON_POINTER)
    return _return_address(layout, word) if links and is_code else layout.value(word)


def pushed_by_system(core: Core, layout: Layout) -> dict[int, Value]:
    """By address, the words that the traps, interrupts and exceptions in progress have pushed."""
    values: dict[int, Value] = {}
    if core.psr & 0x8000:
        return values
    for level in range(core.depth, max(core.depth - _SYSTEM_ENTRIES_SEARCHED, 0), -1):
        at = level * lc3.FRAME_SIZE
        top = core.frames[at + lc3.STACK_TOP]
        if core.frames[at + lc3.AWAITS] == lc3.AWAITS_RTI and 2 <= top <= lc3.DEVICES:
            saved = layout.value(core.memory[top - 1])
            values[top - 1] = saved._replace(note="saved PSR", short_note="PSR")
            values[top - 2] = _return_address(layout, core.memory[top - 2])
    return values


def _return_address(layout: Layout, word: int) -> Value:
    span = layout.own_span(word)
    files = [image.source.name for image in layout.images if not image.source.bundled]
    place, file = layout.name(word), ""
    if span and span.file in files:
        place, file = f"line {span.line}", "" if span.file == files[0] else f" of {span.file}"
    return layout.value(word)._replace(note=f"returns to {place}{file}", short_note=f"→ {place}")
