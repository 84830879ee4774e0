"""Memory: a window that is placed by address, so that its size and its gaps cost nothing."""

from collections.abc import Mapping, Sequence

from rich.text import Text

from ....debugger import Session
from ....debugger.analysis.memory_accesses import Access, last_stored, own_effect, recent_accesses
from ....languages import Cell, MemoryRow, Region
from ....languages.contract.ability_checks import REGISTERS, supports
from ....themes import palette
from ...driver import Driver
from ...text import line
from ...widgets.row_list import RowList
from ..cells import CellPane
from .address_space import AddressSpace
from .rows import draw_cells, heading_rows, pointing_registers, region_heading

_STEPS_MARKED = 8
_MOST_READS_SEARCHED = 256
_WHEEL_CELLS = 3
_ACCESSES = "accesses"


class _Window(RowList):
    """Holds only the rows in view, and leaves moving them to its pane."""

    def action_move(self, rows: int) -> None:
        self.query_ancestor(MemoryPane).move_cursor(rows)

    def action_jump(self, index: int) -> None:
        self.query_ancestor(MemoryPane).move_to_end(index)

    def on_mouse_scroll_down(self) -> None:
        self.query_ancestor(MemoryPane).slide(_WHEEL_CELLS)

    def on_mouse_scroll_up(self) -> None:
        self.query_ancestor(MemoryPane).slide(-_WHEEL_CELLS)


class MemoryPane(CellPane):
    """It follows the cells that the program reads and writes, or a register, or nothing. At the
    program's end, it shows the cell that was stored last."""

    key_mode = "memory"
    EMPTY = "nothing is allocated"
    ROWS = _Window

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self._following: str | None = _ACCESSES
        self._address: int | None = None
        self._top = 0
        self._seek_cursor = True
        self._moves: int | None = None
        self._accesses: Mapping[int, Access] = {}
        self._addresses: list[int] = []
        self._drawn: list[Text] = []

    @property
    def selected(self) -> Cell | None:
        return None if self._address is None else Cell("memory", self._address)

    @property
    def _space(self) -> AddressSpace | None:
        machine = self.driver.session and self.driver.session.machine
        if not (machine and (regions := machine.regions())):
            return None
        return AddressSpace(regions, lambda address: bool(machine.memory(address, 1)))

    # What the user asks for.

    def go_to(self, address: int) -> None:
        self._following, self._top = None, address
        self._select(address)

    def follow_next(self, session: Session) -> None:
        """Accesses, then each register that points somewhere."""
        pointers = pointing_registers(session)
        names = [name for name in pointers if pointers[name] or name == self._following]
        choices: list[str | None] = [_ACCESSES, *names]
        at = choices.index(self._following) if self._following in choices else -1
        self._following, self._moves = choices[(at + 1) % len(choices)], None
        self.post_message(self.Repaint())

    def reveal_source(self, session: Session) -> None:
        if self._address is None:
            return
        if span := next((row.span for row in session.machine.memory(self._address, 1)), None):
            self.post_message(self.Reveal(span))
        else:
            address = session.program.format_address(self._address)
            self.driver.say("note", f"{address} did not come from any source", urgent=True)

    def choose(self, index: int) -> None:
        """The first click selects a cell, and the second edits it."""
        if self.rows.has_focus and self._addresses[index] == self._address:
            super().choose(index)
        else:
            self.screen.set_focus(self.rows)
            self._select(self._addresses[index])

    def move_cursor(self, cells: int) -> None:
        if (space := self._space) and self._address is not None:
            self._select(space.moved(self._address, cells))

    def move_to_end(self, index: int) -> None:
        if space := self._space:
            self.go_to(space.last if index else space.first)

    def slide(self, cells: int) -> None:
        if space := self._space:
            self._top, self._seek_cursor = space.moved(self._top, cells), False
            self.post_message(self.Repaint())

    def _select(self, address: int) -> None:
        self._address, self._seek_cursor = address, True
        self.post_message(self.Repaint())

    def on_resize(self) -> None:
        self.post_message(self.Repaint())

    # Painting.

    def show(self, session: Session) -> None:
        space, running = self._space, self.driver.running
        self._addresses, self._drawn = [], []
        if not space:
            self.set_footnote("")
        if space and self.size.height:
            if running or self.driver.moves != self._moves:
                # Accesses are found by replaying, which must not disturb a move.
                self._moves = None if running else self.driver.moves
                steps, bundled = _STEPS_MARKED, self.driver.by_machine_step
                self._accesses = {} if running else recent_accesses(session, steps, bundled=bundled)
                self._follow(session, space)
            self._fill(session, space)
        self.rows.show(len(self._drawn))

    def _follow(self, session: Session, space: AddressSpace) -> None:
        position, target = session.machine.position(), None
        if self._following != _ACCESSES:
            target = pointing_registers(session).get(self._following or "")
        elif self.driver.running:
            return
        elif position and supports(session.machine, REGISTERS) and session.span is None:
            target = position.address
        elif position:
            target = next(reversed([*self._accesses]), self._next_read(session))
        else:
            target = last_stored(session)
        if target is None and self._address is None:
            target = position.address if position and position.address in space else space.first
        if target is not None:
            if target not in range(self._top, space.moved(self._top, self._height - 1) + 1):
                self._top = space.moved(target, -(self._height // 2))
            self._address, self._seek_cursor = target, True

    def _next_read(self, session: Session) -> int | None:
        machine, bundled = session.machine, self.driver.by_machine_step
        effect = machine.effect() if bundled else own_effect(session.program, machine)
        reads = effect.reads[:_MOST_READS_SEARCHED] if effect else ()
        return max((int(cell.key) for cell in reads if cell.kind == "memory"), default=None)

    @property
    def _height(self) -> int:
        return max(1, self.size.height)

    def _fill(self, session: Session, space: AddressSpace) -> None:
        address = self._address = space.moved(self._address or 0, 0)
        height, top = self._height, space.moved(self._top, 0)
        if self._seek_cursor:
            top = max(min(top, address), space.moved(address, 1 - height))
        entries = self._entries(session, space, top)
        if len(entries) < height:
            entries = self._entries(session, space, space.moved(space.last, 1 - height))[-height:]
        # Headings take rows too, and may have pushed the cursor out.
        at = max((n for n, (one, _, _) in enumerate(entries) if one == address), default=-1)
        skipped = max(0, at + 1 - height) if self._seek_cursor else 0
        entries = entries[skipped : skipped + height]
        self._top = entries[0][0] if entries else top
        colours, width = palette(self), max(1, self.size.width - 1)
        cells = [(row, region) for _, row, region in entries if row]
        drawn = iter(draw_cells(session, cells, self._accesses, width, colours))
        self._addresses = [one for one, _, _ in entries]
        self._drawn = [
            next(drawn) if row else region_heading(region, width, colours)
            for _, row, region in entries
        ]
        self.rows.cursor = at - skipped
        following = f" · follows {self._following}" if self._following else ""
        self.set_footnote(line((space.region_at(address).name + following, colours.muted)))

    def _entries(
        self, session: Session, space: AddressSpace, top: int
    ) -> list[tuple[int, MemoryRow | None, Region]]:
        """Each cell from `top` on, and a heading without a row where a region begins."""
        entries: list[tuple[int, MemoryRow | None, Region]] = []
        width = self.size.width - 1
        for region, run in space.runs(top, self._height):
            if run.start == region.start:
                entries += ((run.start, None, one) for one in heading_rows(region, width))
            if region.size:
                rows = session.machine.memory(run.start, len(run))
                entries += ((row.address, row, region) for row in rows)
        return entries

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        return self._drawn[rows.start : rows.stop]
