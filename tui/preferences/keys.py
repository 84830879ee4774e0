"""Everything that a key or the palette can do. Bindings, help and the palette come from here."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from textual.binding import Binding, BindingType

from ...debugger.commands import GROUPS, Command

# As in VS Code; Shift+F10 mirrors F10.
_FUNCTION_KEYS = {
    "continue": "f5",
    "break": "f9",
    "next": "f10",
    "reverse-next": "shift+f10",
    "step": "f11",
    "finish": "shift+f11",
    "restart": "ctrl+shift+f5",
    "rerun": "ctrl+r",
    "help": "f1",
}
# These commands need a thread named, and their keys pick one instead of asking.
_KEYS_TAKEN_OVER = ("thread", "schedule")

Keys = tuple[str, ...]
_rebound: dict[str, Keys] = {}


class Action(NamedTuple):
    """A controller's method named `action_` and the `id` does it. `usage` is the command's, if it
    is one."""

    id: str
    keys: Keys
    title: str
    usage: str = ""

    @property
    def bound(self) -> Keys:
        """The user's keys for it, or else the default `keys`."""
        return _rebound.get(self.id, self.keys)

    @property
    def key_names(self) -> str:
        names = (key if len(key) == 1 else key.title() for key in self.bound)
        return " ".join(names).replace("Escape", "Esc").replace("Slash", "/")


def _of(command: Command) -> Action:
    if command.name == "undo":  # That name is the editor's.
        return Action("undo-code", ("ctrl+z",), command.summary, command.usage)
    key = "" if command.name in _KEYS_TAKEN_OVER else command.key
    keys = tuple(filter(None, [key, _FUNCTION_KEYS.get(command.name)]))
    return Action(command.name, keys, command.summary, command.usage)


MUTATION = "Mutation"

ACTION_GROUPS: dict[str, list[Action]] = {
    **{title: [_of(command) for command in group] for title, group in GROUPS.items()},
    "Lists and values": [
        Action("next-result", ("y",), "Go to the next row of the list"),
        Action("previous-result", ("Y",), "Go to the previous row of the list"),
        Action("come-back", ("G",), "Come back from the last jump or run: goto -"),
        Action("line-values", ("V",), "Hide or show the values beside the source"),
    ],
    "Screen": [
        Action("pause-or-continue", ("space",), "Pause, or continue"),
        Action("pause", ("ctrl+c", "shift+f5"), "Pause"),
        Action("edit", ("e",), "Edit the source"),
        Action("save", ("ctrl+s",), "Save, and start again on the new text"),
        Action("escape", ("escape",), "Pause, stop editing, or return to the source"),
        Action("command-bar", (":",), "Type a command"),
        Action("keyboard", ("k",), "Type to the program, from this step on"),
        Action("next-inspector", ("v",), "Next tab beside the source"),
        Action("next-log", ("l",), "Next tab beside the console"),
        Action("chart-colours", ("O",), "Colour the output chart by thread or function"),
        Action("maximise", ("z",), "Maximise the focused pane, or restore it"),
        Action("next-pane", ("tab",), "Focus the next pane; Enter picks a row"),
        Action("words", (), "List the language's built-in words"),
        Action("picker", (), "Start screen: examples, recent files, tour"),
    ],
    "Editing": [
        Action("complete", ("ctrl+space", "ctrl+@"), "Complete the word"),
        Action("definition", ("f12", "d"), "Go to the word's definition"),
        Action("find", ("ctrl+f",), "Find text"),
        Action("go-to-line", ("ctrl+g",), "Go to a line"),
        Action("next-problem", ("f8",), "Go to the next error or warning"),
        Action("comment", ("ctrl+slash", "ctrl+underscore"), "Comment out, or back in"),
        Action("undo", ("ctrl+z",), "Undo an edit"),
        Action("redo", ("ctrl+y",), "Redo an edit"),
    ],
    "Files": [
        Action("new-file", ("ctrl+n",), "New file"),
        Action("open-file", ("ctrl+o",), "Open a file"),
        Action("save-as", ("f2",), "Save as another file"),
        Action("next-file", (">", "ctrl+pagedown"), "Next file of the program"),
        Action("previous-file", ("<", "ctrl+pageup"), "Previous file"),
    ],
    "Threads": [
        Action("next-thread", ("t",), "Look at the next thread, and step only in it"),
        Action("all-threads", ("A",), "Step in all threads again"),
        Action("give-turn", ("T",), "Give the turn to this thread, or pass it on"),
    ],
    "Registers and memory": [
        Action("memory-pane", ("M",), "Focus the memory pane"),
        Action("address", ("a",), "Show memory at an address or label"),
        Action("follow", (".",), "Memory follows accesses, or the next register"),
        Action("cell-source", ("j",), "Jump to the selected cell's source"),
        Action("edit-cell", ("enter",), "Edit the selected register or cell"),
    ],
    MUTATION: [
        Action("mutate", ("x",), "Mutate the source at random", "mutate [SEED]"),
        Action("undo-mutation", ("ctrl+z",), "Undo the mutation"),
    ],
    "Settings": [
        Action("settings", (), "Where the settings file is, for rebinding keys"),
    ],
}
ACTIONS = [action for group in ACTION_GROUPS.values() for action in group]
PLAYER_ACTIONS = [
    Action("play", ("space",), "Play, pause, or return to the recording"),
    Action("previous-command", ("[",), "Previous recorded command"),
    Action("next-command", ("]",), "Next recorded command"),
    Action("first-moment", ("{",), "Go to the start of the recording"),
    Action("last-moment", ("}",), "Go to the recording's last moment"),
    Action("faster", ("+", "="), "Play faster"),
    Action("slower", ("-",), "Play slower"),
]


TOUR_ACTIONS = [
    Action("leave-tour", ("ctrl+t",), "Leave the tour"),
    Action("finish-tour", ("enter",), "Finish the tour"),
]


def bindings(actions: list[Action]) -> list[BindingType]:
    """With priority, each key takes effect before the next is routed, however fast they come."""

    def keys(action: Action) -> Keys:
        # A keymap moves only bindings that are in force, and a letter's is not while typing.
        has_named_key = any(len(key) > 1 and key != "space" for key in action.keys)
        return action.keys if has_named_key else (*action.keys, _no_key(action))

    return [
        Binding(_listed(keys(one)), f"do({one.id!r})", show=False, priority=True, id=one.id)
        for one in actions
    ]


def keymap() -> dict[str, str]:
    """The user's keys. Textual clears a key that it moves an action from or to, so the other
    actions on such a key are named too."""
    every = (*ACTIONS, *PLAYER_ACTIONS, *TOUR_ACTIONS)
    moved = [one for one in every if one.id in _rebound]
    cleared = {key for one in moved for key in (*one.keys, *one.bound)}
    named = (one for one in every if one in moved or cleared.intersection(one.keys))
    return {one.id: _listed(one.bound) or _no_key(one) for one in named}


def _no_key(action: Action) -> str:
    return f"none+{action.id}"


def _listed(keys: Keys) -> str:
    return ",".join("comma" if key == "," else key for key in keys)


def rebind(keys: Mapping[str, Keys]) -> None:
    """Gives these actions other keys, and the rest their defaults, from now on."""
    _rebound.clear()
    _rebound.update(keys)


def key_of(action: str) -> str:
    """The key to name in a hint. An action with none is still in the palette."""
    names = next(one.key_names for one in (*ACTIONS, *PLAYER_ACTIONS) if one.id == action)
    return names.partition(" ")[0] or "Ctrl+P"


def with_keys(hint: str) -> str:
    """`hint`, with the key of each `{action}` in its place."""
    return re.sub(r"\{([a-z-]+)\}", lambda match: key_of(match[1]), hint)
