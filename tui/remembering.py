"""The part of the screen that follows the user's habits, and stores what they set up."""

from typing import TYPE_CHECKING, ClassVar, cast

from textual.binding import BindingsMap

from ..debugger import Session
from ..debugger.kept_desk import bring_desk_back, keep_desk
from ..debugger.recording.desk import desk_of
from ..debugger.remembered import remember_program
from ..languages.visible import visible
from .actions import Action, bindings
from .driver import Driver, Note
from .habits import Habits
from .panes.deck import Deck
from .settings import settings_path
from .stage import Stage

if TYPE_CHECKING:
    from .app import Ide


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
    def _habits(self) -> Habits | None:
        return cast("Ide", self.app).habits  # pyright: ignore[reportUnknownMemberType]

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
        while (habits := self._habits) and habits.warnings:
            self.driver.say(Note("warning", habits.warnings.pop(0), urgent=True))
        super()._paint()

    def _remember(self) -> None:
        if (habits := self._habits) and habits.remembers:
            self._remember_layout(habits)
            if self.KEEPS_DESK:
                self._remember_program(habits)

    def _remember_layout(self, habits: Habits) -> None:
        decks: list[Deck] = [self._beneath, self._side, self._logs]
        if self._layout_seen is None:
            for deck in decks:
                deck.choice = habits.look.layout.get(str(deck.id), "")
        layout = {str(deck.id): deck.choice for deck in decks if deck.choice}
        if self._layout_seen not in (None, layout):
            habits.keep(habits.look._replace(layout=layout))
        self._layout_seen = layout

    def _remember_program(self, habits: Habits) -> None:
        paths = [source.path for source in self.driver.sources]
        if paths != self._paths and all(paths):
            habits.warn(remember_program(list(map(str, paths))))
        self._paths = paths
        if not (session := self.driver.session):
            return
        is_new, self._restored = session is not self._restored, session
        if is_new:
            note, warning = bring_desk_back(session)
            habits.warn(warning)
            if note:
                self.driver.say(Note("note", note))
                self.notify(visible(note), markup=False, timeout=3)
        desk = desk_of(session)
        has_any = desk.breakpoints or desk.displays
        kept = (desk.breakpoints, desk.displays, session.sources) if has_any else None
        if kept != self._kept and not is_new:
            habits.warn_unsaved(keep_desk(session))
        self._kept = kept
