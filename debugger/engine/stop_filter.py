"""Breakpoints and watches as the rules of a machine's compiled monitor."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from ...languages import Machine, Position, Program
from ...languages.contract.ability_checks import FORKING, supports
from ...languages.toolkit.compiled.monitor import Monitor, Rule
from ...languages.toolkit.compiled.terms import And, OnceForked, Probe
from ..breakpoints.breakpoint import Breakpoint
from ..expressions.compiling import ALWAYS, Compiler


class StopFilter:
    """Lets a machine that has a `condition_probe` pass the steps that are surely no stop.

    `goals` are addresses at which the machine must always return.
    """

    def __init__(
        self,
        program: Program,
        machine: Machine,
        points: Sequence[Breakpoint],
        goals: frozenset[int],
    ) -> None:
        self._machine = machine
        self._rules = {one: _rule(Compiler(program, machine, one.thread), one) for one in points}
        places: dict[int, list[Rule]] = defaultdict(list)
        for point, rule in self._rules.items():
            for address in point.place.addresses if point.place else ():
                places[address].append(rule)
        for address in goals:
            places[address].append(Rule(-1, None, ALWAYS))
        watches = [point for point in points if point.watched]
        self.monitor = Monitor(
            dict(places),
            [self._rules[watch] for watch in watches],
            every_step=any(not one.cell or machine.shows_input(one.cell) for one in watches),
        )

    @property
    def _probe(self) -> Probe:
        probe = self._machine.condition_probe
        assert probe
        return probe

    def begin(self, hits: Mapping[Breakpoint, int], warned: set[Breakpoint]) -> None:
        """Goes on from this step, which has been looked at in Python."""
        probe = self._probe
        for point, rule in self._rules.items():
            rule.begin(probe)
            rule.warned = point in warned
            if point.hits:
                rule.hits, rule.stop_at = hits[point], point.hits.next_stop(hits[point])
        self.monitor.judged_at, self.monitor.verdict = probe.steps, False

    def has_changed_before(self, step: int) -> bool:
        """Whether the machine has run past a change of a watched value since `begin`."""
        return any(rule.changed_at < step for rule in self._rules.values())

    def rules_out(self, position: Position | None) -> bool:
        """Whether this step is surely no stop."""
        thread, address = (position.thread, position.address) if position else (0, -1)
        return not self.monitor.may_stop(self._probe, thread, address)

    def hits_before(self, point: Breakpoint, step: int) -> int:
        rule = self._rules[point]
        return rule.hits - (rule.hit_at >= step)


def _rule(compiler: Compiler, point: Breakpoint) -> Rule:
    thread = -1 if point.thread is None else min(point.thread, 2**62)
    condition = compiler.integer(point.condition.tree) if point.condition else ALWAYS
    if not point.watched:
        return Rule(thread, None, condition)
    if not point.cell:
        watched = compiler._replace(thread=point.thread or 0).value(point.watched.tree)
        forks = supports(compiler.program, FORKING)
        return Rule(thread, OnceForked(watched) if forks else watched, condition)
    if point.kind == "rwatch":
        return Rule(thread, None, And(compiler.reading_of(point.cell), condition))
    return Rule(thread, compiler.cell(point.cell), condition)
