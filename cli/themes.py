"""The `--theme` option. Only the IDE knows its values, and that is slow to import."""

from ..languages.contract.diagnostics import quoted, suggest
from .exits import UsageError


def checked_theme(theme: str | None) -> str | None:
    from ..tui.launch import theme_names

    if theme is not None and theme not in (names := theme_names()):
        advice = suggest(theme, names) or f"choose from {', '.join(names)}"
        raise UsageError(f"there is no theme {quoted(theme)}; {advice}")
    return theme
