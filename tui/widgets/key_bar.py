"""The bottom row: the keys that matter now."""

from typing import Literal

from rich.style import Style
from rich.text import Text
from textual.reactive import reactive
from textual.widget import Widget

from ...themes import palette
from ..preferences.keys import ACTIONS, PLAYER_ACTIONS, Action, with_keys
from ..text import key_hints

Mode = Literal[
    "paused",
    "running",
    "editing",
    "typing",
    "unloaded",
    "registers",
    "variables",
    "memory",
    "two-levels",
    "threaded",
    "forking",
    "outcomes",
    "tests",
    "threads",
    "forks",
    "origin",
    "results",
    "hits",
    "tree",
    "picking",
    "player",
    "playing",
]

_IN_THREADS = [
    ("give-turn", "give it the turn", 0),
    ("all-threads", "all", 0),
    ("step", "step", 0),
    ("back", "back", 0),
    ("escape", "source", 0),
]
_PAUSED_MODES: tuple[Mode, ...] = ("paused", "two-levels", "threaded", "forking")
_NEVER = 10_000
# Each action, its label, and the least width at which it is shown in each of those modes.
_WHILE_PAUSED = [
    ("step", "step", (0, 0, 0, 0)),
    ("back", "back", (0, 0, 0, 0)),
    ("stepi", "instruction", (_NEVER, 0, _NEVER, _NEVER)),
    ("next", "next", (0, 100, 100, 100)),
    ("finish", "finish", (100, 110, _NEVER, _NEVER)),
    ("continue", "continue", (0, 0, 0, 0)),
    ("reverse-continue", "reverse", (120, 130, 130, 130)),
    ("next-thread", "thread", (_NEVER, _NEVER, 0, 0)),
    ("give-turn", "turn", (_NEVER, _NEVER, 0, _NEVER)),
    ("explore", "explore", (_NEVER, _NEVER, 110, _NEVER)),
    ("break", "break", (0, 0, 0, 0)),
    ("hits", "hits", (130, 150, 150, 150)),
    ("until", "to cursor", (160, _NEVER, _NEVER, _NEVER)),
    ("origin", "origin", (140, _NEVER, _NEVER, _NEVER)),
    ("restart", "restart", (100, 120, 120, 120)),
    ("edit", "edit", (0, 0, 0, 0)),
    ("eval", "code", (110, 140, 140, 140)),
    ("command-bar", "command", (0, 100, 90, 90)),
    ("help", "help", (0, 0, 0, 0)),
    ("quit", "quit", (0, 0, 0, 0)),
]
_IN_REGISTERS = [
    ("edit-cell", "edit", 0),
    ("watch", "watch", 0),
    ("history", "history", 0),
    ("origin", "origin", 0),
    ("step", "step", 0),
    ("back", "back", 0),
    ("memory-pane", "memory", 90),
    ("maximise", "maximise", 105),
    ("escape", "source", 0),
    ("help", "help", 0),
]
_IN_RESULTS = [
    ("next-result", "next", 0),
    ("previous-result", "previous", 0),
    ("come-back", "come back", 0),
    ("step", "step", 110),
    ("back", "back", 110),
    ("escape", "source", 0),
]
_IN_PLAYER = [
    ("previous-command", "previous", 0),
    ("next-command", "next", 0),
    ("first-moment", "first", 90),
    ("last-moment", "last", 0),
    ("faster", "faster", 0),
    ("slower", "slower", 0),
    ("step", "step from here", 110),
    ("back", "back", 120),
    ("help", "help", 0),
    ("quit", "quit", 0),
]
# Keys that belong to the focused pane, and are not actions.
_PANE_KEYS: dict[Mode, list[tuple[str, str]]] = {
    "threads": [("Enter", "choose")],
    "outcomes": [("↑↓", "choose"), ("Enter", "run to this outcome")],
    "tests": [("↑↓", "choose"), ("Enter", "open its run")],
    "origin": [("Enter", "go there"), ("→", "open"), ("←", "close"), ("d", "dismiss")],
    "results": [("Enter", "go there"), ("d", "dismiss")],
    "hits": [("Enter", "go there"), ("d", "dismiss")],
    "tree": [("Enter", "go there"), ("→", "open"), ("←", "close"), ("d", "dismiss")],
    "picking": [("←↑↓→", "pick a character"), ("Enter", "go to what printed it")],
    "forks": [("←", "parent"), ("→", "child"), ("Enter", "choose")],
}
# Actions, each with its label and the least width at which it is shown.
_HINTS: dict[Mode, list[tuple[str, str, int]]] = {
    **{
        mode: [(action, label, widths[at]) for action, label, widths in _WHILE_PAUSED]
        for at, mode in enumerate(_PAUSED_MODES)
    },
    "outcomes": [("back", "back", 0), ("last-choice", "last choice", 0), ("escape", "source", 0)],
    "tests": [
        ("maximise", "maximise", 0),
        ("edit", "edit", 0),
        ("escape", "source", 0),
        ("help", "help", 0),
        ("quit", "quit", 0),
    ],
    "player": [("play", "play", 0), *_IN_PLAYER],
    "playing": [("play", "pause", 0), *_IN_PLAYER],
    "threads": _IN_THREADS,
    "forks": [hint for hint in _IN_THREADS if hint[0] != "give-turn"],
    "origin": [("step", "step", 0), ("back", "back", 0), ("escape", "source", 0)],
    "results": _IN_RESULTS,
    "hits": [("hits", "show", 0), *_IN_RESULTS],
    "tree": [(name, label, 90 if name == "come-back" else at) for name, label, at in _IN_RESULTS],
    "picking": [("escape", "source", 0)],
    "registers": _IN_REGISTERS,
    "variables": [hint for hint in _IN_REGISTERS if hint[0] != "memory-pane"],
    "memory": [
        ("address", "address", 0),
        ("follow", "follow", 0),
        ("edit-cell", "edit", 0),
        ("watch", "watch", 0),
        ("history", "history", 0),
        ("cell-source", "its source", 100),
        ("step", "step", 0),
        ("back", "back", 100),
        ("escape", "leave", 0),
        ("help", "help", 100),
    ],
    "running": [
        ("pause-or-continue", "pause", 0),
        ("break", "break", 0),
        ("command-bar", "command", 0),
        ("quit", "quit", 0),
    ],
    "editing": [
        ("save", "save", 0),
        ("escape", "done", 0),
        ("undo", "undo", 0),
        ("redo", "redo", 130),
        ("find", "find", 0),
        ("comment", "comment", 0),
        ("complete", "complete", 98),
        ("definition", "definition", 114),
        ("go-to-line", "line", 150),
        ("help", "help", 0),
    ],
    "typing": [("escape", "take the keyboard back from the program", 0)],
    "unloaded": [
        ("edit", "edit", 0),
        ("save", "save", 0),
        ("help", "help", 0),
        ("quit", "quit", 0),
    ],
}
# They make room for the key that restores the panes.
_NOT_MAXIMISED = ("maximise", "edit", "quit")
_ACTIONS = {action.id: action for action in (*ACTIONS, *PLAYER_ACTIONS)}


class KeyBar(Widget):
    mode: reactive[Mode] = reactive("paused")
    maximised = reactive(False)

    def on_mount(self) -> None:
        self.auto_links = False  # The hints can be clicked, but keep their own colours.

    def _key_of(self, action: Action) -> str:
        """While editing, a character would only be typed."""
        names = action.key_names.split()
        return max(names[:2], key=lambda name: self.mode == "editing" and len(name) > 1)

    def render(self) -> Text:
        hints = [key_hints(palette(self), hint) for hint in _PANE_KEYS.get(self.mode, ())]
        shown, width = _HINTS[self.mode], self.size.width
        if self.maximised and self.mode not in ("editing", "typing"):
            kept = (one for one in shown if one[0] not in _NOT_MAXIMISED)
            shown = [("maximise", "restore", 0), *kept]
            width -= len(with_keys("{maximise} restore  "))
        for name, label, least_width in shown:
            action = _ACTIONS[name]
            if action.bound and width >= least_width:
                hints.append(key_hints(palette(self), (self._key_of(action), label)))
                hints[-1].stylize(Style(meta={"@click": f"screen.do({name!r})"}))
        # A user's keys may have longer names. The last two hints are the way to help, and out.
        while len(hints) > 3 and sum(hint.cell_len + 2 for hint in hints) - 2 > self.size.width:
            del hints[-3]
        return Text("  ", no_wrap=True).join(hints)
