"""Finds the program's routines, and follows each until what they do has settled."""

from collections import Counter, defaultdict
from collections.abc import Generator, Iterable, Iterator

from .. import architecture as lc3
from . import code as op
from .code import Code
from .routine import NOT_UNDERSTOOD, Routine, Summary

_MOST_CHANGES = 12
_MOST_YIELDS = 20_000
_NAMES_OF_MAIN = ("MAIN", "START", "BEGIN")


class TooTangled(Exception):
    """It would take a million steps or more, so nothing is said."""


class Flow:
    """`routines` are those that can run: from the start, through an address that the program
    holds, or called from outside, as by a test. `main` is None in a file of subroutines."""

    def __init__(self, code: Code) -> None:
        self.routines: list[Routine] = []
        self.main: Routine | None = None
        self._code = code
        self._walked: dict[int, Routine] = {}
        self._summaries: dict[int, Summary] = {}
        self._callers: defaultdict[int, set[int]] = defaultdict(set)
        self._changes = Counter[int]()
        self._live: set[int] = set()
        self._reached: set[int] = set()

    def run(self) -> Generator[None]:
        for count, _ in enumerate(self._find_routines()):
            if count > _MOST_YIELDS:
                raise TooTangled
            yield
        self.routines = [self._walked[entry] for entry in sorted(self._live)]
        start = self._walked.get(self._code.layout.start)
        self.main = start if start and self._is_main(start) else None

    def _find_routines(self) -> Generator[None]:
        code, layout = self._code, self._code.layout
        origins = {segment.origin for segment in layout.segments}
        named = sorted(code.instructions.keys() & {*layout.names, *origins, *code.pointed_at})
        after_data = sorted(at for at in code.instructions if at - 1 not in code.instructions)
        for entry in [layout.start] * (layout.start in code.instructions) + named + after_data:
            if entry in self._reached:
                continue
            yield from self._settle(entry)
            routine = self._walked[entry]
            stands_alone = entry in layout.names and self._reached.isdisjoint(routine.states)
            is_entered = entry == layout.start or entry in origins or entry in code.pointed_at
            if is_entered or (routine.summary.exit and stands_alone) or routine.restores:
                self._bring_to_life(entry)

    def _bring_to_life(self, first: int) -> None:
        pending = [first]
        while pending:
            if (entry := pending.pop()) not in self._live:
                self._live.add(entry)
                self._reached.update(self._walked[entry].states)
                pending += self._walked[entry].calls.values()

    def _settle(self, first: int) -> Generator[None]:
        """A routine that has not been followed yet is taken never to return. Those that it names
        go first, which spares most second tries."""
        pending = {first: None}
        while pending:
            entry = next(reversed(pending))
            if new := [one for one in self._likely_calls(entry) if one not in pending]:
                pending |= dict.fromkeys(new)
                continue
            del pending[entry]
            routine = yield from self._walk(entry)
            is_restless = self._changes[entry] >= _MOST_CHANGES
            summary = NOT_UNDERSTOOD if is_restless else routine.summary
            if summary != self._summaries.get(entry):
                self._summaries[entry] = summary
                self._changes[entry] += 1
                pending = {**dict.fromkeys(sorted(self._callers[entry])), **pending}
            pending |= {one: None for one in routine.calls.values() if one not in self._walked}

    def _likely_calls(self, entry: int) -> Iterator[int]:
        """The routines not followed yet that its JSRs lead to, by a quick look at its branches."""
        seen, pending = set[int](), [] if entry in self._walked else [entry]
        while pending:
            address = pending.pop()
            if address in seen or not (one := self._code.instructions.get(address)):
                continue
            seen.add(address)
            is_named = one.opcode == op.JSR and one.base is None
            if (
                is_named
                and one.number in self._code.instructions
                and one.number not in self._walked
            ):
                yield one.number
            pending += [one.number] * (one.opcode == op.BR)
            pending += [address + 1] * (not self._code.never_runs_on(address))

    def _walk(self, entry: int) -> Generator[None, None, Routine]:
        def summary_of(called: int) -> Summary:
            self._callers[called].add(entry)
            return self._summaries.get(called, Summary())

        self._walked[entry] = routine = Routine(self._code, entry, summary_of)
        yield
        yield from routine.run()
        return routine

    def _is_main(self, start: Routine) -> bool:
        """Not if it looks like a subroutine that lies first in its file."""
        layout = self._code.layout
        ends = [layout.memory[address] for address in start.exits]
        if not (start.returns or lc3.RTI in ends):
            return True
        halts, called = op.HALT in ends, self._code.called - {start.entry}
        if halts and not called.isdisjoint(start.states):
            return True
        # A subroutine may halt too, on an error.
        name = layout.names.get(start.entry, "MAIN").upper()
        is_like_main = halts or name in _NAMES_OF_MAIN
        return start.entry == lc3.USER_SPACE and is_like_main and not start.restores

    def is_a_program(self, routine: Routine) -> bool:
        """The main one, or one that a system or a test starts: it heads a segment, and no call
        leads to it or comes back from it."""
        entry = routine.entry
        is_origin = any(segment.origin == entry for segment in self._code.layout.segments)
        has_caller = not self._live.isdisjoint(self._callers[entry])
        return routine is self.main or (is_origin and not has_caller and not routine.summary.exit)

    def is_called(self, routine: Routine) -> bool:
        """Or may be, for all that is known."""
        entry, code = routine.entry, self._code
        may_be = entry in code.pointed_at or entry == code.layout.start or self._jumps_anywhere
        return may_be or not self._live.isdisjoint(self._callers[entry])

    @property
    def _jumps_anywhere(self) -> bool:
        return any(routine.jumps_anywhere for routine in self.routines)

    def unreachable(self) -> Iterable[int]:
        layout = self._code.layout
        runs_data = layout.start not in self._walked or any(one.strays for one in self.routines)
        has_objects = any("unknown" in segment.kinds for segment in layout.segments)
        if self._jumps_anywhere or runs_data or has_objects:
            return ()
        return sorted(self._code.instructions.keys() - self._reached)
