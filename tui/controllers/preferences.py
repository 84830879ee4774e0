"""Stores what the user sets up, and brings it back next time."""

from collections.abc import Iterator, Sequence

from ...debugger import Session
from ...debugger.recording.session_settings import settings_of
from ...languages.contract.typed_code import is_typed
from ...languages.visible import visible
from ..preferences.preferences import Preferences
from ..preferences.recent_programs import remember_program
from ..preferences.saved_breakpoints import restore_breakpoints, save_breakpoints
from ..preferences.settings import settings_path
from ..widgets.tab_group import TabGroup
from .controller import Controller


class PreferencesController(Controller):
    """Unless it `keeps_breakpoints`, the program starts with none, and its stored ones stay."""

    keeps_breakpoints = True
    _paths: Sequence[str | None] = ()
    _restored: Session | None = None
    _kept: object = None
    _layout_seen: object = None
    _in_typed_code: frozenset[int] = frozenset()

    @property
    def _groups(self) -> list[TabGroup]:
        return [self.panes.beneath, self.panes.side, self.panes.logs]

    @property
    def _layout(self) -> dict[str, str]:
        tabs = {str(group.id): group.choice for group in self._groups if group.choice}
        return tabs if self.source.shows_values else {**tabs, "values": "hidden"}

    def open(self) -> None:
        if preferences := self.app.preferences:
            for group in self._groups:
                group.choice = preferences.ui_state.layout.get(str(group.id), "")
            self.source.shows_values = preferences.ui_state.layout.get("values") != "hidden"

    def action_settings(self) -> None:
        path = settings_path()
        text = (
            f"The settings file {'is' if path.exists() else 'is yours to create, at'} {path}\n"
            'It is read at launch, and can have theme = "NAME", then [keys], then lines such as '
            'step = "f7". The palette lists each action\'s name.'
        )
        self.driver.say("answer", text, urgent=True)

    def update(self) -> None:
        self._remember()
        while (preferences := self.app.preferences) and preferences.warnings:
            self.driver.say("warning", preferences.warnings.pop(0), urgent=True)

    def close(self) -> None:
        self._remember()

    def _remember(self) -> None:
        if (preferences := self.app.preferences) and preferences.remembers:
            seen, self._layout_seen = self._layout_seen, self._layout
            if seen not in (None, self._layout):
                preferences.keep(preferences.ui_state._replace(layout=self._layout))
            if self.keeps_breakpoints:
                self._remember_program(preferences)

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
                self.driver.say("note", note)
                self.app.notify(visible(note), markup=False, timeout=3)
        settings = settings_of(session)
        self._in_typed_code = frozenset(self._points_in_typed_code(session))
        has_any = settings.breakpoints or settings.displays
        kept = (settings.breakpoints, settings.displays, session.sources) if has_any else None
        if kept != self._kept and not is_new:
            preferences.warn_unsaved(save_breakpoints(session, self._in_typed_code))
        self._kept = kept

    def _points_in_typed_code(self, session: Session) -> Iterator[int]:
        """The next launch will not have that code. One that has lost its place stays as it was."""
        for point in session.breakpoints:
            if point.place and (spans := point.place.spans):
                if all(is_typed(span.file) for span in spans):
                    yield point.number
            elif point.number in self._in_typed_code:
                yield point.number
