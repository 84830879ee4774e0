"""The heap as users see it: blocks, cells, and why an address is bad."""

from collections.abc import Sequence

from ..contract.diagnostics import Diagnostic, quoted
from ..contract.limits import MAX_VALUES
from ..contract.views import MemoryRow, Region
from ..phrases import counted
from ..toolkit.flows import for_each
from ..toolkit.integers import integer_value
from . import opcodes as op
from .core import Core
from .layout import ALLOCATED_AT, FIRST_ADDRESS, FREED_AT, GAP, OFFSET, RECORD, SIZE, START


def regions(core: Core) -> Sequence[Region]:
    return for_each(range(0, core.heap.count * RECORD, RECORD), lambda at: _region(core, at))


def rows(core: Core, address: int, count: int) -> list[MemoryRow]:
    heap, found = core.heap, list[MemoryRow]()
    first = max(heap.block_before(min(max(address, 0), heap.next_address)), 0)
    for block in range(first, heap.count * RECORD, RECORD):
        start, size, offset = (heap.blocks[block + field] for field in (START, SIZE, OFFSET))
        if start >= address + count:
            break
        if offset >= 0:
            inside = range(max(start, address), min(start + size, address + count))
            cells = heap.cells
            found += (MemoryRow(at, integer_value(cells[offset + at - start], 64)) for at in inside)
    return found


def misuse(core: Core, pc: int, operand: int) -> Diagnostic:
    """The warning for a step that fails on the heap, and so pushes 1."""
    opcode, text, span, _ = core.code.instructions[pc]
    if opcode == op.ALLOC:
        cause = f"{counted(operand, 'more cell')} would pass the heap's limit of {MAX_VALUES:,}"
        return Diagnostic(f"`alloc` pushes 1: {cause}", span, "warning")
    cause, notes = why_bad(core, operand)
    return Diagnostic(f"`{text}` fails and pushes 1: {cause}", span, "warning", notes=notes)


def why_bad(core: Core, address: int) -> tuple[str, tuple[str, ...]]:
    """What is wrong with an address, and the story of the block that it was likely meant for."""
    block = core.heap.block_before(address)
    if block >= 0:
        region = _region(core, block)
        notes, beyond = (f"{region.name}: {region.note}",), address - region.start - region.size
        if beyond < 0 and region.dimmed:
            return f"{address} is in a block that was freed", notes
        if beyond < 0:
            return f"{address} is not the start of its block, {region.start}", notes
        if beyond < GAP:
            extent = f"{counted(region.size, 'cell')} at {region.start}"
            return f"{address} is past the end of the block of {extent}", notes
    if FIRST_ADDRESS <= address < core.heap.next_address:
        return f"{address} is in no live block", ()
    return f"{address} is no address that `alloc` gave", ()


def _region(core: Core, block: int) -> Region:
    blocks = core.heap.blocks
    start, freed = blocks[block + START], blocks[block + OFFSET] < 0
    note = f"allocated by {_culprit(core, blocks[block + ALLOCATED_AT])}"
    if freed:
        note += f", freed by {_culprit(core, blocks[block + FREED_AT])}"
    name = f"{'freed block' if freed else 'block'} {start}"
    return Region(name, start, blocks[block + SIZE], note, freed)


def _culprit(core: Core, pc: int) -> str:
    code = core.code
    span = code.instructions[pc].span
    place = f"{span.line}:{span.column}" if span.file == code.threads[0].span.file else span
    return f"{quoted(code.threads[code.thread_at(pc)].name)} at {place}"
