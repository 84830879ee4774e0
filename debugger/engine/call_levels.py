"""Stops that depend on how many calls deep a machine is, for its hot loop to test.

A machine with no `level_probe` has to be looked at in Python instead.
"""

from collections.abc import Iterable

from ...languages import Machine, Stops
from ...languages.toolkit.compiled import codes, terms
from ...languages.toolkit.compiled.monitor import Monitor, Rule
from ...languages.toolkit.compiled.terms import Probe, Term
from ..expressions.compiling import ALWAYS


def level_probe(machine: Machine) -> Probe | None:
    probe = machine.condition_probe
    return probe if probe and probe.has_call_level else None


def at_least(level: int) -> Term:
    return terms.Arithmetic(Term(number=level), terms.CallLevel(), number=codes.AT_MOST)


def watching(machine: Machine, watched: Term, condition: Term = ALWAYS) -> tuple[Stops, Rule]:
    """From the present step on. The rule's `hits` count the changes that meet the condition."""
    rule, probe = Rule(-1, watched, condition), level_probe(machine)
    assert probe
    rule.begin(probe)
    return Stops(monitor=Monitor({}, [rule], every_step=True)), rule


def no_deeper_than(level: int, addresses: Iterable[int]) -> Monitor:
    """For breakpoints that deeper calls are to pass."""
    rules = [Rule(-1, None, terms.Not(at_least(level + 1)))]
    return Monitor(dict.fromkeys(addresses, rules), [], every_step=False)
