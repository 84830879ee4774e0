"""Rich styles by role, worked out from whichever Textual theme is in use."""

from collections.abc import Mapping

from rich.style import Style
from textual.color import Color, ColorParseError
from textual.dom import DOMNode
from textual.theme import Theme

from ..languages.contract.language import TokenKind


class _Colours:
    """A theme's variables as opaque colours."""

    def __init__(self, theme: Theme) -> None:
        self._variables = theme.to_color_system().generate() | theme.variables
        self._ansi = theme.ansi
        self._surface = Color.parse(self._variables["surface"])

    def _colour(self, *names: str) -> Color:
        """The first of `names` that the theme gives as a plain colour."""
        for name in filter(self._variables.__contains__, names):
            try:
                colour = Color.parse(self._variables[name])
            except ColorParseError:
                continue
            return colour if colour.a == 1 else self._surface + colour
        return Color.parse("ansi_default")

    def text(self, *names: str) -> Style:
        return Style(color=self._colour(*names).rich_color)

    def faded(self, strength: float, *names: str) -> Style:
        """The first of `names`, or else the foreground at `strength`."""
        if self._ansi:
            return Style(color="bright_black")
        colour = self._colour(*names)
        if colour.ansi is not None:
            colour = self._surface.blend(self._colour("foreground"), strength)
        return Style(color=colour.rich_color)

    def dimmed(self, name: str) -> Style:
        """Towards grey, and not towards the background, so that it stays legible."""
        if self._ansi:
            return self.text(name) + Style(dim=True)
        grey = self._colour("text-muted", "foreground")
        return Style(color=self._colour(name).blend(grey, 0.45).rich_color)

    def tint(self, name: str, strength: float, *, on_ansi: str = "none") -> Style:
        """A wash of colour behind text. The terminal's own 16 colours cannot be mixed."""
        if self._ansi:
            return Style.parse(on_ansi)
        return Style(bgcolor=self._surface.blend(self._colour(name), strength).rich_color)

    def block(self, name: str) -> Style:
        """Solid colour behind text. It is made by reversing, so that it survives `NO_COLOR`."""
        surface = None if self._ansi else self._surface.rich_color
        return self.text(name) + Style(bgcolor=surface, reverse=True, dim=False)


class Palette:
    """Styles by role. Those whose names end in `line`, and `selection`, set only a background."""

    def __init__(self, theme: Theme) -> None:
        colours = _Colours(theme)
        text, tint = colours.text, colours.tint
        bold, italic, underline = Style(bold=True), Style(italic=True), Style(underline=True)

        self.text = text("foreground")
        self.muted = colours.faded(0.62, "text-muted")
        self.faint = colours.faded(0.36, "text-faint")
        self.primary = text("text-primary")
        self.accent = text("text-accent")
        self.success = text("text-success")
        self.error = text("text-error")
        self.warning = text("text-warning")
        self.note = self.primary
        self.title = self.text + bold
        self.key = self.primary + bold
        self.next_token = colours.block("text-accent") + bold
        self.next_line = tint("accent", 0.11)
        self.fault_token = colours.block("text-error") + bold
        self.fault_line = tint("error", 0.13)
        self.cursor = colours.block("foreground")
        self.cursor_line = tint("foreground", 0.05)
        self.selection = tint("primary", 0.3, on_ansi="reverse")

        self.breakpoint = self.error
        self.disabled_breakpoint = self.muted
        self.breakpoint_token = tint("error", 0.28) + underline
        self.jump = text("text-secondary")
        self.jump_target = tint("secondary", 0.25) + underline + bold
        self.hint = self.muted + italic
        self.mark = self.jump
        self.product = colours.dimmed("text-success") + italic

        self.changed = self.accent + bold
        self.added = self.success + bold
        self.read = self.primary
        self.write = self.warning + bold

        self.unreachable = self.faint + Style(bold=False)
        self.signature = self.primary + italic
        self.never_ran = self.jump + italic
        self._heat = (self.muted, self.primary, self.warning, self.error + bold)

        defaults: dict[TokenKind, tuple[str, Style]] = {
            "number": ("text-warning", Style()),
            "string": ("text-success", Style()),
            "keyword": ("text-secondary", Style()),
            "builtin": ("text-primary", Style()),
            "definition": ("text-primary", bold),
            "word": ("foreground", Style()),
            "variable": ("text-primary", italic),
            "bracket": ("text-secondary", Style()),
            "invalid": ("text-error", underline),
        }
        self.tokens: Mapping[TokenKind, Style] = {
            **{
                kind: text(f"syntax-{kind}", name) + emphasis
                for kind, (name, emphasis) in defaults.items()
            },
            "comment": colours.faded(0.55, "syntax-comment") + italic,
        }
        self._threads = (
            self.primary,
            self.success,
            self.jump,
            self.warning,
            text("syntax-builtin", "foreground"),
            self.accent,
        )

    def thread(self, number: int) -> Style:
        return self._threads[number % len(self._threads)]

    def heat(self, share: float) -> Style:
        """From cold at 0 to hottest at 1."""
        return self._heat[min(int(share * len(self._heat)), len(self._heat) - 1)]

    def severity(self, name: str) -> Style:
        """The style of a diagnostic's `severity`."""
        return {"error": self.error, "warning": self.warning}.get(name, self.note)


_palettes: dict[str, tuple[Theme, Palette]] = {}


def palette(node: DOMNode) -> Palette:
    """The present palette of an app or any of its widgets. Cheap enough for every line drawn."""
    theme = node.app.current_theme  # pyright: ignore[reportUnknownMemberType]
    known = _palettes.get(theme.name)
    if known is None or known[0] is not theme:
        known = _palettes[theme.name] = (theme, Palette(theme))
    return known[1]
