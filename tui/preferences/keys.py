"""Everything that a key or the palette can do. Bindings, help and the palette come from here."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from textual.binding import Binding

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
    """`call` is an action of the workbench, and `usage` the command's, if it is one."""

    id: str
    keys: Keys
    title: str
    call: str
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
    key = "" if command.name in _KEYS_TAKEN_OVER else command.key
    keys = tuple(filter(None, [key, _FUNCTION_KEYS.get(command.name)]))
    return Action(command.name, keys, command.summary, f"command({command.name!r})", command.usage)


CHART_COLOURS = Action(
    "chart-colours", ("O",), "Colour the output chart by thread or function", "chart_colours"
)
MUTATION = "Mutation"

ACTION_GROUPS: dict[str, list[Action]] = {
    **{title: [_of(command) for command in group] for title, group in GROUPS.items()},
    "Workbench": [
        Action("pause-or-continue", ("space",), "Pause, or continue", "pause_or_continue"),
        Action("pause", ("ctrl+c", "shift+f5"), "Pause", "pause"),
        Action("edit", ("e",), "Edit the source", "edit"),
        Action("save", ("ctrl+s",), "Save, and start again on the new text", "save"),
        Action("escape", ("escape",), "Pause, stop editing, or return to the source", "escape"),
        Action("command-bar", (":",), "Type a command", "command_bar"),
        Action("keyboard", ("k",), "Type to the program, from this step on", "keyboard"),
        Action("next-inspector", ("v",), "Next tab beside the source", "turn('side')"),
        Action("next-log", ("l",), "Next tab beside the console", "turn('logs')"),
        CHART_COLOURS,
        Action("maximise", ("z",), "Maximise the focused pane, or restore it", "maximise"),
        Action("next-pane", ("tab",), "Focus the next pane; Enter picks a row", "next_pane"),
        Action("picker", (), "Start screen: examples, recent files, tour", "picker"),
    ],
    "Editing": [
        Action("complete", ("ctrl+space", "ctrl+@"), "Complete the word", "complete"),
        Action("definition", ("f12", "d"), "Go to the word's definition", "definition"),
        Action("find", ("ctrl+f",), "Find text", "find"),
        Action("go-to-line", ("ctrl+g",), "Go to a line", "go_to_line"),
        Action("next-problem", ("f8",), "Go to the next error or warning", "next_problem"),
        Action("comment", ("ctrl+slash", "ctrl+underscore"), "Comment out, or back in", "comment"),
        Action("undo", ("ctrl+z",), "Undo an edit", "undo"),
        Action("redo", ("ctrl+y",), "Redo an edit", "redo"),
    ],
    "Files": [
        Action("new-file", ("ctrl+n",), "New file", "new_file"),
        Action("open-file", ("ctrl+o",), "Open a file", "open_file"),
        Action("save-as", ("f2",), "Save as another file", "save_as"),
        Action("next-file", (">", "ctrl+pagedown"), "Next file of the program", "turn_file(1)"),
        Action("previous-file", ("<", "ctrl+pageup"), "Previous file", "turn_file(-1)"),
    ],
    "Threads": [
        Action(
            "next-thread", ("t",), "Look at the next thread, and step only in it", "next_thread"
        ),
        Action("all-threads", ("A",), "Step in all threads again", "all_threads"),
        Action("give-turn", ("T",), "Give the turn to this thread, or pass it on", "give_turn"),
    ],
    "Registers and memory": [
        Action("memory-pane", ("M",), "Focus the memory pane", "focus_memory"),
        Action("address", ("a",), "Show memory at an address or label", "command('memory')"),
        Action("follow", (".",), "Memory follows accesses, or the next register", "follow"),
        Action("cell-source", ("j",), "Jump to the selected cell's source", "cell_source"),
        Action("edit-cell", ("enter",), "Edit the selected register or cell", "edit_cell"),
    ],
    MUTATION: [
        Action("mutate", ("x",), "Mutate the source at random", "mutate", "mutate [SEED]"),
        Action("undo-mutation", ("ctrl+z",), "Undo the mutation", "undo_mutation"),
    ],
    "Settings": [
        Action("settings", (), "Where the settings file is, for rebinding keys", "settings"),
    ],
}
ACTIONS = [action for group in ACTION_GROUPS.values() for action in group]
PLAYER_ACTIONS = [
    Action("play", ("space",), "Play, pause, or return to the recording", "pause_or_continue"),
    Action("previous-command", ("[",), "Previous recorded command", "skip(-1)"),
    Action("next-command", ("]",), "Next recorded command", "skip(1)"),
    Action("first-moment", ("{",), "Go to the start of the recording", "first_moment"),
    Action("last-moment", ("}",), "Go to the recording's last moment", "last_moment"),
    Action("faster", ("+", "="), "Play faster", "speed(1)"),
    Action("slower", ("-",), "Play slower", "speed(-1)"),
]


def bindings(actions: list[Action]) -> list[Binding]:
    """With priority, each key takes effect before the next is routed, however fast they come."""
    return [
        Binding(_listed(one.bound), one.call, one.title, show=False, priority=True, id=one.id)
        for one in actions
        if one.bound
    ]


def _listed(keys: Keys) -> str:
    return ",".join("comma" if key == "," else key for key in keys)


def rebind(keys: Mapping[str, Keys]) -> None:
    """Gives these actions other keys, and the rest their defaults, on screens made from now on."""
    _rebound.clear()
    _rebound.update(keys)


def key_of(action: str) -> str:
    """The key to name in a hint. An action with none is still in the palette."""
    names = next(one.key_names for one in (*ACTIONS, *PLAYER_ACTIONS) if one.id == action)
    return names.partition(" ")[0] or "Ctrl+P"


def with_keys(hint: str) -> str:
    """`hint`, with the key of each `{action}` in its place."""
    return re.sub(r"\{([a-z-]+)\}", lambda match: key_of(match[1]), hint)
