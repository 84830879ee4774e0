"""Opens the IDE."""

import gc
from collections.abc import Sequence

from textual.theme import BUILTIN_THEMES

from ..debugger.expressions.assignment import Assignment
from ..debugger.recording.entries import Recording
from ..debugger.testing.suite.files import SuiteChoice
from ..languages import Language, Options, Source
from ..themes import SHORT_NAMES
from .app import Ide
from .closing import closed_by_interrupt, surviving_hang_up
from .driver import Driver

_OBJECTS_BETWEEN_COLLECTIONS = 10_000


def theme_names() -> list[str]:
    return [*SHORT_NAMES, *SHORT_NAMES.values(), *sorted(BUILTIN_THEMES)]


def run_ide(
    language: Language,
    sources: Sequence[Source],
    options: Options,
    *,
    input: bytes | None = None,
    theme: str | None = None,
    record: str | None = None,
    presets: Sequence[Assignment] = (),
    suite: SuiteChoice | None = None,
) -> int:
    """Returns the exit code. Sources with errors open in the editor, ready to be fixed."""
    driver = Driver(
        language, sources, options, input=input, record=record, presets=presets, suite=suite
    )
    return _run(Ide(driver, theme))


def run_picker(languages: Sequence[Language], *, theme: str | None = None) -> int:
    """Returns the exit code."""
    return _run(Ide(languages, theme))


def run_player(recording: Recording, *, theme: str | None = None) -> int:
    """Returns the exit code. Raises `RecordingError` if the recorded program does not load."""
    from .driver.playback import Playback

    return _run(Ide(Playback(recording), theme), remembers=False)


def _collect_only_new_garbage() -> None:
    """What was made to open the IDE stays to the end; searching it would only delay keys."""
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    gc.enable()


def _run(app: Ide, *, remembers: bool = True) -> int:
    app.call_after_refresh(_collect_only_new_garbage)
    app.load_preferences(remembers=remembers)
    with closed_by_interrupt(app), surviving_hang_up():
        app.run()
    return app.return_code or 0
