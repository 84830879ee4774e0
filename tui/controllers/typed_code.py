"""The keys that run code of the user's own and take it back, and the words to write it with."""

import os
from functools import cached_property
from typing import TYPE_CHECKING

from ...languages.contract.ability_checks import MUTATING, supports
from ..panes.tabs import WORDS
from ..widgets.command_bar import LINE_BREAK
from .controller import Controller

if TYPE_CHECKING:
    from ..widgets.code_dialect import CodeDialect


class TypedCodeController(Controller):
    def open(self) -> None:
        self.driver.on_refused_code = self._offer_again
        if self._is_on_a_scratch_pad():
            self.panes.logs.pane(WORDS)
            self.panes.logs.choice = WORDS.name

    def after_first_frame(self) -> None:
        """A scratch pad is run, since some languages know a word only once its definition has."""
        if self._is_on_a_scratch_pad() and not self.driver.errors:
            self.driver.submit("continue")

    def _is_on_a_scratch_pad(self) -> bool:
        source = self.driver.sources[0]
        if self.driver.playback or not os.path.basename(source.name).startswith("scratch."):
            return False
        from ..preferences.example_copies import ScratchPad

        return ScratchPad(self.driver.language).holds(source)

    @cached_property
    def _code(self) -> "CodeDialect":
        from ..widgets.code_dialect import CodeDialect

        return CodeDialect(self.driver)

    def _offer_again(self, line: str) -> None:
        """To be mended, unless the user has gone on to type something else."""
        if self.bar.is_open or self.source.editing or self.app.screen is not self.screen:
            return
        if line.startswith("!"):
            self.bar.open(line[1:].replace("\n", LINE_BREAK), self._code)
        else:
            self.bar.open(line)

    def action_eval(self) -> None:
        """Even where code will be refused, since it must not be taken for keys."""
        self.bar.open("", self._code)

    def action_call(self) -> None:
        from ..editor.calling import name_to_call, question_for

        if not (session := self.driver.session):
            self.bar.open("call ")
            return
        self.frames.catch_up()
        view, words, file = self.source.view, self._code.vocabulary, self.source.file
        row, column = view.cursor_place
        line = view.saved_line(row)
        if not (line and (name := name_to_call(session, words, file, line, column))):
            self.bar.open("call ")
            return
        question = question_for(session, name)
        self.bar.ask(f"call `{name}`(" if "(" in name else f"call {name}(", ")", question)

    def can_undo_code(self) -> bool:
        """The editor's undo has the same key. So has that of a mutation, which starts a new run,
        and so is older than any typed code."""
        if self.source.editing or (self.bar.is_open and not self.bar.dialect.has_lines):
            return False
        session = self.driver.session
        has_any = session is not None and bool(session.program.snippets)
        return has_any or not supports(self.driver.language, MUTATING)

    def action_undo_code(self) -> None:
        self.driver.submit("undo", "typed")

    def action_words(self) -> None:
        self.panes.logs.pane(WORDS)
        self.panes.uncover(self.panes.logs)
        self.panes.activate(WORDS, focus=True)
