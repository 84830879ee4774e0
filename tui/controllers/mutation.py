"""Mutating the buffer, and taking that back."""

import asyncio
import re
from collections.abc import Sequence
from time import monotonic

from textual.worker import Worker

from ...debugger.analysis.mutation import changes_of, fresh_seed, loss_of, refusal, run_of
from ...languages import Source
from ...languages.contract.diagnostics import quoted
from ...languages.contract.evolution import CannotMutate, Change, Generation
from ..driver import Driver, Note
from ..driver.runner import SLICE_SECONDS
from ..driver.throttle import REST_SECONDS
from ..preferences.keys import key_of, with_keys
from .unsaved_edits import FileActions

_MOST_OUTPUT_CHARACTERS = 120
_QUIET_SECONDS = 0.3


class MutateActions(FileActions):
    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self._search: Worker[None] | None = None
        self._mutants: dict[str, Sequence[Change]] = {}

    @property
    def settled(self) -> bool:
        return super().settled and not self._is_mutating

    @property
    def _is_mutating(self) -> bool:
        return self._search is not None and not self._search.is_finished

    @property
    def _shows_a_mutant(self) -> bool:
        return self.source.view.text in self._mutants

    def _run_typed(self, line: str) -> None:
        name, *rest = line.split(maxsplit=1)
        if name != "mutate":
            super()._run_typed(line)
        elif not rest or re.fullmatch(r"[0-9]{1,19}", rest[0]):
            self.action_mutate(int(rest[0]) if rest else None)
        else:
            text = f"the seed must be a whole number, 0 or more, not {quoted(rest[0])}"
            self.driver.say(Note("error", text, urgent=True))

    def action_mutate(self, seed: int | None = None) -> None:
        if not self.driver.language.mutates:
            self.driver.say(Note("error", refusal(self.driver.language), urgent=True))
        elif not self._is_mutating:
            self.driver.interrupt()
            search = self._mutate(fresh_seed() if seed is None else seed)
            self._search = self.run_worker(search)

    def action_undo_mutation(self) -> None:
        view = self.source.view
        if not (self._shows_a_mutant and view.history.undo_stack):
            self.driver.say(Note("error", "there is no mutation to undo", urgent=True))
            return
        view.undo()
        view.set_mutations(self._mutants.get(view.text, ()))
        self.source.check()
        self.driver.say(Note("answer", "mutation undone", urgent=True))

    def action_escape(self) -> None:
        if self._search and self._is_mutating:
            self._search.cancel()
            self.driver.say(Note("note", "stopped looking for a mutant"))
        super().action_escape()

    async def _mutate(self, seed: int) -> None:
        parent = self.source.edited_sources()[0]
        self.driver.say(Note("command", f"mutate {seed}"))
        try:
            mutant = await self._find_mutant(parent, seed)
        except CannotMutate as reason:
            self.driver.say(Note("error", str(reason), urgent=True))
            return
        if self.source.view.text != parent.text:
            text = "the text changed meanwhile, so the mutant was dropped"
            self.driver.say(Note("error", text, urgent=True))
            return
        self._mutants[mutant.source.text] = mutant.changes
        self.source.view.mutate(mutant.source.text, mutant.changes)
        self.source.check()
        lines = [
            f"{changes_of(mutant)}; {key_of('undo-mutation')} undoes",
            run_of(mutant, _MOST_OUTPUT_CHARACTERS),
        ]
        if mutant.lost_labels:
            lines.append(loss_of(mutant))
        self.driver.say(Note("answer", "\n".join(lines), urgent=True))

    async def _find_mutant(self, parent: Source, seed: int) -> Generation:
        notice = Note("note", with_keys("looking for a mutant; {escape} stops"), urgent=True)
        timer = self.set_timer(_QUIET_SECONDS, lambda: self.driver.say(notice))
        evolution = self.driver.language.evolve(parent, self.driver.options, seed)
        rested = monotonic()
        try:
            while not ((generation := next(evolution)) and generation.changes):
                if monotonic() - rested > SLICE_SECONDS:
                    await asyncio.sleep(REST_SECONDS)
                    rested = monotonic()
            return generation
        finally:
            timer.stop()
