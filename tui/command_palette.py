"""Puts every command and action in the palette."""

from functools import partial

from rich.text import Text
from textual.command import DiscoveryHit, Hit, Hits, Provider

from .actions import ACTIONS, Action


class ActionProvider(Provider):
    async def discover(self) -> Hits:
        for action in ACTIONS:
            yield DiscoveryHit(Text(_label(action)), partial(self._run, action))

    async def search(self, query: str) -> Hits:
        matcher = self.matcher(query)
        for action in ACTIONS:
            # A match in the name outranks any in the description.
            score = 10 * matcher.match(action.id) or matcher.match(action.title)
            if score:
                yield Hit(score, Text(_label(action)), partial(self._run, action))

    async def _run(self, action: Action) -> None:
        await self.screen.run_action(action.call)


def _label(action: Action) -> str:
    return f"{action.id:<19}{action.title:<46}{action.key_names.partition(' ')[0]}"
