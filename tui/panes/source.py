"""The source pane: an editor for each of the user's files, and a viewer for all other code."""

from collections.abc import Sequence
from functools import cached_property

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.timer import Timer

from ...debugger import Session
from ...debugger.analysis.trace import recent_steps
from ...languages import Diagnostic, Hint, Language, Program, Source, Span
from ...languages.contract.typed_code import is_typed
from ...languages.registry import LanguageError, language_of
from ...languages.reporting.frames import own_span
from ...languages.static.analysis import Analysis
from ...themes import palette
from ..driver import Driver
from ..driver.threads import live_nearby, running_next, sign_of
from ..editor.files.tabs import file_tabs
from ..editor.layers import BreakpointMark
from ..editor.view import SourceView
from ..preferences.keys import with_keys
from ..text import line
from ..widgets.pane import CORNER, Pane
from .preview import PreviewLine, edit_preview, run_preview

_TYPING_PAUSE_SECONDS = 0.3


def language_to_colour(source: Source) -> Language | None:
    try:
        return language_of(source.name.strip("<>"))
    except LanguageError:
        return None


def breakpoint_marks(session: Session) -> list[BreakpointMark]:
    return [
        BreakpointMark(at, point.enabled, bool(point.condition or point.hits or point.template))
        for point in session.breakpoints
        if point.place
        for at in point.place.spans
    ]


class SourcePane(Vertical):
    """`view` is the editor or viewer in front, and `file` the name of what it holds."""

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self._driver = driver
        companions = {
            path for one in driver.sources for path in driver.language.companions(one.name)
        }
        self._editors = {
            one.name: SourceView()
            for one in driver.sources
            if one.data is None and one.name not in companions
        }
        self._preview = PreviewLine()
        self.file = driver.sources[0].name
        self.view = self._editors.get(self.file) or self._viewer
        self.shows_values = True
        self._saved: dict[str, Source] = {}
        self._program: Program | None = None
        self._viewed: Source | None = None
        self.problems: Sequence[Diagnostic] = ()
        self.check_is_due = False
        self.edit_count = 0
        self._texts_to_check: list[str] | None = None
        self._moves: int | None = None
        self._typing_pause: Timer | None = None
        self._title: Text | None = None

    @cached_property
    def _viewer(self) -> SourceView:
        viewer = SourceView()
        if self.is_attached:
            viewer.display = False
            self.mount(viewer, before=self._preview)
        return viewer

    def compose(self) -> ComposeResult:
        for view in dict.fromkeys([*self._editors.values(), self.view]):
            view.display = view is self.view
            yield view
        yield self._preview

    @property
    def editing(self) -> bool:
        return self.view.editing

    @property
    def editable(self) -> bool:
        return self.view in self._editors.values()

    @property
    def modified(self) -> bool:
        return bool(self.edits)

    def edited_sources(self) -> list[Source]:
        """The driver's sources, with a new one in place of each that has been edited."""
        return [
            one.with_text(view.source_text)
            if (view := self._editors.get(one.name)) and view.text != one.text
            else one
            for one in self._driver.sources
        ]

    @property
    def files(self) -> list[str]:
        """The names of those that can be edited."""
        return list(self._editors)

    @property
    def own_file(self) -> str | None:
        """The file in front, or the first if bundled code is."""
        return self.file if self.file in self._editors else next(iter(self._editors), None)

    @property
    def edits(self) -> dict[Source, str]:
        """The text of each buffer that differs from its source as last saved."""
        texts = {saved: self._editors[name].text for name, saved in self._saved.items()}
        return {saved: text for saved, text in texts.items() if text != saved.text}

    def put(self, name: str, text: str) -> None:
        """Replaces a buffer's text, as one edit to undo."""
        self._editors[name].replace_text(text)
        self.check_soon()

    def revert(self, name: str) -> None:
        self.put(name, self._saved[name].text)

    def rename(self, old: str, new: str) -> None:
        """Once the driver has the buffer's text as a source named `new`."""
        self._editors = {new if name == old else name: one for name, one in self._editors.items()}
        self.file = new if self.file == old else self.file
        view, source = self._editors[new], next(s for s in self._driver.sources if s.name == new)
        view.show(source, self._driver.language)
        del self._saved[old]

    def turn(self, by: int) -> None:
        """To a neighbouring tab."""
        if files := self.files:
            at = files.index(self.file) + by if self.file in files else 0
            self._choose(files[at % len(files)])

    def on_click(self, event: events.Click) -> None:
        if file := event.style.meta.get("file"):
            self._choose(file)

    def _choose(self, file: str) -> None:
        editing = self.editing
        self._bring(file)
        self.view.editing = editing and self.editable
        self.screen.set_focus(self.view)
        self.post_message(Pane.Repaint())

    def edit(self) -> None:
        if not self._editors:
            self._driver.refuse("this program has no source to edit")
            return
        if not self.editable:
            self._bring(next(iter(self._editors)))
        if span := next((one.span for one in self._driver.errors if one.span), None):
            self.reveal(span)
        self.view.editing = self.editable
        self.screen.set_focus(self.view)

    def reveal(self, span: Span) -> None:
        self._bring(span.file)
        self.view.reveal(span)

    def visit(self, span: Span) -> None:
        """Like `reveal`, for a jump that the user asked for. Editing goes on there."""
        editing = self.editing
        self.reveal(span)
        if self.file == span.file:
            self.view.editing = editing and self.editable
            self.view.visit((span.line - 1, span.column - 1), span.length)

    def show(self) -> None:
        driver = self._driver
        self._take_in_sources()
        self._follow_typed_code()
        if driver.session:
            self._mark(driver.session)
        colours = palette(self)
        mode = " · editing" * self.editing or " · read-only" * (not self.editable)
        if len(self._editors) > 1:
            files = [*dict.fromkeys([*self._editors, self.file])]
            room = self.outer_size.width - 2 * CORNER - len(mode)
            title = file_tabs(files, self.file, [one.name for one in self.edits], room, colours)
        else:
            name = "Source" if self.editable else self.file
            title = line((name, colours.title))
        title += line((mode, colours.warning))
        if not (self.shows_values or self.editing):
            title += line((with_keys(" · {line-values} shows values"), colours.muted))
        if title != self._title:
            self._title = self.border_title = title
        if self.editing or not driver.session:
            below = edit_preview(self.problems, self.view.cursor_place[0], colours)
        else:
            below = run_preview(
                driver, driver.session, self.problems, colours, modified=self.modified
            )
        if self._preview.show(below):  # A longer preview takes its rows from the source.
            self.call_after_refresh(self.view.scroll_cursor_visible)
        self.set_class(self.editing, "-editing")

    def _take_in_sources(self) -> None:
        """After a save or a reload. Unsaved edits are never replaced."""
        driver = self._driver
        program = driver.session.program if driver.session else None
        fresh = {one.name: one for one in driver.sources if one.name in self._editors}
        if fresh == self._saved and program is self._program:
            return
        for name, source in fresh.items():
            view, old = self._editors[name], self._saved.get(name)
            text = source.text if old is None or view.text == old.text else view.text
            if program is not self._program or not program:
                view.show(source, driver.language)
            if view.text != text:
                view.replace_text(text)
        self._saved, self._program = fresh, program
        if not self.editable:
            self._bring(self.file, again=True)
        self.check_soon()

    def _follow_typed_code(self) -> None:
        """It can be taken back, and other code be typed under the same name."""
        if self._program and is_typed(self.file):
            source = self._program.source(self.file)
            if source is not self._viewed:
                self._bring(self.file if source else self._driver.sources[0].name, again=True)

    def _mark(self, session: Session) -> None:
        driver = self._driver
        span = self._standing_at(session)
        follow = (driver.running or driver.moves != self._moves) and not self.editing
        self._moves = driver.moves
        if follow:
            self._bring(span.file if span else driver.sources[0].name)
        if not self.editable:
            span = session.span
        runs_next = not driver.running and running_next(session) == session.thread
        effect = session.machine.effect() if runs_next else None
        self.view.set_threads(one for one in live_nearby(session) if one.id != session.thread)
        self.view.point_at(
            span,
            fault=bool(session.fault) and running_next(session) in (None, session.thread),
            sign=sign_of(session, session.machine.thread(session.thread)),
            destination=effect.destination if effect else None,
            follow=follow,
        )
        if follow and session.ended and not span and not driver.running:
            # The view would otherwise stay wherever a long run was last glimpsed.
            stuck = session.fault and session.fault.span
            spans = (row.span for row in recent_steps(session, 1))
            last = (one for one in spans if one and not is_typed(one.file))
            if place := stuck or next(last, None):
                self.reveal(place)
        self.view.set_breakpoints(breakpoint_marks(session))
        self.view.set_heat(session.profile)

    def _standing_at(self, session: Session) -> Span | None:
        """The next token. In bundled code, unless the user stepped into it, their call of it."""
        if self._driver.by_machine_step:
            return session.span
        return own_span(session.program, session.machine, session.thread) or session.span

    def _bring(self, file: str, *, again: bool = False) -> None:
        if file == self.file and not again:
            return
        view = self._editors.get(file) or self._viewer
        if file not in self._editors:
            source = self._program and self._program.source(file)
            if not source:
                return
            self._viewed = source
            is_lower = self._program and source is self._program.lower_source()
            view.show(source, language_to_colour(source) if is_lower else self._driver.language)
        old, self.view, self.file = self.view, view, file
        if view is not old:
            view.display = True
            if self.screen.focused is old:
                self.screen.set_focus(view)
            old.display = old.editing = False

    def on_text_area_changed(self) -> None:
        # Editing may have ended by now, and loading a text is a change too: so go by the text.
        if self._texts_to_check and self._texts() == self._texts_to_check:
            return
        self._texts_to_check = None
        self.edit_count += 1
        if self._typing_pause:
            self._typing_pause.stop()
        self._typing_pause = self.set_timer(_TYPING_PAUSE_SECONDS, self.check_soon)
        self.post_message(Pane.Repaint())

    def on_text_area_selection_changed(self) -> None:
        if self.editing and len(self.problems) > 1:
            self.post_message(Pane.Repaint())

    def check_soon(self) -> None:
        self.check_is_due, self._texts_to_check = True, self._texts()
        self.post_message(Pane.Repaint())

    def _texts(self) -> list[str]:
        return [view.text for view in self._editors.values()]

    def annotate(self, analysis: Analysis, hints: Sequence[Hint]) -> None:
        """With what was found in the text as it now stands."""
        self.mark_problems(analysis.warnings)
        for view in self._editors.values():
            view.set_hints(hints)
            view.set_analysis(analysis)

    def mark_problems(self, problems: Sequence[Diagnostic]) -> None:
        self.problems = problems
        for view in self._editors.values():
            view.set_diagnostics(problems)
