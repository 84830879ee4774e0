"""What every controller is handed, and how the screen calls on it."""

from collections.abc import Callable, Sequence
from inspect import isawaitable
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from textual.screen import Screen

from ..driver import Driver
from ..frame_timer import FrameTimer
from ..panes.workspace import Workspace
from ..widgets.command_bar import CommandBar

if TYPE_CHECKING:
    from ..app import Ide


class Parts(NamedTuple):
    screen: Screen[None]
    driver: Driver
    panes: Workspace
    bar: CommandBar
    frames: FrameTimer


class Controller:
    """The screen finds its methods by name, with `_` for each `-` of an action or command:

    - `action_NAME()` does an action of preferences/keys.py, unless `can_NAME()` says no. Its key
      then goes to whatever has the focus.
    - `typed_NAME(argument)` takes a line of the command bar in place of the session.

    Either may return False, to leave it to the next controller.
    """

    def __init__(self, parts: Parts) -> None:
        self.screen, self.driver, self.panes, self.bar, self.frames = parts
        self.source = parts.panes.source

    @property
    def app(self) -> "Ide":
        return cast("Ide", self.screen.app)

    @property
    def working(self) -> bool:
        """Whether it has begun something that is still to show."""
        return False

    def open(self) -> None:
        """Called before the panes are built."""

    def after_first_frame(self) -> None:
        """For what need not hold that up."""

    def update(self) -> None:
        """Called before each frame. This is the place to save things, or to start work."""

    def draw(self) -> None:
        """Called in each frame, after the panes have been drawn. It only draws."""

    def close(self) -> None:
        """Called as the screen goes, also after an internal error or a signal."""


def methods(controllers: Sequence[Controller], kind: str, name: str) -> list[Callable[..., Any]]:
    found = (getattr(one, f"{kind}_{name.replace('-', '_')}", None) for one in controllers)
    return [method for method in found if method]


async def do(controllers: Sequence[Controller], action: str) -> bool:
    """Returns whether any of them did."""
    for method in methods(controllers, "action", action):
        result = method()
        if (await result if isawaitable(result) else result) is not False:
            return True
    return False
