"""An LC-3 that also runs typed code.

That code is nowhere in memory. The PC stays at `TYPED` while its arguments are pushed and its
instruction runs. A call returns to `TYPED_RETURN`, for one last step that tidies up. Those few
steps are taken here, one to a run; the routine that is called runs in the hot loop.
"""

from array import array
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..contract.diagnostics import Diagnostic
from ..contract.host import Host
from ..contract.language import Site
from ..contract.machine import EditError, Snapshot, Status, Stops
from ..contract.typed_code import Snippet
from ..contract.views import Cell, Effect, Flow, Frame, Position, Value
from ..phrases import counted
from ..toolkit.compiled_machine import Suspended
from . import architecture as lc3
from . import calls, cells
from .layout import Layout
from .machine import Lc3Machine

if TYPE_CHECKING:
    from .typed_code import Plan

_DEFAULT_R5, _DEFAULT_R6 = 0xCAFE, 0xF000
_R6, _R7 = cells.REGISTERS[6:8]
_KEPT_R7 = "R7 before "
_PLACE = (
    *("pc", "depth", "halted", "latched", "undecided", "guarded"),
    *("jump_from", "jump_to", "own_jump", "trap_ret"),
)
"""The attributes of a core that say where the program stands, and how it came there."""


class _Caller(NamedTuple):
    """The registers just before the instruction. `r7_unset` is R7's bit of `Core.unset`."""

    r5: int
    r6: int
    r7: int
    r7_unset: int
    r7_origin: int


class _Progress(NamedTuple):
    """What was put aside for a snippet, and how far it has come."""

    place: Mapping[str, int]
    frames: bytes
    steps_since_data: int
    caller: _Caller
    pushed: int = 0


class Lc3TypedMachine(Lc3Machine):
    def __init__(self, layout: Layout, edition: int, host: Host) -> None:
        super().__init__(layout, edition, host)
        self._tally: Counter[int] = Counter()

    # Beginning and ending.

    def enter(self, snippet: Snippet, thread: int) -> _Progress:
        core = self.core
        if snippet.call:
            self._set_registers(snippet)
            self.call_result, self.call_errors = None, ()
        progress = _Progress(
            {name: getattr(core, name) for name in _PLACE},
            memoryview(core.frames)[: (core.depth + 1) * lc3.FRAME_SIZE].tobytes(),
            core.steps - core.data_step,
            self._caller(),
        )
        core.count_frames(-1)
        core.depth, core.halted, core.is_typing = 0, False, True
        core.pc = lc3.TYPED if snippet.sites else lc3.TYPED_RETURN
        core.jump_from = core.jump_to = core.own_jump = core.trap_ret = -1
        core.frames[lc3.LAST_LINK], core.frames[lc3.STACK_TOP] = -1, core.registers[6]
        core.memory[lc3.MCR] = 0x8000
        return progress

    def _set_registers(self, snippet: Snippet) -> None:
        core = self.core
        plan: Plan = snippet.start
        values = dict(plan.registers)
        # After HALT, whose trap used R6, only the lack of a stack shows that it was never set.
        if core.unset & 1 << 6 or core.stack_base < 0:
            values.setdefault(6, _DEFAULT_R6)
        if plan.arguments:
            if core.unset & 1 << 5:
                values.setdefault(5, _DEFAULT_R5)
            self._require_room(values.get(6, core.registers[6]), len(plan.arguments))
        # Only now is it known which these are. Each replay finds the same.
        snippet.sets = [cells.REGISTERS[number] for number in values]
        for cell, value in zip(snippet.sets, values.values(), strict=True):
            cells.write(core, cell, value)

    def _require_room(self, top: int, words: int) -> None:
        floor = lc3.USER_SPACE if self.core.psr & 0x8000 else lc3.SYSTEM_CODE
        fits = floor + words <= top <= lc3.DEVICES
        if not fits or any(flag & lc3.CODE for flag in self.core.flags[top - words : top]):
            raise EditError(
                f"R6 is x{top:04X}, with no room below it for {counted(words, 'argument')}; "
                f"add `R6=x{_DEFAULT_R6:04X}` to the call"
            )

    def leave(self, ended: Suspended) -> None:
        core = self.core
        progress: _Progress = ended.saved
        key_waits, was_guarded = core.latched or core.undecided, core.guarded
        core.count_frames(-1)
        for name, value in progress.place.items():
            setattr(core, name, value)
        frames = array("i", progress.frames)
        memoryview(core.frames)[: len(frames)] = frames
        core.count_frames(1)
        if not key_waits:  # Typed code has taken the key that was about to interrupt.
            core.latched = core.undecided = False
        if core.guarded != was_guarded:
            core.decoder.forget()
        core.data_step = core.steps - progress.steps_since_data
        core.memory[lc3.MCR] = 0 if core.halted else 0x8000
        core.is_typing = bool(self.suspended)

    def result_of(self, ended: Suspended) -> Value | None:
        core, pushed = self.core, len(ended.snippet.start.arguments)
        result = core.peek(core.registers[6] - pushed - 1 & 0xFFFF) if pushed else core.registers[0]
        return self.layout.value(result)

    def _end_if_done(self) -> None:
        is_past = self._is_at_typed_step and self.core.pc == lc3.TYPED_RETURN
        if is_past and not lc3.is_call(self._plan.word):
            self.end_typed()

    # Running.

    def run(self, count: int) -> Status:
        core = self.core
        if not self.suspended or core.halted:
            return super().run(count)
        if count > 0 and self._is_at_typed_step:
            core.run(0)  # Forgets what the last step touched.
            self._step()
        else:
            core.run(min(count, 2**62))
            self._warn_of_mistakes()
            if core.halted:
                self._warn_of_halt()
        self._end_if_done()
        return self._finish_run()

    def _step(self) -> None:
        core, plan, progress = self.core, self._plan, self._progress
        address, steps = self._site(core.pc).address, core.steps
        if core.pc == lc3.TYPED_RETURN:
            self._come_back()
        elif progress.pushed < len(plan.arguments):
            core.registers[6] = top = core.registers[6] - 1 & 0xFFFF
            if top < lc3.DEVICES:
                core.poke(top, plan.arguments[~progress.pushed])
            core.touched, core.steps = 1 << 6, steps + 1
            self._note(progress._replace(pushed=progress.pushed + 1))
        else:
            caller = self._caller()
            core.typed_step(plan.word, plan.target)
            self._warn_of_mistakes()
            if core.steps > steps:
                self._note(progress._replace(caller=caller))
        if self.stops.tally and core.steps > steps:
            self._tally[address] += 1

    def _come_back(self) -> None:
        core, caller = self.core, self._progress.caller
        if pushed := len(self._plan.arguments):
            self.call_errors = tuple(self._check_return())
            core.touched, core.first_read = 1 << 6, core.registers[6]
            core.registers[6] = core.registers[6] + pushed + 1 & 0xFFFF
        elif self.suspended[-1].snippet.call:
            self.call_errors = ()
        if self._links:
            core.registers[7], core.registers[lc3.ORIGINS + 7] = caller.r7, caller.r7_origin
            core.unset = core.unset & ~(1 << 7) | caller.r7_unset
        core.steps += 1
        self.end_typed()

    def _caller(self) -> _Caller:
        registers = self.core.registers
        r5, r6, r7 = registers[5:8]
        return _Caller(r5, r6, r7, self.core.unset & 1 << 7, registers[lc3.ORIGINS + 7])

    def _note(self, progress: _Progress) -> None:
        self.suspended = (*self.suspended[:-1], self.suspended[-1]._replace(saved=progress))

    @property
    def _plan(self) -> "Plan":
        return self.suspended[-1].snippet.start

    @property
    def _progress(self) -> _Progress:
        return self.suspended[-1].saved

    @property
    def _is_at_typed_step(self) -> bool:
        core = self.core
        return core.is_typing and core.pc | 1 == lc3.TYPED_RETURN and not core.halted

    @property
    def _links(self) -> bool:
        """Whether the instruction puts its return address in R7."""
        opcode = self._plan.word >> 12
        return opcode == 4 or (opcode == 15 and self.core.edition == 2)

    def _site(self, pc: int) -> Site:
        sites = self.suspended[-1].snippet.sites
        return sites[self._progress.pushed if pc == lc3.TYPED else -1]

    def arm(self, stops: Stops) -> None:
        # The steps that write these end a run anyway.
        kept = {cell for cell in stops.writes if str(cell.key).startswith(_KEPT_R7)}
        super().arm(stops._replace(writes=stops.writes - kept) if kept else stops)

    def take_tally(self) -> Mapping[int, int]:
        typed, self._tally = self._tally, Counter()
        return {**super().take_tally(), **typed}

    def snapshot(self) -> Snapshot:
        snapshot = super().snapshot()
        return snapshot._replace(state=(snapshot.state, self.call_errors))

    def restore(self, snapshot: Snapshot) -> None:
        state, self.call_errors = snapshot.state
        super().restore(snapshot._replace(state=state))
        self.core.is_typing = bool(self.suspended)

    def write(self, cell: Cell, value: int) -> None:
        super().write(cell, value)
        self._end_if_done()

    # Warnings and faults.

    def _check_return(self) -> list[str]:
        from .mistakes import wrong_return

        caller, (r5, r6) = self._progress.caller, self.core.registers[5:7]
        name, span = self.layout.name(self._plan.target), self._site(lc3.TYPED_RETURN).span
        errors = list(wrong_return(name, r5, r6, caller.r5, caller.r6 - 1 & 0xFFFF))
        for message, fix in errors:
            self._warn(Diagnostic(message, span, "warning", fix), message)
        return [message for message, _ in errors]

    def _warn_of_halt(self) -> None:
        target = self._plan.target
        name = self.layout.name(target) if self._plan.word >> 12 == 4 else "typed code"
        span = self.layout.own_span(self.core.pc) or self._site(lc3.TYPED).span
        fix = "a subroutine ends with RET; `undo` goes back to before it"
        message = f"{name} halted the program instead of returning"
        self._warn(Diagnostic(message, span, "warning", fix), "halted")

    def _warn(self, warning: Diagnostic, kind: str) -> None:
        """Code that is typed after an `undo` has the same spans, but addresses of its own."""
        self.host.warn(warning, f"{kind} {self._site(lc3.TYPED).address}")

    def _warn_of_mistake(self, warning: Diagnostic, kind: int, pc: int) -> None:
        if pc == lc3.TYPED and self.suspended:
            self._warn(warning, f"lc3 {kind}")
        else:
            super()._warn_of_mistake(warning, kind, pc)

    def _layout_for_messages(self) -> Layout:
        if not self.suspended:
            return self.layout
        plan = self._plan
        return self.layout.with_typed(plan.word, plan.target, self._site(lc3.TYPED).span)

    # Looking.

    def position(self) -> Position | None:
        if self._is_at_typed_step:
            return Position(0, self._site(self.core.pc).address, self.core.depth, in_source=True)
        return super().position()

    def frames(self, thread: int, limit: int) -> Sequence[Frame]:
        frames = super().frames(thread, limit)
        return [*map(self._placed, frames)] if self.suspended else frames

    def _placed(self, frame: Frame) -> Frame:
        if frame.address not in (lc3.TYPED, lc3.TYPED_RETURN):
            return frame
        site = self._site(frame.address)
        return frame._replace(span=site.span, address=site.address)

    def read(self, cell: Cell) -> Value | None:
        if cell.kind == "internal":
            for one in self.suspended:
                if cell == _kept_r7(one):
                    return calls.value_of(self.core, self.layout, one.saved.caller.r7)
        return super().read(cell)

    def effect(self) -> Effect | None:
        if not self._is_at_typed_step:
            return super().effect()
        from .effects import NextStep

        core, plan, pushed = self.core, self._plan, self._progress.pushed
        if core.pc == lc3.TYPED_RETURN:
            return self._effect_of_coming_back()
        if pushed < len(plan.arguments):
            top = core.registers[6] - 1 & 0xFFFF
            flows = [Flow(cells.memory_cell(top), "literal")] if top < lc3.DEVICES else []
            summary = f"push x{top:04X} ← x{plan.arguments[~pushed]:04X}"
            return Effect(summary, (*flows, Flow(_R6, "computed", (_R6,))), (_R6,))
        effect = NextStep(core, self.layout, (plan.word, plan.target)).effect()
        keeps = Flow(_kept_r7(self.suspended[-1]), "moved", (_R7,))
        return effect._replace(flows=(*effect.flows, keeps)) if self._links else effect

    def _effect_of_coming_back(self) -> Effect:
        parts, flows = ["back to the program"], [Flow(cells.PC, "literal")]
        reads: tuple[Cell, ...] = ()
        if self._links:
            parts.insert(0, f"R7 ← x{self._progress.caller.r7:04X}")
            flows.append(Flow(_R7, "moved", (_kept_r7(self.suspended[-1]),)))
        if pushed := len(self._plan.arguments):
            top = self.core.registers[6]
            result = self.core.peek(top)
            parts.insert(0, f"pop the result x{result:04X} and {counted(pushed, 'argument')}")
            flows.append(Flow(_R6, "computed", (_R6,)))
            reads = (_R6, cells.memory_cell(top))
        return Effect(", ".join(parts), tuple(flows), reads)


def _kept_r7(running: Suspended) -> Cell:
    return Cell("internal", _KEPT_R7 + running.snippet.source.name)
