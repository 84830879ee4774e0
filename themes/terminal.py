"""The sixteen colours that a program can ask of its console."""

from rich.terminal_theme import TerminalTheme
from textual.color import Color
from textual.theme import Theme

from .builtin import THEMES

# Red to cyan, in the order of their codes.
_HUES = (
    "text-error",
    "text-success",
    "text-accent",
    "text-primary",
    "text-secondary",
    "syntax-builtin",
)
_BRIGHTENING = 0.25


def terminal_colours(theme: Theme) -> TerminalTheme:
    """Another theme's roles may have any hue, so it borrows from our dark or light one."""
    if theme not in THEMES:
        theme = next(own for own in THEMES if own.dark == theme.dark)
    paper, ink = Color.parse(theme.surface or ""), Color.parse(theme.foreground or "")
    grey = Color.parse(theme.variables["text-muted"])
    hues = [Color.parse(theme.variables[name]) for name in _HUES]
    black, white = (paper, ink) if theme.dark else (ink, paper.blend(ink, 0.2))
    bright_white = Color(255, 255, 255)
    bright = [hue.blend(bright_white if theme.dark else ink, _BRIGHTENING) for hue in hues]
    return TerminalTheme(
        paper.rgb,
        ink.rgb,
        [colour.rgb for colour in (black, *hues, white)],
        [colour.rgb for colour in (grey, *bright, bright_white)],
    )
