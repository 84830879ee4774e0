"""Says in a few words what a line did, the last time that it ran."""

from typing import NamedTuple

from ....languages import Program, Span
from ....languages.contract.ability_checks import is_assembly
from ...engine.scan_windows import ScanWindows
from ...engine.timeline import Timeline
from ...replies import Work
from ..footprint.follower import Follower, Footprint
from ..footprint.operands import EDITED, Operand, listed, remark_on_output, short_text
from .visits import Visit, Visits

_MOST_STEPS_FOLLOWED = 64
_VALUES_SHOWN = 3


class Product(NamedTuple):
    """As it stood at step `end`, when the line's last token was over if it `is_whole`."""

    text: str
    end: int
    is_whole: bool


class Products:
    def __init__(self, program: Program, timeline: Timeline, visits: Visits) -> None:
        self._program, self._timeline, self._visits = program, timeline, visits

    def of(self, last: Visit, first_token: Span, now: int) -> Work[Product]:
        """For the line whose `last` token to run is given."""
        timeline, machine = self._timeline, self._timeline.machine
        start = yield from self._start_of_line(last, first_token)
        yield from timeline.seek(last.step)
        thread = position.thread if (position := machine.position()) else 0
        is_whole, stack = yield from self._run_through_token(thread, now)
        end, position = timeline.step, machine.position()
        if position and not (is_whole or position.in_source):
            return Product("", end, is_whole)  # Bundled code is half way through it.
        yield from timeline.seek(start)
        if end == start + 1 and is_assembly(self._program, machine):
            return Product(self._of_instruction(), end, is_whole)
        follower = Follower(self._program, timeline, thread)
        text = self._worded((yield from follower.follow(end, _MOST_STEPS_FOLLOWED)), stack)
        is_edited = text and timeline.journal.is_edited_between(start, end)
        return Product(f"{text} {EDITED}" if is_edited else text, end, is_whole)

    def _start_of_line(self, visit: Visit, first_token: Span) -> Work[int]:
        """A loop within the line counts from its last turn, and after an edit, from that."""
        visits, (start, span) = self._visits, visit
        windows = ScanWindows(self._timeline, visits.floor, start)
        while span and span != first_token and windows.remain:
            begin = windows.start
            found = yield from visits.between(begin, windows.end, visits.every_token)
            if self._timeline.step < windows.end:
                windows.narrow(self._timeline.step)
                continue
            for step, earlier in reversed(found):
                is_edited = self._timeline.journal.is_edited_between(step, start + 1)
                if is_edited or not (earlier and first_token <= earlier < span):
                    return start
                start, span = step, earlier
            windows.leave(begin)
        return start

    def _run_through_token(self, thread: int, now: int) -> Work[tuple[bool, str]]:
        """Returns whether it is over by `now`, and the stack, as they are before any edit there."""
        timeline, visits, seen = self._timeline, self._visits, [(False, "")]

        def arrive() -> None:
            if (is_over := bool(visits.here())) or timeline.step == now:
                seen[0] = is_over, self._top_of_stack(thread)

        while timeline.step < now and not seen[0][0]:
            timeline.advance(now, visits.every_token, on_arrival=arrive)
            yield
        return seen[0]

    def _of_instruction(self) -> str:
        """Even a value that it leaves as it was, which is how flags are set."""
        program, timeline, machine = self._program, self._timeline, self._timeline.machine
        effect, registers, written = machine.effect(), machine.data_registers(), list[Operand]()
        cells = [flow.target for flow in effect.flows] if effect else []

        def arrive() -> None:
            shown = (cell for cell in cells if cell in registers or cell.kind == "memory")
            written.extend(Operand.at(cell, program, machine) for cell in shown)

        timeline.advance(timeline.step + 1, on_arrival=arrive)
        return listed(written, " ")

    def _worded(self, footprint: Footprint, stack: str) -> str:
        arguments, results, stored, printed = footprint
        if is_assembly(self._program, self._timeline.machine):
            words = [listed(results, " ")]
        else:
            only_took = arguments and not (stored or printed)
            words = [stack if results or only_took else "", listed(stored, " ")]
        return " ".join(filter(None, [*words, remark_on_output(printed)]))

    def _top_of_stack(self, thread: int) -> str:
        machine = self._timeline.machine
        values = [*map(short_text, reversed(machine.stack(thread, 0, _VALUES_SHOWN)))]
        return " ".join(["…"] * (machine.stack_depth(thread) > len(values)) + values)
