"""The widget: takes data in, keeps the layers in step with the buffer, and posts messages."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from rich.style import Style
from textual import events
from textual.geometry import Region
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip
from textual.timer import Timer
from textual.widgets.text_area import Edit, EditResult, Location

from ...languages import Diagnostic, Hint, Language, Source, Span, Thread, Unreachable
from ...languages.contract.evolution import Change
from ...languages.contract.language import Token
from ...languages.static.analysis import Analysis
from ...themes import Palette, palette
from . import layers
from .baseline import Baseline
from .row import SIGN_SLOTS, Row, Window
from .text_area import Editor

if TYPE_CHECKING:
    from ...debugger.analysis.profile import Profile
    from .completion import Completion

# Longer texts are coloured when typing pauses, and not on every key.
_COLOUR_AT_ONCE_CHARACTERS = 5_000
_TYPING_PAUSE_SECONDS = 0.15


class SourceView(Editor):
    """A source file with the debugger's marks on it. Marks in other files are ignored.

    What the checks find refers to the buffer as it is when it is set; all other marks, to the
    text last shown or saved. Through edits, marks stay with their lines.
    """

    class GutterClicked(Message):
        def __init__(self, line: int, view: "SourceView") -> None:
            super().__init__()
            self.line, self.view = line, view

    completion: "Completion | None" = None
    _sought: re.Pattern[str] | None = None
    _file = ""
    _saved_text = ""
    _source_language: Language | None = None
    _colouring: Timer | None = None

    def __init__(self) -> None:
        # TextArea asks for the gutter's width as it is made.
        self._saved = Baseline()
        self._heat = layers.HeatLayer(self._saved)
        super().__init__()
        self._row_style = Style()
        self._window = Window(0, 0, self._digits)
        self._syntax = layers.SyntaxLayer(Baseline())
        self._untested = layers.UntestedLayer(self._saved)
        self._hints = layers.HintLayer(Baseline())
        self._diagnostics = layers.DiagnosticLayer(Baseline())
        self._breakpoints = layers.BreakpointLayer(self._saved)
        self._threads = layers.ThreadLayer(self._saved)
        self._pointer = layers.PointerLayer(self._saved)
        self._mutations = layers.MutationLayer(Baseline())
        self._values = layers.ValueLayer(self._saved, self._syntax)
        self._unreachable = layers.UnreachableLayer(Baseline())
        self._signatures = layers.SignatureLayer(Baseline(), self._syntax)
        self._drawing_order: list[layers.Layer] = [
            self._heat,
            self._syntax,
            self._unreachable,
            self._untested,
            self._diagnostics,
            self._hints,  # Later notes come first, and a hint is short.
            self._breakpoints,
            self._threads,
            self._pointer,
            self._mutations,
            self._values,
            self._signatures,
        ]
        self._baselines = {layer.baseline for layer in self._drawing_order}

    def show(self, source: Source, language: Language | None) -> None:
        """Clears all marks. The cursor and undo are kept, unless both name and text are new."""
        if source.text != self.text and source.name == self._file:
            self.replace_text(source.text)
        elif source.text != self.text:
            self.load_text(source.text)
        self._file, self._source_language = source.name, language
        self.mark_saved()
        self._colour()
        self.point_at(None)
        self.set_breakpoints(())
        self.set_threads(())
        self.set_heat(None)
        self.set_untested(())
        self.set_hints(())
        self.set_analysis(Analysis())
        self.set_diagnostics(())
        self.set_mutations(())

    def load_text(self, text: str) -> None:
        super().load_text(text)
        for baseline in self._baselines:
            baseline.reset(self.document.lines)
        self._colour_soon()

    @property
    def source_text(self) -> str:
        """The buffer as it should be saved, control characters and all."""
        return self.text

    @property
    def modified(self) -> bool:
        return self.text != self._saved_text

    def mark_saved(self) -> None:
        self._saved_text = self.text
        self._saved.reset(self.document.lines)
        self.refresh()

    def saved_line(self, line: int) -> int | None:
        """Which line of the text last shown or saved a line of the buffer is. None if it is new."""
        return self._saved.origin(line - 1)

    def point_at(
        self,
        span: Span | None,
        *,
        fault: bool = False,
        sign: str = "▶",
        destination: Span | None = None,
        follow: bool = True,
    ) -> None:
        """Marks the next token. With `follow`, and unless editing, the cursor and view go to it."""
        self._pointer.span = self._here(span)
        self._pointer.destination = self._here(destination)
        self._pointer.fault, self._pointer.sign = fault, sign
        if span and follow and not self.editing:
            self.reveal(span)
        self.refresh()

    def reveal(self, span: Span) -> None:
        """Puts the cursor on `span` and scrolls it into view."""
        if self._here(span):
            self.go_to((span.line - 1, span.column - 1), span.length)

    def set_breakpoints(self, marks: Iterable[layers.BreakpointMark]) -> None:
        self._mark(self._breakpoints, marks)

    def set_threads(self, threads: Iterable[Thread]) -> None:
        self._mark(self._threads, threads)

    def set_heat(self, profile: "Profile | None") -> None:
        if profile is not self._heat.profile:
            self._heat.set(profile, self._file)
            self._refresh_size()
            self.refresh()

    def set_line_values(self, products: Mapping[tuple[str, int], str]) -> None:
        """By file and line."""
        here = {line: text for (file, line), text in products.items() if file == self._file}
        if here != self._values.products:
            self._values.products = here
            self.refresh()

    def set_untested(self, spans: Iterable[Span]) -> None:
        self._mark(self._untested, map(layers.Untested, spans))

    def set_hints(self, hints: Iterable[Hint]) -> None:
        self._mark(self._hints, hints)

    def set_analysis(self, analysis: Analysis) -> None:
        self._mark(self._signatures, analysis.signatures)
        self._mark(self._unreachable, map(Unreachable, analysis.unreachable))

    def set_diagnostics(self, diagnostics: Iterable[Diagnostic]) -> None:
        self._mark(self._diagnostics, diagnostics)

    def set_mutations(self, changes: Iterable[Change]) -> None:
        self._mark(self._mutations, changes)

    def _mark(self, layer: layers.MarkLayer[layers.Mark], marks: Iterable[layers.Mark]) -> None:
        rebased = layer.baseline is not self._saved
        if rebased:
            layer.baseline.reset(self.document.lines)
        if layer.set(marks, self._file) or rebased:
            self.refresh()

    def mutate(self, text: str, changes: Sequence[Change]) -> None:
        """Takes in `text`, which differs from the buffer by `changes`, as one edit to undo."""
        top, bottom = changes[0].span.line - 1, changes[-1].span.line - 1
        self.rewrite(top, text.split("\n")[top : bottom + 1])
        self.set_mutations(changes)
        self.reveal(span := changes[0].span)
        self.move_cursor((top, span.column - 1 + span.length))  # On the token, it hides the mark.
        self._placed = self.cursor_location

    def set_sought(self, sought: re.Pattern[str] | None) -> None:
        self._sought = sought
        self.refresh()

    def token_at(self, row: int, index: int) -> Token | None:
        baseline, text = self._syntax.baseline, self.document[row]
        line = baseline.origin(row)
        if line and baseline.lines[line - 1] == text:
            tokens = self._syntax.tokens_of(line)
        else:  # A long text is waiting to be coloured.
            tokens = self._source_language.highlight(text) if self._source_language else ()
        return next((one for one in tokens if 0 <= index + 1 - one.column < one.length), None)

    def edit(self, edit: Edit) -> EditResult:
        result = super().edit(edit)
        if self.completion and self.editing:
            self.completion.typed(self, edit.text)
        return result

    def offer_key(self, key: str) -> bool:
        return self.completion is not None and self.completion.take(key)

    def _here(self, span: Span | None) -> Span | None:
        return span if span and span.file == self._file else None

    def lines_replaced(self, start: Location, end: Location, count: int) -> None:
        super().lines_replaced(start, end, count)
        for baseline in self._baselines:
            baseline.follow(start, end, count, self.document.lines)
        self._colour_soon()

    def _colour_soon(self) -> None:
        if self._colouring:
            self._colouring.stop()
        if self.is_running and len(self.text) > _COLOUR_AT_ONCE_CHARACTERS:
            self._colouring = self.set_timer(_TYPING_PAUSE_SECONDS, self._colour)
        else:
            self._colour()

    def _colour(self) -> None:
        if self._colouring:
            self._colouring.stop()
        if self._source_language:
            self._syntax.baseline.reset(self.document.lines)
            self._syntax.set(self._source_language.highlight(self.text))
        self.refresh()

    @property
    def _digits(self) -> int:
        return len(str(self.document.line_count)) + 1  # A gap after the signs.

    @property
    def gutter_width(self) -> int:
        return self._heat.width + len(SIGN_SLOTS) + self._digits + 1

    def on_mouse_down(self, event: events.MouseDown) -> None:
        offset = event.get_content_offset(self)
        if offset is not None and offset.x < self.gutter_width:
            event.prevent_default()
            line = offset.y + self.scroll_offset.y + 1
            if event.button == 1 and line <= self.document.line_count:
                self.post_message(self.GutterClicked(line, self))

    def render_lines(self, crop: Region) -> list[Strip]:
        # What all rows share is worked out once a frame.
        self._hints.follow_cursor(*self.clamp_visitable(self.cursor_location))
        self._syntax.cursor = self.cursor_location
        self._row_style = self.rich_style
        self._window = Window(self.scroll_offset.x, self.text_area_size.width, self._digits)
        return ScrollView.render_lines(self, crop)  # TextArea's needs its own styles.

    def render_line(self, y: int) -> Strip:
        index = y + self.scroll_offset.y
        if index >= self.document.line_count:
            return Strip.blank(self.size.width, self._row_style)
        colours = palette(self)
        row = Row(index, self.document[index], self._window, colours.faint)
        if index == self.cursor_location[0]:
            row.background, row.number_style = colours.cursor_line, colours.text
        for layer in self._drawing_order:
            layer.decorate(row, colours)
        if self._sought:
            at, column = self.cursor_location
            layers.draw_matches(row, self._sought, column if at == index else None, colours)
        self._draw_selection(row, colours)
        return row.paint(self._row_style)

    def _draw_selection(self, row: Row, colours: Palette) -> None:
        (top, left), (bottom, right) = sorted(self.selection)
        if top <= row.index <= bottom:
            end = right if row.index == bottom else len(row.text) + 1
            row.overlay(left if row.index == top else 0, end, colours.selection)
        cursor_row, index = self.cursor_location
        if cursor_row != row.index or not self.has_focus:
            return
        span = self._pointer.span
        if span and span.covers(self._saved.origin(row.index) or 0, index + 1):
            # A block within the token's own block would cut it in two, or vanish without colour.
            cursor = Style(underline=True) + (colours.cursor if self.editing else None)
        else:
            cursor = colours.cursor
        row.overlay(index, index + 1, cursor)
