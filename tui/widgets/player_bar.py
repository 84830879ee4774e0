"""The player's row: where the recording stands, the command just played, and a track to click."""

from rich.style import Style
from rich.text import Text
from textual import events
from textual.geometry import clamp
from textual.widget import Widget

from ...themes import palette
from ..driver.playback import Playback
from ..text import Part, key_hints, line
from .containment import contain_rendering


@contain_rendering
class PlayerBar(Widget):
    """`▶ 12/40  1x  : break 7      ━━━●────`"""

    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback = playback
        self._typing = False

    def show(self, *, typing: bool) -> None:
        """While `typing` to the editor or the program, Space is only a character."""
        self._typing = typing
        self.refresh()

    @property
    def _track_width(self) -> int:
        return max(2, self.size.width // 4)

    def render(self) -> Text:
        colours, playback, total = palette(self), self._playback, len(self._playback.transcript)
        at = playback.position if playback.heading_for is None else playback.heading_for
        sign, style = self._sign()
        speed = "" if playback.taken_over else f"{playback.speed:g}\N{MULTIPLICATION SIGN}  "
        text = line(
            (sign, style + Style(bold=True)),
            (f" {at:>{len(f'{total:,}')},}/{total:,}  ", colours.text),
            (speed, colours.muted),
        )
        text += self._caption(at)
        cells = self._track_width
        text.truncate(max(1, self.size.width - cells - 1), overflow="ellipsis", pad=True)
        head = round(at * (cells - 1) / total) if total else 0
        track = line(("━" * head, style), ("●", style), ("─" * (cells - 1 - head), colours.faint))
        return Text.assemble(text, " ", track, no_wrap=True)

    def _sign(self) -> Part:
        colours, playback = palette(self), self._playback
        if playback.taken_over:
            return "◆", colours.warning
        if playback.playing:
            return "▶", colours.success
        if playback.heading_for is not None:
            return "»", colours.success
        return "■" if playback.position == len(playback.transcript) else "‖", colours.accent

    def _caption(self, at: int) -> Text:
        colours, playback = palette(self), self._playback
        if playback.taken_over:
            is_test = playback.transcript.is_of_a_failure
            said = line(("a failed test  " if is_test else "you took over  ", colours.warning))
            keys = "{escape} {play}" if self._typing else "{play}"
            where = "failure" if is_test else "recording"
            return said + key_hints(colours, (keys, f"back to the {where}"))
        if playback.failure:
            return line(("the replay failed; see Messages", colours.error))
        if playback.cut_short:
            said = line(("paused on the way  ", colours.warning))
            return said + key_hints(colours, ("{play}", "plays on"))
        if not at:
            hints = ("{play}", "plays"), ("{last-moment}", "goes to the last moment")
            return key_hints(colours, *hints)
        last = at == len(playback.transcript) and not playback.busy
        keys = playback.key.decode(errors="replace").replace(" ", "␣")
        keys = keys or playback.transcript.typed_for(at - 1)
        return line(
            ("last moment  " * last, colours.accent),
            (f": {playback.transcript.requests[at - 1].line}", colours.key),
            ("  typed " * bool(keys), colours.muted),
            (keys, colours.changed),
        )

    def on_click(self, event: events.Click) -> None:
        cells, playback = self._track_width, self._playback
        cell = event.x - self.gutter.left - (self.size.width - cells)
        if cell >= -1:
            playback.seek(round(clamp(cell / (cells - 1), 0, 1) * len(playback.transcript)))
        else:
            self.call_later(self.run_action, "screen.do('play')")
