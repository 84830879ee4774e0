"""A machine's state as bytes, whatever order of steps laid out its buffers."""

from array import array

from .core import Core
from .layout import OFFSET, RECORD, SIZE, START


def state_key(core: Core) -> bytes:
    """Freed blocks and the senders of messages are left out: no step can tell them apart."""
    heap, stacks, mail = core.heap, core.stacks, core.mail
    sizes = array("q", [heap.next_address, core.exited_by, core.exit_code])
    parts = [bytes(whole) for whole in (core.pcs, core.loop_at, core.loop_end, core.variables)]
    for rows, stride in ((stacks, 1), (mail, 2)):
        cells = memoryview(rows.cells)
        for thread in range(core.thread_count):
            start, end = rows.starts[thread], rows.ends[thread]
            sizes.append(end - start)
            parts.append(bytes(cells[start:end:stride]))
    blocks, cells = memoryview(heap.blocks), memoryview(heap.cells)
    for block in range(0, heap.count * RECORD, RECORD):
        if (offset := blocks[block + OFFSET]) >= 0:
            sizes.extend((blocks[block + START], blocks[block + SIZE]))
            parts.append(bytes(cells[offset : offset + blocks[block + SIZE]]))
    return b"".join([len(sizes).to_bytes(8), sizes.tobytes(), *parts])
