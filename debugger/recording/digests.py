"""Hashes of what a program can see, and of a file's lines. Stored recordings rest on every detail
here: to cover something more, add a part under a new name, and leave these as they are."""

import json
import zlib
from collections.abc import Iterable, Mapping, Sequence

from ...languages import Cell, Host, Machine, Value
from .entries import Digest

PARTS = ("stacks", "calls", "registers", "variables", "memory", "threads", "output")
MOST_RANGES = 8
MOST_CELLS = 256
_THREADS = 8
_VALUES = 32
_OUTPUT_BLOCK = 1 << 16
_FIRST_CHECK = 1000


def digest(
    machine: Machine, output: tuple[int, int], ranges: Sequence[tuple[int, int]] | None = None
) -> Digest:
    """`output` is the length and CRC-32 of all output so far."""
    ranges = _ranges(machine) if ranges is None else ranges
    position = machine.position()
    running = position.thread if position else 0
    threads = sorted({*range(min(machine.thread_count(), _THREADS)), running})
    variables = sorted(
        (one for scope in machine.scopes(running) for one in scope.variables if one.cell),
        key=lambda one: one.name,
    )
    addresses = (at for start, count in ranges for at in range(start, start + count))
    parts = {
        "stacks": [
            [machine.stack_depth(one), _plain(machine.stack(one, 0, _VALUES))] for one in threads
        ],
        "calls": [machine.call_depth(one) for one in threads],
        "registers": {one.name: _plain([one.value]) for one in machine.registers() if one.cell},
        "variables": [[one.name, *_plain([one.value])] for one in variables if not one.dimmed],
        "memory": _plain(machine.read(Cell("memory", at)) for at in addresses),
        "threads": [
            machine.thread_count(),
            running,
            [[machine.thread(one).state, _plain(machine.mailbox(one, _VALUES))] for one in threads],
        ],
        "output": output,
    }
    return Digest({name: _hash(part) for name, part in parts.items() if part}, ranges)


def checksum(fields: Mapping[str, object], previous: str) -> str:
    """Of a line's fields, however they are spaced and ordered, and of the sum before it."""
    return _hash(fields, previous)


def next_check(step: int) -> int:
    """The step from which another digest is due, after one at `step`."""
    return max(_FIRST_CHECK, step + step // 2)


class OutputHash:
    """Hashes the output of a run that goes back and forth, without reading it all each time."""

    def __init__(self) -> None:
        self._up_to_block = [0]

    def forget_after(self, length: int) -> None:
        del self._up_to_block[length // _OUTPUT_BLOCK + 1 :]

    def of(self, host: Host) -> tuple[int, int]:
        known = self._up_to_block
        block = min(host.output_length // _OUTPUT_BLOCK, len(known) - 1)
        rest = memoryview(host.output(block * _OUTPUT_BLOCK))
        crc = known[block]
        while len(rest) >= _OUTPUT_BLOCK:
            crc, rest = zlib.crc32(rest[:_OUTPUT_BLOCK], crc), rest[_OUTPUT_BLOCK:]
            known.append(crc)
        return host.output_length, zlib.crc32(rest, crc)


def _ranges(machine: Machine) -> list[tuple[int, int]]:
    """Both ends of the main regions. Files store these, so the choice is free to change."""
    regions = [one for one in machine.regions() if one.size and not one.dimmed][: MOST_RANGES // 2]
    ranges: list[tuple[int, int]] = []
    for region in regions:
        half = MOST_CELLS // len(regions) // 2
        if region.size <= 2 * half:
            ranges.append((region.start, region.size))
        else:
            ranges += [(region.start, half), (region.start + region.size - half, half)]
    return ranges


def _plain(values: Iterable[Value | None]) -> list[int | str | None]:
    return [value and (value.text if value.number is None else value.number) for value in values]


def _hash(part: object, prefix: str = "") -> str:
    canonical = json.dumps(part, sort_keys=True, separators=(",", ":"))
    return f"{zlib.crc32((prefix + canonical).encode()):08x}"
