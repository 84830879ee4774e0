"""What `--fill random` leaves where nothing was loaded.

Recordings keep only the seed, so these values must never change.
"""

import struct
from array import array
from hashlib import shake_128
from typing import NamedTuple

from . import architecture as lc3


class RandomFill(NamedTuple):
    registers: tuple[int, ...]
    nzp: int
    words: "array[int]"
    """One for each address. The vector tables and the devices keep their zeros."""

    @classmethod
    def of(cls, seed: int) -> "RandomFill":
        count = 9 + lc3.DEVICES - lc3.SYSTEM_CODE
        drawn = struct.unpack(f">{count}H", shake_128(b"%d" % seed).digest(2 * count))
        words = array("H", bytes(2 * lc3.MEMORY_SIZE))
        words[lc3.SYSTEM_CODE : lc3.DEVICES] = array("H", drawn[9:])
        # Never what a register would have held anyway, so that leaning on that always shows.
        return cls(tuple(word or 1 for word in drawn[:8]), (4, 1)[drawn[8] & 1], words)
