"""The top row: the file, the language, why the program stopped, and the step."""

import os

from rich.style import Style
from rich.text import Text
from textual.strip import Strip
from textual.widget import Widget

from ...languages.phrases import counted
from ...themes import Palette, palette
from ..driver import Driver
from ..driver.threads import chosen
from ..text import Part, line, strip_of
from .containment import contain_rendering


@contain_rendering
class TitleBar(Widget):
    _file = ""
    _modified = False

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self._driver = driver
        self._tests = Text()

    def show(self, file: str, modified: bool, tests: Text) -> None:
        self._file, self._modified, self._tests = os.path.basename(file), modified, tests
        self.refresh()

    def render_line(self, y: int) -> Strip:
        colours, driver, bold = palette(self), self._driver, Style(bold=True)
        width, dot = self.size.width, (" · ", colours.faint)
        name = line((self._file, colours.title))
        name.truncate(width // 4, overflow="ellipsis")
        left = line(("stackdbg  ", colours.key)) + name
        left += line((" ●" * self._modified, colours.warning))
        step = line()
        if session := driver.session:
            step = line(dot, ("step ", colours.muted), (f"{session.step:,}", colours.text))
            if session.recording_path:
                step += line(dot, ("● REC", colours.error + bold))
            if (thread := chosen(session)) is not None:
                only = line((session.machine.thread(thread).name, colours.thread(thread) + bold))
                only.truncate(width // 6, overflow="ellipsis")
                left += line(("  steps only in ", colours.muted)) + only
            if driver.errors:
                left += line(("  stale run", colours.warning))
            elif warnings := session.run_warnings:
                left += line((f"  ! {counted(len(warnings), 'warning')}", colours.warning))
        state = line((driver.language.title, colours.muted), dot, self._state(colours))
        if self._tests and (left + self._tests + state + step).cell_len + 4 <= width:
            left += Text("  ") + self._tests
        state.truncate(max(1, width - left.cell_len - step.cell_len - 2), overflow="ellipsis")
        gap = width - left.cell_len - state.cell_len - step.cell_len
        return strip_of(Text.assemble(left, " " * gap, state, step), self, self.rich_style)

    def _state(self, colours: Palette) -> Part:
        driver = self._driver
        if not driver.session:
            return "✗ does not load", colours.error
        if search := {"explore": "exploring", "origin": "searching"}.get(driver.doing.name):
            return f"▶ {search}", colours.success
        if driver.running:
            return "◀ running back" if driver.doing.direction < 0 else "▶ running", colours.success
        reason, detail, *_ = driver.session.stop
        match reason:
            case "fault" | "deadlock":
                return f"✗ {reason}", colours.error
            case "exit" if driver.errors:
                return "■ the old text finished", colours.warning
            case "exit":
                return f"■ {detail}", colours.success
            case "breakpoint" | "watch":
                return f"● {detail}", colours.breakpoint
            case "start":
                return "at the start", colours.accent
            case _:
                return detail or "paused", colours.accent
