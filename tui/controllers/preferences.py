"""The part of the screen that follows the user's habits, and stores what they set up."""

from typing import TYPE_CHECKING, ClassVar, cast

from textual.binding import BindingsMap

from ...debugger import Session
from ...debugger.recording.session_settings import settings_of
from ...languages.visible import visible
from ..driver import Driver, Note
from ..preferences.keys import Action, bindings
from ..preferences.preferences import Preferences
from ..preferences.recent_programs import remember_program
from ..preferences.saved_breakpoints import restore_breakpoints, save_breakpoints
from ..preferences.settings import settings_path
from ..screens.debug import Stage
from ..widgets.tab_group import TabGroup

if TYPE_CHECKING:
    from ..app import Ide


class Remembering(Stage):
    """Unless it `KEEPS_DESK`, the program starts with no breakpoints, and its stored ones stay."""

    ACTION_GROUPS: ClassVar[dict[str, list[Action]]]
    KEEPS_DESK: ClassVar[bool] = True

    def __init__(self, driver: Driver) -> None:
        super().__init__(driver)
        self._paths: list[str | None] = []
        self._restored: Session | None = None
        self._kept: object = None
        self._layout_seen: dict[str, str] | None = None

    @property
    def _preferences(self) -> Preferences | None:
        return cast("Ide", self.app).preferences  # pyright: ignore[reportUnknownMemberType]

    def on_mount(self) -> None:
        """The keys are not in `BINDINGS`, which is fixed before the user's are read."""
        actions = [action for group in self.ACTION_GROUPS.values() for action in group]
        by_key = self._bindings.key_to_bindings
        for key, bound in BindingsMap(bindings(actions)).key_to_bindings.items():
            by_key[key] = [*(own for own in by_key.get(key, ()) if own.priority), *bound]

    def on_unmount(self) -> None:
        self._remember()

    def action_settings(self) -> None:
        path = settings_path()
        text = (
            f"The settings file {'is' if path.exists() else 'is yours to create, at'} {path}\n"
            'It is read at launch, and can have theme = "NAME", then [keys], then lines such as '
            'step = "f7". The palette lists each action\'s name.'
        )
        self.driver.say(Note("answer", text, urgent=True))

    def _paint(self) -> None:
        self._remember()
        while (preferences := self._preferences) and preferences.warnings:
            self.driver.say(Note("warning", preferences.warnings.pop(0), urgent=True))
        super()._paint()

    def _remember(self) -> None:
        if (preferences := self._preferences) and preferences.remembers:
            self._remember_layout(preferences)
            if self.KEEPS_DESK:
                self._remember_program(preferences)

    def _remember_layout(self, preferences: Preferences) -> None:
        groups: list[TabGroup] = [self._beneath, self._side, self._logs]
        if self._layout_seen is None:
            for group in groups:
                group.choice = preferences.ui_state.layout.get(str(group.id), "")
        layout = {str(group.id): group.choice for group in groups if group.choice}
        if self._layout_seen not in (None, layout):
            preferences.keep(preferences.ui_state._replace(layout=layout))
        self._layout_seen = layout

    def _remember_program(self, preferences: Preferences) -> None:
        paths = [source.path for source in self.driver.sources]
        if paths != self._paths and all(paths):
            preferences.warn(remember_program(list(map(str, paths))))
        self._paths = paths
        if not (session := self.driver.session):
            return
        is_new, self._restored = session is not self._restored, session
        if is_new:
            note, warning = restore_breakpoints(session)
            preferences.warn(warning)
            if note:
                self.driver.say(Note("note", note))
                self.notify(visible(note), markup=False, timeout=3)
        settings = settings_of(session)
        has_any = settings.breakpoints or settings.displays
        kept = (settings.breakpoints, settings.displays, session.sources) if has_any else None
        if kept != self._kept and not is_new:
            preferences.warn_unsaved(save_breakpoints(session))
        self._kept = kept
