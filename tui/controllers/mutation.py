"""Mutating the buffer, and taking that back."""

import re
from collections.abc import Sequence

from ...debugger.analysis.mutation import changes_of, fresh_seed, loss_of, refusal, run_of
from ...languages import Source
from ...languages.contract.ability_checks import MUTATING, supports
from ...languages.contract.diagnostics import quoted
from ...languages.contract.evolution import CannotMutate, Change, Generation
from ..preferences.keys import key_of, with_keys
from ..scheduler import Sliced, Task
from .controller import Controller, Parts

_MOST_OUTPUT_CHARACTERS = 120
_QUIET_SECONDS = 0.3


class MutationController(Controller):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        self._search: Task[None] | None = None
        self._mutants: dict[str, Sequence[Change]] = {}

    @property
    def working(self) -> bool:
        return self._search is not None and not self._search.done()

    def typed_mutate(self, seed: str) -> None:
        if not seed or re.fullmatch(r"[0-9]{1,19}", seed):
            self.action_mutate(int(seed) if seed else None)
        else:
            self.driver.refuse(f"the seed must be a whole number, 0 or more, not {quoted(seed)}")

    def can_mutate(self) -> bool:
        return supports(self.driver.language, MUTATING)

    def can_undo_mutation(self) -> bool:
        return self.can_mutate() and not (self.source.editing or self.bar.is_open)

    def action_mutate(self, seed: int | None = None) -> None:
        if not self.can_mutate():
            self.driver.refuse(refusal(self.driver.language))
        elif not self.working:
            self.driver.interrupt()
            search = self._mutate(fresh_seed() if seed is None else seed)
            self._search = self.driver.scheduler.start(search)

    def action_undo_mutation(self) -> None:
        view = self.source.view
        if not (view.text in self._mutants and view.history.undo_stack):
            self.driver.refuse("there is no mutation to undo")
            return
        view.undo()
        view.set_mutations(self._mutants.get(view.text, ()))
        self.source.check_soon()
        self.driver.say("answer", "mutation undone", urgent=True)

    def action_escape(self) -> bool:
        if self._search and self.working:
            self._search.cancel()
            self.driver.say("note", "stopped looking for a mutant")
        return False

    def _mutate(self, seed: int) -> Sliced[None]:
        parent = self.source.edited_sources()[0]
        self.driver.say("command", f"mutate {seed}")
        try:
            mutant = yield from self._find_mutant(parent, seed)
        except CannotMutate as reason:
            self.driver.refuse(str(reason))
            return
        if self.source.view.text != parent.text:
            self.driver.refuse("the text changed meanwhile, so the mutant was dropped")
            return
        self._mutants[mutant.source.text] = mutant.changes
        self.source.view.mutate(mutant.source.text, mutant.changes)
        self.source.check_soon()
        lines = [
            f"{changes_of(mutant)}; {key_of('undo-mutation')} undoes",
            run_of(mutant, _MOST_OUTPUT_CHARACTERS),
        ]
        if mutant.lost_labels:
            lines.append(loss_of(mutant))
        self.driver.say("answer", "\n".join(lines), urgent=True)

    def _find_mutant(self, parent: Source, seed: int) -> Sliced[Generation]:
        say, notice = self.driver.say, with_keys("looking for a mutant; {escape} stops")
        timer = self.screen.set_timer(_QUIET_SECONDS, lambda: say("note", notice, urgent=True))
        evolution = self.driver.language.evolve(parent, self.driver.options, seed)
        try:
            while not ((generation := next(evolution)) and generation.changes):
                yield
            return generation
        finally:
            timer.stop()
