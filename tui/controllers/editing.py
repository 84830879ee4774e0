"""The keys that help with writing, and what they show beside the source."""

import os
from typing import TYPE_CHECKING

from rich.text import Text
from textual.widgets import Static

from ...themes import palette
from ..text import line
from .checks import ChecksController
from .controller import Controller, Parts

if TYPE_CHECKING:
    from ...languages.static.vocabulary import Entry, Vocabulary
    from ..editor.completion import Completion
    from ..editor.find import Prompt


class EditController(Controller):
    """Its widgets are made when first needed, so that they cost nothing at launch."""

    _completion: "Completion | None" = None
    _prompt: "Prompt | None" = None
    _docs: Static | None = None
    _docs_shown: Text | None = None
    _known: "tuple[object, object, Vocabulary] | None" = None

    def __init__(self, parts: Parts, checks: ChecksController) -> None:
        super().__init__(parts)
        self._checks = checks

    # Showing.

    def draw(self) -> None:
        self._show_docs()
        if self._completion and not self._completion.is_open:
            self._completion.close()
        if self._prompt and self._prompt.view is not self.source.view:
            self._prompt.close()
        if self.source.editing:
            self._attach_completion()

    def _show_docs(self) -> None:
        colours, source, text = palette(self.screen), self.source, None
        wanted = source.editing or (source.view.cursor_moved and not self.driver.running)
        if wanted and (entry := self._meaning()):
            place = f"line {entry.span.line}" if entry.span else ""
            if entry.span and entry.span.file != source.file:
                place = f"{os.path.basename(entry.span.file)}:{entry.span.line}"
            text = line(
                (f"{entry.name} ", colours.key),
                (f"{entry.signature or place} ".lstrip(), colours.muted),
                (entry.text, colours.text),
            )
        elif source.editing:
            text = Text()  # The row is kept, so that the source holds still.
        if text == self._docs_shown:
            return
        if not self._docs:
            self._docs = Static(id="docs")
            source.mount(self._docs, after="#preview")
        self._docs_shown, self._docs.display = text, text is not None
        self._docs.update(text or "")
        self.screen.call_after_refresh(source.view.scroll_cursor_visible)

    # Words.

    def _vocabulary(self, *, exact: bool = False) -> "Vocabulary":
        """Unless it must be `exact`, typing within one line does not make a new one."""
        from ...languages.static.vocabulary import Vocabulary

        driver, view = self.driver, self.source.view
        program = self._checks.program or (driver.session.program if driver.session else None)
        sources = self.source.edited_sources()
        typed = driver.session.program.snippets if driver.session else ()
        signatures = self._checks.analysis.signatures
        text = (program, signatures, typed, [(one.name, one.text) for one in sources])
        place = (
            program,
            signatures,
            typed,
            view,
            view.cursor_location[0],
            view.document.line_count,
        )
        if self._known and (self._known[0] == text or (self._known[1] == place and not exact)):
            self._known = (self._known[0], place, self._known[2])
            return self._known[2]
        names = {one.name for one in sources if one.data is None}
        others = program.sources if program else driver.language.bundled(driver.options)
        sources = [one for one in sources if one.name in names]
        sources += [one for one in others if one.name not in names]
        if self._checks.program:  # It has not run, so it knows nothing of what was typed.
            sources += [one.source for one in typed]
        self._known = (text, place, Vocabulary(driver.language, sources, program, signatures))
        return self._known[2]

    def _meaning(self, *, exact: bool = False) -> "Entry | None":
        """Of the word that the cursor is on, or just after."""
        view = self.source.view
        row, index = view.clamp_visitable(view.cursor_location)
        for token in (view.token_at(row, index), view.token_at(row, index - 1)):
            if token and token.kind not in ("comment", "string"):
                word = view.document[row][token.column - 1 :][: token.length]
                if entry := self._vocabulary(exact=exact).meaning(word, self.source.file, row + 1):
                    return entry
        return None

    def _attach_completion(self) -> "Completion":
        if not self._completion:
            from ..editor.completion import Completion

            self._completion = Completion(self._vocabulary)
            self.screen.mount(self._completion)
        self.source.view.completion = self._completion
        return self._completion

    # Actions.

    def _tell(self, text: str) -> None:
        self.driver.say("note", text, urgent=True)

    def _start_editing(self) -> bool:
        """Returns whether the text in view can be edited."""
        view = self.source.view
        if not view.editing:
            self.action_edit()
        return view.editing

    def can_definition(self) -> bool:
        return self.screen.focused is self.source.view

    def can_undo(self) -> bool:
        return self.can_definition() and self.source.editing

    can_comment = can_complete = can_definition
    can_redo = can_undo

    def action_edit(self) -> None:
        self.driver.interrupt()
        self.frames.catch_up()
        self.panes.put_answer_away()
        self.source.edit()
        self._attach_completion()

    def action_escape(self) -> bool:
        if self._completion and self._completion.is_open:
            self._completion.close()
        elif self._prompt and self._prompt.view:
            self._prompt.close()
        else:
            return False
        return True

    def action_next_file(self, by: int = 1) -> None:
        self.frames.catch_up()
        self.source.turn(by)

    def action_previous_file(self) -> None:
        self.action_next_file(-1)

    def action_complete(self) -> None:
        if self._start_editing():
            self._vocabulary(exact=True)
            completion = self._attach_completion()
            completion.offer(self.source.view, wanted=True)
            if not completion.is_open:
                self._tell("no word starts like this")

    def action_definition(self) -> None:
        self.frames.catch_up()
        entry = self._meaning(exact=True)
        if entry and entry.span:
            self.source.visit(entry.span)
            self.frames.soon()
        else:
            self._tell(f"`{entry.name}` is built in" if entry else "no defined word at the cursor")

    async def action_find(self) -> None:
        if self._prompt and self._prompt.view and self._prompt.finding:
            self._prompt.turn(1)
        else:
            await self._ask(finding=True)

    async def action_go_to_line(self) -> None:
        await self._ask(finding=False)

    async def _ask(self, *, finding: bool) -> None:
        if not self._prompt:
            from ..editor.find import Prompt

            self._prompt = Prompt()
            await self.source.mount(self._prompt)
        self.frames.catch_up()
        self._prompt.open(self.source.view, finding=finding)

    def action_comment(self) -> None:
        from ..editor.comments import toggled

        if not self._start_editing():
            return
        view, language = self.source.view, self.driver.language
        (top, _), (bottom, right) = sorted(view.selection)
        rows = range(top, bottom if bottom > top and not right else bottom + 1)
        lines = view.text.split("\n")
        if not any(lines[row].strip() for row in rows):
            return
        if new := toggled(language, lines, rows):
            view.rewrite(top, new)
        else:
            opener, closer = language.comment
            self._tell(f"`{opener} … {closer}` cannot hold half a block or comment; select it all")

    def action_undo(self) -> None:
        self.source.view.undo()

    def action_redo(self) -> None:
        self.source.view.redo()
