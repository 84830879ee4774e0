"""Keeps keys in order."""

import asyncio

from textual.widget import Widget


async def keys_taken(widget: Widget | None) -> None:
    """Waits until `widget` has handled the keys sent to it, which priority bindings overtake."""
    taken = asyncio.Event()
    if widget and widget.call_later(taken.set):
        await taken.wait()
