"""The calls in progress, innermost first."""

from collections.abc import Sequence

from rich.text import Text

from ...debugger import Session
from ...themes import palette
from ..driver.threads import has_threads
from ..text import line, short_place
from ..widgets.pane import ListPane

# Frames can only be read from the innermost on, so the list ends here with a count of the rest.
_MOST_FRAMES = 1000


class CallsPane(ListPane):
    EMPTY = "nothing is running"

    def heading(self, session: Session | None, title: str) -> str:
        if session and self.in_view and has_threads(session):
            return f"{title} of {session.machine.thread(session.thread).name}"
        return title

    def show(self, session: Session) -> None:
        machine, thread = session.machine, session.thread
        count = machine.call_depth(thread) + 1 if machine.frames(thread, 1) else 0
        self.rows.show(min(count, _MOST_FRAMES + 1))

    def draw(self, session: Session, rows: range) -> Sequence[Text]:
        colours, machine, thread = palette(self), session.machine, session.thread
        frames = machine.frames(thread, min(rows.stop, _MOST_FRAMES))[rows.start :]
        width = min(16, max((len(frame.name) for frame in frames), default=0))
        drawn: list[Text] = []
        for index, frame in zip(rows, frames, strict=False):
            source = frame.span and session.program.source(frame.span.file)
            own = source and not source.bundled
            token = source.excerpt(frame.span) if source and frame.span else ""
            drawn.append(
                line(
                    ("  " if index else "▶ ", colours.accent),
                    (f"{frame.name:<{width}}  ", colours.primary if own else colours.muted),
                    (short_place(frame.span, session.sources[0].name), colours.muted),
                    (f" {token}", colours.text if own else colours.muted),
                )
            )
        if rows.stop > _MOST_FRAMES:
            hidden = machine.call_depth(thread) + 1 - _MOST_FRAMES
            drawn.append(line((f"  and {hidden:,} more", colours.hint)))
        return drawn

    def choose(self, index: int) -> None:
        if session := self.driver.session:
            for frame in session.machine.frames(session.thread, index + 1)[index:]:
                if frame.span:
                    self.post_message(self.Reveal(frame.span))
