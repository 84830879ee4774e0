"""The errors and warnings of the text being edited. Choosing one goes to its place."""

import os
from collections.abc import Sequence

from rich.text import Text

from ...debugger import Session
from ...languages import Diagnostic
from ...themes import palette
from ..editor.layers import SEVERITY_SIGNS
from ..preferences.keys import with_keys
from ..text import line
from ..widgets.pane import ListPane


class ProblemsPane(ListPane):
    problems: Sequence[Diagnostic] = ()

    def list(self, problems: Sequence[Diagnostic]) -> None:
        if problems != self.problems:
            self.problems = problems
            self.set_footnote(with_keys("{next-problem} next"))
            self.rows.show(len(problems))

    @property
    def is_wanted(self) -> bool:
        return bool(self.problems)

    def heading(self, session: Session | None, title: str) -> str:
        return f"{title} {len(self.problems)}"

    def draw_rows(self, rows: range) -> Sequence[Text]:
        return [self._row(one) for one in self.problems[rows.start : rows.stop]]

    def _row(self, problem: Diagnostic) -> Text:
        colours, span = palette(self), problem.span
        place = f"{span.line}:{span.column} " if span else ""
        if span and len(self.driver.sources) > 1:
            place = f"{os.path.basename(span.file)}:{place}"
        return line(
            (f"{SEVERITY_SIGNS[problem.severity]} ", colours.severity(problem.severity)),
            (place, colours.muted),
            (problem.message, colours.text),
        )

    def choose(self, index: int) -> None:
        if span := self.problems[index].span:
            self.post_message(self.Reveal(span))
