"""Opens the IDE."""

from collections.abc import Sequence

from textual.theme import BUILTIN_THEMES

from ..languages import Language, Options, Source
from ..themes import THEMES
from .app import Ide
from .driver import Driver


def theme_names() -> list[str]:
    return [*(theme.name for theme in THEMES), *sorted(BUILTIN_THEMES)]


def run_ide(
    language: Language,
    sources: Sequence[Source],
    options: Options,
    *,
    input: bytes | None = None,
    theme: str | None = None,
) -> int:
    """Returns the exit code. Sources with errors open in the editor, ready to be fixed."""
    app = Ide(Driver(language, sources, options, input=input), theme)
    app.run()
    return app.return_code or 0
