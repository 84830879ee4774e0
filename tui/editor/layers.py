"""The marks on the source. Each layer decorates rows with signs, overlays and notes."""

import re
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from rich.style import Style

from ...languages import Diagnostic, Hint, Signature, Span, Thread, Token, Unreachable
from ...languages.contract.evolution import Change
from ...themes import Palette
from ..driver.threads import STATE_SIGNS
from .baseline import Baseline
from .row import BREAKPOINT_SLOT, POINTER_SLOT, Row

if TYPE_CHECKING:
    from ...debugger.analysis.profile import Profile

SEVERITY_SIGNS = {"error": "✗", "warning": "!", "note": "i"}  # Gravest first.
_THREADS_NAMED_ON_A_LINE = 3
_HEAT_LEVELS = "▁▂▃▄▅▆▇█"
_NEVER = "never"


class BreakpointMark(NamedTuple):
    """`span` is the token it stops at. Logpoints count as `conditional`."""

    span: Span
    enabled: bool = True
    conditional: bool = False


class Untested(NamedTuple):
    span: Span


Mark = TypeVar(
    "Mark",
    bound=BreakpointMark | Change | Diagnostic | Hint | Signature | Thread | Unreachable | Untested,
)


class Layer(ABC):
    """Its places refer to the text in `baseline`."""

    def __init__(self, baseline: Baseline) -> None:
        self.baseline = baseline

    def decorate(self, row: Row, colours: Palette) -> None:
        if line := self.baseline.origin(row.index):
            self.draw(row, line, colours)

    def intact(self, row: Row, line: int) -> bool:
        """Whether the row is unedited, so that columns in it still mean what they did."""
        return row.text == self.baseline.lines[line - 1]

    @abstractmethod
    def draw(self, row: Row, line: int, colours: Palette) -> None:
        """Decorates the row that was `line` in the baseline."""


class MarkLayer(Layer, Generic[Mark]):
    """One whose marks each have a span, and are kept by line."""

    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self._marks: dict[int, list[Mark]] = {}

    def set(self, marks: Iterable[Mark], file: str) -> bool:
        """Returns whether they differ from the old ones."""
        old, self._marks = self._marks, {}
        for mark in marks:
            if mark.span and mark.span.file == file:
                self._marks.setdefault(mark.span.line, []).append(mark)
        return self._marks != old


def _brief(count: int) -> str:
    """In four cells at most."""
    for power, unit in enumerate(("", "k", "M", "G", "T")):
        whole, rest = divmod(count, 1000**power)
        if unit and whole < 10:
            return f"{whole}.{10 * rest // 1000**power}{unit}"
        if whole < 1000:
            return f"{whole}{unit}"
    return "many"


class HeatLayer(Layer):
    """A profile's steps for each line, in a margin of the gutter."""

    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self.profile: Profile | None = None
        self._steps: dict[int, int] = {}
        self._idle: frozenset[int] = frozenset()
        self._most = 1

    @property
    def width(self) -> int:
        return len(_NEVER) if self._steps or self._idle else 0

    def set(self, profile: "Profile | None", file: str) -> None:
        self.profile = profile
        lines, idle = (profile.lines, profile.idle) if profile else ((), ())
        self._steps = {one.span.line: one.steps for one in lines if one.span.file == file}
        self._idle = frozenset(span.line for span in idle if span.file == file)
        self._most = max(1, lines[0].steps) if lines else 1

    def decorate(self, row: Row, colours: Palette) -> None:
        row.margin(" " * self.width, colours.faint)
        super().decorate(row, colours)

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if line in self._idle:
            row.margin(_NEVER, colours.never_ran)
        elif (steps := self._steps.get(line)) is not None:
            level = _HEAT_LEVELS[(len(_HEAT_LEVELS) * steps - 1) // self._most] if steps else " "
            row.margin(f"{_brief(steps):>4}{level}", colours.heat(steps / self._most))


class SyntaxLayer(Layer):
    def __init__(self, baseline: Baseline) -> None:
        super().__init__(baseline)
        self._tokens: dict[int, list[Token]] = {}
        self._unread: Iterator[Token] = iter(())
        self._last_line = 0
        self.cursor: tuple[int, int] = 0, 0

    def set(self, tokens: Iterable[Token]) -> None:
        """They are in the order of the text, and are read only as far as lines are drawn."""
        self._tokens, self._unread, self._last_line = {}, iter(tokens), 0

    def tokens_of(self, line: int) -> list[Token]:
        while self._last_line <= line and (token := next(self._unread, None)):
            self._tokens.setdefault(token.line, []).append(token)
            self._last_line = token.line
        return self._tokens.get(line, [])

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        tokens = self.tokens_of(line)
        first = bisect_left(tokens, row.columns.start, key=lambda it: it.column + it.length - 1)
        for _, column, length, kind in tokens[first : first + len(row.columns) + 1]:
            row.overlay(column - 1, column - 1 + length, colours.tokens[kind])

    def uncoverable(self, row: Row) -> int:
        """How much of the row a note must leave in view: its code, and all up to the `cursor`."""
        tokens = reversed(self.tokens_of(self.baseline.origin(row.index) or 0))
        last = next((one for one in tokens if one.kind != "comment"), None)
        code = last.column - 1 + last.length if last else len(row.text)
        return max(code, self.cursor[1] + 1) if self.cursor[0] == row.index else code


class ValueLayer(Layer):
    """The lines that have run in the present call, and what each last produced. Where there is no
    room for that, it covers a comment."""

    def __init__(self, baseline: Baseline, syntax: SyntaxLayer) -> None:
        super().__init__(baseline)
        self._syntax = syntax
        self.products: dict[int, str] = {}

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if line in self.products:
            row.rule(colours.product)
        if (product := self.products.get(line)) and self.intact(row, line):
            row.last_note(f"⇒ {product}", colours.product, self._syntax.uncoverable(row))


class SignatureLayer(MarkLayer[Signature]):
    """What each word or routine does, beside its definition, unless there is more to say there."""

    def __init__(self, baseline: Baseline, syntax: SyntaxLayer) -> None:
        super().__init__(baseline)
        self._syntax = syntax

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if (found := self._marks.get(line)) and self.intact(row, line) and not row.has_notes:
            named = ", ".join(f"{one.name} {one.text}" for one in found)
            text = named if len(found) > 1 else found[0].text
            row.last_note(f" {text}", colours.signature, self._syntax.uncoverable(row))


class UnreachableLayer(MarkLayer[Unreachable]):
    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if line in self._marks and self.intact(row, line):
            row.overlay(0, len(row.text), colours.unreachable)
            if line - 1 not in self._marks:
                row.note("unreachable", colours.hint)


class UntestedLayer(MarkLayer[Untested]):
    """The lines that no test reaches. Of several in a row, the first says so."""

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if line in self._marks:
            row.rule(colours.never_ran, "┆")
            if not any(line - above in self._marks for above in (1, 2)):
                row.note("untested", colours.never_ran)


class HintLayer(MarkLayer[Hint]):
    """A language's remarks on tokens, such as where a jump lands."""

    _active: Hint | None = None

    def follow_cursor(self, row: int, index: int) -> None:
        line = self.baseline.origin(row) or 0
        under = (hint for hint in self._marks.get(line, ()) if hint.span.covers(line, index + 1))
        self._active = next(under, None)

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if not self.intact(row, line):
            return
        for hint in reversed(self._marks.get(line, ())):
            row.note(hint.text, colours.hint + (colours.jump if hint is self._active else None))
        active = self._active
        if active and (target := active.target) and target[:2] == (active.span.file, line):
            row.overlay_span(target, colours.jump_target)


class DiagnosticLayer(MarkLayer[Diagnostic]):
    def draw(self, row: Row, line: int, colours: Palette) -> None:
        on_line = self._marks.get(line, ())
        gravest_first = sorted(on_line, key=lambda found: [*SEVERITY_SIGNS].index(found.severity))
        for found in reversed(gravest_first):
            style = colours.severity(found.severity)
            row.sign(POINTER_SLOT, SEVERITY_SIGNS[found.severity], style + Style(bold=True))
            row.note(found.message, style + Style(italic=True))
            if found.span and self.intact(row, line):
                row.overlay_span(found.span, style + Style(underline=True))


class BreakpointLayer(MarkLayer[BreakpointMark]):
    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if line not in self._marks:
            return
        enabled = [mark for mark in self._marks[line] if mark.enabled]
        if not enabled:
            row.sign(BREAKPOINT_SLOT, "○", colours.disabled_breakpoint)
            return
        conditional = all(mark.conditional for mark in enabled)
        row.sign(BREAKPOINT_SLOT, "◆" if conditional else "●", colours.breakpoint)
        sign_says_it_all = all(not row.text[: mark.span.column - 1].strip() for mark in enabled)
        if self.intact(row, line) and not sign_says_it_all:
            for mark in enabled:
                row.overlay_span(mark.span, colours.breakpoint_token)


class ThreadLayer(MarkLayer[Thread]):
    """Where the threads that are not in view stand."""

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        threads = self._marks.get(line, [])
        if len(threads) > _THREADS_NAMED_ON_A_LINE:
            row.note("and more", colours.hint)
        for index, thread in reversed([*enumerate(threads)]):
            colour, sign = colours.thread(thread.id), STATE_SIGNS[thread.state]
            row.sign(POINTER_SLOT, sign, colour)
            if index < _THREADS_NAMED_ON_A_LINE:
                row.note(f"{sign} {thread.name}", colour)
            if thread.span and self.intact(row, line):
                row.overlay_span(thread.span, colour + Style(underline=True, bold=True))


class PointerLayer(Layer):
    """The token that runs next, and where it leads."""

    span: Span | None = None
    destination: Span | None = None
    fault = False
    sign = "▶"

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if self.destination and self.destination.line == line:
            row.sign(POINTER_SLOT, "↳", colours.jump)
            if self.intact(row, line):
                row.overlay_span(self.destination, colours.jump_target)
        if self.span and self.span.line == line:
            row.number_style = colours.error if self.fault else colours.accent
            row.background = colours.fault_line if self.fault else colours.next_line
            row.sign(POINTER_SLOT, "✗" if self.fault else self.sign, row.number_style)
            if self.intact(row, line):
                token = colours.fault_token if self.fault else colours.next_token
                row.overlay_span(self.span, token)


class MutationLayer(MarkLayer[Change]):
    """The tokens that a mutation put in, and what they replaced."""

    def draw(self, row: Row, line: int, colours: Palette) -> None:
        if (changes := self._marks.get(line)) and self.intact(row, line):
            for change in changes:
                row.overlay_span(change.span, colours.success + Style(bold=True, reverse=True))
            was = ", ".join(change.old for change in changes)
            row.note(f"was {was}", colours.success + Style(italic=True))


def draw_matches(row: Row, sought: re.Pattern[str], cursor: int | None, colours: Palette) -> None:
    """What Find has found. The match that starts at index `cursor` stands out from the rest."""
    for match in sought.finditer(row.text):
        if match.start() > row.columns.stop:
            break
        style = colours.cursor if match.start() == cursor else colours.selection
        row.overlay(*match.span(), style + Style(underline=True))
