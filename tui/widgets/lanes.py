"""Lanes above the timeline bar: which thread ran when."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

from rich.text import Text
from textual import events
from textual.geometry import clamp
from textual.widget import Widget

from ...debugger import Session
from ...debugger.analysis.lanes import Lanes, Sign, Stretch
from ...themes import palette
from ..driver import Driver
from ..scheduler import Sliced, Task
from ..text import Part, line
from .containment import FAILED, contained
from .lanes_drawing import SIGNS, columns, folded_lane, own_lane
from .timeline_bar import TimelineBar

_LONGEST_WHOLE_RUN = 10_000
_MOST_STEPS_A_COLUMN = 64
_REPLAY_SECONDS = 0.004
# Labels take one part in this many of the width.
_LABEL_SHARE = 8
# The least height of a screen for each number of lanes.
_ROOM = {1: 0, 4: 34, 5: 44, 6: 52}
_LEGEND = {"send": "send", "receive": "recv", "schedule": "turn"}


class LanesView(Widget):
    """A short run lines up with the `bar`. Of a long one it shows a window around the present,
    which the wheel zooms. The run is replayed a little at a time, and never during a move."""

    DEFAULT_CSS = "LanesView { height: 1; padding: 0 1; pointer: pointer; }"

    def __init__(self, driver: Driver, bar: TimelineBar) -> None:
        super().__init__()
        self._driver, self._bar = driver, bar
        self._lanes: Lanes | None = None
        self._thread_count = 1
        self._rows = 1
        self._steps_a_column = 1
        self._window = range(0)
        self._left = 0
        self._columns: Sequence[Stretch] = ()
        self._filled_for: object = None
        self._busiest: Sequence[int] = ()
        self._apart: Sequence[int] = ()
        self._drawn = Text()
        self._replay: Task[None] | None = None

    def show(self) -> None:
        """Follows the bar's own `show`."""
        if not self.is_attached:
            return  # The screen is closing, and has taken it away or never mounted it.
        session = self._driver.session
        if session and session.lanes is not self._lanes:
            self._lanes, self._thread_count = session.lanes, 1
        # The most there have been, so that going back does not move the panes about.
        count = max(self._thread_count, session.machine.thread_count()) if session else 1
        room = max(rows for rows, least in _ROOM.items() if self.screen.size.height >= least)
        self._thread_count, self._rows = count, min(count, room)
        self.display, self.styles.height = count > 1, self._rows
        self._bar.indent(self.screen.size.width // _LABEL_SHARE if self._rows > 1 else 0)
        if session and count > 1 and self.size.width:
            self._drawn = Text(FAILED)
            with contained(self):
                self._draw(session)
            self.refresh()

    def on_resize(self) -> None:
        self.show()

    def render(self) -> Text:
        return self._drawn

    def _draw(self, session: Session) -> None:
        lanes, colours, track = session.lanes, palette(self), self._bar.track
        self._left, cells = track.start, len(track)
        if self._driver.running:
            self._columns = ()
            self._drawn = line((" " * self._left + "running…", colours.hint))
            return
        if whole := session.furthest <= _LONGEST_WHOLE_RUN:
            first, last = 0, session.furthest
        else:
            label_width = len(f"from {session.furthest:,} ")
            self._left = self._left if self._rows > 1 else label_width
            cells = max(2, self.size.width - self._left - label_width)
            first, last = self._place_window(session.step, session.furthest, cells)
        self._fill_columns(session, first, last, cells)
        head = self._bar.head if whole else self._column_of(session.step)
        self._apart = self._threads_apart(session)
        rows = [own_lane(self._columns, thread, head, colours) for thread in self._apart]
        if len(rows) < self._rows:
            rows.append(folded_lane(self._columns, self._apart, lanes.names, head, colours))
        for row in rows:
            row[head] = row[head][0], row[head][1] + colours.selection
        before, after = self._labels(), self._legend() if whole else []
        if not whole:
            after = [f" from {first:,}", f"   to {last:,}", *self._legend()]
            if self._rows == 1:
                before, after = [(f"from {first:,}", colours.muted)], [f" to {last:,}"]
        lines: list[Text] = []
        for row, name, note in zip(rows, before, after + [""] * self._rows, strict=False):
            label = line(name)
            label.truncate(self._left - 1, overflow="ellipsis", pad=True)
            lines.append(Text.assemble(label, " ", *row, (note, colours.muted)))
        self._drawn = Text("\n", no_wrap=True, overflow="crop").join(lines)

    def _fill_columns(self, session: Session, first: int, last: int, cells: int) -> None:
        lanes = session.lanes
        wanted = (lanes, lanes.revision, session.furthest, first, last, cells)
        if wanted == self._filled_for and self._columns:
            return
        complete = lanes.learn(range(first, last + 1), _REPLAY_SECONDS)
        if not complete:
            self.call_later(self._replay_the_rest)
        self._filled_for = wanted if complete else None
        self._columns = columns(lanes, first, last, cells)
        busy = Counter(chain.from_iterable(column.ran for column in self._columns))
        self._busiest = [thread for thread, _ in busy.most_common(max(_ROOM))]

    def _replay_the_rest(self) -> None:
        def work() -> Sliced[None]:
            while self._columns and not self._filled_for and self.display:
                self.show()
                yield _REPLAY_SECONDS

        if not self._replay or self._replay.done():
            self._replay = self._driver.scheduler.start(work())

    def _place_window(self, step: int, furthest: int, cells: int) -> tuple[int, int]:
        """It stays put while the present is well inside it."""
        length = min(furthest, (cells - 1) * self._steps_a_column)
        first, margin = self._window.start, length // 8
        if len(self._window) != length or not first + margin <= step <= first + length - margin:
            first = step - length // 2
        first = clamp(first, 0, furthest - length)
        self._window = range(first, first + length)
        return first, first + length

    def _column_of(self, step: int) -> int:
        return next(at for at, column in enumerate(self._columns) if step in column.steps)

    def _threads_apart(self, session: Session) -> list[int]:
        """Those with a lane of their own: all, or else the one that runs next and the busiest."""
        if self._thread_count == self._rows:
            return list(range(self._rows))
        position = session.machine.position()
        wanted = [position.thread] if position else []
        wanted += [*self._busiest, *range(self._rows)]
        return sorted(list(dict.fromkeys(wanted))[: self._rows - 1])

    def _label(self, thread: int) -> str:
        if not (session := self._driver.session):
            return ""
        machine, name = session.machine, session.lanes.names.get(thread, "")
        name = machine.thread(thread).name if thread < machine.thread_count() else name
        return name if name == f"#{thread}" else f"#{thread} {name}".rstrip()

    def _labels(self) -> list[Part]:
        colours, others = palette(self), self._thread_count - len(self._apart)
        names = [(self._label(thread), colours.thread(thread)) for thread in self._apart]
        return [*names, (f"+{others:,} more" if names else "", colours.muted)]

    def _legend(self) -> list[str]:
        kinds = {sign.kind for column in self._columns for sign in column.signs}
        if self._rows == 1:
            return [" thread"]
        return [f" {SIGNS[kind]} {word}" for kind, word in _LEGEND.items() if kind in kinds]

    def _under(self, event: events.MouseEvent) -> tuple[Stretch, Sign | None] | None:
        """The column under the pointer, and its first sign in that lane."""
        at = event.get_content_offset(self)
        if at is None or not 0 <= at.x - self._left < len(self._columns):
            return None
        column, apart = self._columns[at.x - self._left], self._apart
        signs = [
            sign
            for sign in column.signs
            if at.y == (apart.index(sign.thread) if sign.thread in apart else len(apart))
        ]
        return column, min(signs, key=lambda sign: sign.kind != "schedule", default=None)

    def on_click(self, event: events.Click) -> None:
        if found := self._under(event):
            column, sign = found
            self.post_message(TimelineBar.Seek(sign.step if sign else column.steps.start))

    def on_mouse_move(self, event: events.MouseMove) -> None:
        found = self._under(event)
        self.tooltip = line((self._describe(*found), palette(self).text)) if found else None

    def _describe(self, column: Stretch, sign: Sign | None) -> str:
        if not sign:
            names = [self._label(thread) for thread in list(column.ran)[:3]]
            more = ["…"] if len(column.ran) > len(names) else []
            return " · ".join([f"step {column.steps.start:,}", *names, *more])
        start = f"step {sign.step:,} · {self._label(sign.thread)}"
        if sign.peer is None:
            return f"{start} is given the turn"
        verb = "sends to" if sign.kind == "send" else "receives from"
        return f"{start} {verb} {self._label(sign.peer)}"

    def on_mouse_scroll_up(self) -> None:
        self._steps_a_column = max(1, self._steps_a_column // 2)
        self.show()

    def on_mouse_scroll_down(self) -> None:
        self._steps_a_column = min(_MOST_STEPS_A_COLUMN, self._steps_a_column * 2)
        self.show()
