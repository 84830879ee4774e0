"""Runs the runtime on an LC-3, and stops it in caique's terms.

The core knows nothing of terms. A stop at one is a watch on the read that fetches its bytecode, and
a stop after a call is a watch on the read of its return, so the core runs freely in between.
"""

from collections import Counter
from collections.abc import Mapping
from itertools import islice

from ...contract.diagnostics import Diagnostic
from ...contract.host import Host
from ...contract.machine import Status, Stops
from ...contract.views import Position
from ...lc3 import architecture as lc3
from ...lc3.machine import Lc3Machine
from ..wording import TOO_LONG, claims_hold
from .code_map import EDITION, CodeMap, Place
from .decoding import Decoder

_READ = 1
_MOST_BOOT_STEPS = 20
_MOST_TERMS_PASSED = 500


class TermSteppingMachine(Lc3Machine):
    """Step 0 comes after the runtime's few instructions of boot, at the first term."""

    def __init__(self, code: CodeMap, host: Host) -> None:
        super().__init__(code.layout, EDITION, host)
        self._code = code
        label = code.compiled.label
        self._decoder = Decoder(code.compiled, self.core)
        self._depth_at = label("DEPTH")
        self._dead_ends = {label("STACK_FULL"), label("HEAP_FULL")}
        self._verdicts: dict[int, Diagnostic | None] = {}
        self._tally: Counter[int] = Counter()
        self._costs: Counter[int] = Counter()
        self._paying = 0
        self._wanted = Stops()
        self.arm(Stops(addresses=frozenset([code.dispatch])))
        self.core.run(_MOST_BOOT_STEPS)
        self.core.steps = 0
        self.arm(Stops())

    def arm(self, stops: Stops) -> None:
        code = self._code
        self._wanted = stops
        super().arm(stops._replace(addresses=stops.addresses | self._dead_ends, depth=-1))
        terms = (at for address in stops.addresses for at in code.bytecode.get(address, ()))
        for at in (*terms, *code.checks):
            self.core.watches[at] |= _READ
            self._watched.append(at)

    def run(self, count: int) -> Status:
        core, stops = self.core, self._wanted
        end = core.steps + min(count, self._longest_run)
        self._outcome = lc3.READY
        if count <= 0 or core.halted:
            core.run(0)
        elif core.pc in self._dead_ends or self._failed_check():
            core.run(0)
            return Status.FAULT
        elif stops.depth < 0 and not stops.tally:
            self._outcome = core.run(end - core.steps)
        else:
            for _ in range(_MOST_TERMS_PASSED):
                self._run_to_a_term(end - core.steps)
                if core.steps == end or not self._may_pass():
                    break
        core.mistakes.clear()  # Advice on LC-3 style is not for a caique program.
        return self._status()

    def _run_to_a_term(self, count: int) -> None:
        """Or, from too deep inside calls for any term to be a stop, to the return from them."""
        core, stops, dispatch = self.core, self._wanted, self._code.dispatch
        place, before = self._beginning(), core.steps
        way_out = None
        if place and not stops.tally and (excess := self.call_depth(0) - stops.depth) > 0:
            way_out = next(islice(self._decoder.calls(), excess - 1, None), None)
        marks, at = (core.marks.flags, dispatch) if way_out is None else (core.watches, way_out)
        old = marks[at]
        marks[at] |= _READ
        self._outcome = core.run(count)
        marks[at] = old
        if stops.tally and place and place.address and core.steps > before:
            core.marks.counts[dispatch] -= 1
            self._tally[place.address] += 1
            self._paying = place.address
        if stops.tally and core.steps > before:
            self._costs[self._paying] += core.steps - before

    def _may_pass(self) -> bool:
        """Whether the core stopped only to let a term be looked at, and that is no stop."""
        core, stops = self.core, self._wanted
        if core.pc != self._code.dispatch or stops.reads or stops.writes:
            return False
        here = self.position()
        if here is None or self._outcome != lc3.READY or core.registers[5] in self._code.checks:
            return False
        return not (
            here.address in stops.addresses or (here.in_source and here.depth <= stops.depth)
        )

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
        tally = {**super().take_tally(), **self._tally}
        self._tally.clear()
        return tally

    def take_costs(self) -> Mapping[int, int]:
        costs, self._costs = self._costs, Counter()
        return costs

    def position(self) -> Position | None:
        if self.core.halted:
            return None
        place, pc, depth = self._beginning(), self.core.pc, self.call_depth(0)
        if place is None:
            return Position(0, pc, depth, in_source=False)
        return Position(0, place.address or pc, depth, place.in_source)

    def call_depth(self, thread: int) -> int:
        return self.core.memory[self._depth_at]
