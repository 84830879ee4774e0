"""The variables that the thread sees, or the dictionary."""

from collections.abc import Sequence

from rich.text import Text

from ...debugger import Session
from ...languages import Cell, Value, Variable
from ...themes import palette
from ..driver import Driver
from ..driver.changes import Before
from ..text import line
from .cells import WATCHED, CellPane, watched_cells
from .unfolding import Item, Unfolding

_NEW = "new"
_LONGEST_OLD_VALUE = 8

_Key = tuple[int, str, str]
"""Thread, scope and name. The outermost scope goes unnamed, as its title may change."""


class VariablesPane(CellPane):
    key_mode = "variables"
    EMPTY = "none yet"

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self._entries: list[tuple[_Key, Variable] | str] = []
        self._unfolding = Unfolding[_Key]()
        self._move: Before | None = None
        self._shown: dict[_Key, str] | None = None
        self._earlier: dict[_Key, str] | None = None
        """The values as they were shown before the last move."""

    def on_hide(self) -> None:
        self._shown = self._earlier = None

    def show(self, session: Session) -> None:
        scopes = session.machine.scopes(session.thread)
        self._entries = []
        roots: dict[_Key, tuple[int, Value]] = {}
        for number, (title, variables) in enumerate(scopes, 1):
            self._entries += [title] * (len(scopes) > 1)
            for variable in variables:
                key = (session.thread, title if number < len(scopes) else "", variable.name)
                roots[key] = (len(self._entries), variable.value)
                self._entries.append((key, variable))
        if not self.driver.running:
            if self.driver.before is not self._move:
                self._move, self._earlier = self.driver.before, self._shown
            self._shown = {key: value.text for key, (_, value) in roots.items()}
        self.rows.show(len(self._entries) + self._unfolding.lay_out(session.machine, roots.get))

    def _entry(self, row: int) -> tuple[_Key, Variable] | str | Item:
        found = self._unfolding.at(row)
        return found if isinstance(found, Item) else self._entries[found]

    def _variable(self, row: int) -> Variable | None:
        entry = self._entry(row)
        return None if isinstance(entry, str | Item) else entry[1]

    def _change(self, key: _Key, value: Value) -> str:
        """What the last move did to it, in words: a sign beside a value reads as an operator."""
        move = None if self.driver.running else self._move
        if move is None or move.thread != key[0] or self._earlier is None:
            return ""
        if (old := self._earlier.get(key)) is None:
            return _NEW
        if old == value.text:
            return ""
        return f"was {old}" if len(old) <= _LONGEST_OLD_VALUE else "changed"

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        colours, watched = palette(self), watched_cells(session)
        variables = filter(None, map(self._variable, rows))
        longest = max((len(one.name) + (one.cell in watched) for one in variables), default=0)
        width = min(12, longest)
        drawn: list[Text] = []
        for entry in map(self._entry, rows):
            if isinstance(entry, str):
                drawn.append(line((entry, colours.jump)))
            elif isinstance(entry, Item):
                drawn.append(entry.draw(colours, 1, self.rows.width))
            else:
                key, (name, value, cell, _, dimmed) = entry
                change = "" if dimmed else self._change(key, value)
                plain = colours.muted if dimmed else colours.text
                style = colours.added if change == _NEW else colours.changed if change else plain
                mark = self._unfolding.mark(key, value)
                label = (name + WATCHED * (cell in watched)).ljust(width)
                row = line(
                    (f"{label}  ", colours.muted if dimmed else colours.primary),
                    (mark and f"{mark} ", colours.jump),
                    (value.text, style),
                )
                if cell in watched:
                    row.stylize(colours.breakpoint, len(name), len(name) + 1)
                note = line((f"  {value.note}".rstrip(), colours.muted))
                if change:
                    note = line((f"  ({change})", colours.muted)) + note
                if (dimmed or change) and value.handle is not None:  # The note matters more.
                    row.truncate(max(self.rows.width - len(note), width + 4), overflow="ellipsis")
                drawn.append(row + note)
        return drawn

    @property
    def selected(self) -> Cell | None:
        variable = self._variable(self.rows.cursor) if self.rows.count else None
        return variable.cell if variable else None

    def choose(self, index: int) -> None:
        entry = self._entry(index)
        if isinstance(entry, Item):
            entry.toggle()
        elif not isinstance(entry, str):
            key, variable = entry
            self._unfolding.toggle(key, variable.value)
            if variable.cell and variable.value.handle is None:
                super().choose(index)
            elif variable.span:
                self.post_message(self.Reveal(variable.span))
        if self.driver.session:
            self.show(self.driver.session)
