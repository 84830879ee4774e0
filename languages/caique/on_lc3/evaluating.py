"""Puts typed code into the LC-3's memory, and has the runtime run it."""

from array import array
from itertools import takewhile
from typing import NamedTuple

from ...contract.machine import EditError, Snapshot, Status, Stops
from ...contract.typed_code import Snippet
from ...contract.views import Value
from ...lc3 import architecture as lc3
from ...toolkit.compiled_machine import Suspended
from .compiler import HEAP, OTHER_ENGINE
from .patch import ROOM, Patch
from .stepping import TermSteppingMachine

_USER_MODE = 0x8000
_POSITIVE = 1
_SPARE_WORDS = 17  # What the runtime keeps between its two stacks.
_NUMBERS = ("pc", "nzp", "halted", "depth", "jump_from", "jump_to")
_REGISTERS = (0, 1, 2, 5, 7)  # The other three follow the stacks.
_VARIABLES = ("TERM", "DEPTH")


class _Aside(NamedTuple):
    """Where the machine stood. The first `calls` words of the call stack stay, out of sight."""

    calls: int
    numbers: tuple[int, ...]
    registers: tuple[int, ...]
    words: tuple[tuple[int, int], ...]
    frames: bytes


class EvaluatingMachine(TermSteppingMachine):
    """A snippet's `start` is a `Patch`. It begins and ends at the runtime's dispatch."""

    _latest: Snippet | None = None

    def arm(self, stops: Stops) -> None:
        super().arm(stops)
        for one in self.suspended:
            self._stop_at_fetch(one.snippet.start.finish)

    def run(self, count: int) -> Status:
        self._end_if_over()  # It may have no terms, or R5 may have been set.
        status = super().run(count)
        return self._finish_run() if self._end_if_over() else status

    def _end_if_over(self) -> bool:
        core = self.core
        if not self.suspended or core.pc != self._code.dispatch:
            return False
        is_over = core.registers[5] == self.suspended[-1].snippet.start.finish
        if is_over:
            self.end_typed()
        return is_over

    def enter(self, snippet: Snippet, thread: int) -> _Aside:
        core, label = self.core, self._code.compiled.label
        patch: Patch = snippet.start
        self._check_ready(patch)
        aside = _Aside(
            core.registers[3] - patch.names_start,
            tuple(getattr(core, name) for name in _NUMBERS),
            tuple(core.registers[number] for number in _REGISTERS),
            tuple((at, core.memory[at]) for at in (*map(label, _VARIABLES), lc3.MCR)),
            memoryview(core.frames)[: (core.depth + 1) * lc3.FRAME_SIZE].tobytes(),
        )
        if core.halted or core.registers[5] in self._code.compiled.chores:
            core.registers[4] = self._quotations_in_reach()  # Printing takes R4 for itself.
        self._write(patch)
        core.count_frames(-1)
        core.pc, core.nzp, core.halted, core.depth = self._code.dispatch, _POSITIVE, False, 0
        core.registers[0], core.registers[5] = patch.code[0], patch.start
        core.memory[lc3.MCR], core.memory[label("DEPTH")] = 0x8000, 0
        self._follow(snippet, aside)
        return aside

    def _check_ready(self, patch: Patch) -> None:
        core, labels = self.core, self._code.compiled.image.labels
        if "CALLS_AT" not in labels:
            raise EditError("this runtime cannot take typed code; use `--engine rewrite`")
        if not (core.halted or core.pc == self._code.dispatch):
            raise EditError(
                "code cannot be typed in the middle of a term; `step` or `back` to one first"
            )
        calls_end, top = core.registers[3], core.registers[6]
        if not (core.psr & _USER_MODE and patch.names_start <= calls_end <= top <= HEAP):
            raise EditError("the runtime has gone astray; go back to before it was changed")
        if patch.end > ROOM.stop:
            cause = f"the LC-3's {len(ROOM):,} words for typed code are full"
            raise EditError(f"{cause}; `undo` some of it, or {OTHER_ENGINE}")
        if patch.spellings and calls_end + len(patch.spellings) + _SPARE_WORDS > top:
            cause = "the LC-3's stacks leave no room for the names in this code"
            raise EditError(f"{cause}; go back to where they were lower, or {OTHER_ENGINE}")

    def _quotations_in_reach(self) -> int:
        items = self.core.memory[self.core.registers[6] : HEAP]
        return sum(1 for _ in takewhile(self._decoder.is_quotation, items))

    def _write(self, patch: Patch) -> None:
        core = self.core
        for at, word in enumerate(patch.code, patch.start):
            core.poke(at, word)
        if patch.spellings:
            calls = core.memory[patch.names_start : core.registers[3]]
            for at, word in enumerate([*patch.spellings, *calls], patch.names_start):
                core.poke(at, word)
            core.registers[3] += len(patch.spellings)
            core.poke(self._code.compiled.label("CALLS_AT"), patch.names_end)

    def leave(self, ended: Suspended) -> None:
        core = self.core
        aside: _Aside = ended.saved
        core.count_frames(-1)
        for name, number in zip(_NUMBERS, aside.numbers, strict=True):
            setattr(core, name, number)
        frames = array("i", aside.frames)
        memoryview(core.frames)[: len(frames)] = frames
        core.count_frames(1)
        for number, word in zip(_REGISTERS, aside.registers, strict=True):
            core.registers[number] = word
        core.registers[3] = self._code.calls_start
        for at, word in aside.words:
            core.memory[at] = word
        self._follow(self._latest, self._innermost())

    def result_of(self, ended: Suspended) -> Value | None:
        """Without a handle, as its cells may be used again."""
        return next((top._replace(handle=None) for top in self._decoder.stack(0, 1)), None)

    def _innermost(self) -> _Aside | None:
        return self.suspended[-1].saved if self.suspended else None

    def _follow(self, latest: Snippet | None, aside: _Aside | None) -> None:
        """Brings what is known of memory into line with the snippets up to `latest`."""
        self._latest = latest
        code = self._code
        for patch in code.follow(latest.start if latest else None):
            self._loop.take_in(code, [*patch.terms, patch.finish])
        code.calls_start = code.names_end + (aside.calls if aside else 0)

    def snapshot(self) -> Snapshot:
        snapshot = super().snapshot()
        return snapshot._replace(state=(self._latest, snapshot.state))

    def restore(self, snapshot: Snapshot) -> None:
        latest, state = snapshot.state
        super().restore(snapshot._replace(state=state))
        if latest or self._latest:
            self._follow(latest, self._innermost())
            self.arm(self.stops)
