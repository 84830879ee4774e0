"""Opens the IDE."""

from collections.abc import Sequence

from textual.theme import BUILTIN_THEMES

from ..debugger.recording import Recording
from ..languages import Language, Options, Source
from ..themes import THEMES
from .app import Ide
from .driver import Driver
from .driver.playback import Playback


def theme_names() -> list[str]:
    return [*(theme.name for theme in THEMES), *sorted(BUILTIN_THEMES)]


def run_ide(
    language: Language,
    sources: Sequence[Source],
    options: Options,
    *,
    input: bytes | None = None,
    theme: str | None = None,
    record: str | None = None,
) -> int:
    """Returns the exit code. Sources with errors open in the editor, ready to be fixed."""
    return _run(Ide(Driver(language, sources, options, input=input, record=record), theme))


def run_player(recording: Recording, *, theme: str | None = None) -> int:
    """Returns the exit code. Raises `RecordingError` if the recorded program does not load."""
    return _run(Ide(Playback(recording), theme))


def _run(app: Ide) -> int:
    app.run()
    return app.return_code or 0
