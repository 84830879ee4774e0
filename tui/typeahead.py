"""Keeps keys in order when they come in a burst, as they do over a slow link.

Textual hands a character straight to the focused widget, but runs a binding either before the
characters that are waiting there or after those that follow.
"""

import asyncio
from collections.abc import Callable
from typing import Any

from textual import events
from textual.app import App

# Text widgets take these in their key handlers, which must come before their bindings. One
# that has them only as bindings says so, with `BINDS_ENTER`.
_HANDLED_KEYS = ("enter", "tab")


async def take_in_turn(app: App[Any], key: events.Key, catch_up: Callable[[], object]) -> bool:
    """Waits for the earlier keys, then runs the focused widget's binding for `key` if it has one,
    after `catch_up`. Returns whether it did."""
    widget, taken = app.focused, asyncio.Event()
    if key.is_printable or not widget or not widget.call_later(taken.set):
        return False
    await taken.wait()
    active = app.screen.active_bindings.get(key.key) if app.screen_stack else None
    if not active or active.node is not widget:
        return False
    if key.key in _HANDLED_KEYS and not getattr(widget, "BINDS_ENTER", False):
        return False
    catch_up()
    return await app.run_action(active.binding.action, widget)
