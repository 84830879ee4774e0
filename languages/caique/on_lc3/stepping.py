"""Runs the runtime on an LC-3, and stops it in caique's terms.

The core knows nothing of terms. A breakpoint on one is a watch on the read that fetches its
bytecode, so the core runs freely in between.
"""

from collections import Counter
from collections.abc import Mapping

from ...contract.diagnostics import Diagnostic
from ...contract.host import Host
from ...contract.machine import Status, Stops
from ...contract.views import Position
from ...lc3.machine import Lc3Machine
from ...toolkit.address_marks import single_thread_depth
from ..wording import TOO_LONG, claims_hold
from .code_map import EDITION, CodeMap, Place
from .core import TermLoop
from .decoding import Decoder

_READ = 1
_MOST_BOOT_STEPS = 20


class TermSteppingMachine(Lc3Machine):
    """Step 0 comes after the runtime's few instructions of boot, at the first term."""

    replays_input = False

    def __init__(self, code: CodeMap, host: Host) -> None:
        super().__init__(code.layout, EDITION, host)
        self._code = code = code.own_copy()
        self._loop = TermLoop(self.core, code)
        self._decoder = Decoder(code, self.core)
        self._depth_at = code.compiled.label("DEPTH")
        self._verdicts: dict[int, Diagnostic | None] = {}
        self.arm(Stops(addresses=frozenset([code.dispatch])))
        self.core.run(_MOST_BOOT_STEPS)
        self.core.steps = 0
        self.arm(Stops())

    @property
    def condition_probe(self) -> TermLoop:
        self._loop.steps = self.core.steps
        return self._loop

    def arm(self, stops: Stops) -> None:
        code, loop = self._code, self._loop
        every_term = [code.dispatch] if stops.tally or stops.depth >= 0 else []
        addresses = stops.addresses.union(code.dead_ends, every_term)
        super().arm(stops._replace(addresses=addresses, depth=-1))
        self.stops = stops  # As they came, to be armed again.
        terms = frozenset(at for one in stops.addresses for at in code.bytecode.get(one, ()))
        for at in (*terms, *code.checks):
            self._stop_at_fetch(at)
        loop.marks.arm(stops._replace(addresses=terms))
        loop.stop_depth = single_thread_depth(stops)
        loop.stops_at_every_step = self.core.stops_at_every_step
        loop.passes_terms = not (stops.reads or stops.writes or code.dispatch in stops.addresses)

    def _stop_at_fetch(self, bytecode: int) -> None:
        self.core.watches[bytecode] |= _READ
        self._watched.append(bytecode)

    def run(self, count: int) -> Status:
        core = self.core
        can_go_on = count > 0 and not core.halted
        if can_go_on and (core.pc in self._code.dead_ends or self._failed_check()):
            core.run(0)
            return Status.FAULT
        self._loop.steps = core.steps
        self._loop.run(min(count, 2**62))
        return self._finish_run()  # Advice on LC-3 style is not for a caique program.

    def _beginning(self) -> Place | None:
        """The bytecode whose first instruction is the next, if any."""
        core = self.core
        return self._code.places.get(core.registers[5]) if core.pc == self._code.dispatch else None

    def _failed_check(self) -> Diagnostic | None:
        at = self.core.registers[5]
        chore = self._code.checks.get(at) if self._beginning() else None
        if chore is None:
            return None
        if not chore.side:
            span = self._code.syntax.statements[chore.statement][0].span
            return Diagnostic(TOO_LONG, span) if self._decoder.is_too_long_to_print() else None
        if at not in self._verdicts:
            from ..claims import check

            sides = self._code.syntax.statements[chore.statement]
            self._verdicts[at] = check(self._code.syntax, (sides[0], sides[chore.side]))
        return self._verdicts[at]

    def exit_note(self) -> str:
        claims = [at for at, chore in self._code.checks.items() if chore.side]
        # Setting a register can take the runtime past a claim.
        all_hold = all(at in self._verdicts and not self._verdicts[at] for at in claims)
        return claims_hold(len(claims), self.host) if all_hold else ""

    def take_tally(self) -> Mapping[int, int]:
        return {**super().take_tally(), **self._by_code_address(self._loop.marks.take_tally())}

    def take_costs(self) -> Mapping[int, int]:
        costs = self._loop.costs
        taken = {at: costs[at] for at in (0, *self._code.places) if costs[at]}
        for at in taken:
            costs[at] = 0
        return self._by_code_address(taken)

    def _by_code_address(self, by_bytecode: Mapping[int, int]) -> Counter[int]:
        """What comes before the first term is at address 0."""
        found: Counter[int] = Counter()
        for at, number in by_bytecode.items():
            place = self._code.places.get(at)
            found[(place and place.address) or 0] += number
        return found

    def position(self) -> Position | None:
        if self.core.halted:
            return None
        place, pc, depth = self._beginning(), self.core.pc, self.call_depth(0)
        if place is None:
            return Position(0, pc, depth, in_source=False)
        return Position(0, place.address or pc, depth, place.in_source)

    def call_depth(self, thread: int) -> int:
        return self.core.memory[self._depth_at]
