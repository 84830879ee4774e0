"""The optional abilities, and the one way to ask for one: `supports(language, BUILDING)`.

An adapter declares none of them. Each follows from the members that it gives, which language.py and
machine.py have under the ability's name. A machine is asked about as it stands at this step.
"""

from collections.abc import Callable
from typing import Generic, TypeVar

from ..registry import installed
from .language import Language, Options, Program
from .machine import Machine

_Owner = TypeVar("_Owner")


class Ability(Generic[_Owner]):
    def __init__(self, test: Callable[[_Owner, Options], object]) -> None:
        self.test = test


def _gives(method: object, default: object) -> bool:
    return getattr(method, "__func__", method) is not default


BUILDING = Ability[Language](lambda language, _: language.built_ending)
MUTATING = Ability[Language](lambda language, _: language.mutates)
EXPLORING = Ability[Language](lambda language, options: language.steered(options) is not None)
EVALUATING = Ability[Language](lambda language, _: language.blank is not None)

FORKING = Ability[Program](lambda program, _: program.forks)
LOWER_CODE = Ability[Program](lambda program, _: program.lower_source())

THREADS = Ability[Machine](lambda machine, _: machine.thread_count() > 1)
SCHEDULING = Ability[Machine](lambda machine, _: _gives(machine.schedule, Machine.schedule))
REGISTERS = Ability[Machine](lambda machine, _: machine.registers())
MEMORY = Ability[Machine](lambda machine, _: machine.regions())
CHART = Ability[Machine](lambda machine, _: machine.chart() is not None)
DERIVATION = Ability[Machine](lambda machine, _: machine.derivation() is not None)


def supports(owner: _Owner, ability: Ability[_Owner], options: Options | None = None) -> bool:
    """Whether a language, a program or a machine has the ability, in a run with these options."""
    return bool(ability.test(owner, options or {}))


def is_assembly(program: Program, machine: Machine) -> bool:
    """Whether the registers are the program's own, and not those of a machine underneath it."""
    return supports(machine, REGISTERS) and not supports(program, LOWER_CODE)


def has_two_levels(program: Program, machine: Machine) -> bool:
    """Whether a machine underneath runs it, and takes several steps for each token."""
    return supports(machine, REGISTERS) and supports(program, LOWER_CODE)


def titles_supporting(ability: Ability[Language]) -> list[str]:
    """The installed languages that have the ability."""
    return [one.title for one in installed().values() if supports(one, ability)]
