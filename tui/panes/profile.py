"""The profile's tables, and the lines that never ran. Choosing a row shows its source."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.cells import set_cell_size
from rich.style import Style
from rich.text import Text

from ...debugger import Session
from ...debugger.analysis.profile import LineRange, Profile
from ...debugger.analysis.profile_table import Entry, code_at, range_label, share, tables
from ...languages.phrases import cut
from ...languages.visible import visible
from ...themes import palette
from ..text import line
from ..widgets.pane import ListPane

_LONGEST_LABEL = 16
_BAR_WIDTH = 8
_SHARE_WIDTH = len("99.9%")


class _Table(NamedTuple):
    """Its heading, and what its rows share."""

    title: str
    label_width: int
    most: int


class _Counted(NamedTuple):
    table: _Table
    entry: Entry


def _bar(steps: int, most: int, width: int) -> str:
    """A line, since blocks would merge with those of the next row. Any step at all shows."""
    whole, half = divmod(-(-2 * width * steps // max(most, 1)), 2)
    return ("━" * whole + "╸" * half).ljust(width)


class ProfilePane(ListPane):
    _profile: Profile | None = None
    _rows: Sequence[_Table | _Counted | LineRange] = ()

    def show(self, session: Session) -> None:
        profile = session.profile
        if not profile or profile is self._profile:
            return
        rows: list[_Table | _Counted | LineRange] = []
        for title, entries in tables(profile, session.program).items():
            width = min(_LONGEST_LABEL, max(len(title), *(len(one.label) for one in entries)))
            table = _Table(title, width, entries[0].steps)
            rows += [table, *(_Counted(table, entry) for entry in entries)]
        self._profile, self._rows = profile, [*rows, *profile.never_ran]
        self.set_footnote(f"as of step {profile.steps:,}")
        self.rows.show(len(self._rows), anchor=0)

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        if not self._profile or self._profile is not session.profile:
            return ()
        total = self._profile.steps
        return [self._row(session, row, total) for row in self._rows[rows.start : rows.stop]]

    def _row(self, session: Session, row: _Table | _Counted | LineRange, total: int) -> Text:
        colours, digits = palette(self), max(len("steps"), len(f"{total:,}"))
        if isinstance(row, LineRange):
            return line(
                (f"never ran {range_label(session.program, row)} ", colours.never_ran),
                (code_at(session.program, row.span), colours.muted),
            )
        if isinstance(row, _Table):
            heading = f"{row.title:<{row.label_width}} {'steps':>{digits}} share"
            return line((heading, colours.muted + Style(bold=True)))
        table, entry = row
        label = cut(visible(entry.label), table.label_width)
        text = line(
            (set_cell_size(label, table.label_width), colours.primary),
            (f" {entry.steps:>{digits},} ", colours.text),
            (f"{share(entry.steps, total):>{_SHARE_WIDTH}} ", colours.muted),
        )
        width = max(0, min(_BAR_WIDTH, self.rows.width - text.cell_len))
        heat = colours.heat(entry.steps / max(1, table.most))
        text += line((_bar(entry.steps, table.most, width), heat))
        if entry.code and self.rows.width - text.cell_len > _BAR_WIDTH:
            text += line((f" {entry.code}", colours.muted))
        return text

    def choose(self, index: int) -> None:
        row = self._rows[index]
        if isinstance(row, _Table):
            return
        if span := row.entry.span if isinstance(row, _Counted) else row.span:
            self.post_message(self.Reveal(span))
