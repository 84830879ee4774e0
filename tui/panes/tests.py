"""The program's tests and how they went. Choosing one opens its run."""

import os
import re
import textwrap
from collections.abc import Iterator, Sequence
from time import perf_counter
from typing import TYPE_CHECKING, NamedTuple

from rich.text import Text

from ...debugger import Session
from ...languages.phrases import counted
from ...themes import Palette, palette
from ..driver import Driver
from ..preferences.keys import key_of
from ..text import line
from ..widgets.pane import WrappedRows, WrappingPane

if TYPE_CHECKING:
    from ...debugger.testing.suite_run import SuiteRun

_SECONDS_BETWEEN_COUNTS = 0.25
_ROOMY = 12
_INDENT = "  "
_SHORT_QUOTE = re.compile(r'"(?:[^"\\]|\\.){0,30}"')


class _Row(NamedTuple):
    """A test's own row has no `text`. One that tells why it failed is part of the `headline`, or
    of the details."""

    test: int
    text: str | None = None
    headline: bool = False


class _TestRows(WrappedRows):
    def action_move(self, rows: int) -> None:
        """The arrows go from test to test. Paging reads a long message."""
        pane = self.query_ancestor(TestsPane)
        if abs(rows) != 1 or not pane.turn(rows):
            super().action_move(rows)
            pane.follow_cursor()


class TestsPane(WrappingPane):
    """Each failure says why in a sentence. The chosen one says it all, once it is opened or if
    there is room."""

    ROWS = _TestRows
    key_mode = "tests"
    wants_width = wants_height = True
    EMPTY = "running…"

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self.run: SuiteRun | None = None
        self.mistakes = ""
        """Of the suite itself."""
        self._path: str | None = None
        self._chosen: str | None = None
        self._rows: list[_Row] = []
        self._laid_out: object = None
        self._results_seen, self._seen_at = 0, 0.0

    def begin(self, path: str | None) -> None:
        """Forgets the results. With no path, there is no suite any more."""
        self._path, self.run, self.mistakes, self._chosen = path, None, "", None

    @property
    def is_wanted(self) -> bool:
        return self._path is not None

    @property
    def has_news(self) -> bool:
        """Whether a frame is worth drawing for it."""
        is_count_due = self.in_view and perf_counter() - self._seen_at > _SECONDS_BETWEEN_COUNTS
        return is_count_due or len(self.run.results if self.run else ()) != self._results_seen

    @property
    def _failed(self) -> list[int]:
        return [at for at, one in enumerate(self.run.results if self.run else ()) if not one.passed]

    @property
    def _index(self) -> int:
        """Of the chosen test, which until the user chooses is the first that fails."""
        names = [test.name for test in self.run.suite.tests] if self.run else []
        return names.index(self._chosen) if self._chosen in names else next(iter(self._failed), 0)

    def badge(self, colours: Palette) -> Text:
        """For the title bar."""
        run, failed = self.run, len(self._failed)
        key = (f" ({key_of('tests')})", colours.muted)
        if self.mistakes:
            return line(("! bad suite", colours.warning), key)
        if failed:
            verb = "fails" if failed == 1 else "fail"
            return line((f"✗ {counted(failed, 'test')} {verb}", colours.error), key)
        if run and run.is_done:
            return line((f"✓ {counted(len(run.results), 'test')}", colours.success))
        return line(("testing…", colours.muted))

    def heading(self, session: Session | None, title: str) -> str:
        self._results_seen = len(self.run.results if self.run else ())
        self._seen_at = perf_counter()
        if self.in_view:  # `show` is not called for a program that does not load.
            self.lay_out()
        if not self.run:
            return title + " !" * bool(self.mistakes)
        return f"{title} {len(self.run.results) - len(self._failed)}/{len(self.run.suite.tests)}"

    # Choosing.

    def point_to(self, name: str) -> None:
        self._chosen, self._laid_out = name, None

    def turn(self, by: int) -> bool:
        """Returns whether there is a test that way."""
        tests, index = self.run.suite.tests if self.run else (), self._index + by
        if is_there := 0 <= index < len(tests):
            self._chosen = tests[index].name
            self.lay_out()
        return is_there

    def follow_cursor(self) -> None:
        if self.run and (index := self._rows[self.rows.cursor].test) != self._index:
            self.turn(index - self._index)

    def choose(self, index: int) -> None:
        if self.run:
            self.driver.interrupt()
            self.driver.submit(f"test {self._rows[index].test + 1}")

    # Showing.

    def lay_out(self) -> None:
        run, width, height = self.run, max(20, self.wrap_width), self.rows.size.height
        opened = self.driver.session and self.driver.session.opened_test
        in_full = height >= _ROOMY or bool(opened and opened.name == self._chosen)
        state = (run, self._results_seen, self.mistakes, self._index, in_full, width, height)
        self.set_footnote(self._summary())
        if state == self._laid_out:
            self.rows.show(len(self._rows))
            return
        self._laid_out = state
        rows = (
            self._test_rows(run, width, in_full=in_full) if run else _told(0, self.mistakes, width)
        )
        self._rows = [*rows]
        own = [at for at, row in enumerate(self._rows) if row.test == self._index] or [0]
        # All of the chosen test if it fits, and otherwise its beginning.
        top = min(own[0], max(self.rows.scroll_offset.y, own[-1] + 1 - height))
        self.rows.show(len(self._rows), anchor=top)
        self.rows.cursor = own[0]
        self.rows.refresh()

    def _test_rows(self, run: "SuiteRun", width: int, *, in_full: bool) -> Iterator[_Row]:
        chosen = self._index
        for index in range(len(run.suite.tests)):
            yield _Row(index)
            if index < len(run.results):
                result = run.results[index]
                if index == chosen or result.loads:
                    is_whole = index == chosen and (in_full or not result.case)
                    text = result.message if is_whole else result.headline
                    yield from _told(index, text, width, _INDENT)

    def _summary(self) -> str:
        from ...debugger.testing.results import points_of

        if not (self.run and self.run.is_done):
            return os.path.basename(self._path or "")
        score, most = points_of(self.run.results)
        untested = len(self.run.unreached)
        more = f" · {counted(untested, 'line')} untested" * bool(untested)
        return f"{score:,} of {most:,} point{'s' * (most != 1)}{more}"

    def draw_rows(self, rows: range) -> Sequence[Text]:
        colours = palette(self)
        return [
            self._name_of(row.test)
            if row.text is None
            else line((row.text, colours.text if row.headline else colours.muted))
            for row in self._rows[rows.start : rows.stop]
        ]

    def _name_of(self, index: int) -> Text:
        colours, run = palette(self), self.run
        if not run or index >= len(run.suite.tests):
            return line()
        test = run.suite.tests[index]
        if index > len(run.results):
            return line((f"· {test.name}", colours.muted))
        if index == len(run.results):
            count = f"  case {run.cases_run + 1:,}" * bool(test.vary)
            return line(("▶ ", colours.accent), (test.name, colours.text), (count, colours.muted))
        if (result := run.results[index]).passed:
            extent = (f"  {result.extent}", colours.muted)
            return line(("✓ ", colours.success), (test.name, colours.text), extent)
        return line((f"✗ {test.name}", colours.error))


def _told(test: int, message: str, width: int, indent: str = "") -> Iterator[_Row]:
    """Lines that stand one under the other, as two texts or a line and its carets do, are cut
    rather than wrapped."""
    for number, text in enumerate(message.splitlines()):
        is_aligned = "   " in text.strip() or text.lstrip(" 0123456789").startswith(("|", "^"))
        is_aligned |= text.lstrip().startswith(("expected  ", "reference  "))
        deeper = indent + _INDENT * bool(number)
        joined = _SHORT_QUOTE.sub(lambda quote: quote[0].replace(" ", "\0"), text)
        wrapped = textwrap.wrap(joined, width, initial_indent=indent, subsequent_indent=deeper)
        pieces = [indent + text] if is_aligned and number else wrapped
        yield from (_Row(test, piece.replace("\0", " "), not number) for piece in pieces)
