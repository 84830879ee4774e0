"""Puts every command and action in the palette."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, cast

from rich.text import Text
from textual import events
from textual.command import CommandList, CommandPalette, DiscoveryHit, Hit, Hits, Provider
from textual.screen import Screen
from textual.system_commands import SystemCommandsProvider
from textual.timer import Timer, TimerCallback
from textual.worker import Worker

from ..preferences.keys import Action
from .dialogs import Dialog

if TYPE_CHECKING:
    from ..screens.debug import DebugScreen


class ActionPalette(CommandPalette, Dialog[None]):  # pyright: ignore[reportIncompatibleMethodOverride]
    @classmethod
    def of(cls, screen: Screen[object]) -> "ActionPalette":
        actions = [ActionProvider] if hasattr(screen, "action_groups") else []
        return cls([SystemCommandsProvider, *actions])

    def on_mount(self) -> None:
        """The list's own handler fails on a click on a row that a search has just taken away."""
        self.query_one(CommandList).disable_messages(events.Click)

    def on_mouse_up(self, event: events.MouseUp) -> None:
        for commands in self.query(CommandList):
            if (row := event.style.meta.get("option")) in range(commands.option_count):
                commands.highlighted = row
                commands.action_select()

    def run_worker(self, *args: Any, **kwargs: Any) -> Worker[Any]:
        """A search that starts as the palette closes finds its list gone, which is no error."""
        return super().run_worker(*args, **{**kwargs, "exit_on_error": False})

    def set_timer(
        self, delay: float, callback: TimerCallback | None = None, **options: Any
    ) -> Timer:
        """Textual's countdowns to "busy" and "no matches" can end after the list is gone too."""

        def if_still_open() -> object:
            return callback() if callback and self.query(CommandList) else None

        return super().set_timer(delay, if_still_open, **options)

    def _action_command_list(self, action: str) -> None:
        """Textual's own fails on a page key while the list is empty or not yet laid out."""
        commands = self.query_one(CommandList)
        if not action.startswith("page") or (commands.option_count and commands.size):
            super()._action_command_list(action)


class ActionProvider(Provider):
    @property
    def _actions(self) -> list[Action]:
        groups = cast("DebugScreen", self.screen).action_groups
        return [action for group in groups.values() for action in group]

    def _entry(self, action: Action) -> tuple[Text, Callable[[], object]]:
        label = f"{action.id:<19}{action.title:<46}{action.key_names.partition(' ')[0]}"
        return Text(label), partial(self.screen.run_action, f"do({action.id!r})")

    async def discover(self) -> Hits:
        for action in self._actions:
            yield DiscoveryHit(*self._entry(action))

    async def search(self, query: str) -> Hits:
        matcher = self.matcher(query)
        for action in self._actions:
            # A match in the name outranks any in the description.
            score = 10 * matcher.match(action.id) or matcher.match(action.title)
            if score:
                yield Hit(score, *self._entry(action))
