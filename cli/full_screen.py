"""What the IDE, the picker and the player need: a terminal, and a theme."""

import os
import sys
from contextlib import suppress

from ..languages.contract.diagnostics import quoted, suggest
from .exits import UsageError
from .streams import has_terminal, obeys_escapes
from .termination import Termination

# No mouse, focus or paste reports, plain keys and colours, the usual screen, wrapping, a cursor.
_USUAL_SCREEN = (
    b"\x1b[?1000l\x1b[?1003l\x1b[?1015l\x1b[?1006l\x1b[?1004l\x1b[?2004l\x1b[?2048l"
    b"\x1b[<u\x1b[0m\x1b[?1049l\x1b[?7h\x1b[?25h"
)


def require_terminal(what: str, instead: str) -> None:
    """Refuses to open `what` where it cannot be drawn, and names the commands to use `instead`."""
    if not has_terminal():
        raise UsageError(f"{what} needs a terminal\n  help: without one, use {instead}")
    if not obeys_escapes(sys.stdout):
        raise UsageError(
            f"{what} needs a terminal that can move its cursor\n"
            f"  help: here, use {instead}\n"
            "  help: use Windows Terminal, or untick `Use legacy console` in its Properties"
        )
    if (kind := os.environ.get("TERM")) in ("dumb", "unknown"):
        raise UsageError(
            f"{what} needs a terminal that can move its cursor, but TERM is `{kind}`\n"
            f"  help: here, use {instead}\n"
            "  help: if this terminal can do more, set TERM=xterm-256color"
        )


def checked_theme(theme: str | None) -> str | None:
    from ..tui.launch import theme_names  # Only the IDE knows them, and it is slow to import.

    if theme is not None and theme not in (names := theme_names()):
        advice = suggest(theme, names) or f"choose from {', '.join(names)}"
        raise UsageError(f"there is no theme {quoted(theme)}; {advice}")
    return theme


def full_screen() -> Termination:
    """A signal closes the screen as SIGINT does. If it is too busy for that, the terminal is put
    back from here."""
    if sys.platform == "win32":
        from .windows.system import use_fine_timers

        use_fine_timers()  # Long work rests for a millisecond after each slice.
        return Termination()
    import termios

    try:
        # Textual is about to put a stream of its own in place of `sys.stdout`.
        modes, screen = termios.tcgetattr(sys.stdin), sys.stdout.fileno()
    except (termios.error, OSError):
        return Termination()

    def put_back() -> None:
        with suppress(termios.error, OSError):
            termios.tcsetattr(sys.stdin, termios.TCSANOW, modes)
            os.write(screen, _USUAL_SCREEN)

    return Termination(last_resort=put_back)
